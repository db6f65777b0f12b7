"""Miyagawa's walls, against the tests and against the plane model."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from rcm.report.model_error import SOLID_TESTS

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"

pytestmark = pytest.mark.slow


def test_the_walls_of_chapter_4(rcm):
    done = rcm("run", PROGRAMS / "validation" / "walls.rcm", "--json", "--set", "axial_ratios=[0.2]")
    assert done.returncode == 0, done.stderr
    outputs = done.json["outputs"]
    tables = {
        name: {key: np.array(column["values"]) for key, column in outputs[name]["columns"].items()}
        for name in ("alpha", "ductility", "retention")
    }
    assert tables["retention"]["peak_load"][0] == approx(1e3 * SOLID_TESTS["wall"].measured, rel=0.1)
    assert tables["retention"]["peak_load"][0] == approx(1e3 * SOLID_TESTS["wall"].predicted, rel=0.03)
    # The test gave 0.6, a miss that docs/comparisons.md records. A rigid wall on its very edges would give 1.
    assert tables["alpha"]["strip"] == approx(0.6, abs=0.2)
    alone, both_ways = tables["ductility"]["side_sway_at_80"]
    assert both_ways < 0.6 * alone
    for share in (90, 80, 70, 60):
        assert tables["retention"][f"at_{share}"] == approx(share / 100, abs=0.1)


def test_the_culvert_of_chapter_6_yields_in_bending_at_its_base(rcm):
    """The test's shear wall gave way at half that load, a miss that every report of solids states.

    By hand, the far side wall's 22.4 bars yield on an arm of 1.46 m, and the shear wall's 22.4 on half of that.
    """
    done = rcm("run", PROGRAMS / "validation" / "shear_wall_culvert.rcm", "--json")
    assert done.json["analyses"][0]["finished"], done.stderr
    at_yield, at_strength = (
        22.4 * (31.67 * thick + 14.05 * thin / 2) * 1.46 / 1.5 for thick, thin in ((362.7, 367.8), (542.6, 512.3))
    )
    assert 0.9 * at_yield < done.json["outputs"]["peak_load"]["value"] < at_strength
    reported = SOLID_TESTS["culvert"]
    assert done.json["outputs"]["over_measured"]["value"] == approx(reported.predicted / reported.measured, rel=0.03)
