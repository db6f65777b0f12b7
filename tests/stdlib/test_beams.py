"""Beams, links and large displacements against closed forms."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from .solved import outputs

STIFF = """
use std.prop
elastic stiff { modulus = 200 GPa; poisson = 0; unit_weight = 50 kN/m^3 }
let slim = prop.rectangle(120 mm, 100 mm)
fn straight(x, y, large = false) = beam(line(point(0 m, 0 m), point(x, y)), slim, stiff, large_displacements = large)
"""
EI, EA = 200e9 * 1e-5, 200e9 * 0.012


def solved(folder, structure, stages, results, options=""):
    wanted = "\n".join(f"output {name} = {value}" for name, value in results.items())
    return outputs(
        folder,
        f"{STIFF}\nstructure it {{ {structure} }}\nhistory life {{ {stages} }}\n"
        f"analysis test {{ model = it; history = life; {options} }}\n{wanted}",
    )


def ends(quantity, probe="forces"):
    return f"[last(row.{quantity}) for row in test.{probe}]"


def test_a_propped_cantilever_under_its_own_weight(tmp_path):
    found = solved(
        tmp_path,
        """beam bar = straight(4 m, 0 m); support(bar.start); support far = support(bar.end, vertical, pivots = true)
        probe forces = stations(bar, intervals = 8); probe prop = reaction(far, up)""",
        "stage { gravity() }",
        {"moment": ends("moment"), "shear": ends("shear_force"), "held": "last(test.prop)"},
    )
    weight, x = 50e3 * 0.012, np.linspace(0, 4, 9)
    assert found["held"] == approx(3 / 8 * weight * 4, rel=1e-3)
    assert found["moment"] == approx(weight * (1.5 * (4 - x) - (4 - x) ** 2 / 2), abs=1)
    assert found["shear"] == approx(weight * (2.5 - x), abs=1)


CORNER = """beam both = straight(1 m, 0 m) with {
  along = [line(point(0 m, 0 m), point(0 m, 3 m)), line(point(0 m, 3 m), point(2 m, 3 m))] }
