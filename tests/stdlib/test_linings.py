"""Bands, segmental rings and the sealed depth, against closed forms and an independent program."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.elements.quad import quads
from rcm.solver.ir import sizing
from rcm.solver.mesh.mesh import boundary
from rcm.solver.mesh.planning import mesh_for
from rcm.solver.mesh.smearing import smear
from rcm.solver.picture.bars import pieces_of

from .solved import loaded, outputs

ORIGIN = "let o = point(0 m, 0 m); elastic stiff { modulus = 30 GPa; poisson = 0 }"


@pytest.mark.parametrize(
    "inner", ["curve(o, 2 m, 0 deg, 180 deg)", "[curve(o, 2 m, 180 deg, 70 deg), curve(o, 2 m, 70 deg, 0 deg)]"]
)
def test_a_two_hinged_arch_whichever_way_it_is_drawn(tmp_path, inner):
    found = outputs(
        tmp_path,
        f"""{ORIGIN}
        structure it {{
          band arch {{ inner = {inner}; thickness = 100 mm; material = stiff }}
          support(arch.start, pivots = true); support foot = support(arch.end, pivots = true)
          probe thrust = reaction(foot, right); probe forces = stations(arch, intervals = 4)
        }}
        history life {{ stage {{ pressure(it.arch.outer, 10 kPa, direction = vertical) }} }}
        analysis test {{ model = it; history = life; element_size = 80 mm }}
        output thrust = abs(last(test.thrust))
        output moment = [last(row.moment) for row in test.forces]
        output axial = last(test.forces[3].axial_force)""",
    )
    load, radius = 10e3 * 2.1 / 2.05, 2.05
    thrust = 4 * load * radius / (3 * pi)
    assert [found["thrust"], found["axial"]] == approx([thrust, thrust], rel=0.035)
    crown = 10e3 * 2.1 * (radius - 1.05) - found["thrust"] * radius
    assert found["moment"][2] == approx(crown, rel=0.002)
    assert found["moment"][1] == approx(found["moment"][3], rel=0.01)


def test_a_round_band_is_a_ring(tmp_path):
    found = outputs(
        tmp_path,
        f"""{ORIGIN}
        use std.rebar (D16, SD345)
        template buried(wall) {{
          structure it {{
            let body = wall; body
            bars(D16, SD345, spacing = 100 mm, cover = 40 mm, along = body.inner)
            probe sag = closure(point(0 m, 1.7 m), point(0 m, -1.7 m)); probe forces = stations(body, intervals = 4)
          }}
          ground site {{ width = 30 m; layer(elastic(80 MPa, 0.3), 9 m); layer(elastic(200 MPa, 0.3), 9 m)
            bury(it, 6 m, "bonded") }}
          history life {{ stage {{ pressure(site.top, 30 kPa) }} }}
          analysis test {{ model = site; history = life; element_size = 250 mm }}
        }}
        let mix = concrete(30 MPa)
        let runs = [buried(ring(4 m, 300 mm, mix)), buried(band(curve(o, 1.7 m, 0 deg, 360 deg), 300 mm, mix))]
        output sag = [last(run.test.sag) for run in runs]
        output moment = [last(run.test.forces[2].moment) for run in runs]
        output thrust = [last(run.test.forces[2].axial_force) for run in runs]""",
    )
    for ring, band in found.values():
        assert band == approx(ring, rel=0.04)


@pytest.mark.parametrize("invert", ["true", "false"])
@pytest.mark.parametrize(("cover", "depth", "size"), [(7, 22, 0.3), (0.3, 6, 0.15), (2, 30, 0.5)])
def test_a_horseshoe_and_its_ground_are_meshed_whole(tmp_path, invert, cover, depth, size):
    program = loaded(
        tmp_path,
        f"""use std.horseshoe; use std.rebar (D16, SD345); use std.soil (medium_sand)
        let steel = bars(D16, SD345, spacing = 200 mm, depth = 60 mm)
        structure it = horseshoe.lining(2 m, 300 mm, concrete(24 MPa), steel, steel, {invert},
          invert_thickness = 450 mm)
        ground site {{ layer(medium_sand, {depth / 2} m); layer(medium_sand, {depth / 2} m)
          bury(it, {cover} m, "bonded") }}
        history life {{ stage {{ gravity() }} }}
        analysis test {{ model = site; history = life; element_size = {size} m }}""",
    )
    mesh = mesh_for(program.analyses["test"])
    box, (band,) = sizing.ground_box(mesh.model.ground, mesh.model.structure), mesh.regions
    x, y = np.moveaxis(mesh.nodes[boundary(mesh.quads)[0]].mean(axis=1), -1, 0)
    outside = np.min([x - box.left, box.right - x, y - box.bottom, box.top - y], axis=0) < 1e-6
    assert np.hypot(x, y)[~outside].max() < 2.35, "the only free edges are those of the bore"
    for pieces in pieces_of(mesh):
        run = band.inner if pieces.bars.along.side == "inner" else band.outer
        depths = [ir.curves.nearest(run, complex(*end))[0] for end in pieces.ends[:, 0]]
        assert np.median(depths) == approx(0.06, abs=0.003)
        spread = smear(mesh, mesh.model.structure, pieces.bars)
        volume = quads(mesh.nodes[mesh.quads[spread.elements]], 0, False).areas.sum(axis=1) @ spread.ratio
        assert volume == approx(pieces.bars.area * sum(map(ir.curves.length_of, run)), rel=0.04)


def test_a_mitred_band_is_as_stiff_as_a_box_of_rectangles(tmp_path):
    found = outputs(
        tmp_path,
        f"""{ORIGIN}
        let corners = [point(0 m, 0 m), point(4 m, 0 m), point(4 m, 3 m), point(0 m, 3 m), point(0 m, 0 m)]
        structure it {{
          band box {{ inner = [line(corners[n], corners[n + 1]) for n in range(1, 4)]; thickness = 100 mm
            material = stiff }}
          support(point(0 m, 0 m)); support(point(4 m, 0 m), vertical); probe forces = stations(box, intervals = 28)
        }}
        history life {{ stage {{ pressure(it.box.inner, 10 kPa) }} }}
        analysis test {{ model = it; history = life }}
        output roof = last(test.forces[19].moment)""",
    )
    span, height = 4.1, 3.1
    assert -found["roof"] == approx(1e4 * (span**2 / 8 - (span**3 + height**3) / (12 * (span + height))), rel=0.04)


SEGMENTS = """use std.segments
let design = segments.layout(
  4.2 m, 250 mm, 900 mm, elastic(30 GPa, 0), range(15 deg, 315 deg, step = 60 deg), 15000 kNm/rad, {subgrade},
  negative_joint_stiffness = 8000 kNm/rad{more})
