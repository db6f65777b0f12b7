"""Boxes: their shape and steel, and their loads against statics."""

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.elements.quad import quads
from rcm.solver.ir import sizing
from rcm.solver.mesh.mesh import build_mesh
from rcm.solver.mesh.smearing import smear

from .solved import loaded, outputs

PANELS = """
use std.culvert; use std.member; use std.rebar (SD345); use std.soil (medium_sand)
concrete mix { strength = 30 MPa; unit_weight = 25 kN/m^3 }
fn mat(area) = bars(16 mm, SD345, area = area * 1 mm^2, depth = 60 mm)
panel wall { thickness = 400 mm; inner = mat(1000); outer = mat(2000) }
panel thin { thickness = 300 mm; each_face = mat(500); stirrups = smeared_bars(10 mm, SD345, 0.2 %) }
"""
TWIN = PANELS + "structure box = culvert.box(mix, wall, 3 m, 2 m, cells = 2, inner_walls = thin, haunch = 200 mm)\n"
TWIN_WEIGHT = 25e3 * (7.1 * 2.8 - 12 + 8 * 0.02)
LARGE = (
    PANELS
    + """
structure box = culvert.box(
  mix, wall, cell_widths = [3 m, 4 m, 2 m], cell_heights = [3 m, 2 m], inner_walls = thin, middle_slabs = thin,
  roof = wall with { thickness = 500 mm; outer = mat(3000) }, floor = wall with { thickness = 600 mm },
  haunch = 400 mm, haunch_height = 300 mm, haunch_bars = mat(700), lower_haunches = false,
)
"""
)


def alone(box, *stages, size="400 mm"):
    history = "; ".join(f"stage s{index} {{ {actions} }}" for index, actions in enumerate(stages, 1))
    return f"""{box}
        history life {{ {history} }}
        analysis service {{ model = culvert.on_bearing(box); history = life; element_size = {size} }}
        output members = [{{ id = each.id, forces = each.diagram }} for each in member.diagrams(service)]
        output reaction = last(service.ground_reaction)
    """


def diagrams(found):
    return dict(zip(found["members"]["id"], found["members"]["forces"], strict=True))


def test_the_shape_and_steel_of_a_box_of_six_cells(tmp_path):
    model = loaded(tmp_path, alone(LARGE, "gravity()", size="none")).analyses["service"].model
    mesh = build_mesh(model, [])
    elements = quads(mesh.nodes[mesh.quads], 0.0, False)
    areas, middles = elements.areas.sum(axis=1), elements.points.mean(axis=1)
    assert sizing.structure_box(model.structure) == approx((-5.2, 5.2, 0, 6.4))
    assert areas.sum() == approx(10.4 * 6.4 - 9 * 5 + 12 * 0.06)
    layers, links = [], 0.0
    for bars in model.structure.bars:
        spread = smear(mesh, model.structure, bars)
        volumes = spread.ratio * areas[spread.elements]
        if isinstance(bars, ir.SmearedBars):
            links += volumes.sum()
            assert bars.direction == (0 if "wall" in bars.region else approx(np.pi / 2))
        elif bars.along.side != "slope":
            upright = bars.along.side in ("left", "right")
            centre = np.average(middles[spread.elements, 1 - upright], weights=volumes)
            layers.append((upright, centre, volumes.sum() / (6.4 if upright else 10.4) * 1e6))
    slabs = [(0.06, 2000), (0.54, 1000), (3.66, 500), (3.84, 500), (5.96, 1000), (6.34, 3000)]
    walls = [
        (-5.14, 2000),
        (-4.86, 1000),
        (-1.74, 500),
        (-1.56, 500),
        (2.56, 500),
        (2.74, 500),
        (4.86, 1000),
        (5.14, 2000),
    ]
    # Each layer runs once from one outer face to the other.
    assert np.array(sorted(layers))[:, 1:] == approx(np.array(slabs + walls), rel=1e-3)
    assert links == approx(0.002 * 0.3 * (9 + 2 * 5.3))
    assert sum(isinstance(bars, ir.BarLayer) and bars.along.side == "slope" for bars in model.structure.bars) == 12


