from math import pi
from pathlib import Path

import pytest

from rcm.lang import load

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"


def columns(done, name):
    return {key: column["values"] for key, column in done.json["outputs"][name]["columns"].items()}


def grades(done, rule):
    return [verdict["grade"] for verdict in done.json["verdicts"] if verdict["rule"] == rule]


def test_a_survey_is_judged_from_its_measurements(rcm):
    done = rcm("run", PROGRAMS / "culvert_survey.rcm", "--json")
    assert (done.returncode, done.json["analyses"]) == (1, [])
    assert columns(done, "blocks")["retention"] == pytest.approx([1, 1, 0.62, 0.38])
    euler = 4 * pi**2 * 200e9 * 16 * 198.6e-6 * (0.0159 / 4 / 2.4) ** 2
    stress = (480e3 - euler) / 0.4
    assert done.json["outputs"]["line_b"]["value"] == pytest.approx(0.012 - 0.008 * stress / 1.2e6)
    assert grades(done, "region") == ["pass", "pass", "act", "fail"]
    assert grades(done, "allowable_drift") == ["fail"]


def test_section_forces_are_checked_from_a_file(rcm):
    done = rcm("run", PROGRAMS / "culvert_forces.rcm", "--json")
    factors = columns(done, "factors")
    assert factors["id"] == ["roof", "floor", "wall"]
    # The roof, by hand: its top bars are in tension 250 mm from the right face, where 211.1 kN acts.
    area, d = 387.1 / 0.15, 500 - 60 - 11.1
    axial_factor = 1 + 2 * (120e3 * 500 / 6) / (area * 345 * 400)
    strength = 0.2 * (24 * area / d / 10) ** (1 / 3) * (1000 / d) ** 0.25 * d * axial_factor
    assert (factors["standard"][0], factors["standard_at"][0]) == pytest.approx((strength / 211.1, 3.25), rel=1e-3)
    assert grades(done, "safety") == ["pass"] * 3


@pytest.mark.parametrize("name", ["culvert", "culvert_pushover"])
def test_without_results_nothing_passes(name):
    verdicts = load(PROGRAMS / f"{name}.rcm").judge({}).verdicts
    assert {verdict.grade for verdict in verdicts} == {"inconclusive"}
    assert {"safety", "retained_strength"} & {verdict.rule for verdict in verdicts}


@pytest.mark.slow
def test_a_culvert_racked_within_its_limits_stays_in_region_i(rcm):
    done = rcm("run", PROGRAMS / "culvert_pushover.rcm", "--json")
    assert [analysis["finished"] for analysis in done.json["analyses"]] == [True] * 3
    assert done.returncode == 0
    assert grades(done, "region") == grades(done, "allowable_edge_strain") == ["pass"]
    assert grades(done, "retained_strength") == ["pass"] * 4
