"""The time and memory of a whole command. It needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

PROGRAMS = Path(__file__).resolve().parent.parent / "programs"
RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def measure(command: list[str], folder: Path, passing: tuple[int, ...] = (0,), **environment: str) -> Run:
    began = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(
            command, cwd=folder, env={**os.environ, **environment}, stdout=output, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        if os.waitstatus_to_exitcode(status) not in passing:
            sys.exit(f"failed: {' '.join(command)}")
        output.seek(0)
        return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * RSS_UNIT / 1e6, output.read())


def rcm(cache: str | None, *words: str | Path, **environment: str) -> Run:
    """In an empty folder, so that no stored result is reused. A verdict of `fail` is an answer too.

    `cache` is the folder for compiled kernels, if not the usual one.
    """
    environment |= {"RCM_CACHE_DIR": cache} if cache else {}
    with tempfile.TemporaryDirectory() as folder:
        return measure([sys.executable, "-m", "rcm", *map(str, words)], Path(folder), (0, 1), **environment)


def report(name: str, runs: list[Run]) -> float:
    times = [run.seconds for run in runs]
    memory = max(run.megabytes for run in runs)
    spread, cpu = f"({min(times):.2f} to {max(times):.2f})", median(run.cpu_seconds for run in runs)
    print(f"{name:28} {median(times):6.2f} s  {spread}  {cpu:6.2f} s of CPU  {memory:4.0f} MB", flush=True)
    return median(times)
