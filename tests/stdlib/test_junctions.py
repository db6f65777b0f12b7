"""Bars that pull out where the members of a solid meet."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from rcm.lang import ProgramError
from rcm.solver.mesh.solid.planning import solid_mesh_for

from .solved import loaded, outputs

MATERIALS = """
let mix = concrete(30 MPa)
let grade = steel(345 MPa, 490 MPa)
let stiff = elastic(3000 GPa, 0.2)
"""
STANDING = MATERIALS + """
structure it {
  block base = block(400 mm, 200 mm, 400 mm, stiff, y = -200 mm)
  block shaft = block(400 mm, 400 mm, 400 mm, mix)
  for face in [shaft.left, shaft.right] {
    bars main = bars(16 mm, grade, count = 4, depth = 50 mm, along = face, runs = "y")
  }
  junction foot { of = shaft; into = base }
  support fixing { at = base.bottom }
  probe slip = pull_out(foot)
  probe lift = displacement(shaft.bottom, up)
  probe beneath = displacement(point(100 mm, 0 mm, 100 mm), up)
  probe pull = reaction(fixing, down)
}
history life { stage { load(it.shaft.top, up, 400 kN) } }
analysis test { model = it; history = life; element_size = 400 mm }
"""  # fmt: skip
AREA = 8 * pi * 0.016**2 / 4


@pytest.mark.parametrize("start", ["0 mm", "-200 mm"], ids=["touching", "overlapping"])
def test_a_tie_lifts_by_the_slip_that_the_bond_law_gives(tmp_path, start):
    program = STANDING.replace("400 kN", f"{0.6 * 345e6 * AREA} N").replace(
        "block shaft = block(400 mm, 400 mm, 400 mm, mix)",
        f"wall shaft = wall(point(200 mm, {start}, 0 mm), point(200 mm, {start}, 400 mm), 600 mm, 400 mm, mix,"
        "elements_through = 1)",
    )
    found = outputs(tmp_path, program + """
output slip = last(test.slip)
output beneath = last(test.beneath)
output law = bar_slip(0.6 * 345 MPa / grade.modulus, 16 mm, grade, mix, spacing = 100 mm)
""")  # fmt: skip
    assert found["slip"] == approx(found["law"], rel=0.005)
    assert abs(found["beneath"]) < 0.01 * found["slip"]


def test_bars_break_once_they_have_pulled_out_past_their_strength(tmp_path):
    pulled = STANDING.replace("load(it.shaft.top, up, 400 kN)", "move(it.shaft.bottom, up, by = 80 mm)")
    found = outputs(tmp_path, pulled + "output pull = [peak(test.pull), last(test.pull)]")
    assert found["pull"] == approx([490e6 * AREA, 0], abs=0.02 * 490e6 * AREA)


def test_a_shut_junction_bears_and_lets_no_pressure_in(tmp_path):
    pressed = STANDING.replace("block(400 mm, 200 mm", "block(1 m, 200 mm").replace(
        "load(it.shaft.top, up, 400 kN)", "load(it.shaft.top, down, 160 kN); pressure(it.base.top, 100 kPa)"
    )
    found = outputs(tmp_path, pressed + "output pull = last(test.pull)\noutput lift = last(test.lift)")
    assert found["pull"] == approx(-160e3 - 100e3 * 0.6 * 0.4)
    assert -0.1 * 1e6 * 0.4 / 28e9 < found["lift"] < 0


def test_the_stiffness_that_open_gaps_lend_the_matrix_moves_no_answer(tmp_path, monkeypatch):
    rocked = STANDING.replace("load(it.shaft.top, up, 400 kN)", "load(it.shaft.top, right, 100 kN)")
    rocked += "output slip = last(test.slip)"
    wary = outputs(tmp_path, rocked)["slip"]
    monkeypatch.setattr("rcm.solver.analysis.solid.bearing.WARINESS", 0.0)
    assert wary == approx(outputs(tmp_path, rocked)["slip"], rel=0.005) and wary > 1e-5


def test_an_extruded_column_pulls_out_as_from_a_footing_in_the_plane(tmp_path):
    found = outputs(tmp_path, MATERIALS + """
