"""Times the grading of a made-up survey, as a whole process, beside a plain Python script that does the same sums."""

import argparse
import json
import random
import sys
import tempfile
from pathlib import Path
from statistics import median

from measure import PROGRAMS, Run, measure, rcm

BASELINE = """
import csv, json, sys
rings = []
with open(sys.argv[1], newline="") as file:
    for id, *cells in list(csv.reader(file))[1:]:
        if not all(cells):
            rings.append((id, None, None, "inconclusive"))
            continue
        shorter, longer = sorted(map(float, cells))
        ellipticity = 1 - shorter / longer
        factor = 0.02 / max(ellipticity, 1e-6)
        bands = (2.0, "pass"), (1.2, "watch"), (1.0, "act"), (0, "fail")
        rings.append((id, ellipticity, factor, next(grade for least, grade in bands if factor > least * (1 + 1e-10))))
rings.sort(key=lambda ring: 1 if ring[1] is None else -ring[1])
print(json.dumps(rings))
"""


def write_survey(path: Path, rings: int) -> None:
    """One ring in a hundred has a blank diameter. None fails, so that every command exits with 0."""
    chance = random.Random(1)
    lines = ["id,horizontal_diameter [mm],vertical_diameter [mm]"]
    for ring in range(1, rings + 1):
        squat = chance.triangular(-10, 35, 8)
        vertical = f"{3700 - squat:.1f}" if chance.random() > 0.01 else ""
        lines.append(f"{ring:06},{3700 + squat + chance.uniform(-2, 2):.1f},{vertical}")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def check_agreement(ours: Run, plain: Run) -> None:
    columns = json.loads(ours.output)["outputs"]["rings"]["columns"]
    grades = dict(zip(columns["id"]["values"], columns["grade"]["values"], strict=True))
    if grades != {ring[0]: ring[3] for ring in json.loads(plain.output)}:
        sys.exit("rcm and the plain script disagree on a grade")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rings", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--write", type=Path, metavar="CSV", help="only write the survey to this file")
    options = parser.parse_args()
    if options.write:
        write_survey(options.write, options.rings)
        return
    with tempfile.TemporaryDirectory() as cache:
        survey, program = Path(cache, "survey.csv"), PROGRAMS / "inspection.rcm"
        write_survey(survey, options.rings)
        rcm(cache, "check", program)  # builds the parser
        plain, as_json, in_words = [], [], []
        for _ in range(options.repeats):
            plain.append(measure([sys.executable, "-c", BASELINE, str(survey)], Path(cache)))
            as_json.append(rcm(cache, "run", program, "--set", f"survey={survey}", "--json"))
            in_words.append(rcm(cache, "run", program, "--set", f"survey={survey}"))
    check_agreement(as_json[0], plain[0])
    baseline = median(run.cpu_seconds for run in plain)
    for name, runs in (("plain script", plain), ("rcm, JSON", as_json), ("rcm, with report", in_words)):
        whole, cpu = median(run.seconds for run in runs), median(run.cpu_seconds for run in runs)
        print(f"{name:18} {whole:5.2f} s, of which {cpu:5.2f} s of CPU: {cpu / baseline:.1f} times the script's")


if __name__ == "__main__":
    main()
