"""Reinforced concrete in bricks, against closed forms and plane models."""

from math import exp, pi
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from rcm.lang.diagnostics import ProgramError
from rcm.solver.analysis.dynamic.damping import viscous
from rcm.solver.analysis.solid.crack_state import read_cracks
from rcm.solver.analysis.solid.parts import SolidParts
from rcm.solver.mesh.solid.planning import solid_mesh_for

from .solved import loaded, outputs

MATERIALS = """
use std.rebar (D10, D16)
concrete mix { strength = 30 MPa; tensile_strength = 2.5 MPa; modulus = 28 GPa }
steel grade { yield_strength = 400 MPa; tensile_strength = 560 MPa }
"""
TIE = MATERIALS + """
structure it {
  block body = block(200 mm, 200 mm, 200 mm, mix)
  smeared_bars main { size = D16; steel = grade; ratio = 1.5 %; direction = vertical; region = body }
  support(body.left, horizontal, heading = 0 deg)
  support(body.bottom, vertical)
  support(body.back, horizontal, heading = 90 deg)
  probe pull = reaction(body.bottom, down)
  probe stretch = displacement(body.top, up)
}
analysis test { model = it; history = life; element_size = 200 mm }
"""  # fmt: skip
STRIP = MATERIALS + """
structure it {
  wall body = wall(point(0 m, 0 m), point(200 mm, 0 m), 400 mm, 200 mm, mix, elements_through = 8)
  bars main { size = D10; spacing = 100 mm; steel = grade; cover = 35 mm; along = body.back; runs = "y" }
  support(body.bottom, vertical)
  support(body.left, horizontal, heading = 0 deg)
  support(body.front, horizontal, heading = 90 deg)
}
"""  # fmt: skip


def test_a_tie_is_stiffened_by_its_concrete_and_yields_when_its_bars_do_at_the_cracks(tmp_path):
    found = outputs(tmp_path, TIE + """
history life { stage first { move(it.body.top, up, by = 0.2 mm) }; stage { move(it.body.top, up, by = 0.2 mm) } }
output cracked = last(during(test.pull, life.first))
output yielded = last(test.pull)
""")  # fmt: skip
    assert found["cracked"] == approx(0.04 * (0.015 * 200e6 + 2.5e6 * (2 * 2.5e6 / 28e6) ** 0.4), rel=0.01)
    assert found["yielded"] == approx(0.04 * 0.015 * 400e6, rel=0.02)


def test_a_crack_is_read_out_of_the_state_and_does_not_damp(tmp_path):
    analysis = loaded(tmp_path, TIE + "history life { stage { gravity() } }").analyses["test"]
    parts, way = SolidParts(analysis, solid_mesh_for(analysis)), np.array([2, -1, 2]) / 3
    block = parts.bricks[0].block
    assert viscous(block, persists=False).all()
    for _ in range(2):
        block.trial(np.outer(0.01 * parts.mesh.nodes @ way, way).ravel(), False)
        block.commit()
    cracks = read_cracks(block.constants, block.strain, block.stress, block.old)
    assert cracks.point.tolist() == list(range(8))
    assert abs(cracks.normal @ way) == approx(1)
    assert cracks.opening == approx(0.01 * 0.2, rel=0.01)
    assert not viscous(block, persists=False).any() and viscous(block, persists=True).all()


def test_a_layer_stiffens_the_strip_about_itself(tmp_path):
    program = STRIP + "history life { stage { gravity() } }\nanalysis test { model = it; history = life }"
    analysis = loaded(tmp_path, program).analyses["test"]
    parts = SolidParts(analysis, solid_mesh_for(analysis))
    (bars,), depths = parts.reinforcement, parts.bricks[0].points[:, 2] + 0.1
    held = bars.spread.sum(axis=1) * bars.concrete.weights.ravel()
    assert (held.sum(), np.average(depths, weights=held)) == approx((0.2 * 0.4 * 0.08, 0.04), rel=0.02)


def test_a_prism_creeps_as_a_plane_one_does(tmp_path):
    found = outputs(tmp_path, TIE + """
structure flat {
  breadth = 200 mm
  rectangle body { width = 200 mm; height = 200 mm; material = mix }
  smeared_bars main { size = D16; steel = grade; ratio = 1.5 %; direction = vertical; region = body }
  support(body.left, horizontal); support(body.bottom, vertical)
  probe stretch = displacement(body.top, up)
}
history life { stage press { load(it.body.top, down, 60 kN) }; stage { duration = 10 yr } }
history same { stage { load(flat.body.top, down, 60 kN) }; stage { duration = 10 yr } }
analysis plane { model = flat; history = same; element_size = 200 mm }
output ratio = last(test.stretch) / last(plane.stretch)
output growth = last(test.stretch) / last(during(test.stretch, life.press))
""")  # fmt: skip
    assert found["ratio"] == approx(1, rel=0.01) and found["growth"] > 1.5


@pytest.mark.parametrize(
    "cause, loss",
    [
        ("corrosion(it.main, 20 %)", 0.2),
        ("corrosion_rate(it.main, penetration_rate = 0.1 mm/yr), over = 10 yr", 1 - (1 - 2 / 15.9) ** 2),
    ],
)
def test_rust_leaves_less_steel_which_breaks_sooner(tmp_path, cause, loss):
    found = outputs(tmp_path, TIE + f"""
history life {{
  probe lost = mass_loss(it.main)
  stage {{ corrode({cause}) }}
  stage first {{ move(it.body.top, up, by = 0.6 mm) }}
  stage {{ move(it.body.top, up, by = 20 mm); until = falls(it.pull, to = 80 %) }}
}}
output lost = last(test.lost)
output yielded = last(during(test.pull, life.first))
output breaking = at_peak(test.stretch, of = test.pull) / 200 mm / grade.ultimate_strain
output breaking_by = last(test.stretch) / 200 mm / grade.ultimate_strain
""")  # fmt: skip
    assert found["lost"] == approx(loss)
    assert found["yielded"] == approx(0.04 * 0.015 * 400e6 * (1 - loss), rel=0.03)
    assert found["breaking"] <= exp(-5.5 * loss) <= found["breaking_by"] < 0.5


