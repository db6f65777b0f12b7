"""Frames of members, written in the language, against the closed forms of elastic beams and of plastic hinges."""

from math import pi, sqrt, tan

import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.analysis import solve

from .solved import loaded, outputs

E, WIDTH, DEPTH, HEIGHT = 30e9, 0.3, 0.5, 4.0
STRONG, WEAK = E * WIDTH * DEPTH**3 / 12, E * DEPTH * WIDTH**3 / 12
COMMON = """
concrete mix { strength = 30 MPa; modulus = 30 GPa; unit_weight = 24 kN/m^3 }
section plain { width = 300 mm; depth = 500 mm; concrete = mix }
let foot = point(0 m, 0 m)
let head = point(0 m, 4 m)
fn elastic_member(start, end) = member(start, end, plain, uncracked())
"""
POST = COMMON + "structure post { member shaft = elastic_member(foot, head); support(foot) }\n"


@pytest.mark.parametrize(("heading", "rigidity"), [(0, STRONG), (90, WEAK), (180, STRONG)])
def test_a_cantilever_bends_either_way(tmp_path, heading, rigidity):
    found = outputs(tmp_path, POST + f"""
history life {{ stage {{ load(head, right, 10 kN, heading = {heading} deg) }} }}
analysis test {{
  model = post; history = life
  probe sway = displacement(head, right, heading = {heading} deg)
  probe base = reaction(foot, left, heading = {heading} deg)
  probe moment = in_member(post.shaft, "moment", sideways = {str(heading == 90).lower()})
  probe rotation = in_member(post.shaft, "rotation", sideways = {str(heading == 90).lower()})
}}
output found = [last(test.sway / 1 m), last(test.base / 1 N), last(test.moment / 1 N*m), last(test.rotation)]
""")["found"]  # fmt: skip
    sway, sign = 1e4 * HEIGHT**3 / (3 * rigidity), -1 if heading == 0 else 1
    assert found == approx([sway, 1e4, sign * 1e4 * HEIGHT, -sign * sway / HEIGHT], rel=1e-4)


def test_a_fixed_beam_under_its_weight(tmp_path):
    found = outputs(tmp_path, COMMON + """
structure it {
  member girder = elastic_member(foot, point(3 m, 0 m, 4 m))
  support(points([girder.start, girder.end]))
  for at in [0, 0.5] { probe moment = in_member(girder, "moment", at) }
  probe shear = in_member(girder, "shear_force")
}
history life { stage { gravity() }; stage { load(it.girder, down, 18 kN) } }
analysis test { model = it; history = life }
output moments = [last(each) for each in test.moment]
output shear = last(test.shear)
""")  # fmt: skip
    weight = 24e3 * WIDTH * DEPTH * 5 + 18e3
    assert found["moments"] == approx([-weight * 5 / 12, weight * 5 / 24], rel=1e-4)
    assert found["shear"] == approx(weight / 2, rel=1e-4)


def test_a_bent_arm_twists(tmp_path):
    found = outputs(tmp_path, COMMON + """
structure it {
  member arm = elastic_member(foot, point(2 m, 0 m)) with { torsion = 20000 kN*m^2 }
  member hand = elastic_member(arm.end, point(2 m, 0 m, 1 m))
  support(foot)
  probe drop = displacement(hand.end, down)
  probe torque = in_member(arm, "torque")
}
history life { stage { load(it.hand.end, down, 10 kN) } }
analysis test { model = it; history = life }
output drop = last(test.drop)
output torque = last(test.torque)
""")  # fmt: skip
    assert (found["drop"], found["torque"]) == approx((1e4 * (9 / (3 * STRONG) + 2 / 2e7), 1e4), rel=1e-4)


