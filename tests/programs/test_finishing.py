from pathlib import Path

import pytest

PROGRAM = Path(__file__).resolve().parents[2] / "programs" / "benchmarks" / "finishing.rcm"


@pytest.mark.slow
def test_a_few_of_each_family_pass_a_peak_that_is_near_the_hand_value(rcm):
    done = rcm("run", PROGRAM, "--json", "--set", 'only=["T3", "T40", "C13", "C41", "P1", "P7", "J5", "J39"]')
    cases = {name: column["values"] for name, column in done.json["outputs"]["cases"]["columns"].items()}
    assert (done.returncode, cases["outcome"]) == (0, ["finished"] * 8)
    assert set(cases["ending"]) <= {"softened", "ductile"}
    assert all(0.5 < ratio < 1.5 for ratio in cases["over_hand"])


@pytest.mark.slow
def test_a_pier_that_is_crushed_in_one_jump_says_so(rcm):
    [analysis] = rcm("run", PROGRAM, "--json", "--set", "seed=3", "--set", 'only=["P47"]').json["analyses"]
    assert "gives way" in analysis["collapsed"]
