"""Solids in the ground, and extruded plane models, against closed forms and the plane analysis."""

from math import pi, sqrt
from pathlib import Path

import pytest
from pytest import approx

from rcm.lang import load
from rcm.solver import ir
from rcm.solver.analysis import solve

from .solved import loaded, outputs

COMMON = """
elastic stone { modulus = 30 GPa; poisson = 0.2; unit_weight = 24 kN/m^3 }
elastic earth { modulus = 52 MPa; poisson = 0.3; unit_weight = 18 kN/m^3 }
soil sand { shear_modulus = 60 MPa; friction_angle = 35 deg; cohesion = 5 kPa; unit_weight = 18 kN/m^3 }
"""
BOX = COMMON + """
structure box {
  breadth = 2 m
  rectangle floor { width = 3 m; height = 0.5 m; material = stone }
  rectangle roof = floor with { y = 2.5 m }
  rectangle west { y = 0.5 m; width = 0.5 m; height = 2 m; material = stone }
  rectangle east = west with { x = 2.5 m }
  probe drift = racking(point(0.25 m, 0.25 m), point(2.75 m, 2.75 m))
  probe sag = closure(point(1.5 m, 0.5 m), point(1.5 m, 2.5 m))
}
"""  # fmt: skip
PIT = COMMON + """
structure pit {
  slab floor { width = 4 m; breadth = 4 m; thickness = 1 m; material = stone; elements_through = 1 }
  block walls {
    y = 1 m; width = 4 m; height = 2 m; breadth = 4 m; material = stone
    openings = window(left = 1 m, right = 3 m, back = 1 m, front = 3 m)
  }
}
"""  # fmt: skip


def both(folder, text, probes, size="", along=1):
    """The last reading of each probe, in the plane and extruded."""
    text += f"analysis flat {{ model = site; history = life; {size} }}\n"
    text += f"analysis deep = flat with {{ extruded = true; elements_along = {along} }}\n"
    found = outputs(
        folder,
        text
        + "".join(
            f"output {run} = [{{ {', '.join(f'{it} = last({name}.{it})' for it in probes)} }}]\n"
            for run, name in (("a", "flat"), ("b", "deep"))
        ),
    )
    return ([found[run][it][0] for it in probes] for run in "ab")


@pytest.mark.parametrize("contact", ["bonded", "sliding"])
def test_an_extruded_ring_in_ground_gives_the_plane_answer(tmp_path, contact):
    flat, deep = both(tmp_path, "use std.tunnel\n" + COMMON + f"""
structure lining = tunnel.ring(4 m, 400 mm, stone, breadth = 2 m)
ground site {{ width = 16 m; layer(earth, 12 m); bury(lining, 3 m, "{contact}") }}
history life {{
  probe dip = displacement(site.top, down)
  stage {{ gravity() }}
  stage {{ settle(site, 10 mm); pressure(part(lining.inner_face, arc(90 deg, 90 deg)), 20 kPa) }}
}}
""", ["ellipticity", "vertical_closure", "dip", "settlement"], "element_size = 500 mm", along=2)  # fmt: skip
    assert deep == approx(flat, rel=0.005)


@pytest.mark.slow
def test_a_box_that_runs_through_racked_sand_drifts_as_in_the_plane(tmp_path):
    flat, deep = both(tmp_path, BOX + """
ground site { width = 30 m; layer(sand, 3 m); layer(sand, 5 m); bury(box, 2 m) }
history life { stage { gravity() }; stage { rack(site, 0.2 %) } }
""", ["drift", "sag"], "element_size = 250 mm")  # fmt: skip
    assert deep == approx(flat, rel=0.05)


@pytest.mark.parametrize(("plane", "factor"), [("strain", 1 - 0.2**2), ("stress", 1)])
def test_plane_strain_holds_the_back_and_front_and_plane_stress_does_not(tmp_path, plane, factor):
    flat, deep = both(tmp_path, COMMON + f"""
structure site {{
  plane = "{plane}"
  rectangle post {{ width = 1 m; height = 2 m; material = stone }}
  support(post.bottom, pivots = true); guide(post.bottom)
  probe squash = displacement(point(0.3 m, 2 m), down)
}}
history life {{ stage {{ load(site.post.top, down, 3000 kN) }} }}
""", ["squash"], "element_size = 500 mm", along=3)  # fmt: skip
    assert deep == approx([2e-4 * factor], rel=1e-4) and flat == approx(deep, rel=1e-4)