def test_thrust_adds_to_sway_and_lengthens_the_period(tmp_path):
    thrust = 0.3 * pi**2 * STRONG / (2 * HEIGHT) ** 2
    found = outputs(tmp_path, COMMON + f"""
section light = plain with {{ concrete = mix with {{ unit_weight = 0 }} }}
structure post {{
  for n in range(1, 8) {{ member(point(0 m, (n - 1) * 0.5 m), point(0 m, n * 0.5 m), light, uncracked()) }}
  support(foot)
  mass(head, 10 t)
  probe sway = displacement(head, right)
}}
history life {{ stage {{ load(head, down, {thrust} N); load(head, right, 10 kN) }} }}
analysis test {{ model = post; history = life; modes = 1 }}
output sway = last(test.sway)
output period = test.modes[1].period
""")  # fmt: skip
    k = sqrt(thrust / STRONG)
    flexibility = (tan(k * HEIGHT) - k * HEIGHT) / (thrust * k)
    assert (found["sway"], found["period"]) == approx((1e4 * flexibility, 2 * pi * sqrt(1e4 * flexibility)), rel=3e-3)


def test_rigid_joints_shorten_the_members(tmp_path):
    found = outputs(tmp_path, COMMON + """
structure it {
  member shaft = elastic_member(foot, head)
  member arm = elastic_member(head, point(3 m, 4 m))
  joint(head, model = "rigid")
  support(foot)
  probe sway = displacement(head, right)
  probe face = in_member(arm, "moment")
}
history life { stage { load(it.arm.end, down, 1 kN) } }
analysis test { model = it; history = life }
output sway = last(test.sway)
output face = last(test.face)
""")  # fmt: skip
    assert (found["sway"], found["face"]) == approx((3e3 / STRONG * 3.75 * (3.75 / 2 + 0.25), -2750), rel=1e-3)


def test_a_move_that_pivots_keeps_its_forces_to_the_weights_and_a_release_undoes_it(tmp_path):
    found = outputs(tmp_path, COMMON + """
let middle = point(0 m, 2 m)
let floors = points([middle, head], weights = [1, 3])
structure it { elastic_member(foot, middle); elastic_member(middle, head); support(foot) }
history life { stage push { move(floors, right, by = 10 mm, pivots = true) }; stage { release(floors) } }
analysis test {
  model = it; history = life
  for at in [middle, head] { probe force = reaction(at, right) }
  probe sway = displacement(floors, right)
}
output ratio = peak(test.force[2]) / peak(test.force[1])
output sways = [peak(test.sway), last(test.sway)]
""")  # fmt: skip
    assert found["ratio"] == approx(3, rel=1e-3) and found["sways"] == approx([0.01, 0], abs=1e-6)


def test_an_orbit_keeps_its_two_directions_in_step(tmp_path):
    found = outputs(tmp_path, POST + """
history life { stage { orbit(head, x = [4, 4, 0] * 1 mm, z = [0, 3, 0] * 1 mm) } }
analysis test {
  model = post; history = life
  probe x = displacement(head, right)
  probe z = displacement(head, right, heading = 90 deg)
}
output corner = at_peak(test.x, of = test.z)
output beyond = max(test.z - 0.75 * test.x)
""")  # fmt: skip
    assert (found["corner"], found["beyond"]) == approx((4e-3, 0), abs=1e-9)


def test_shaking_at_an_angle_is_shared_between_the_axes(tmp_path):
    stiffness = 3 * STRONG / HEIGHT**3
    found = outputs(tmp_path, COMMON + f"""
section light = plain with {{ concrete = mix with {{ unit_weight = 0 }} }}
structure post {{ member(foot, head, light, uncracked()); support(foot); mass(head, {stiffness / (4 * pi) ** 2} kg) }}
history life {{ stage {{ shake(motion([1, 1] * 1 m/s^2, 0.5 s), damping = damping(0 %), heading = 30 deg) }} }}
analysis test {{
  model = post; history = life
  for heading in [0, 90] * 1 deg {{ probe sway = displacement(head, left, heading = heading) }}
}}
output sways = [max(each) for each in test.sway]
""")  # fmt: skip
    assert found["sways"] == approx([12.665e-3 * sqrt(3) / 2, 12.665e-3 / 2 * STRONG / WEAK], rel=3e-3)


