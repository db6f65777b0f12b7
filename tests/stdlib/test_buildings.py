"""std.frame, against the closed forms of shear buildings and of statics."""

from math import cos, pi, radians, sin, sqrt

import numpy as np
import pytest
from pytest import approx

from rcm.lang import ProgramError

from .solved import loaded, outputs

E, G, HEIGHT, WEIGHT = 30e9, 9.80665, 4.0, 100e3
COMMON = """
use std.frame
use std.frame_analysis
concrete mix { strength = 30 MPa; modulus = 30 GPa }
section post { width = 200 mm; depth = 300 mm; concrete = mix }
section girder { width = 1 m; depth = 1 m; concrete = mix }
section light { width = 200 mm; depth = 400 mm; concrete = mix }
fn alike(number, beam = girder) = [frame.storey(4 m, 100 kN, post, beam) for n in range(1, number)]
"""
RIGID_BEAMS = 'joints = "none", behaviour = uncracked(), beam_behaviour = uncracked(100)'
STRONG, WEAK = (12 * E * width * depth**3 / 12 / HEIGHT**3 for width, depth in [(0.2, 0.3), (0.3, 0.2)])
"""Of a column whose ends cannot turn."""


def shear_building(stiffness, floors):
    """The stiffness of each storey, less what its thrust takes, and the periods."""
    storeys = stiffness - WEIGHT * np.arange(floors, 0, -1) / HEIGHT
    drifts = np.eye(floors) - np.eye(floors, k=-1)
    return storeys, 2 * pi / np.sqrt(np.linalg.eigvalsh(drifts.T * storeys @ drifts * G / WEIGHT))


def ai_shears(floors, period):
    share = np.arange(floors, 0, -1) / floors
    return share * (1 + (share**-0.5 - share) * 2 * period / (1 + 3 * period))


def test_the_ai_distribution(tmp_path):
    found = outputs(tmp_path, COMMON + "output it = frame_analysis.ai_distribution([1, 1, 1, 1] * 1 MN, 0.28 s, 0.3)")[
        "it"
    ]
    assert found["ai"] == approx([1, 1.1232, 1.2782, 1.5326], abs=1e-4)
    assert sum(found["force"]) == approx(1.2e6) and found["force"][3] == approx(0.3e6 * 1.5326, rel=1e-4)


def test_a_fishbone_with_rigid_beams_is_a_shear_building(tmp_path):
    found = outputs(tmp_path, COMMON + f"""
output modes = frame_analysis.vibration(frame.fishbone(alike(3), 6 m, {RIGID_BEAMS})).modes
""")["modes"]  # fmt: skip
    assert found["period"] == approx(shear_building(STRONG, 3)[1], rel=1e-4)


@pytest.mark.parametrize("foundation", ["none", "light"])
def test_a_fishbones_beams_hold_each_joint_as_those_of_an_endless_frame_do(tmp_path, foundation):
    found = outputs(tmp_path, COMMON + f"""
let it = frame.fishbone(alike(1, light), 6 m, joints = "none", behaviour = uncracked(), foundation = {foundation})
output period = frame_analysis.vibration(it, 1).period
""")  # fmt: skip
    column, beams = STRONG * HEIGHT**2 / 12, 12 * E * 0.2 * 0.4**3 / 12 / 6
    held = 4 * column + beams if foundation == "none" else 6 * column + beams
    turning = (6 * column / HEIGHT) ** 2 / held * (1 if foundation == "none" else 2)
    assert found["period"] == approx(shear_building(STRONG - turning, 1)[1][0], rel=1e-4)


@pytest.mark.parametrize("heading", [0, 30, 90, 225])
def test_a_push_keeps_to_its_heading_and_to_the_ai_distribution(tmp_path, heading):
    found = outputs(tmp_path, COMMON + f"""
let push = frame_analysis.pushover(frame.fishbone(alike(3), 6 m, 5 m, {RIGID_BEAMS}), {heading} deg, drift = 0.5 %)
output shears = [last(it) for it in push.shear]
output base = [last(push.response.base_shear_x), last(push.response.base_shear_z), push.strength]
output drifts = [[last(it) for it in each] for each in [push.response.drift_x, push.response.drift_z]]
output leans = [last(it) for it in push.response.lean]
output reach = last(push.roof_drift)
""")  # fmt: skip
    way, shears = (cos(radians(heading)), sin(radians(heading))), found["base"][2] * ai_shears(3, 0.24)
    assert found["shears"] == approx(shears, rel=1e-3)
    assert found["base"][:2] == approx(shears[0] * np.array(way), rel=1e-3, abs=1)
    drifts = [share * shears / shear_building(it, 3)[0] / HEIGHT for share, it in zip(way, (STRONG, WEAK), strict=True)]
    assert np.array(found["drifts"]) == approx(np.array(drifts), rel=1e-3, abs=1e-8)
    assert found["leans"] == approx(np.hypot(*drifts), rel=1e-3) and found["reach"] >= 0.005