def level_ground(more=""):
    """A block of the ground's own stuff, which should change nothing."""
    return COMMON + f"""
structure lump {{ block cube {{ width = 1 m; height = 1 m; breadth = 1 m; material = earth }} }}
ground site {{ width = 3 m; breadth = 3 m; largest_element = 1 m; layer(earth, 10 m); bury(lump, 2 m, "bonded")
{more} }}
"""  # fmt: skip


def test_a_uniform_layer_has_its_period_both_ways(tmp_path):
    found = outputs(tmp_path, level_ground() + """
history life { stage { gravity() } }
analysis test { model = site; history = life; element_size = 1 m; modes = 3 }
output periods = test.modes.period
""")  # fmt: skip
    period = 4 * 10 / sqrt(20e6 * 9.80665 / 18e3)
    assert found["periods"] == approx([period, period, period / sqrt(3.5)], rel=0.003)


def test_a_surcharge_on_level_ground_settles_it_as_in_an_oedometer(tmp_path):
    found = outputs(tmp_path, level_ground() + """
history life { stage { pressure(site.top, 70 kPa) } }
analysis test { model = site; history = life; element_size = 1 m
probe dip = displacement(point(-0.7 m, -2 m, 1.6 m), down) }
output dip = last(test.dip)
""")  # fmt: skip
    assert found["dip"] == approx(70e3 * 5 / 70e6, rel=1e-4)


def test_soil_stays_out_of_an_open_pit_and_its_base_carries_the_rest(tmp_path):
    found = outputs(tmp_path, PIT + """
ground site { width = 8 m; breadth = 8 m; layer(sand, 2.5 m); layer(earth, 2.5 m); bury(pit, -0.5 m) }
history life { stage { gravity() } }
analysis test {
  model = site; history = life; element_size = 1 m
  probe across = closure(point(1 m, 2 m, 2 m), point(3 m, 2 m, 2 m))
  probe along = closure(point(2 m, 2 m, 1 m), point(2 m, 2 m, 3 m))
}
output closures = [last(test.across), last(test.along)]
""")  # fmt: skip
    assert found["closures"][0] == approx(found["closures"][1], rel=0.01) and found["closures"][0] > 0


def test_ground_that_would_run_in_at_an_opening_is_refused(tmp_path):
    program = loaded(tmp_path, PIT.replace("front = 3 m", "front = 5 m") + """
ground site { width = 8 m; breadth = 8 m; layer(sand, 5 m); bury(pit, 0 m) }
history life { stage { gravity() } }
analysis test { model = site; history = life; element_size = 1 m }
""")  # fmt: skip
    with pytest.raises(ir.ModelError, match="the ground would run into the structure"):
        solve(program.analyses["test"])


def test_a_prop_stiffens_an_extruded_ring_as_its_flexibility_says(tmp_path):
    found = outputs(tmp_path, "use std.tunnel\n" + COMMON + """
structure lining = tunnel.ring(4 m, 400 mm, stone, breadth = 2 m)
structure bare { lining; support(point(0 m, -2 m)); support(point(0 m, 2 m), horizontal) }
let ends = [point(0 m, y, 0.5 m) for y in [1.6 m, -1.6 m]]
structure propped { bare; spring prop = spring(ends[1], down, 400 kN/mm, to = ends[2])
probe thrust = spring_force(prop) }
history life { probe gap = closure(ends[1], ends[2]); stage { load(ends[1], down, 100 kN); load(ends[2], up, 100 kN) } }
analysis free { model = bare; history = life; element_size = 500 mm; extruded = true; elements_along = 2 }
analysis held = free with { model = propped }
output found = [last(free.gap) / 1 m, last(held.gap) / 1 m, last(held.thrust) / 1 N]
""")  # fmt: skip
    free, held, thrust = found["found"]
    assert (held, thrust) == approx((1e5 / (1e5 / free + 4e8), 4e8 * held), rel=1e-3)
    assert free == approx((pi / 4 - 2 / pi) * 1e5 * 1.8**3 * 0.96 / (30e9 * 2 * 0.4**3 / 12), rel=0.15)


PULSE = """
let pulse = motion([0, 1, 0, -2, 0, 2, 0, -1, 0] * 1 m/s^2, dt = 0.1 s)
elastic rock { modulus = 800 MPa; poisson = 0.3; unit_weight = 20 kN/m^3 }
"""