support(both.start); let tip = both.end"""
TIED = """beam post = straight(0 m, 3 m); beam arm = post with { along = line(point(0 m, 3 m), point(2 m, 3 m)) }
tie(arm.start, post.end); support(post.start); let tip = arm.end"""


@pytest.mark.parametrize("frame", [CORNER, TIED], ids=["corner", "tie"])
def test_a_rigid_corner(tmp_path, frame):
    found = solved(
        tmp_path,
        f"{frame}; probe sag = displacement(tip, down)",
        "stage { load(it.tip, down, 1 kN) }",
        {"sag": "last(test.sag)"},
    )
    assert found["sag"] == approx(1e3 * (8 / 3 / EI + 4 * 3 / EI + 3 / EA), rel=1e-4)


@pytest.mark.parametrize(("way", "stiffness"), [("up", 1e6), ("down", 2.5e5)])
def test_a_hinge_is_as_stiff_as_the_sign_of_its_moment_says(tmp_path, way, stiffness):
    found = solved(
        tmp_path,
        f"""beam bar = straight(3 m, 0 m); support(bar.start); hinge(point(1 m, 0 m), 1000 kNm/rad, 250 kNm/rad)
        probe tip = displacement(bar.end, {way})""",
        f"stage {{ load(it.bar.end, {way}, 1 kN) }}",
        {"tip": "last(test.tip)"},
    )
    assert found["tip"] == approx(1e3 * (9 / EI + 4 / stiffness), rel=1e-4)


def test_a_row_of_beams_shares_the_load(tmp_path):
    found = solved(
        tmp_path,
        """beam bar = straight(3 m, 0 m) with { spacing = 250 mm }; support(bar.start)
        probe tip = displacement(bar.end, up); probe forces = stations(bar, intervals = 1)""",
        "stage { load(it.bar.end, up, 4 kN) }",
        {"tip": "last(test.tip)", "moment": ends("moment"), "edge": ends("edge_strain")},
    )
    assert [found["tip"], found["moment"][0]] == approx([1e3 * 9 / EI, 3e3], rel=1e-4)
    assert found["edge"][0] == approx(3e3 * 0.05 / EI, rel=1e-3)


def test_the_elastica(tmp_path):
    """Bisshopp and Drucker (1945), at P L² / EI = 1."""
    found = solved(
        tmp_path,
        """beam bar = straight(4 m, 0 m, true); support(bar.start); probe forces = stations(bar, intervals = 1)
        probe sag = displacement(bar.end, down); probe back = displacement(bar.end, left)""",
        "stage { load(it.bar.end, down, 125 kN) }",
        {"sag": "last(test.sag)", "back": "last(test.back)", "moment": ends("moment")},
        "element_size = 200 mm",
    )
    assert [found["sag"], found["back"]] == approx([4 * 0.3017, 4 * 0.0564], rel=0.005)
    assert found["moment"][0] == approx(-125e3 * (4 - found["back"]), rel=1e-4)


COLUMNS = {
    "beam": "beam shaft = straight(0 m, 3 m, true); support(shaft.start); let top = shaft.end",
    "rectangle": """rectangle shaft { x = -50 mm; width = 100 mm; height = 3 m; breadth = 120 mm; material = stiff }
        support(shaft.bottom); let top = shaft.top""",
}


@pytest.mark.parametrize("column", COLUMNS)
def test_an_axial_load_magnifies_sway(tmp_path, column):
    thrust = 0.7 * pi**2 * EI / 36
    found = solved(
        tmp_path,
        f"{COLUMNS[column]}; probe sway = displacement(top, right); probe forces = stations(shaft, intervals = 1)",
        f"stage {{ load(it.top, down, {thrust} * 1 N) }}; stage {{ load(it.top, right, 1 kN) }}",
        {"sway": "last(test.sway)", "moment": ends("moment")},
        "element_size = 100 mm; large_displacements = true",
    )
    k = sqrt(thrust / EI)
    assert found["sway"] == approx(1e3 * (np.tan(3 * k) - 3 * k) / (k * thrust), rel=0.01)
    assert -found["moment"][0] == approx(1e3 * np.tan(3 * k) / k, rel=0.01)


def test_a_steel_beam_reaches_its_plastic_moment(tmp_path):
    found = solved(
        tmp_path,
        """beam bar = straight(2 m, 0 m) with { material = steel(235 MPa, 235 MPa); profile = prop.pipe(114 mm, 4 mm) }
        support(bar.start); probe load = reaction(bar.end, down)""",
        "stage { move(it.bar.end, down, by = 60 mm, pivots = true) }",
        {"load": "last(test.load)"},
        "element_size = 40 mm",
    )
    assert 2 * found["load"] == approx(235e6 * (0.114**3 - 0.106**3) / 6, rel=0.03)


def test_a_long_beam_on_springs(tmp_path):
    """Hetényi."""
    found = solved(
        tmp_path,
        """beam bar = straight(12 m, 0 m); bedding(bar.right, 20 MN/m^3, 1 MN/m^3, compression_only = false)
        probe sag = displacement(point(6 m, 0 m), down); probe forces = stations(bar, intervals = 2)""",
        "stage { load(point(6 m, 0 m), down, 100 kN) }",
        {"sag": "last(test.sag)", "moment": ends("moment")},
    )
    decay = (20e6 / (4 * EI)) ** 0.25
    assert [found["sag"], found["moment"][1]] == approx([1e5 * decay / 40e6, 1e5 / (4 * decay)], rel=0.005)


def test_a_footing_lifts_off_its_bedding(tmp_path):
    """Loaded 0.3 m from its edge, it bears on a triangle 0.9 m long."""
    found = solved(
        tmp_path,
        """rectangle pad { width = 2 m; height = 500 mm; material = stiff }; bedding(pad.bottom, 10 MN/m^3)
        support(point(0 m, 0 m), horizontal); probe toe = displacement(point(0 m, 0 m), down)""",
        "stage { load(point(0.3 m, 0.5 m), down, 90 kN) }",
        {"toe": "last(test.toe)"},
        "element_size = 60 mm",
    )
    assert 10e6 * found["toe"] == approx(2 * 90e3 / 0.9, rel=0.005)


def test_a_jacked_spring_is_locked_and_then_lifts_off(tmp_path):
    bar = 3 * EI / 27
    found = solved(
        tmp_path,
        f"""beam bar = straight(3 m, 0 m); support(bar.start)
        spring pad = spring(bar.end, down, {bar} * 1 N/m, compression_only = true); probe force = spring_force(pad)""",
        """stage a { jack(it.pad, 2 kN) }; stage b { load(it.bar.end, down, 2 kN) }
        stage c { load(it.bar.end, up, 10 kN) }; stage d { load(it.bar.end, down, 8 kN) }""",
        {"force": "[last(during(test.force, each)) for each in [life.a, life.b, life.c, life.d]]"},
    )
    assert found["force"] == approx([2e3, 3e3, 0, 2e3], abs=1)


def test_a_beam_that_is_added_late_carries_only_what_comes_later(tmp_path):
    found = solved(
        tmp_path,
        """beam a = straight(3 m, 0 m); beam b = a with { along = line(point(6 m, 0 m), point(3 m, 0 m)) }
        support(a.start); support(b.start); tie(b.end, a.end, pivots = true); probe sag = displacement(a.end, down)""",
        "stage { load(it.a.end, down, 1 kN) }; stage { add(it.b) }; stage { load(it.a.end, down, 1 kN) }",
        {"sag": "last(test.sag)"},
    )
    assert found["sag"] == approx(1.5e3 * 9 / EI, rel=1e-4)


def test_a_tie_off_the_line_of_its_force_carries_the_moment(tmp_path):
    found = solved(
        tmp_path,
        """rectangle block { x = -2 m; y = -1 m; width = 2.5 m; height = 1 m; material = stiff }
        beam post = straight(0 m, 2 m); tie(post.start, block.top)
        support near = support(point(-2 m, -1 m)); support far = support(point(0.5 m, -1 m), vertical)
        probe force = reaction(far, up)""",
        "stage { load(it.post.end, down, 10 kN); load(it.post.end, right, 1 kN) }",
        {"force": "last(test.force)"},
        "element_size = 250 mm",
    )
    assert found["force"] == approx((10e3 * 2 + 1e3 * 3) / 2.5, rel=1e-4)


def test_a_prop_buckles_at_eulers_load_for_one_fixed_end(tmp_path):
    found = outputs(
        tmp_path,
        """use std.prop; use std.tunnel
        let rod = prop.pipe(40 mm, 3 mm)
        structure it {
          structure propped = prop.central(tunnel.ring(4.2 m, 250 mm, elastic(30 GPa, 0)), rod, elastic(205 GPa,
            0.3), 2 m, 1 mm)
          support(part(propped.lining.outer_face, arc(270 deg, 30 deg)))
        }
        let crown = part(it.propped.lining.outer_face, arc(90 deg, 30 deg))
        history life { stage up = prop.install(it.propped, 5 kN)
          stage { move(crown, down, by = 5 mm, pivots = true) } }
        analysis test { model = it; history = life; element_size = 200 mm }
        output seated = last(during(test.propped.forces[7].axial_force, life.up))
        output moment = last(during(test.propped.forces[13].moment, life.up))
        output force = prop.check(it.propped, test.propped.forces, 100 MPa).axial_force""",
    )
    assert found["seated"] == approx(5e3, rel=1e-3)
    assert abs(found["moment"]) == approx(5, rel=0.01)
    second_moment = pi * (0.04**4 - 0.034**4) / 64
    assert 0.96 < found["force"] / (20.19 * 205e9 * second_moment / 3.7**2) < 1.01
