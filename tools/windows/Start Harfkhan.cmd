@echo off
rem Opens Harfkhan in the browser. Closing this window stops it.
title Harfkhan
if not exist "%~dp0python\python.exe" goto packed
echo Starting Harfkhan. The first start can take a minute. Keep this window open.
"%~dp0harfkhan.exe" app %*
if errorlevel 130 exit /b
if errorlevel 1 pause
exit /b

:packed
echo First unpack the whole zip: right-click it, and choose "Extract All".
pause
