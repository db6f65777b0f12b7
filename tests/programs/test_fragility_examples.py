from pathlib import Path

import pytest

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"


def columns(done, name):
    assert done.returncode in (0, 1), done.stdout
    return {column: it["values"] for column, it in done.json["outputs"][name]["columns"].items()}


@pytest.mark.slow
def test_stronger_columns_give_a_greater_collapse_margin(rcm):
    done = rcm("run", PROGRAMS / "building_collapse.rcm", "--json", "--set=seeds=[2]", "--set=strength_ratios=[1, 1.5]")
    weak, strong = columns(done, "margins")["margin"]
    # Kim, section 6.5.1(1): 1.2 and 1.5 times the design motion.
    assert 1 < weak < strong / 1.2


@pytest.mark.slow
def test_corrosion_lowers_the_capacity_of_a_culvert(rcm):
    found = columns(rcm("run", PROGRAMS / "culvert_fragility.rcm", "--json", "--set=seeds=[1]"), "capacities")
    assert found["state"] == ["sound", "corroded"] and found["failed_at"][1] < found["safe_at"][0]
