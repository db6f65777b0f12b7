"""Time and memory at ten times the elements, the steps and the length of the program. Run it on an idle machine."""

import json
import tempfile
from pathlib import Path

from measure import ONE_THREAD, Run, rcm

PROGRAM = Path(__file__).resolve().with_suffix(".rcm")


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


def compare(what: str, least: Run, small: Run, large: Run) -> None:
    """The growth is of what each takes beyond the `least` such job, which is start-up."""
    time = (large.seconds - least.seconds) / (small.seconds - least.seconds)
    steps = [sum(each["steps"] for each in json.loads(run.output)["analyses"]) for run in (small, large)]
    print(
        f"{what}: {small.seconds:.2f} to {large.seconds:.2f} s, or {time:.1f} times beyond the {least.seconds:.2f} s of"
        f" starting; {small.megabytes:.0f} to {large.megabytes:.0f} MB, from {least.megabytes:.0f};"
        f" {steps[0]:,} to {steps[1]:,} steps",
        flush=True,
    )


def main() -> None:
    wall("3m", "0.1s")
    least = wall("3m", "0.1s")
    compare("Elements, 400 to 3,969", least, wall("150mm", "1s"), wall("47.7mm", "1s"))
    compare("Steps", least, wall("200mm", "4s"), wall("200mm", "40s"))
    compare("Lines, 2,000 to 20,000", long_program(1), long_program(400), long_program(4000))


if __name__ == "__main__":
    main()
