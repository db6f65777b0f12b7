from pathlib import Path

import pytest

PROGRAM = Path(__file__).resolve().parents[2] / "programs" / "benchmarks" / "finishing.rcm"


@pytest.mark.slow
def test_a_few_of_each_family_pass_a_peak_that_is_near_the_hand_value(rcm):
    done = rcm("run", PROGRAM, "--json", "--set", "count=3")
    cases = {name: column["values"] for name, column in done.json["outputs"]["cases"]["columns"].items()}
    assert (done.returncode, cases["outcome"]) == (0, ["finished"] * 12)
    assert set(cases["ending"]) <= {"softened", "ductile"}
    assert all(0.5 < ratio < 1.5 for ratio in cases["over_hand"])
