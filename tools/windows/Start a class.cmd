@echo off
rem Opens Harfkhan for everyone on the same network, with a class board for the teacher.
call "%~dp0Start Harfkhan.cmd" --host 0.0.0.0 %*
