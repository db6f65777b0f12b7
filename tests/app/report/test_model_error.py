import json
import re
from importlib.resources import files
from pathlib import Path

import pytest

import rcm
from rcm import lang
from rcm.report.model_error import SOLID_TESTS, likeness
from rcm.solver.analysis import solve

ROOT = Path(__file__).parents[3]
SETS = json.loads(files("rcm.report").joinpath("model_error.json").read_text(encoding="utf-8"))
BEAM = """
use std.member
param span = 2.1 m
param area = 1200 mm^2
let steel_bars = bars(22 mm, steel(500 MPa), area = area, depth = 50 mm)
structure beam = member.beam(section(200 mm, 350 mm, concrete(30 MPa), bottom = steel_bars), span)
history loading { stage { move(beam.loaded, down, by = span / 150, pivots = true) } }
analysis test { model = beam; history = loading; element_size = 85 mm }
"""
CUBE = """
structure cube { block body = block(1 m, 1 m, 1 m, concrete(30 MPa)); support(body.bottom) }
history life { stage { gravity() } }
analysis test { model = cube; history = life; element_size = 1 m }
"""


@pytest.mark.parametrize(
    ("settings", "tests"),
    [({}, "slender_beams"), ({"span": "0.8 m"}, "deep_beams"), ({"span": "4 m", "area": "200 mm^2"}, None)],
)
def test_a_beam_is_matched_with_the_tests_that_failed_as_it_did(tmp_path, settings, tests):
    (tmp_path / "beam.rcm").write_text(BEAM)
    analysis = lang.load(tmp_path / "beam.rcm", settings).analyses["test"]
    assert likeness(analysis, solve(analysis).fields).tests == tests


@pytest.mark.parametrize(
    ("program", "tests"),
    [("tunnel", "rings"), ("culvert", "culverts"), ("horseshoe", None), ("culvert_equivalent_linear", None)],
)
def test_a_lining_and_a_box_are_matched_by_their_shape(program, tests):
    [analysis] = lang.load(ROOT / "programs" / f"{program}.rcm").analyses.values()
    assert likeness(analysis, {}).tests == tests


def test_a_pier_is_matched_with_the_piers():
    assert likeness(lang.load(ROOT / "programs" / "pier.rcm").analyses["test"], {}).tests == "piers"
    assert "piers" in SETS


def test_a_rusted_beam_with_stirrups_is_matched_with_the_corroded_beams():
    analysis = lang.load(ROOT / "programs" / "validation" / "corroded_beams.rcm").analyses["runs[heavy].test"]
    assert likeness(analysis, {}).tests == "corroded_beams"
    assert "corroded_beams" in SETS


def test_the_report_shows_the_scatter_of_that_set_alone(tmp_path):
    (tmp_path / "beam.rcm").write_text(BEAM + "let bending = moment_curvature(beam.section, 0.01 m^-1)")
    rcm.run(tmp_path / "beam.rcm", rcm.Options(store=False, quiet=True, workers=1)).write_report(
        tmp_path / "report.html"
    )
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert SETS["slender_beams"]["failure"] in page and f"{SETS['slender_beams']['mean']:.2f}" in page
    assert SETS["deep_beams"]["failure"] not in page
    assert "bending: it is a section" in page and "thin shear wall" not in page


def test_the_report_of_solids_gives_their_tests_and_warns_of_the_thin_wall(tmp_path):
    (tmp_path / "cube.rcm").write_text(CUBE)
    run = rcm.run(tmp_path / "cube.rcm", rcm.Options(store=False, quiet=True, workers=1))
    run.write_report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert re.search(r'class="alert">[^\n]*thin shear wall carried\s+49&nbsp;%[^\n]*unsafe side', page)
    assert all(f"{each.measured}&nbsp;kN" in page for each in SOLID_TESTS.values())
    assert "test: it is made of solids" in page and "No set of tests" not in page


@pytest.mark.parametrize("name", SETS)
def test_the_scatter_is_that_of_the_validation_page(name):
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    row = re.search(rf"\(#{name.replace('_', '-')}\) \| (\d+) \| ([\d.]+) \| ([\d.]+) %", page)
    expected = [SETS[name]["count"], SETS[name]["mean"], 100 * SETS[name]["cov"]]
    assert list(map(float, row.groups())) == pytest.approx(expected, abs=0.006)
