"""The response-displacement method, against statics and against the same structure in meshed ground."""

import pytest
from pytest import approx

from .solved import outputs

GIVEN = """
use std.culvert; use std.member; use std.racking; use std.tunnel; use std.response_displacement as method
concrete mix { strength = 30 MPa }
fn even_shear(G, strain, acceleration = 0 m/s^2) = [
  { depth = z, displacement = -strain * z, shear_stress = G * strain, acceleration = acceleration } for z in [0 m, 50 m]
]
fn greatest(run, name) = max([peak(each.diagram[name]) for each in member.diagrams(run)])
"""
BOX = """
structure box = culvert.box(mix, panel(400 mm), 3.5 m, 3.5 m, cells = {cells}, inner_walls = panel(400 mm))
structure bedded = method.box(box, method.box_subgrade({modulus} MPa, 0.3, box.width, box.height))
"""


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(("cells", "modulus"), [(1, 10), slow(2, 10), slow(1, 60), slow(2, 60)])
def test_a_box_on_springs_racks_as_it_does_in_the_ground(tmp_path, cells, modulus):
    found = outputs(tmp_path, GIVEN + BOX.format(cells=cells, modulus=modulus) + f"""
ground site {{
  width = 800 m
  layer(elastic(2.6 * {modulus} MPa, 0.3, 18 kN/m^3), 66 m)
  bury {{ structure = box; cover = 30 m; contact = "bonded" }}
}}
history pushed {{ stage {{ method.loads(bedded, even_shear({modulus} MPa, 0.001 %), 30 m, sense = -1) }} }}
history racked {{ stage {{ rack(site, -0.001 %) }} }}
analysis springs {{ model = bedded; history = pushed; element_size = 300 mm }}
analysis meshed {{ model = site; history = racked; element_size = 300 mm }}
output drift = last(springs.drift) / last(meshed.drift)
output moment = greatest(springs, "moment") / greatest(meshed, "moment")
""")  # fmt: skip
    assert found == approx({"drift": 1, "moment": 1}, abs=0.1)


def test_a_stiff_ring_on_springs_bends_as_worked_by_hand(tmp_path):
    """By hand: springs k and k/3 and the stress load the mode (1, 1/2) by 7k/6 + 3/2, in units of 2G/r."""
    found = outputs(tmp_path, GIVEN + """
structure lining = tunnel.ring(6.15 m, 150 mm, elastic(24 GPa, 0.2, 24 kN/m^3))
structure bedded = method.ring(lining, method.ring_subgrade(10 kPa, 0.3, 6.15 m))
history pushed { stage { method.loads(bedded, even_shear(10 kPa, 1 %), 10 m) } }
analysis run { model = bedded; history = pushed; element_size = 150 mm
  probe forces = stations(lining.wall, intervals = 8) }
output moment = peak([last(row.moment) for row in run.forces])
""")  # fmt: skip
    assert found["moment"] == approx(100 * 3**2 / 3 * (7 / 6 * 3 / 3.2 + 1.5), rel=0.05)


def test_springs_that_are_added_take_none_of_the_weight_and_inertia_opposes_the_acceleration(tmp_path):
    found = outputs(tmp_path, GIVEN + BOX.format(cells=1, modulus=1) + """
history life {
  stage dead { gravity() }
  stage quake { method.loads(bedded, even_shear(1 MPa, 0, acceleration = 0.01 g), 5 m) }
}
analysis run {
  model = bedded; history = life; element_size = 400 mm
  probe sink = displacement(box.floor.bottom, down)
  probe sway = displacement(box.left_wall.left, right)
}
let weight = mix.unit_weight * (4.3^2 - 3.5^2) * 1 m^3
let k = bedded.subgrade * 4.3 m^2
output first_sink = last(during(run.sink, life.dead)) * k / weight
output last_sink = last(run.sink) * k / weight
output sway = (last(run.sway) - last(during(run.sway, life.dead))) * (2 + 2 / 3) * k / (0.01 * weight)
""")  # fmt: skip
    assert found == approx({"first_sink": 1, "last_sink": 1, "sway": -1}, abs=0.01)