@pytest.mark.parametrize("base", ["", "bedrock = rock", 'bedrock = rock; far_field = "free_field"'])
def test_level_ground_is_shaken_all_three_ways_as_a_plane_layer_is(tmp_path, base):
    found = outputs(tmp_path, level_ground(base) + PULSE + f"""
ground level {{ width = 3 m; largest_element = 1 m; layer(earth, 10 m); {base} }}
let quake = shake(pulse, pulse, damping = damping(2 %, [2 Hz, 10 Hz]), time_step = 0.02 s)
history two_ways {{ stage {{ gravity() }}; stage {{ quake }} }}
history all_ways {{ stage {{ gravity() }}; stage {{ quake with {{ sideways = scale_motion(pulse, pga = 1 m/s^2) }} }} }}
analysis deep {{
  model = site; history = all_ways; element_size = 1 m
  probe x = acceleration(site.top, right); probe y = acceleration(site.top, up)
  probe z = acceleration(site.top, right, heading = 90 deg)
}}
analysis flat {{
  model = level; history = two_ways; element_size = 1 m
  probe x = acceleration(level.top, right); probe y = acceleration(level.top, up)
}}
output found = [peak(abs(it)) for it in [deep.x, deep.y, 2 * deep.z]]
output expected = [peak(abs(it)) for it in [flat.x, flat.y, flat.x]]
""")  # fmt: skip
    assert found["found"] == approx(found["expected"], rel=0.002)


