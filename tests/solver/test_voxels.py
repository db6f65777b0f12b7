"""Evaluation voxels, under movements whose strains are known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from rcm.lang import ProgramError, load
from rcm.solver.mesh.solid.planning import solid_mesh_for
from rcm.solver.mesh.solid.plates import Plates

BOX = """
concrete mix { strength = 30 MPa }
structure it {
  slab floor = slab(4 m, 3 m, 400 mm, mix)
  slab roof = slab(4 m, 3 m, 400 mm, mix, y = 2.4 m)
  wall west = wall(point(0.2 m, 0 m), point(0.2 m, 0 m, 3 m), 2.8 m, 400 mm, mix)
  wall east = wall(point(3.8 m, 0.4 m), point(3.8 m, 0.4 m, 3 m), 2 m, 400 mm, mix)
  wall web {
    start = point(0 m, 0 m, 1.1 m); end = point(4 m, 0 m, 1.1 m); height = 2.8 m; thickness = 200 mm; material = mix
    openings = window(left = 1 m, right = 2 m, bottom = 0.4 m, top = 1.8 m)
  }
  support(floor.bottom)
}
history life { stage { gravity() } }
analysis coarse { model = it; history = life; element_size = 900 mm }
analysis fine { model = it; history = life; element_size = 330 mm }
"""


@pytest.fixture(scope="module")
def meshes(tmp_path_factory):
    (path := tmp_path_factory.mktemp("voxels") / "main.rcm").write_text(BOX)
    return [solid_mesh_for(each) for each in load(path).analyses.values()]


def strains(plate, moved, large=False):
    return plate.voxels.strains((plate.reading @ moved).reshape(2, -1, 3), large)


def test_voxels_cover_the_clear_extent_whatever_the_mesh(meshes):
    coarse, fine = (Plates(mesh, ()).of_concrete()[0] for mesh in meshes)
    areas = {"web": 3.2 * 2 - 1.4, "west": 2.8 * 2, "east": 2.8 * 2, "roof": 3.2 * 2.8, "floor": 3.2 * 2.8 + 0.2}
    for name, area in areas.items():
        voxels = coarse[name].voxels
        assert voxels.sizes.prod(axis=1).sum() == approx(area)
        assert voxels.sizes.max() <= voxels.thickness + 1e-9
        assert voxels.spots == approx(fine[name].voxels.spots)


@pytest.mark.parametrize("heading", [0, 25, 130])
def test_even_strain_is_read_in_a_wall_that_runs_any_way(meshes, heading):
    turn = Rotation.from_euler("y", heading, degrees=True).as_matrix()
    web = Plates(replace(meshes[0], nodes=meshes[0].nodes @ turn), ()).of_concrete()[0]["web"]
    gradient = np.array([[0.001, 0.008, 0.3], [0, -0.005, 0], [0.02, 0, 0.01]])
    growth, strain = strains(web, meshes[0].nodes @ gradient.T @ turn)
    assert (growth, strain) == (approx(0.002), approx(0.007))
    assert web.voxels.sizes.prod(axis=1).sum() == approx(5)
    assert web.voxels.scan(growth)[0] == approx(0.62)


def test_rounded_coordinates_lose_no_voxels(meshes):
    nodes = (meshes[0].nodes @ Rotation.from_euler("y", 25, degrees=True).as_matrix()).round(5)
    plates = [Plates(mesh, ()).of_concrete()[0] for mesh in (meshes[0], replace(meshes[0], nodes=nodes))]
    for name in ("web", "west"):
        exact, rounded = (np.sort(each[name].voxels.sizes, axis=0) for each in plates)
        assert rounded == approx(exact, abs=1e-4)


def test_the_splayed_walls_of_a_pit(tmp_path):
    (tmp_path / "main.rcm").write_text("""
