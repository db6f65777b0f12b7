"""What every mesh must satisfy. Expected values come from the model's own dimensions."""

from dataclasses import replace
from functools import cache
from math import asin, pi

import numpy as np
from pytest import approx
from scipy.spatial import KDTree

from rcm.solver import ir
from rcm.solver.elements import quad
from rcm.solver.ir import sizing
from rcm.solver.ir.estimate import estimated_elements
from rcm.solver.mesh.mesh import boundary, build_mesh
from rcm.solver.mesh.places import locate
from rcm.solver.mesh.smearing import smear

from ..models import ELASTIC, ELASTIC_SOIL, finish, point, stage
from .shapes import random_model

SEEDS = 300
CHORDS = 0.014
"""The share of a circle's area lost by the coarsest polygon, whose sides span 16.5 deg."""


@cache
def meshes():
    return [(seed, build_mesh(random_model(seed), [])) for seed in range(SEEDS)]


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def areas(mesh):
    corners = mesh.nodes[mesh.quads]
    return cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2


def length(mesh, edges):
    return np.linalg.norm(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]], axis=1).sum()


def is_ring(mesh):
    return isinstance(mesh.regions[0], ir.Ring)


def limits(mesh):
    return sizing.ground_box(mesh.model.ground, mesh.model.structure)


def on_limits(mesh, edges):
    box, (x, y) = limits(mesh), mesh.nodes[edges].T
    gaps = np.array([x - box.left, x - box.right, y - box.bottom, y - box.top])
    return (abs(gaps) < 3e-6).all(axis=1).any(axis=0)


def test_every_corner_has_a_positive_jacobian():
    for seed, mesh in meshes():
        corners = mesh.nodes[mesh.quads]
        ahead, behind = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
        sines = cross(ahead, behind) / np.linalg.norm(ahead, axis=2) / np.linalg.norm(behind, axis=2)
        assert sines.min() > 0.05, seed


def test_elastic_ground_bears_down_on_every_mesh_however_thin_its_slivers():
    """The virtual work of a uniform vertical strain: Σ σyy dV equals the moment of the weights about the base."""
    for seed, mesh in meshes()[:80]:
        if (site := mesh.model.ground) is None or len(mesh.quads) > 1500:
            continue
        soil = replace(ELASTIC_SOIL, unit_weight=ELASTIC.unit_weight)
        site = replace(site, layers=tuple(replace(layer, soil=soil) for layer in site.layers))
        site = replace(site, burial=replace(site.burial, bonded=True))
        structure = ir.Structure(regions=tuple(replace(region, material=ELASTIC) for region in mesh.regions))
        fields = finish(replace(mesh.model, structure=structure, ground=site), [stage(ir.Gravity())]).fields
        solved = replace(mesh, nodes=fields["nodes"], quads=fields["quads"])
        points = quad.quads(solved.nodes[solved.quads], 0.0, False)
        heights = np.average(points.points[..., 1], axis=1, weights=points.areas) - limits(mesh).bottom
        assert -fields["stress"][:, 1] @ areas(solved) == approx(24e3 * heights @ areas(solved), rel=1e-3), seed


def test_the_ground_has_no_free_edge_but_its_limits_and_the_structure():
    """A hanging or an unwelded node would leave one."""
    for seed, mesh in meshes():
        if mesh.model.ground is None:
            continue
        edges, _ = boundary(mesh.quads[mesh.elements_of(ir.GROUND)])
        inner = edges[~on_limits(mesh, edges)]
        outline, _ = boundary(mesh.quads[mesh.part < len(mesh.regions)])
        distances, _ = KDTree(mesh.nodes[outline].reshape(-1, 4)).query(mesh.nodes[inner[:, ::-1]].reshape(-1, 4))
        assert not distances.any(), seed
        if mesh.model.ground.burial.bonded:
            assert np.isin(inner, outline).all() and not len(mesh.contact), seed
        else:
            assert not np.isin(inner, outline).any(), seed
            assert {*map(tuple, inner[:, ::-1])} <= {*map(tuple, mesh.contact[:, 2:])}, seed
            assert np.array_equal(mesh.nodes[mesh.contact[:, :2]], mesh.nodes[mesh.contact[:, 2:]]), seed


def test_the_structure_is_welded_and_has_its_exact_area_and_outline():
    for seed, mesh in meshes():
        outline = length(mesh, boundary(mesh.quads[mesh.part < len(mesh.regions)])[0])
        found = np.bincount(mesh.part, areas(mesh))[: len(mesh.regions)]
        if is_ring(mesh):
            mean, thickness = mesh.regions[0].outer_diameter - mesh.regions[0].thickness, mesh.regions[0].thickness
            assert (found[0], outline) == approx((pi * mean * thickness, 2 * pi * mean), rel=CHORDS), seed
        else:
            assert found == approx([each.width * each.height for each in mesh.regions], rel=1e-4), seed
            joints = [0, 0, 1, 2, 4][len(mesh.regions)] * mesh.regions[0].height
            assert outline == approx(2 * (sum(r.width + r.height for r in mesh.regions) - joints), rel=1e-4), seed