def test_rust_lifts_the_cover_only_where_it_is(tmp_path):
    found = outputs(tmp_path, STRIP + """
fn across(y: Length) = displacement(point(0 m, y, 0.1 m), right, relative_to = point(0 m, y, -0.1 m), heading = 90 deg)
history life { stage { corrode(corrosion(it.main, 10 %, within = window(bottom = 200 mm))) } }
analysis test {
  model = it; history = life; element_size = 100 mm
  probe high = across(400 mm)
  probe low = across(0 mm)
}
output high = last(test.high)
output low = last(test.low)
""")  # fmt: skip
    assert found["high"] > 1e-4 and abs(found["low"]) < 0.1 * found["high"]


def test_a_strut_bows_as_it_nears_its_buckling_load(tmp_path):
    critical = pi**2 * 30e9 * 0.1**4 / 12 / (2 * 4) ** 2
    found = outputs(tmp_path, f"""
structure it {{
  block strut = block(100 mm, 4 m, 100 mm, elastic(modulus = 30 GPa, poisson = 0))
  support {{ at = strut.bottom }}
  probe sway = displacement(strut.top, right, heading = 40 deg)
}}
history life {{
  stage {{ load(it.strut.top, down, {0.8 * critical} N); load(it.strut.top, right, 100 N, heading = 40 deg) }}
}}
analysis test {{ model = it; history = life; element_size = 200 mm; large_displacements = true }}
output sway = last(test.sway)
""")  # fmt: skip
    angle = pi / 2 * 0.8**0.5
    assert found["sway"] == approx(100 * 4 / (0.8 * critical) * (np.tan(angle) / angle - 1), rel=0.02)


SEATED = MATERIALS + """
structure it {
  block shaft = block(400 mm, 1.2 m, 400 mm, mix)
  for face in [shaft.left, shaft.right] {
    bars main = bars(D16, grade, count = 4, depth = 50 mm, along = face, runs = "y")
  }
  footing seat { concrete = mix; at = shaft.bottom }
  support { at = shaft.bottom; directions = horizontal }
  probe slip = pull_out(seat)
  probe turn = pull_out(seat, "rotation")
}
history life { stage { load(it.shaft.top, right, 70 kN) } }
analysis test { model = it; history = life; element_size = 135 mm }
"""  # fmt: skip


def test_bars_pull_out_of_a_footing_as_in_the_plane(tmp_path):
    found = outputs(tmp_path, SEATED + """
structure flat {
  breadth = 400 mm
  rectangle shaft { width = 400 mm; height = 1.2 m; material = mix }
  for face in [shaft.left, shaft.right] { bars main = bars(D16, grade, count = 4, depth = 50 mm, along = face) }
  footing seat { concrete = mix; at = shaft.bottom }
  support { at = shaft.bottom; directions = horizontal }
  probe slip = pull_out(seat)
  probe turn = pull_out(seat, "rotation")
}
history same { stage { load(flat.shaft.top, right, 70 kN) } }
analysis plane { model = flat; history = same; element_size = 100 mm }
output ratios = [last(test.slip) / last(plane.slip), last(test.turn) / last(plane.turn)]
""")  # fmt: skip
    assert found["ratios"] == approx([1, 1], rel=0.1)


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("; directions = horizontal", "", "keeps the face from pulling out"),
        ("stage { load", "stage { hold(it.shaft.bottom); load", "keeps the face from pulling out"),
        ("mix; at = shaft.bottom", "mix", "nothing says where this footing is"),
        ("mix; at = shaft.bottom", "mix; at = part(shaft.bottom, window(left = 0.1 m))", "a whole face"),
        ("pull_out(seat)", "reaction(shaft.bottom, up)", "a reaction does not count it"),
        ("stage { load", "stage { corrode(corrosion_rate(it.main, 0.1 mm/yr)); load", "acts over time"),
    ],
)
def test_what_would_mislead_is_refused(tmp_path, old, new, message):
    with pytest.raises(ProgramError, match=message):
        loaded(tmp_path, SEATED.replace(old, new))


def test_an_extrusion_of_plane_strain_gains_no_strength_from_its_ends(tmp_path):
    found = outputs(tmp_path, MATERIALS + """
structure it {
  plane = "strain"; breadth = 200 mm
  rectangle body { width = 200 mm; height = 200 mm; material = mix }
  support(body.left, horizontal); support(body.bottom, vertical)
  probe push = reaction(body.bottom, up)
}
history life { stage { move(it.body.top, down, by = 0.8 mm) } }
analysis test { model = it; history = life; element_size = 200 mm; extruded = true; elements_along = 1 }
output strength = peak(test.push) / (200 mm)^2
""")  # fmt: skip
    assert found["strength"] == approx(30e6, rel=0.01)


@pytest.mark.slow
def test_a_wall_one_brick_thick_has_the_peak_of_the_plane_wall(tmp_path):
    plane = (Path(__file__).resolve().parents[2] / "programs" / "benchmarks" / "wall.rcm").read_text(encoding="utf-8")
    found = outputs(tmp_path, plane.replace("50 mm", "100 mm") + """
analysis thin = test with { extruded = true; elements_along = 1 }
output thin_load = peak(thin.shear)
""")  # fmt: skip
    assert found["thin_load"] == approx(found["peak_load"], rel=0.05)
