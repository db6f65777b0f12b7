"""Three everyday jobs that are not among the examples, each beside a hand calculation."""

from math import atan, pi, sin
from pathlib import Path

import pytest

from rcm.lang import load

JOBS = Path(__file__).parent / "jobs"
TF, CONCRETE = 9806.65, 24.5e3


def run(rcm, name, *settings):
    done = rcm("run", JOBS / f"{name}.rcm", "--json", "--workers", "1", *(f"--set={each}" for each in settings))
    assert done.returncode in (0, 1), done.json["errors"]
    return done.json


def column(found, table, name):
    return found["outputs"][table]["columns"][name]["values"]


@pytest.mark.parametrize("name", ["egg_sewer", "road_culvert", "exterior_joint"])
def test_it_checks(name):
    program = load(JOBS / f"{name}.rcm")
    assert len(program.analyses) + len(program.studies) == 1


@pytest.mark.slow
def test_an_egg_carries_its_cover_and_the_road(rcm):
    found = run(rcm, "egg_sewer", "expansion=1")
    assert found["outputs"]["girth"]["value"] == pytest.approx(7.930 * 0.8, rel=1e-4)
    at_rest, loaded = (sum(column(found, table, "axial_force")[::6]) for table in ("at_rest", "loaded"))
    soil = 17e3 * (1.92 * 2.96 - pi * 0.96**2 / 2)
    # A stiff lining draws a little more than the weight above it.
    assert 1 < at_rest / (soil + CONCRETE * pi * 0.88 * 0.16) < 1.15
    angle = 2 * atan(1.5 / 2)
    assert loaded - at_rest == pytest.approx(50e3 * (angle + sin(angle)) / pi * 1.92, rel=0.15), "Boussinesq's strip"
    assert column(found, "loaded", "moment")[3] > 0
    assert not any("arch" in note for note in found["analyses"][0]["notes"])


@pytest.mark.slow
def test_rust_that_reverses_the_crowns_moment_is_noted(rcm):
    found = run(rcm, "egg_sewer")
    assert column(found, "loaded", "moment")[3] < 0
    assert any("acts as an arch" in note for note in found["analyses"][0]["notes"])
    # 50 deg each side of the crown, seen from its own centre, stops short of the sections at 30 deg from the springing.
    assert [growth > 0.5e-3 for growth in column(found, "aged", "thickness_growth")] == [0, 0, 1, 1, 1, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("trapezoidal", [True, False])
def test_a_truck_off_centre_obeys_statics(rcm, trapezoidal):
    found = run(rcm, "road_culvert", f"trapezoidal={str(trapezoidal).lower()}")
    haunch, wall = 0.02 * CONCRETE, 0.3 * 2.5 * CONCRETE
    total = (1.8 * 6.5 + 10) * TF + (6.5 * 3.2 - 5.5 * 2.5) * CONCRETE + 8 * haunch
    assert found["outputs"]["reaction"]["value"] == pytest.approx(total, rel=1e-3)
    loads = dict(zip(column(found, "net_loads", "id"), column(found, "net_loads", "load"), strict=True))
    assert loads["roof of cell 1"] == pytest.approx(
        (1.8 * 3.5 + 10) * TF + 3.5 * 0.35 * CONCRETE + 2 * haunch, rel=0.01
    )
    overturning = 10 * TF * 1.25 - wall * 0.75 + 4 * haunch * (1.15 - 1.9)
    bearing = total / 6.5 + trapezoidal * overturning * 1.15 / (6.5**3 / 12)
    assert -loads["floor of cell 1"] == pytest.approx((bearing - 0.35 * CONCRETE) * 3.5 - 2 * haunch, rel=0.01)


@pytest.mark.slow
def test_an_exterior_joint_is_judged_as_one(rcm):
    found = run(rcm, "exterior_joint")
    # Kim eq. 2.1, with the factors for one beam and no cross beams, on 0.75 of the column's depth.
    assert found["outputs"]["shear_strength"]["value"] == pytest.approx(0.7 * 0.85 * 0.8 * 24**0.7 * 425 * 375)
    assert found["outputs"]["hoop_grades"]["values"] == ["fail", "pass"]
    for name, count in (("push", 3), ("pull", -4)):
        at_beam_yield = count * 506.7 * 345 * 0.9 * 0.5373 * 3 / 2.75 / 3.2
        assert column(found, "sweep", name)[1] == pytest.approx(at_beam_yield, rel=0.05)