def test_a_portal_reaches_the_load_of_its_four_hinges(tmp_path):
    found = outputs(tmp_path, COMMON + """
let layer = bars(20 mm, steel(400 MPa, tensile_strength = 400 MPa), area = 900 mm^2, depth = 50 mm)
section column = plain with { top = layer; bottom = layer }
structure portal {
  let post = [member(point(x, 0 m), point(x, 4 m), column, fibres(divisions = 40)) for x in [0 m, 6 m]]
  post
  member(post[1].end, post[2].end, plain, uncracked(stiffness_ratio = 50))
  support base { at = points(post.start) }
  probe shear = reaction(base, left)
}
history life { stage { move(head, right, by = 50 mm) } }
analysis test { model = portal; history = life }
output shear = last(test.shear)
""")  # fmt: skip
    # The bars pull against a block of concrete. Those at the other face lie near its edge, and add a little.
    hinge = 360e3 * (0.45 - 360e3 / (1.7 * 30e6 * WIDTH))
    assert 4 * hinge / HEIGHT < found["shear"] < 1.08 * 4 * hinge / HEIGHT


def test_a_mechanism_is_named(tmp_path):
    program = loaded(tmp_path, POST.replace("support(foot)", "support(foot, pivots = true)") + """
history life { stage { gravity() } }
analysis test { model = post; history = life }
""")  # fmt: skip
    with pytest.raises(ir.ModelError, match=r"the point \(0 m, 4 m\) can move along x"):
        solve(program.analyses["test"])


def test_a_jack_carries_what_is_tied_to_it(tmp_path):
    found = outputs(tmp_path, """
section square { width = 500 mm; depth = 500 mm; concrete = concrete(30 MPa) }
structure it {
  member one { start = point(0 m, 0 m); end = point(0 m, 3 m); section = square }
  member two { start = point(4 m, 0 m); end = point(4 m, 3 m); section = square }
  support a { at = one.start }
  support b { at = two.start }
  tie(two.end, one.end, horizontal, pivots = true)
  probe jack = reaction(one.end, right)
  probe shear = reaction([a, b], left)
}
history life { stage { move(it.one.end, right, by = 0.1 mm) } }
analysis test { model = it; history = life }
output jack = last(test.jack)
output shear = last(test.shear)
""")  # fmt: skip
    assert found["jack"] == approx(found["shear"])


def test_a_skew_roller_takes_a_plane_frame_out_of_its_plane(tmp_path):
    found = outputs(tmp_path, POST + """
structure guided { post; support roller = support(head, right, heading = 45 deg, pivots = true) }
history life { stage { load(head, right, 10 kN) } }
analysis test { model = guided; history = life; probe moved = displacement(head, right) }
output sway = last(test.moved)
""")  # fmt: skip
    assert found["sway"] == approx(10e3 * HEIGHT**3 / (3 * (STRONG + WEAK)), rel=1e-3)


def test_a_floor_on_parallel_frames_twists_under_a_load_on_one(tmp_path):
    found = outputs(tmp_path, COMMON + """
let plan = [{ x = x, z = z } for x in [0 m, 4 m] for z in [0 m, 4 m]]
let loaded = points([point(0 m, 4 m), point(4 m, 4 m)])
structure posts {
  for at in plan { elastic_member(point(at.x, 0 m, at.z), point(at.x, 4 m, at.z)) }
  support(points([point(at.x, 0 m, at.z) for at in plan]))
  diaphragm(points([point(at.x, 4 m, at.z) for at in plan]))
}
history life { stage { load(loaded, right, 10 kN) } }
analysis test { model = posts; history = life; probe moved = displacement(loaded, right) }
output sway = last(test.moved)
""")  # fmt: skip
    assert found["sway"] == approx(10e3 * HEIGHT**3 / 12 * (1 / STRONG + 1 / (STRONG + WEAK)), rel=1e-3)
