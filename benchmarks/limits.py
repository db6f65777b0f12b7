"""How long `rcm check` takes to refuse an input past each limit, and in how much memory. It needs Linux."""

import argparse
import os
import resource
import runpy
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

SECONDS, MEGABYTES = 2.0, 500
CASES = runpy.run_path(str(Path(__file__).resolve().parent.parent / "tests" / "lang" / "oversized.py"))["CASES"]


def write(index: int, folder: Path) -> Path:
    path: Path = CASES[index].write(folder)
    return path


def confine() -> None:
    """An input that is not refused must not take the machine with it."""
    resource.setrlimit(resource.RLIMIT_CPU, (10 * int(SECONDS),) * 2)
    resource.setrlimit(resource.RLIMIT_DATA, (4 * MEGABYTES * 10**6,) * 2)


def check(program: Path) -> tuple[int, str, float, float]:
    """The exit status, the errors, the CPU time and the peak memory."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as errors:
        command = [sys.executable, "-m", "rcm", "check", program.name]
        process = subprocess.Popen(command, cwd=program.parent, stdout=errors, stderr=errors, preexec_fn=confine)
        _, status, usage = os.wait4(process.pid, 0)
        errors.seek(0)
        return os.waitstatus_to_exitcode(status), errors.read(), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", metavar="CASE", help="the names of some cases")
    only, missed = parser.parse_args().only, 0
    # A child's peak memory is at least its parent's, so the files are made elsewhere.
    with ProcessPoolExecutor(1) as writer:
        for index, case in enumerate(CASES):
            if only and case.name not in only:
                continue
            with tempfile.TemporaryDirectory() as folder:
                status, errors, seconds, megabytes = check(writer.submit(write, index, Path(folder)).result())
            remark = "over" if seconds > SECONDS or megabytes > MEGABYTES else ""
            if status != 2 or not case.explains(errors):
                remark = f"not refused as it should be: status {status}, {errors[:200]!r}"
            missed += bool(remark)
            print(f"{case.name:36} {seconds:5.2f} s of CPU {megabytes:5.0f} MB  {remark}", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
