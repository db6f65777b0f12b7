"""Runs each OpenSees baseline and its twin in turn, checks that their answers agree, and prints the ratios of time.

The baselines are no part of rcm. Each is a script, named after its twin in programs/benchmarks, that prints one line of
JSON. Run this on an idle machine. It exits with 1 if an answer disagrees, or moves under a tighter tolerance.
"""

import argparse
import json
import sys
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from measure import PROGRAMS, Run, measure, rcm

from rcm.solving.pool import ONE_THREAD

MOST_MOVED = 0.005
"""By a tenfold tighter tolerance."""


class Answer(NamedTuple):
    """Our output, the baseline's key, its unit in SI, and how far the two may differ."""

    ours: str
    theirs: str
    unit: float
    within: float


class Case(NamedTuple):
    """`reference` are the options with which the baseline is the same model, if its quickest way is not."""

    answers: list[Answer]
    reference: tuple[str, ...] = ()
    whole_process: bool = True


CASES = {
    "frame": Case(
        [
            Answer("period", "period_s", 1, 0.03),
            Answer("roof_x", "peak_roof_x_mm", 1e-3, 0.05),
            Answer("roof_y", "peak_roof_y_mm", 1e-3, 0.05),
        ]
    ),
    "ground": Case([Answer("racking", "peak_racking_mm", 1e-3, 0.05)], reference=("--element", "quad")),
    "wall": Case([Answer("peak_load", "peak_load_kN", 1e3, 0.1), Answer("reached", "reached_mm", 1e-3, 0.001)]),
    "solid": Case([Answer("reaction", "reaction_5_MN", 1e6, 0.02)]),
    "pier": Case([Answer("peak_load", "peak_load_kN", 1e3, 0.03)], whole_process=False),
}


def printed(run: Run) -> Any:
    return json.loads(run.output.splitlines()[0])


def seconds(runs: list[Run], case: Case) -> float:
    if case.whole_process:
        return median(run.seconds for run in runs)
    return median(sum(part["seconds"] for part in each.get("analyses", [each])) for each in map(printed, runs))


def agree(case: Case, ours: Run, tighter: Run, theirs: Run) -> bool:
    verdicts = []
    for answer in case.answers:
        value, tight = (printed(run)["outputs"][answer.ours]["value"] for run in (ours, tighter))
        expected = printed(theirs)["result"][answer.theirs] * answer.unit
        apart, moved = value / expected - 1, tight / value - 1
        verdicts.append(abs(apart) <= answer.within and abs(moved) < MOST_MOVED)
        figures = f"{value:.5g} against {expected:.5g} ({apart:+.2%}); a tighter tolerance moves it {moved:+.3%}"
        print(f"  {answer.ours}: {figures}{'' if verdicts[-1] else '  DISAGREES'}")
    return all(verdicts) and printed(theirs)["result"]["completed"]


def compare(name: str, python: Path, folder: Path, repeats: int) -> bool:
    case, words = CASES[name], ("run", PROGRAMS / "benchmarks" / f"{name}.rcm", "--json")

    def baseline(*options: str) -> Run:
        return measure([str(python), "-B", f"{name}.py", *options], folder, OPENBLAS_NUM_THREADS="1")

    # This comes first, so that any compiling is not timed.
    tighter = rcm(None, *words, RCM_TIGHTEN="10")
    ours, alone, theirs = list[Run](), list[Run](), list[Run]()
    for _ in range(repeats):
        ours.append(rcm(None, *words))
        theirs.append(baseline())
        alone.append(rcm(None, *words, "--workers", "1", **ONE_THREAD))
    base, own, single = (seconds(runs, case) for runs in (theirs, ours, alone))
    steps = max(each["steps"] for each in printed(ours[0])["analyses"])
    print(f"{name}, {'whole process' if case.whole_process else 'solving only'}")
    print(f"  OpenSees: {base:.2f} s, {theirs[0].megabytes:.0f} MB, {printed(theirs[0])['steps']:,} steps")
    print(f"  rcm: {own:.2f} s, {ours[0].megabytes:.0f} MB, {steps:,} steps; on one thread {single:.2f} s")
    print(f"  OpenSees's time over ours: {base / own:.1f}; on one thread {base / single:.1f}")
    agreed = agree(case, ours[0], tighter, baseline(*case.reference) if case.reference else theirs[0])
    sys.stdout.flush()
    return agreed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help="a Python that has openseespy 3.7.0.6")
    parser.add_argument("baselines", type=Path, help="the folder of scripts")
    parser.add_argument("--only", nargs="+", choices=list(CASES), default=list(CASES))
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    python, folder = options.python.absolute(), options.baselines.absolute()
    agreed = [compare(name, python, folder, options.repeats) for name in options.only]
    sys.exit(0 if all(agreed) else 1)


if __name__ == "__main__":
    main()
