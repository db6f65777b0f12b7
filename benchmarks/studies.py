"""Times a study on one worker and on two, and weighs its coordinator at 100 and 1,000 cases. Use an idle machine."""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from measure import RSS_UNIT, Run, measure, report

PROGRAM = Path(__file__).resolve().with_suffix(".rcm")
LIGHT = ["--set=push=0mm", "--set=element_size=150mm"]
"""The wall only takes its load, so that a thousand cases are soon over."""

# The usage of a whole command would include its workers.
COORDINATOR = """
import json, resource, sys
from rcm.cli import main
status = main(sys.argv[1:])
own = resource.getrusage(resource.RUSAGE_SELF)
print(json.dumps([own.ru_maxrss, own.ru_utime + own.ru_stime]))
sys.exit(status)
"""


def study(cases: int, workers: int, *words: str) -> Run:
    """In an empty folder, so that no stored result is reused."""
    options = ["--json", "--workers", str(workers), "--set", f"cases={cases}", *words]
    with tempfile.TemporaryDirectory() as folder:
        return measure([sys.executable, "-c", COORDINATOR, "run", str(PROGRAM), *options], Path(folder))


def table(run: Run) -> Any:
    return json.loads(run.output.splitlines()[0])["outputs"]


def speed(cases: int) -> None:
    study(1, 1)
    one, two = study(cases, 1), study(cases, 2)
    ratio = report(f"{cases} cases, one worker", [one]) / report(f"{cases} cases, two workers", [two])
    print(f"Two workers are {ratio:.2f} times as fast as one")
    if table(one) != table(two):
        sys.exit("their tables differ")


def memory() -> None:
    found = []
    for cases in (100, 1000):
        peak, seconds = json.loads(study(cases, 2, *LIGHT).output.splitlines()[-1])
        found.append((peak * RSS_UNIT / 1e6, seconds))
        print(f"{cases:5} cases: the coordinator peaks at {found[-1][0]:.1f} MB, and takes {seconds:.1f} s of CPU")
    megabytes, seconds = (many - few for few, many in zip(*found, strict=True))
    print(f"Each further case costs it {megabytes / 0.9:.1f} kB and {seconds / 0.9:.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["speed", "memory"])
    parser.add_argument("--cases", type=int, default=60, help="of the timed study")
    options = parser.parse_args()
    if options.only != "memory":
        speed(options.cases)
    if options.only != "speed":
        memory()


if __name__ == "__main__":
    main()
