"""Walls, slabs and blocks, written in the language, against closed forms."""

from math import pi, sqrt

import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.analysis import solve

from .solved import loaded, outputs

E = 30e9
COMMON = "elastic stone { modulus = 30 GPa; poisson = 0; unit_weight = 24 kN/m^3 }\n"
SCREEN = COMMON + """
structure it {
  wall screen = wall(point(0 m, 0 m), point(1 m, 0 m), 4 m, 100 mm, stone, elements_through = 1)
  support base { at = screen.bottom }
}
"""  # fmt: skip


def test_a_thin_wall_one_element_thick_bends_without_locking(tmp_path):
    found = outputs(tmp_path, SCREEN + """
history life { stage { load(it.screen.top, right, 1 kN, heading = 90 deg); pressure(it.screen.back, 1 kPa) } }
analysis test {
  model = it; history = life; element_size = 250 mm; modes = 1
  probe sway = displacement(it.screen.top, right, heading = 90 deg)
  probe shear = reaction(it.base, left, heading = 90 deg)
}
output sway = last(test.sway)
output shear = last(test.shear)
output period = test.modes[1].period
""")  # fmt: skip
    rigidity = E * 0.1**3 / 12
    assert (found["sway"], found["shear"]) == approx((1e3 * (4**3 / 3 + 4**4 / 8) / rigidity, 5e3), rel=5e-3)
    assert found["period"] == approx(2 * pi * 4**2 / 1.8751**2 * sqrt(2400 / 9.80665 / rigidity), rel=5e-3)


def test_walls_and_a_slab_are_joined_and_weigh_what_is_left_of_them(tmp_path):
    found = outputs(tmp_path, COMMON + """
structure it {
  wall one {
    start = point(0 m, 0 m); end = point(4 m, 0 m); height = 3 m; thickness = 400 mm; material = stone
    openings = window(left = 1 m, right = 2 m, top = 2 m)
  }
  wall two = wall(point(3.8 m, 0 m), point(3.8 m, 0 m, 3 m), 3 m, 400 mm, stone)
  slab roof { y = 3 m; width = 4 m; breadth = 3 m; thickness = 200 mm; material = stone }
  support base { at = one.bottom }
  support { at = two.bottom }
  probe weight = reaction([one.bottom, two.bottom], up)
}
history life { stage { gravity() } }
analysis test { model = it; history = life; element_size = 1 m }
output weight = last(test.weight)
""")  # fmt: skip
    assert found["weight"] == approx(24e3 * (0.4 * (12 - 2) + 0.4 * 2.8 * 3 + 4 * 3 * 0.2), rel=1e-4)


def test_a_guided_head_sways_a_quarter_as_far(tmp_path):
    found = outputs(tmp_path, SCREEN + """
structure guided { it; guide(it.screen.top) }
history life { stage { move(it.screen.top, right, by = 1 mm, pivots = true, heading = 90 deg) } }
analysis test {
  model = guided; history = life; element_size = 250 mm
  probe push = reaction(it.screen.top, right, heading = 90 deg)
}
output push = last(test.push)
""")  # fmt: skip
    assert found["push"] == approx(1e-3 * E * 0.1**3 / 4**3, rel=0.01)


def test_a_steel_block_yields_and_hardens(tmp_path):
    found = outputs(tmp_path, """
structure it {
  block cube = block(1 m, 1 m, 1 m, steel(250 MPa, 450 MPa, ultimate_strain = 10.225 %))
  support(cube.left, horizontal, heading = 0 deg)
  support(cube.bottom, vertical)
  support(cube.back, horizontal, heading = 90 deg)
  probe pull = reaction(cube.top, up)
}
history life { stage { move(it.cube.top, up, by = 20 mm) } }
analysis test { model = it; history = life; element_size = 500 mm }
output pull = last(test.pull)
""")  # fmt: skip
    assert found["pull"] == approx((250e6 + 2e9 * 0.02) / (1 + 2 / 200), rel=1e-4)


