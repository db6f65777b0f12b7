"""Probes of how far bars and concrete have been strained."""

from math import ceil

import numpy as np
from scipy import sparse

from .... import ir
from ....elements.quad import POINTS, shape
from ....ir import sizing
from ....mesh.places import in_zones, locate
from ....on_demand import KDTree
from ....results import Floats, Ints
from ..parts import Parts
from .births import since_built
from .places import Reader

_SAMPLES = np.stack(np.meshgrid(*[np.linspace(-0.999, 0.999, 9)] * 2), axis=-1).reshape(-1, 2)
"""An element is in a zone if any of these points is."""


def _means(group: Ints, points: Ints, weights: Floats) -> sparse.csr_array:
    """The matrix of the weighted mean over each group of points."""
    shares = weights[points] / np.bincount(group, weights[points])[group]
    return sparse.csr_array((shares, (group, points)), shape=(group.max() + 1, len(weights)))


def bar_strain(parts: Parts, probe: ir.BarStrain) -> Reader:
    """A layer's strain is the mean across its strip and along one element, which is that at the bars' centres."""
    mesh, means = parts.mesh, []
    assert mesh.model.structure is not None
    layers = {bars.name for bars in mesh.model.structure.bars if isinstance(bars, ir.BarLayer)}
    for group in parts.reinforcement:
        corners = mesh.nodes[mesh.quads[group.element]]
        middle = corners.mean(axis=1)
        touched = in_zones(mesh.model, probe.within, shape(_SAMPLES) @ corners).any(axis=1)
        along = middle[:, 0] * np.cos(group.angle) + middle[:, 1] * np.sin(group.angle)
        for name in probe.bars:
            if len(points := np.flatnonzero((group.owner == name) & touched)):
                keys = np.round(along + group.angle, 6) if name in layers else group.element
                section = np.unique(keys[points], return_inverse=True)[1]
                means.append((group.steel, _means(section, points, group.steel.weights.ravel())))
    if not means:
        raise ir.ModelError(ir.Problem(probe, "within", "none of these bars lies in the given range"))
    return lambda _: max(float((mean @ block.strain[0]).max()) for block, mean in means)


def crushed_width(parts: Parts, probe: ir.CrushedWidth) -> Reader:
    """Miyagawa's evaluation squares (5.2): their strain comes from their corners, whatever the mesh."""
    mesh, own = parts.mesh, since_built(parts, probe.along.region)
    box = sizing.region_box(mesh.region(probe.along.region))
    axis = int(probe.along.side in ("left", "right"))
    (start, end), (low, high) = box.span(axis), box.span(1 - axis)
    count, deep = ceil((end - start) / probe.gauge - 1e-9), min(probe.gauge, high - low)
    levels = (low, low + deep) if probe.along.side in ("left", "bottom") else (high - deep, high)
    spots = [(along, level)[:: 1 - 2 * axis] for along in np.linspace(start, end, count + 1) for level in levels]
    patches = [locate(mesh, ir.Point(x=x, y=y), probe) for x, y in spots]
    rows = np.repeat(np.arange(len(patches)), [len(each.nodes) for each in patches])
    weights, nodes = (np.concatenate(it) for it in zip(*((each.weights, each.nodes) for each in patches), strict=True))
    at_spots = sparse.csr_array((weights, (rows, nodes)), shape=(len(patches), len(mesh.nodes)))
    crushed, step = np.zeros(count, dtype=bool), (end - start) / count

    def read(displacement: Floats) -> float:
        moved = (at_spots @ own(displacement)).reshape(-1, 2, 2)
        along = np.diff(moved.mean(axis=1), axis=0) / step
        across = (moved[1:, 1] - moved[1:, 0] + moved[:-1, 1] - moved[:-1, 0]) / (2 * deep)
        first, second, shear = along[:, axis], across[:, 1 - axis], along[:, 1 - axis] + across[:, axis]
        crushed[(np.hypot(first - second, shear) - first - second) / 2 >= probe.strain] = True
        return float(crushed.sum() * step)

    return read


def index(parts: Parts, probe: ir.DamageIndex) -> Reader:
    """Miyagawa eq. 1-15 and 1-16. Each circle is centred on an element, and counts only the regions' own concrete."""
    mesh = parts.mesh
    elements = np.concatenate([mesh.elements_of(name) for name in probe.regions])
    chosen = [(solid, np.isin(solid.elements, elements).repeat(len(POINTS))) for solid in parts.solids]
    spots = np.concatenate([solid.points[own] for solid, own in chosen])
    volumes = np.concatenate([solid.block.weights.ravel()[own] for solid, own in chosen])
    part = np.concatenate([mesh.part[solid.elements].repeat(len(POINTS))[own] for solid, own in chosen])
    strengths = np.array([getattr(region.material, "strength", np.inf) for region in mesh.regions])[part]
    grouped = spots.reshape(-1, len(POINTS), 2)
    own_reach = 1.001 * np.linalg.norm(grouped - grouped.mean(axis=1, keepdims=True), axis=2).max(axis=1)
    near = KDTree(spots).query_ball_point(grouped.mean(axis=1), np.maximum(probe.radius, own_reach))
    mean = _means(np.repeat(np.arange(len(near)), [len(each) for each in near]), np.concatenate(near), volumes)
    last, work = np.zeros((2, 3, len(spots))), np.zeros(len(spots))

    def read(_: Floats) -> float:
        strain = np.concatenate([solid.block.strain[:, own] for solid, own in chosen], axis=1)
        if probe.measure == "strain":
            return float((mean @ np.hypot(strain[0] - strain[1], strain[2])).max() / 2)
        stress = np.concatenate([solid.block.committed_stress[:, own] for solid, own in chosen], axis=1)
        work[:] += ((stress + last[1]) * (strain - last[0])).sum(axis=0) / 2
        last[:] = strain, stress
        return float((mean @ (work / strengths)).max())

    return read
