"""Running a command and measuring it. Linux and macOS only."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass

HARFKHAN_PAGE = [sys.executable, "-m", "recognizer", "page"]
ONE_THREAD = {"OMP_THREAD_LIMIT": "1", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
AS_INSTALLED = {"PYTHONDONTWRITEBYTECODE": ""}  # or Python would compile every module at each start
# A child is charged its parent's memory until it starts, so a small process starts it.
LAUNCHER = """
import os, resource, subprocess, sys
report, cap, *command = sys.argv[1:]
if int(cap):
    resource.setrlimit(resource.RLIMIT_AS, (int(cap), int(cap)))
_, status, used = os.wait4(subprocess.Popen(command).pid, 0)
with open(report, "w") as file:
    print(used.ru_utime + used.ru_stime, used.ru_maxrss, file=file)
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float
    status: int
    output: str
    messages: str


def measure(command: list, *, memory_cap: int = 0) -> Run:
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-S", "-c", LAUNCHER, report.name, str(memory_cap), *command],
            capture_output=True,
            encoding="utf-8",
            env=os.environ | ONE_THREAD | AS_INSTALLED,
        )
        seconds = time.perf_counter() - start
        cpu, peak = map(float, report.read().split())
    megabytes = peak / 1e6 * (1 if sys.platform == "darwin" else 1024)
    return Run(seconds, cpu, megabytes, done.returncode, done.stdout, done.stderr.strip())