def test_members_have_their_names_spans_and_sections(tmp_path):
    found = outputs(
        tmp_path,
        alone(LARGE, "gravity()", size="600 mm")
        + "output tops = [each.section.top_area for each in member.diagrams(service)]\n"
        + "output supports = member.diagrams(service).support_width\n"
        + "output outer = [bars.area for bars in box.outer]; output rises = count(service.wall_rise)",
    )
    names = [f"{slab} of cell {cell}" for slab in ("roof", "middle slab 1", "floor") for cell in (1, 2, 3)]
    walls = ("left wall", "inner wall 1", "inner wall 2", "right wall")
    assert list(diagrams(found)) == names + [f"{wall} of storey {storey}" for wall in walls for storey in (1, 2)]
    assert [each["position"][-1] for each in diagrams(found).values()] == approx([3, 4, 2] * 3 + [3, 2] * 4)
    assert np.array(found["tops"]) * 1e6 == approx(
        [3000] * 3 + [500] * 3 + [1000] * 3 + [2000] * 2 + [500] * 4 + [1000] * 2
    )
    assert (found["outer"], found["rises"]) == (approx([2e-3, 3e-3, 2e-3, 2e-3]), 4)
    assert found["supports"] == approx([0.35, 0.3, 0.35] * 3 + [0.45, 0.4] * 4)
    above = 10.4 * 4.3 - 9 * (1.5 + 2) + 12 * 0.06
    carried = sum(diagrams(found)[f"{wall} of storey 1"]["axial_force"][12] for wall in walls)
    assert carried == approx(25e3 * above, rel=2e-3)


@pytest.mark.parametrize("table", [None, 9.0, 3.4, 1.0, -2.0])
def test_earth_and_water_press_as_by_hand(tmp_path, table):
    water = "" if table is None else f", water_table = {table} m, water_unit_weight = 10 kN/m^3"
    earth = f"culvert.earth_pressure(box, 2 m, 18 kN/m^3, 0.4, 10 kPa, saturated_unit_weight = 20 kN/m^3{water})"
    found = outputs(tmp_path, alone(TWIN, f"gravity(); {earth}"))
    table, depths = 99 if table is None else table, np.linspace(2, 4.8, 2001)
    pore = 10e3 * np.maximum(depths - table, 0)
    effective = 10e3 + 18e3 * depths - 8e3 * np.maximum(depths - max(table, 0), 0)
    assert found["reaction"] == approx(TWIN_WEIGHT + 7.1 * (effective[0] + pore[0] - pore[-1]), rel=1e-3)
    thrust = sum(diagrams(found)[f"{slab} of cell 1"]["axial_force"][12] for slab in ("roof", "floor"))
    assert thrust == approx(2.8 * np.mean(0.4 * effective + pore), rel=2e-3)


@pytest.mark.parametrize(("depth", "thrust", "area"), [(1.5, 1.125, 4.46), (5, 8, 5.92)])
def test_water_in_one_cell_weighs_on_the_ground_and_stretches_that_cell(tmp_path, depth, thrust, area):
    found = outputs(
        tmp_path, alone(TWIN, f"culvert.water_inside(box, {depth} m, cells = [2], unit_weight = 10 kN/m^3)")
    )
    pull = [
        -sum(diagrams(found)[f"{slab} of cell {n}"]["axial_force"][12] for slab in ("roof", "floor")) for n in (1, 2)
    ]
    assert (found["reaction"], pull) == (approx(1e4 * area, rel=1e-3), approx([0, 1e4 * thrust], abs=50))