def test_a_plane_frame_sheds_its_weight_by_span_and_its_storey_shear_is_the_reaction(tmp_path):
    found = outputs(tmp_path, COMMON + """
structure it = frame.plane(alike(2, light), [6 m, 4 m], joints = "rigid", behaviour = uncracked(), foundation = girder)
history life { stage { gravity() }; stage { load(it.roof, right, 10 kN) } }
analysis test {
  model = it; history = life
  probe weight = reaction(it.base, up)
  probe held = reaction(it.base, left)
  for at in [0, 1] { probe shear = in_member(it.beam[1], "shear_force", at) }
}
output forces = [last(test.weight), last(test.held), last(test.shear_x[1]), last(test.shear_x[2])]
output on_beam = last(test.shear[1]) - last(test.shear[2])
""")  # fmt: skip
    assert found["forces"] == approx([2 * WEIGHT, 1e4, 1e4, 1e4], rel=1e-3)
    assert found["on_beam"] == approx(0.6 * WEIGHT, rel=1e-3)


def test_the_floor_of_a_space_frame_sways_and_twists_as_one(tmp_path):
    """Its columns are off the middle of its mass along x, so sway along z and twist are coupled."""
    found = outputs(tmp_path, COMMON + f"""
structure it = frame.space(alike(1), [3 m, 9 m], [6 m], {RIGID_BEAMS})
let push = frame_analysis.pushover(it, 90 deg, drift = 0.1 %)
output drift = last(push.drift[1]) / push.strength * 1 N
output lean = last(push.response.lean[1]) / push.strength * 1 N
""")  # fmt: skip
    x, z = np.tile([-6.0, -3.0, 6.0], 2), np.repeat([-3.0, 3.0], 3)
    along, across = (it - WEIGHT * np.tile([1.5, 6, 4.5], 2) / 24 / HEIGHT for it in (STRONG, WEAK))
    twist = 6 * E / 2.4 * 0.196 * 0.3 * 0.2**3 / HEIGHT
    coupled = [[across.sum(), across @ x], [across @ x, across @ x**2 + along @ z**2 + twist]]
    sway, turn = np.linalg.solve(coupled, [1, 0]) / HEIGHT
    assert found["drift"] == approx(sway + turn * x.mean(), rel=5e-3)
    assert found["lean"] == approx(np.hypot(sway + turn * 6, turn * 3), rel=5e-3)


def test_each_shock_starts_from_rest_and_comes_from_its_own_heading(tmp_path):
    found = outputs(tmp_path, COMMON + f"""
let step = motion([1, 1] * 0.2 m/s^2, 1 s)
let main = shake(step, damping = damping(0 %))
let it = frame.fishbone(alike(1), 6 m, 6 m, {RIGID_BEAMS})
let later = [main with {{ heading = 90 deg }}, main with {{ sideways = step }}]
let run = frame_analysis.earthquake(it, main, later, quiet = 0)
output events = run.events
output storeys = run.storeys
output fell = run.collapsed
""")  # fmt: skip
    force = 2 * 0.2 * WEIGHT / G
    x, z = (force / shear_building(it, 1)[0][0] / HEIGHT for it in (STRONG, WEAK))
    peaks, storeys = found["events"]["peak_drift"], found["storeys"]
    assert peaks[:2] == approx([x, z], rel=5e-3) and z < peaks[2] < sqrt(x**2 + z**2)
    assert found["events"]["residual_drift"] == approx([0] * 3, abs=1e-6) and not found["fell"]
    assert storeys["shear_x"] + storeys["shear_z"] == approx([force] * 2, rel=5e-3)


BARRED = """
use std.frame_design
use std.joint_design
use std.member
let layer = bars(16 mm, steel(345 MPa), count = 2, depth = 50 mm)
section slender = post with { width = 300 mm; top = layer; bottom = layer }
"""