def test_a_loose_part_is_named(tmp_path):
    program = loaded(tmp_path, SCREEN + """
structure both { it; block loose { x = 3 m; width = 1 m; height = 1 m; breadth = 1 m; material = stone } }
history life { stage { gravity() } }
analysis test { model = both; history = life; element_size = 1 m }
""")  # fmt: skip
    with pytest.raises(ir.ModelError, match="mechanism in stage `stage`: `loose` can"):
        solve(program.analyses["test"])


def test_plain_bricks_lock_and_say_so(tmp_path):
    program = loaded(tmp_path, SCREEN + """
history life { stage { load(it.screen.top, right, 1 kN, heading = 90 deg) } }
analysis test {
  model = it; history = life; element_size = 250 mm; bricks = "plain"
  probe sway = displacement(it.screen.top, right, heading = 90 deg)
}
""")  # fmt: skip
    result = solve(program.analyses["test"])
    # Its false shear adds G/E times the square of length over depth to the rigidity.
    rigidity = E * 0.1**3 / 12 * (1 + 2.5**2 / 2)
    assert result.series["sway"][-1] == approx(1e3 * 4**3 / 3 / rigidity, rel=5e-3)
    assert "lock in bending" in result.notes[0]


def test_supports_that_meet_share_the_force_along_their_common_edge(tmp_path):
    found = outputs(tmp_path, COMMON + """
structure it {
  block west { width = 1 m; height = 1 m; breadth = 1 m; material = stone }
  block east = west with { x = 1 m }
  support one { at = west.bottom }
  support two { at = east.bottom }
}
history life { stage { gravity() } }
analysis test {
  model = it; history = life; element_size = 500 mm
  probe own = reaction(it.one, up)
  probe both = reaction([it.one, it.two], up)
}
output own = last(test.own)
output both = last(test.both)
""")  # fmt: skip
    assert (found["own"], found["both"]) == approx((24e3, 48e3))


def test_each_window_of_a_support_is_held_however_narrow(tmp_path):
    found = outputs(tmp_path, COMMON + """
let wide = window(right = 0.5 m)
let narrow = window(left = 3.97 m, right = 3.99 m)
structure it {
  block span { width = 4 m; height = 0.5 m; breadth = 0.5 m; material = stone }
  support(part(span.bottom, [wide, narrow]))
}
history life { stage { gravity() } }
analysis test {
  model = it; history = life; element_size = 500 mm
  probe seat = displacement(part(it.span.bottom, narrow), down)
}
output seat = last(test.seat)
""")  # fmt: skip
    assert abs(found["seat"]) < 1e-12


def test_a_jack_that_starts_to_pivot_can_leave_a_mechanism(tmp_path):
    program = loaded(tmp_path, COMMON + """
structure it {
  block cube { width = 1 m; height = 1 m; breadth = 1 m; material = stone }
  support(cube.top, horizontal)
  support(cube.top, horizontal, heading = 90 deg)
}
history life {
  stage flat { move(it.cube.top, down, by = 1 mm) }
  stage free { move(it.cube.top, down, by = 1 mm, pivots = true) }
}
analysis test { model = it; history = life; element_size = 1 m }
""")  # fmt: skip
    with pytest.raises(ir.ModelError, match="mechanism in stage `free`: `cube` can turn"):
        solve(program.analyses["test"])


def test_a_pressure_on_a_patch_smaller_than_an_element_has_its_whole_force(tmp_path):
    found = outputs(tmp_path, SCREEN + """
let patch = part(it.screen.back, window(left = 0.31 m, right = 0.41 m, bottom = 2.46 m, top = 2.56 m))
history life { stage { pressure(patch, 100 kPa) } }
analysis test {
  model = it; history = life; element_size = 1 m
  probe shear = reaction(it.base, left, heading = 90 deg)
}
output shear = last(test.shear)
""")  # fmt: skip
    assert found["shear"] == approx(1e3, rel=1e-4)
