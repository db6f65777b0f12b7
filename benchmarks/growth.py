"""Time and memory at ten times the elements, the steps and the length of the program. Run it on an idle machine."""

import json
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import Run, rcm

from rcm.solving.pool import ONE_THREAD

PROGRAM = Path(__file__).resolve().with_suffix(".rcm")
ROUNDS = 5


def wall(element_size: str, duration: str) -> Run:
    settings = f"--set=element_size={element_size}", f"--set=duration={duration}"
    return rcm(None, "run", PROGRAM, "--json", *settings, **ONE_THREAD)


def long_program(groups: int) -> Run:
    """Five lines a group: a function, a material, a value that rests on the group before, an output and a verdict."""
    lines = ["use std.tunnel", "let gap_0 = 1 mm"]
    for n in range(1, groups + 1):
        lines += [
            f"fn grown_{n}(gap: Length) = gap + {n} um / {groups}",
            f"concrete mix_{n} {{ strength = {20 + n % 30} MPa }}",
            f"let gap_{n} = grown_{n}(gap_{n - 1})",
            f"output stress_{n} = mix_{n}.modulus * gap_{n} / 4 m",
            f"assess tunnel.allowable_ellipticity(gap_{n} / 4 m)",
        ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "long.rcm").write_text("\n".join(lines))
        return rcm(None, "run", Path(folder, "long.rcm"), "--json")


def solving(run: Run) -> tuple[float, int]:
    (analysis,) = json.loads(run.output)["analyses"]
    return analysis["seconds"], analysis["steps"]


def compare(what: str, seconds: tuple[float, float], small: Run, large: Run) -> None:
    time = f"{seconds[0]:.2f} to {seconds[1]:.2f} s, or {seconds[1] / seconds[0]:.1f} times"
    print(f"{what}: {time}; {small.megabytes:.0f} to {large.megabytes:.0f} MB", flush=True)


def compare_walls(what: str, small: Run, large: Run) -> None:
    times, steps = zip(solving(small), solving(large), strict=True)
    compare(f"{what} ({steps[0]:,} and {steps[1]:,} steps), solving", (times[0], times[1]), small, large)


def quickest(*jobs: Callable[[], Run]) -> list[Run]:
    """Each is run in turn, several times over, since a machine's speed drifts."""
    rounds = [[job() for job in jobs] for _ in range(ROUNDS)]
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def main() -> None:
    print(f"The least analysis takes {wall('3m', '0.1s').megabytes:.0f} MB")
    compare_walls("400 and 3,969 elements", *quickest(lambda: wall("150mm", "1s"), lambda: wall("47.7mm", "1s")))
    compare_walls("4 and 40 s of shaking", *quickest(lambda: wall("200mm", "4s"), lambda: wall("200mm", "40s")))
    least, small, large = quickest(*(partial(long_program, groups) for groups in (1, 400, 4000)))
    beyond = small.seconds - least.seconds, large.seconds - least.seconds
    compare("2,000 and 20,000 lines, beyond start-up", beyond, small, large)


if __name__ == "__main__":
    main()