def test_a_building_that_is_falling_as_the_motion_ends_has_collapsed(tmp_path):
    """The first is still moving fast. The second leans further than its strength can hold its weight."""
    found = outputs(tmp_path, COMMON + BARRED + """
fn fell(weight, time, quiet) = frame_analysis.earthquake(
  frame.fishbone([frame.storey(4 m, weight, slender, slender with { depth = 800 mm })], 6 m, none, "rigid", takeda()),
  shake(motion([1, 1] * 0.3 g, time)), quiet = quiet,
).collapsed
output fell = [fell(600 kN, 0.4 s, 3 s), fell(1200 kN, 0.5 s, 0 s), fell(600 kN, 0.05 s, 3 s)]
""")  # fmt: skip
    assert found["fell"] == [True, True, False]


def test_columns_of_takeda_take_their_share_of_the_weight(tmp_path):
    found = outputs(tmp_path, COMMON + BARRED + """
let rows = [frame.storey(4 m, 100 kN, slender, slender) for n in [1, 2]]
structure it = frame.plane(rows, [6 m, 4 m], behaviour = takeda())
output thrusts = [it.column.behaviour.axial_force, [it.beam[1].behaviour.axial_force]]
""")  # fmt: skip
    assert found["thrusts"] == [approx([60e3, 100e3, 40e3, 30e3, 50e3, 20e3]), [0]]


@pytest.mark.parametrize("ratio", [1.2, 2.5])
def test_sized_columns_have_the_ratio_that_was_asked(tmp_path, ratio):
    found = outputs(tmp_path, COMMON + BARRED + f"""
let wide = member.all_round(section(600 mm, 600 mm, mix), layer with {{ count = 4 }})
let web = section(400 mm, 700 mm, mix, top = layer with {{ count = 12 }}, bottom = layer with {{ count = 8 }})
let tee = t_section(web, 1.5 m, 150 mm)
let rows = frame_design.with_strength_ratio(
  [frame.storey(4 m, 1 MN, wide, tee), frame.storey(3 m, 1 MN, wide with {{ width = 500 mm }}, tee)],
  {ratio}, 6 m, share = 0.5, least_steel = 0.1 %,
)
let below = rows[1].column_head
output ratio = joint_design.strength_ratio(below, tee, 6 m, 3.5 m, 1 MN, "interior", rows[2].column, 500 kN)
output areas = [it.top_area for it in [wide, rows[1].column, rows[1].column_head, rows[2].column, rows[2].column_head]]
output columns = count(frame.fishbone(rows, 6 m).column)
""")  # fmt: skip
    given, foot, *sized = found["areas"]
    assert found["ratio"] == approx(ratio, rel=3e-3) and found["columns"] == 3
    assert foot == given and sized == approx([sized[0]] * 3)


def test_a_tall_and_wide_frame_is_within_the_limits(tmp_path):
    program = loaded(tmp_path, COMMON + """
let spans = [6 m, 6 m, 6 m, 6 m]
let run = frame_analysis.vibration(frame.space(alike(10, light), spans, spans, "rigid"))
""")  # fmt: skip
    assert len(program.analyses["run.response"].model.frame.members) == 10 * (25 + 40)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("frame.plane([{ height = 3 m }], [6 m])", "make each row with `frame.storey"),
        ("frame.plane(alike(1), [6 m, 0 m])", "each at least 0.1 m"),
        ('frame.plane(alike(1), [6 m], joints = "soft")', "the joints are"),
        ("frame_analysis.pushover(frame.plane(alike(1), [6 m]), 45 deg)", "toward 0 or 180 deg"),
        (
            "frame_analysis.earthquake(frame.plane(alike(1), [6 m]), shake(sideways = motion([0 g, 1 g], 1 s)))",
            "no `sideways`",
        ),
        ('analysis(frame.plane(alike(1), [6 m], "none"), it)', "no column runs from y = 0 m to 3 m"),
        ("frame_design.with_strength_ratio(frame.example_storeys(), 9, 6 m)", "over 8 % of steel"),
        ("frame_design.with_strength_ratio(alike(2), 2, 6 m)", "needs a layout of bars"),
        ("diaphragm(points([point(0 m, 1 m), point(1 m, 2 m)]))", "must be level"),
        ('in_storey(0 m, 3 m, "lean", 90 deg)', "takes no heading"),
    ],
)
def test_refusals(tmp_path, text, cause):
    history = 'history it { stage { gravity() }; probe low = in_storey(0 m, 3 m, "drift") }\n'
    with pytest.raises(ProgramError, match=cause):
        loaded(tmp_path, f"{COMMON}use std.frame_design\n{history}let found = {text}\n")