@pytest.mark.parametrize(("cover", "grade"), [("0 m", "inconclusive"), ("1 m", "pass")])
def test_no_rule_passes_a_box_that_would_float(tmp_path, cover, grade):
    box = "use std.culvert; use std.flexure; use std.member\n"
    box += "structure box = culvert.box(concrete(30 MPa), panel(200 mm), 2 m, 2 m)"
    earth = f"gravity(); culvert.earth_pressure(box, {cover}, 20 kN/m^3, water_table = 0)"
    found = outputs(tmp_path, alone(box, earth) + "output grade = flexure.allowable_drift(peak(service.drift)).grade")
    assert (found["grade"], found["reaction"] > 0) == (grade, grade == "pass")


def test_a_push_racks_a_square_box_as_a_frame(tmp_path):
    """With all four members alike, a shear of 12 E I / l³ for each unit of sway gives V l / 4 at each corner."""
    box = """use std.culvert; use std.member
        concrete mix { strength = 30 MPa; modulus = 30 GPa }
        structure box = culvert.box(mix, panel(100 mm), 3.9 m, 3.9 m, plane = "stress")"""
    found = outputs(
        tmp_path,
        alone(box, "culvert.push(box, 0.01 %)", "culvert.push_cycles(box, [0.005 %])", size="150 mm")
        + """output shear = last(service.base_shear)
        output drift = last(service.drift); output most = max(service.drift)
        output at_most = first(member.diagrams(service, peak_of = service.drift)).diagram.moment[1]
        output pushed = first(member.diagrams(service, stage = life.s1)).diagram.moment[1]""",
    )
    # Between a frame of centre lines and one whose joints are rigid, which shortens each member by a fortieth.
    assert 1 < found["shear"] / (30e9 * 0.1**3 / 4**3 * 4e-4) < 1 / 0.975**3
    assert (found["drift"], found["most"]) == approx((1e-4, 1.5e-4), rel=0.01)
    corner = found["shear"] * 3.9 / 4
    assert [each["moment"][0] for each in diagrams(found).values()] == approx(
        corner * np.array([1, 1, -1, -1]), rel=0.02
    )
    assert (found["pushed"], found["at_most"]) == approx((corner, 1.5 * corner), rel=0.02)


def test_the_softer_storey_drifts_more_and_the_storeys_add_up(tmp_path):
    box = PANELS + "structure box = culvert.box(mix, wall, 3 m, cell_heights = [4 m, 2 m], middle_slabs = wall)"
    found = outputs(
        tmp_path,
        alone(box, "culvert.push(box, 0.01 %)")
        + "output drift = last(service.drift); output storeys = at_instant(service.storey_drift)",
    )
    assert found["storeys"][0] > found["drift"] > found["storeys"][1]
    assert np.average(found["storeys"], weights=[4.4, 2.4]) == approx(found["drift"], rel=0.01)


def test_racking_widens_the_ground_and_can_stop_at_a_drift(tmp_path):
    text = f"""{TWIN}
        ground site {{ layer(elastic(2 GPa, 0.3), 6 m); bury(box, cover = 2 m, contact = "bonded") }}
        history life {{ stage {{ rack(site, 0.02 %); until = reaches(box.drift, 0.01 %) }} }}
        analysis service {{ model = site; history = life; element_size = 600 mm }}
        output drift = last(service.drift)"""
    assert loaded(tmp_path, text).analyses["service"].model.ground.width == approx(200 * 7.1)
    assert 1e-4 <= outputs(tmp_path, text)["drift"] < 1.3e-4


def test_a_buried_box_carries_about_the_soil_above_it(tmp_path):
    found = outputs(
        tmp_path,
        TWIN
        + """ground site { layer(medium_sand, 8 m); bury(box, cover = 2 m) }
        history life { stage { gravity() } }
        analysis service { model = site; history = life; element_size = 400 mm }
        let walls = [each for each in member.diagrams(service) if last(each.diagram.position) == 2 m]
        output thrust = sum([each.diagram.axial_force[13] for each in walls])
        output sag = last(service.box.crown_rise)""",
    )
    assert found["thrust"] == approx(TWIN_WEIGHT / 2 + 18e3 * 2 * 7.1, rel=0.1)
    assert found["sag"] < 0