def test_ground_fills_all_but_a_ring_and_touches_its_buried_arc():
    for seed, mesh in meshes():
        if mesh.model.ground is not None and is_ring(mesh):
            box, radius = limits(mesh), mesh.regions[0].outer_diameter / 2
            arc = pi + 2 * asin(min(box.top / radius, 1))
            hole = box.width * box.height - areas(mesh)[mesh.part > 0].sum()
            assert hole == approx(radius**2 * (arc - np.sin(arc)) / 2, abs=CHORDS * radius**2 * arc / 2), seed
            if not mesh.model.ground.burial.bonded:
                assert length(mesh, mesh.contact) == approx(radius * arc, rel=CHORDS / 4), seed


def test_each_layer_fills_all_but_the_rectangles_and_what_they_shelter():
    for seed, mesh in meshes():
        if mesh.model.ground is None or is_ring(mesh):
            continue
        box, holes = limits(mesh), [sizing.region_box(region) for region in mesh.regions]
        outline = sizing.structure_box(mesh.model.structure)
        if len(holes) == 4 or (len(holes) == 3 and box.top < outline.top + 1e-6):  # a box, or an open channel
            holes = [outline]
        top, found = box.top, np.bincount(mesh.part, areas(mesh), minlength=20)[len(mesh.regions) :]
        for layer, area in zip(mesh.model.ground.layers, found, strict=False):
            bottom = top - layer.thickness
            taken = sum(hole.width * max(min(hole.top, top) - max(hole.bottom, bottom), 0) for hole in holes)
            assert area == approx(box.width * layer.thickness - taken, abs=2e-4 * box.width), seed
            top = bottom


def test_smearing_keeps_the_volume_and_the_depth_of_bars():
    for seed, mesh in meshes():
        for bars in mesh.model.structure.bars:
            spread, region = smear(mesh, mesh.model.structure, bars), mesh.regions[bars.name == "wall"]
            volumes, corners = (
                spread.ratio * areas(mesh)[spread.elements] * 0.7,
                mesh.nodes[mesh.quads[spread.elements]],
            )
            if is_ring(mesh):
                outer, thickness = region.outer_diameter / 2, region.thickness
                radius = outer - (bars.depth if bars.name == "outer" else thickness - bars.depth)
                middle = np.linalg.norm(corners, axis=2).mean(axis=1)
                error, run = np.average(middle, weights=volumes / middle) - radius, 2 * pi * radius
            else:
                x, y = np.average(corners.mean(axis=1), axis=0, weights=volumes)
                depth = {"left": x - region.x, "bottom": y - region.y, "top": region.y + region.height - y}
                error = depth[bars.along.side] - bars.depth
                run, thickness = (region.height, region.width) if bars.name == "wall" else (region.width, region.height)
            assert volumes.sum() == approx(bars.area * run, rel=0.02 if is_ring(mesh) else 1e-3), seed
            assert abs(error) < 0.01 * thickness, seed


def test_a_ring_and_its_ground_are_their_own_mirror_image():
    for seed, mesh in meshes():
        if is_ring(mesh):
            middles = mesh.nodes[mesh.quads].mean(axis=1)
            distances, twins = KDTree(middles).query(middles * [-1, 1])
            assert distances.max() < 1e-9 and np.array_equal(mesh.part[twins], mesh.part), seed


def test_points_on_the_faces_of_a_ring_are_found_in_the_ring():
    for seed, mesh in meshes()[:100]:
        if is_ring(mesh):
            outer = mesh.regions[0].outer_diameter / 2
            for radius in (outer, outer - mesh.regions[0].thickness):
                for angle in np.random.default_rng(seed).uniform(0, 2 * pi, 6):
                    spot = radius * np.array([np.cos(angle), np.sin(angle)])
                    patch = locate(mesh, point(*spot), None)
                    assert np.isin(patch.nodes, mesh.quads[mesh.part == 0]).all(), seed
                    assert patch.weights @ mesh.nodes[patch.nodes] == approx(spot, abs=0.012 * radius), seed


def test_halving_the_size_about_quadruples_the_count():
    for seed in range(40):
        model = random_model(seed)
        size = sizing.default_element_size(model)
        coarse, fine = (len(build_mesh(replace(model, element_size=size / n), []).quads) for n in (1, 2))
        assert 2.3 < fine / coarse < 5, seed


def test_the_estimate_of_a_fine_mesh_is_good_to_a_factor_of_two():
    for seed in range(60):
        model = random_model(seed)
        model = replace(model, element_size=sizing.default_element_size(model) / 3)
        assert 0.5 < estimated_elements(model) / len(build_mesh(model, []).quads) < 2, seed