use std.solid
structure pit = solid.intake_pit(concrete(24 MPa), panel(500 mm), 8 m, 3 m, 4 m, 1, front_cell_width = 5 m)
history life { stage { gravity() } }
analysis test { model = pit; history = life; element_size = 2 m }
""")
    analysis = load(tmp_path / "main.rcm").analyses["test"]
    mesh = solid_mesh_for(analysis)
    plates, lacking = Plates(mesh, analysis.model.solid.parts).of_concrete()
    wall = plates["left_wall"]
    assert not lacking and wall.voxels.sizes.prod(axis=1).sum() == approx(3 * np.hypot(4, 1.5), rel=0.05)
    assert strains(wall, -0.01 * mesh.nodes) == (approx(-0.005), approx(0.01))
    assert 26 - 2 * 4 * 0.5 < plates["roof"].voxels.sizes.prod(axis=1).sum() <= 26


def test_a_large_rigid_turn_is_no_damage(meshes):
    nodes, turn = meshes[0].nodes, Rotation.from_rotvec([0.3, -0.2, 0.5]).as_matrix()
    web = Plates(meshes[0], ()).of_concrete()[0]["web"]
    growth, strain = strains(web, nodes * [0.98, 1, 1.01] @ turn - nodes, large=True)
    assert (growth, strain) == (approx(0.002), approx(0.02))


def test_retention_is_averaged_along_a_wall_and_either_way_in_a_slab(meshes):
    plates = Plates(meshes[0], ()).of_concrete()[0]
    wall, slab = plates["east"].voxels, plates["roof"].voxels
    one_node = 0.01 * np.isclose(wall.spots, [3, 1.2]).all(axis=1)
    assert wall.scan(one_node)[0] == approx(1 - 0.5 * 0.18 / 2.8)
    for axis, at in enumerate((0.4, 3)):
        assert slab.scan(0.01 * np.isclose(slab.spots[:, axis], at))[0] == approx(0.5)


def test_crushing_is_a_share_of_what_an_opening_leaves(meshes):
    web = Plates(meshes[0], ()).of_concrete()[0]["web"].voxels
    x, y = web.spots[web.corners].mean(axis=1).T
    found = web.damage(np.zeros(len(web.spots)), 0.011 * ((x < 1) & (y < 0.6)), axial_ratio=0.1)
    assert (found["crushed_width"], found["width"], found["in_plane_retention"]) == approx((0.6, 2.2, 1 - 0.6 / 2.2))


SWEPT = """
use std.culvert
use std.tunnel
concrete mix { strength = 30 MPa; poisson = 0 }
structure it { PART; support(point(0 m, LOW)) }
history life { stage { gravity() } }
analysis test {
  model = it; history = life; element_size = 270 mm; extruded = true; elements_along = 2
  probe all = voxels()
}
"""


def swept(folder, part, low):
    (path := folder / "main.rcm").write_text(SWEPT.replace("PART", part).replace("LOW", low))
    mesh = solid_mesh_for(analysis := load(path).analyses["test"])
    return mesh.nodes, Plates(mesh, analysis.model.solid.parts).of_concrete()[0]


def test_a_ring_reads_its_strains_along_the_radius_and_the_hoop(tmp_path):
    nodes, plates = swept(tmp_path, "tunnel.ring(4 m, 400 mm, mix)", "-2 m")
    (ring,) = plates.values()
    assert ring.voxels.sizes.max() <= 0.4 and ring.voxels.sizes.prod(axis=1).sum() == approx(np.pi * 3.6)
    turn = np.array([0.3, -0.2, 0.5])
    for moved, large in ((np.cross(turn, nodes), False), (Rotation.from_rotvec(turn).apply(nodes) - nodes, True)):
        assert abs(np.concatenate(strains(ring, moved, large))).max() < 1e-9
    radii = np.linalg.norm(nodes[:, :2], axis=1, keepdims=True)
    # The thickness grows by 2 %, as the middle surface shrinks by 1 %.
    growth, strain = strains(ring, (0.02 * (radii - 1.8) - 0.018) * nodes * [1, 1, 0] / radii)
    assert growth == approx(0.008) and strain == approx(0.01)


def test_the_members_of_a_haunched_box_are_judged_between_its_haunches(tmp_path):
    box = "culvert.box(mix, cell_width = 3 m, cell_height = 2 m, walls = panel(400 mm), haunch = 300 mm)"
    _, plates = swept(tmp_path, box, "0 m")
    assert sorted(it.voxels.sizes.prod(axis=1).sum() for it in plates.values()) == approx([1.4, 1.4, 2.4, 2.4])


@pytest.mark.parametrize(
    ("extra", "action", "cause"),
    [("probe members = voxels()", "gravity()", "none of it clear"), ("", "pressure(it.floor.top, 1 kPa)", "is bare")],
)
def test_a_covered_face_is_found_without_a_mesh(tmp_path, extra, action, cause):
    (path := tmp_path / "main.rcm").write_text(f"""
structure it {{
  slab floor = slab(2 m, 2 m, 200 mm, concrete(30 MPa))
  for x in [0 m, 1 m] {{ block fill = block(1 m, 1 m, 2 m, concrete(18 MPa), x = x, y = 200 mm) }}
  support(floor.bottom)
  {extra}
}}
history life {{ stage {{ {action} }} }}
analysis test {{ model = it; history = life }}
""")
    with pytest.raises(ProgramError, match=cause):
        load(path)
