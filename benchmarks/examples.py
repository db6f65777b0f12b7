"""Times the main job, its first run, and the larger examples. Run it on an idle machine."""

import argparse
import tempfile
from pathlib import Path

from measure import PROGRAMS, rcm, report

EXAMPLES: dict[str, list[str]] = {
    "tunnel_life": [],
    "culvert_earthquake": [],
    "joint": ["--json"],
    "building_earthquake": [],
}
"""Programs, with their options."""


def tunnel(cache: str, repeats: int) -> None:
    """It comes first, so that its first run has to compile."""
    program = PROGRAMS / "tunnel.rcm"
    first = report("tunnel, first run", [rcm(cache, "run", program)])
    later = report("tunnel", [rcm(cache, "run", program) for _ in range(repeats)])
    print(f"{'compilation':28} {first - later:6.2f} s")
    report("check", [rcm(cache, "check", program) for _ in range(3 * repeats)])


def example(cache: str, name: str, repeats: int, *words: str) -> None:
    """The first run may compile, and is not counted."""
    runs = [rcm(cache, "run", PROGRAMS / f"{name}.rcm", *words) for _ in range(repeats + 1)]
    report(name, runs[1:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", nargs="*", choices=["tunnel", *EXAMPLES], default=["tunnel", *EXAMPLES])
    parser.add_argument(
        "--record", nargs=2, type=Path, metavar=("HORIZONTAL", "VERTICAL"), help="files that shake the culvert"
    )
    options = parser.parse_args()
    files = zip(("record", "vertical_record"), options.record or (), strict=False)
    shaking = [f"--set={name}={path.absolute()}" for name, path in files]
    with tempfile.TemporaryDirectory() as cache:
        if "tunnel" in options.only:
            tunnel(cache, options.repeats)
        for name in (name for name in EXAMPLES if name in options.only):
            example(cache, name, options.repeats, *EXAMPLES[name], *shaking * (name == "culvert_earthquake"))


if __name__ == "__main__":
    main()