structure it = {lining}
history life {{ stage {{ segments.earth_pressure(it, 250 kPa, 150 kPa) }} }}
analysis test {{ model = it; history = life }}
output moment = [last(row.moment) for row in test.rings[1].forces]
output thrust = [last(row.axial_force) for row in test.rings[1].forces]
output sag = last(test.rings[1].vertical_closure)
"""


def test_a_uniform_ring_with_no_ground_to_speak_of(tmp_path):
    found = outputs(tmp_path, SEGMENTS.format(subgrade="10 kN/m^3", more="", lining="segments.uniform(design, 0.5)"))
    assert [found["thrust"][0], found["thrust"][18]] == approx(np.array([150e3, 250e3]) * 0.9 * 2.1, rel=0.003)
    moment = 100e3 * 0.9 * 2.1 * (2 * 1.975 - 2.1) / 4
    assert [found["moment"][0], -found["moment"][18]] == approx([moment, moment], rel=0.005)


def test_staggered_rings_agree_with_opensees(tmp_path):
    """OpenSees 3.7: 144 elastic beams a ring, with zero-length springs, and the loads and ground on the outer face."""
    more = ", stagger = 30 deg, bolts = range(0 deg, 330 deg, step = 30 deg), bolt_stiffness = 50 MN/m"
    found = outputs(tmp_path, SEGMENTS.format(subgrade="10 MN/m^3", more=more, lining="segments.jointed(design)"))
    assert [found["sag"], found["moment"][0], found["moment"][18]] == approx([0.00963, 65878, -51246], rel=0.005)


def test_joints_that_are_rigid_leave_the_whole_rigidity_and_soft_ones_do_not(tmp_path):
    found = outputs(
        tmp_path,
        """use std.segments
        fn joints(stiffness) = segments.layout(4.2 m, 250 mm, 1 m, elastic(30 GPa, 0), range(5 deg, 335 deg,
          step = 30 deg), stiffness, 100 kN/m^3)
        let ring = segments.equivalent(joints(40000 kNm/rad), 250 kPa, 150 kPa)
        output ratio = ring.stiffness_ratio
        output increase = ring.moment_increase""",
    )
    # Twelve even joints add their flexibility to that of the segments between them.
    rigidity, segment = 30e9 * 0.25**3 / 12, 2 * pi * 1.975 / 12
    assert found["ratio"] == approx(1 / (1 + rigidity / (40e6 * segment)), rel=0.01)
    assert found["increase"] == approx(0, abs=0.01)


def test_the_sealed_depth_is_the_compressed_zone_until_tension_takes_it(tmp_path):
    found = outputs(
        tmp_path,
        """use std.rebar (D19, SD490)
        let layer = bars(D19, SD490, area = 4000 mm^2, depth = 50 mm)
        structure it {
          rectangle slab { width = 1 m; height = 300 mm; material = concrete(30 MPa, 0.3 MPa, 25 GPa) }
          layer with { along = slab.top }; layer with { along = slab.bottom }
          rectangle cap { x = 1 m; width = 1 m; height = 300 mm; material = elastic(300 GPa, 0) }
          support(slab.left); probe sealed = sealed_depth(slab)
        }
        history life {
          stage sound { load(it.cap.right, right, 10 kN) }
          stage bent { load(it.cap.right, left, 10 kN); load(point(1.5 m, 0.15 m), up, 200 kN)
            load(it.cap.right, down, 200 kN) }
          stage pulled { load(it.cap.right, right, 1500 kN) }
        }
        analysis test { model = it; history = life; element_size = 75 mm }
        output sealed = [last(during(test.sealed, each)) for each in [life.sound, life.bent, life.pulled]]""",
    )
    steel = 8 * 4000e-6
    neutral = -2 * steel + sqrt(4 * steel**2 + 2 * steel * 0.3)
    assert found["sealed"] == approx([0.3, neutral, 0], abs=0.012)


def test_concrete_that_has_crept_cracks_through_when_it_is_pulled_back_to_its_length(tmp_path):
    found = outputs(
        tmp_path,
        """structure it {
          rectangle slab { width = 400 mm; height = 200 mm; material = concrete(30 MPa) }
          support(slab.left, horizontal); support(point(0 m, 0 m), vertical); probe sealed = sealed_depth(slab)
        }
        history life {
          stage squeezed { move(it.slab.right, left, by = 0.2 mm) }
          stage held { duration = 10 yr }
          stage pulled { move(it.slab.right, right, by = 0.2 mm) }
        }
        analysis test { model = it; history = life; element_size = 200 mm }
        output sealed = [last(during(test.sealed, each)) for each in [life.held, life.pulled]]""",
    )
    assert found["sealed"] == approx([0.2, 0])


@pytest.mark.parametrize("start", [-170, -10, 100])
@pytest.mark.parametrize("turn", [-300, -40, 40, 300])
def test_a_curve_through_three_points_goes_their_way_round(tmp_path, start, turn):
    angles = (start, start + turn / 3, start + turn)
    points = ", ".join(f"point(1 m + 2 m * cos({each} deg), 2 m * sin({each} deg) - 3 m)" for each in angles)
    text = f"""use std.tunnel
let it = tunnel.curve_through({points})
output found = [it.centre.x / 1 m, it.centre.y / 1 m, it.radius / 1 m, it.from / 1 deg, (it.to - it.from) / 1 deg]
"""
    assert outputs(tmp_path, text)["found"] == pytest.approx([1, -3, 2, start, turn])