def test_a_box_that_runs_through_shaken_sand_ends_as_in_the_plane(tmp_path):
    flat, deep = both(tmp_path, BOX + PULSE + """
ground site { width = 20 m; layer(sand, 3 m); layer(sand, 5 m); bury(box, 2 m); bedrock = rock }
history life { stage { gravity() }; stage { shake(pulse, time_step = 0.02 s) } }
""", ["drift", "sag", "input_energy", "damped_energy"], "element_size = 250 mm")  # fmt: skip
    assert deep == approx(flat, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("base", ["", "bedrock = rock"])
def test_free_field_sides_near_a_box_act_as_in_the_plane(tmp_path, base):
    flat, deep = both(tmp_path, BOX + PULSE + f"""
ground site {{ width = 7 m; layer(sand, 3 m); layer(sand, 5 m); bury(box, 2 m); far_field = "free_field"; {base} }}
history life {{ stage {{ gravity() }}; stage {{ shake(pulse, time_step = 0.02 s) }}; stage {{ }} }}
""", ["drift", "sag", "input_energy", "damped_energy"], "element_size = 250 mm")  # fmt: skip
    assert deep == approx(flat, rel=0.05)


CULVERT = COMMON + """
use std.culvert
use std.rebar (D16, SD345)
fn cell(haunch) = culvert.box(
  concrete(30 MPa), panel(400 mm, bars(D16, SD345, spacing = 200 mm, cover = 50 mm)), 3 m, 2 m,
  haunch = haunch, breadth = 2 m,
)
"""  # fmt: skip


@pytest.mark.slow
def test_a_haunched_box_with_its_bars_is_extruded(tmp_path):
    flat, deep = both(tmp_path, CULVERT + """
structure box = cell(200 mm)
structure site = culvert.on_bearing(box)
history life { stage { gravity(); pressure(box.floor.top, 20 kPa); load(box.roof.left, right, 20 kN) } }
""", ["drift", "crown_rise", "ground_reaction", "base_shear", "bar_strain"], "element_size = 300 mm")  # fmt: skip
    assert deep == approx(flat, rel=0.02)


@pytest.mark.slow
def test_a_shear_wall_added_to_a_box_takes_its_shear(tmp_path):
    found = outputs(tmp_path, CULVERT + """
structure box = cell(0 mm)
structure bare { box; support(box.floor.bottom) }
structure braced { bare; wall web = wall(point(-1.5 m, 0.4 m), point(1.5 m, 0.4 m), 2 m, 200 mm, stone) }
history life { probe sway = displacement(box.roof.top, right); stage { load(box.roof.top, right, 20 kN) } }
analysis one { model = bare; history = life; element_size = 700 mm; extruded = true }
analysis two { model = braced; history = life; element_size = 700 mm }
output sways = [last(one.sway), last(two.sway)]
""")  # fmt: skip
    shear_alone = 20e3 * 2.4 / (12.5e9 * 0.2 * 3.4)
    assert found["sways"][1] == approx(shear_alone, rel=0.3) and found["sways"][0] > 5 * found["sways"][1]


def test_a_band_in_ground_is_extruded(tmp_path):
    flat, deep = both(tmp_path, COMMON + """
let corners = [point(x, y) for x in [-1 m, 1 m] for y in [x, -x]]
structure duct {
  band body { inner = [line(corners[i], corners[if i < 4 then i + 1 else 1]) for i in range(1, 4)]
    thickness = 300 mm; material = stone }
  probe sag = closure(point(0 m, -1 m), point(0 m, 1 m))
}
ground site { width = 12 m; layer(earth, 8 m); bury(duct, 2 m) }
history life { stage { gravity() }; stage { rack(site, 0.1 %) } }
""", ["sag"], "element_size = 400 mm")  # fmt: skip
    assert deep == approx(flat, rel=0.005)


@pytest.mark.slow
def test_in_sand_the_shear_wall_of_a_culvert_loses_its_strength_first():
    program = load(Path(__file__).parents[2] / "programs" / "buried_shear_wall.rcm")
    series = solve(program.analyses["test"]).series
    fallen = {name for name, values in series.items() if name.endswith("retention") and values.min() < 1}
    assert fallen and all("cross_wall" in name or "shear_wall" in name for name in fallen)


@pytest.mark.slow
def test_a_bare_concrete_ring_one_brick_thick_has_the_plane_peak(tmp_path):
    found = outputs(tmp_path, """
use std.tunnel
use std.rebar (D10, D16, SD295)
fn six(size) = bars(size, SD295, count = 6, cover = 40 mm)
structure lining = tunnel.ring(1050 mm, 125 mm, concrete(44.8 MPa), six(D10), six(D16), breadth = 900 mm)
let top = part(lining.outer_face, arc(90 deg, 10 deg))
let foot = part(lining.outer_face, arc(270 deg, 10 deg))
structure it { lining; support(foot, pivots = true); support(top, horizontal, pivots = true) }
history life {
  probe load = reaction(top, down)
  stage { move(top, down, by = 90 mm, pivots = true); until = falls(load, to = 0.8) }
}
analysis flat { model = it; history = life; element_size = 70 mm }
analysis deep = flat with { extruded = true; elements_along = 1 }
output peaks = [peak(flat.load), peak(deep.load)]
output fallen = last(deep.load) / peak(deep.load)
""")  # fmt: skip
    assert found["peaks"][1] == approx(found["peaks"][0], rel=0.05) and found["fallen"] <= 0.8


def test_ground_on_bedrock_may_be_shaken_in_its_first_stage(tmp_path):
    found = outputs(tmp_path, level_ground("bedrock = rock") + PULSE + """
ground level { width = 3 m; largest_element = 1 m; layer(earth, 10 m); bedrock = rock }
history life { stage { shake(pulse, damping = damping(2 %, [2 Hz, 10 Hz]), time_step = 0.02 s) } }
analysis deep { model = site; history = life; element_size = 1 m; probe x = acceleration(site.top, right) }
analysis flat { model = level; history = life; element_size = 1 m; probe x = acceleration(level.top, right) }
output peaks = [peak(abs(deep.x)), peak(abs(flat.x))]
""")  # fmt: skip
    assert found["peaks"][0] == approx(found["peaks"][1], rel=0.002)


@pytest.mark.parametrize(("strength", "slides"), [("20 kPa", True), ("300 kPa", False)])
def test_ground_that_slides_right_across_says_so_in_the_plane_and_in_space(tmp_path, strength, slides):
    """Ten metres of it can pass on 1.1 m/s² at 20 kPa, and 16 m/s² at 300 kPa."""
    program = loaded(tmp_path, level_ground("").replace("layer(earth,", "layer(clay,") + f"""
soil clay {{ shear_modulus = 60 MPa; shear_strength = {strength}; unit_weight = 18 kN/m^3 }}
ground level {{ width = 3 m; largest_element = 1 m; layer(clay, 10 m) }}
let jolt = motion([0, 4, 4, 4, 0] * 1 m/s^2, 0.25 s)
history life {{ stage {{ shake(jolt, damping = damping(2 %, [2 Hz, 10 Hz]), time_step = 0.05 s) }} }}
analysis deep {{ model = site; history = life; element_size = 1 m }}
analysis flat {{ model = level; history = life; element_size = 1 m }}
""")  # fmt: skip
    for analysis in program.analyses.values():
        assert any("the ground slides" in note for note in solve(analysis).notes) == slides