structure column {
  breadth = 500 mm
  rectangle shaft { width = 400 mm; height = 1.2 m; material = mix }
  for face in [shaft.left, shaft.right] { bars main = bars(16 mm, grade, count = 4, depth = 50 mm, along = face) }
  probe sway = displacement(shaft.top, right)
}
structure flat {
  column
  footing seat { concrete = mix; at = column.shaft.bottom }
  support(column.shaft.bottom, horizontal)
  probe slip = pull_out(seat)
}
structure deep {
  column
  rectangle base { y = -100 mm; width = 400 mm; height = 100 mm; breadth = 500 mm; material = stiff }
  junction foot { of = column.shaft; into = base }
  support(base.bottom)
  probe slip = pull_out(foot)
}
history life { stage { load(column.shaft.top, right, 70 kN) } }
analysis plane { model = flat; history = life; element_size = 135 mm }
analysis seated = plane with { extruded = true; elements_along = 1 }
analysis solid = seated with { model = deep }
output ratios = [last(solid.slip) / last(plane.slip), last(solid.sway) / last(seated.sway)]
""")  # fmt: skip
    assert found["ratios"] == approx([1, 1], rel=0.1)


CULVERT = MATERIALS + """
use std.solid
let plate = panel(500 mm, each_face = bars(20 mm, grade, spacing = 200 mm, depth = 80 mm))
fn cell(junctions) = solid.culvert(mix, plate, 2 m, 2 m, 2.5 m, plate, elements_through = 1, junctions = junctions)
"""  # fmt: skip


def test_every_edge_of_a_shear_wall_is_parted_from_what_holds_it(tmp_path):
    mesh = solid_mesh_for(loaded(tmp_path, CULVERT + """
history life { stage { gravity() } }
analysis test { model = cell(true); history = life; element_size = 1 m }
""").analyses["test"])  # fmt: skip
    nodes = [set(mesh.bricks[mesh.part == index].ravel()) for index in range(len(mesh.parts))]
    assert sum(map(len, nodes)) == len(mesh.nodes)
    for cut in mesh.cuts.values():
        assert np.array_equal(mesh.nodes[cut.own], mesh.nodes[cut.facing])
    assert sorted(len(cut.own) for cut in mesh.cuts.values()) == [6, 6, 8]


@pytest.mark.parametrize("contact", ["bonded", "sliding"])
def test_at_rest_in_the_ground_shut_junctions_change_little(tmp_path, contact):
    found = outputs(tmp_path, CULVERT + f"""
template buried(junctions) {{
  structure it = cell(junctions)
  ground site {{
    width = 7 m; breadth = 2.5 m
    layer(elastic(52 MPa, 0.3, 18 kN/m^3), 6 m)
    bury(it, 2 m, contact = "{contact}")
  }}
  history life {{ probe members = voxels(); stage {{ gravity() }} }}
  analysis test {{ model = site; history = life; element_size = 1 m }}
}}
let runs = [buried(true), buried(false)]
output rise = [last(run.test.crown_rise) for run in runs]
output widths = [sum(run.test.members.width) for run in runs]
""")  # fmt: skip
    assert found["rise"][0] == approx(found["rise"][1], rel=0.1)
    assert found["widths"][0] == approx(found["widths"][1])


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("y = -200 mm", "y = -300 mm", "`shaft` meets no part on the other side"),
        ("into = base", "into = [base, shaft]", "`shaft` is on both sides"),
        ("of = shaft; into = base", "of = base; into = shaft", "`base` is not of concrete"),
        ("in [shaft.left, shaft.right]", "in []", "`shaft` has no bars"),
        ("  support", "  junction(shaft, base)\n  support", "already have a junction"),
        ("pull_out(foot)", 'pull_out(foot, "rotation")', "no one rotation"),
    ],
)
def test_what_would_mislead_is_refused(tmp_path, old, new, message):
    with pytest.raises(ProgramError, match=message):
        loaded(tmp_path, STANDING.replace(old, new))


def test_a_plane_model_has_no_junctions(tmp_path):
    with pytest.raises(ProgramError, match="`junction` applies only to solids"):
        loaded(tmp_path, MATERIALS + """
structure it {
  rectangle base { width = 1 m; height = 1 m; material = mix }
  rectangle shaft = base with { y = 1 m }
  bars(16 mm, grade, count = 4, depth = 50 mm, along = shaft.left)
  junction(shaft, base)
}
history life { stage { gravity() } }
analysis test { model = it; history = life; extruded = false }
""")  # fmt: skip
