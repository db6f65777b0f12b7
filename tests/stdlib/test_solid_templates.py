"""The templates of structures in three dimensions."""

from math import pi

import pytest
from pytest import approx

from rcm.lang import ProgramError
from rcm.solver.ir import memory
from rcm.solver.mesh.solid.planning import solid_mesh_for

from .solved import loaded, outputs

COMMON = """
use std.solid
let mix = concrete(24 MPa)
let plate = panel(400 mm, each_face = bars(20 mm, steel(345 MPa), spacing = 200 mm, depth = 80 mm))
history still { stage { gravity() } }
"""
SHEET = pi * 0.02**2 / 4 / 0.2


def test_the_bars_of_a_pit_run_through_its_slabs(tmp_path):
    analysis = loaded(tmp_path, COMMON + """
structure pit = solid.intake_pit(mix, plate, 3 m, 4 m, 6 m, 2, back_wall = plate, front_cell_width = 4 m)
analysis test { model = pit; history = still; element_size = 2 m }
""").analyses["test"]  # fmt: skip
    steel = {}
    for laid in solid_mesh_for(analysis).bars:
        key = laid.bars.along.region, "xyz"[laid.bars.runs]
        steel[key] = steel.get(key, 0) + laid.volume.sum() / (2 * SHEET)
    assert (steel["inner_wall[1]", "y"], steel["inner_wall[1]", "z"]) == approx((6 * 4.8, 6 * 4))
    assert (steel["left_wall", "y"], steel["left_wall", "z"]) == approx((37**0.5 * 4.8, 37**0.5 * 4))
    assert [steel["roof", "x"], steel["floor", "z"]] == approx([6 * (7.8 + 0.4 * 37**0.5 / 6)] * 2)


def test_a_model_too_large_for_the_machine_is_refused_when_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "machine_memory", lambda: 8e9)
    program = COMMON + "analysis test { model = block_of; history = still; element_size = SIZE }\n"
    program += "structure block_of { block it = block(1 m, 2 m, 3 m, mix); support(it.bottom) }\n"
    assert loaded(tmp_path, program.replace("SIZE", "100 mm")).analyses
    with pytest.raises(ProgramError, match=r"6,000,000 bricks would need about [\d,]+ GB .* this machine has 8.0 GB"):
        loaded(tmp_path, program.replace("SIZE", "10 mm"))


def test_a_slender_wall_drifts_as_a_cantilever_and_shortens_under_its_load(tmp_path):
    found = outputs(tmp_path, """
use std.solid
structure it = solid.shear_wall(
  concrete(24 MPa, modulus = 25 GPa, poisson = 0), panel(100 mm), 200 mm, 4 m, base_height = 2 mm, elements_through = 1,
)
history life { stage { load(it.web.top, right, 0.1 kN); load(it.web.top, down, 1 kN) } }
analysis test { model = it; history = life; element_size = 200 mm }
output drift = last(test.drift)
output shear = last(test.base_shear)
output rise = last(test.crown_rise)
""")  # fmt: skip
    expected = {"drift": 100 * 4**2 / (3 * 25e9 * 0.1 * 0.2**3 / 12), "shear": 100, "rise": -1e3 * 4 / (25e9 * 0.02)}
    assert found == approx(expected, rel=0.02)


def test_no_pressure_acts_where_a_wall_stands_on_a_slab(tmp_path):
    found = outputs(tmp_path, """
structure it {
  slab floor = slab(3 m, 2 m, 300 mm, elastic(30 GPa, 0.2))
  wall(point(1 m, 0.3 m), point(1 m, 0.3 m, 2 m), 1 m, 500 mm, floor.material)
  probe thrust = reaction(floor.bottom, up)
  support(floor.bottom)
}
history life { stage { pressure(it.floor.top, 1 kPa) } }
analysis test { model = it; history = life; element_size = 1 m }
output thrust = last(test.thrust)
""")  # fmt: skip
    assert found["thrust"] == approx(1e3 * 2.5 * 2)
