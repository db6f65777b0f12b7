"""Props at a spacing along an extruded tunnel, against the plane model, whose props are smeared."""

import pytest
from pytest import approx

from rcm.lang import ProgramError

from .solved import loaded, outputs

PROPPED = """
use std.tunnel
use std.prop
structure lining = tunnel.ring(4 m, 400 mm, elastic(30 GPa, 0.2, 0 kN/m^3), breadth = 3 m)
let tube = prop.pipe(216.3 mm, 8.2 mm)
template case(propped) {
  structure held { propped; support(point(0 m, -2 m)); support(point(0 m, 2 m), horizontal) }
  history life {
    probe force = spring_force(propped.screws[1])
    stage before { load(point(0 m, 2 m), down, 300 kN) }
    stage propping = prop.install(propped, 50 kN)
    stage after { load(point(0 m, 2 m), down, 900 kN) }
  }
  analysis test { model = held; history = life; element_size = 400 mm }
  let forces = [last(during(test.force, it)) / propped.share for it in [life.before, life.propping, life.after]]
}
let flat = case(prop.central(lining, tube, steel(235 MPa), 1.5 m))
let deep = case(prop.discrete(lining, tube, steel(235 MPa), 1.5 m))
"""  # fmt: skip


def test_a_row_of_props_is_installed_and_loaded_as_in_the_plane(tmp_path):
    found = outputs(tmp_path, PROPPED + """
let short = case(prop.discrete(lining, tube, steel(235 MPa), 1.5 m, cap_length = 400 mm))
output flat_forces = flat.forces
output deep_forces = deep.forces
output short_forces = short.forces
output closures = [last(it.test.vertical_closure) for it in [flat, deep]]
""")  # fmt: skip
    assert found["deep_forces"][:2] == approx([0, 50e3])
    assert found["deep_forces"][2] == approx(found["flat_forces"][2], rel=0.005)
    assert found["closures"][1] == approx(found["closures"][0], rel=0.005)
    assert 0.9 * found["deep_forces"][2] < found["short_forces"][2] < found["deep_forces"][2]


def test_what_would_mislead_is_refused(tmp_path):
    with pytest.raises(ProgramError) as caught:
        loaded(tmp_path, PROPPED.replace("50 kN", "50 MN").replace(
            "stage before {", "stage before { jack(propped.screws[1], 1 kN);"
        ).replace("stage after {", "stage after { add(propped.added[1]); add(lining.wall);") + """
let uneven = prop.discrete(lining, tube, steel(235 MPa), 2 m)
history early { stage { add(flat.propped.screw) } }
analysis plane { model = flat.held; history = early }
""")  # fmt: skip
    for cause in (
        "a whole number of spacings",
        "more than the spring's strength",
        "`screw[1]` has not been added yet",
        "`screw[1]` is added twice",
        "only a spring can be added",
        "a spring comes with what it bears on",
    ):
        assert cause in str(caught.value)
