"""The level ground beyond the sides of the ground about solids."""

import numpy as np
from scipy import sparse

from ... import ir
from ...elements import brick
from ...elements.block import Block
from ...ir import burial
from ...ir.sizing import GRAVITY
from ...ir.validate import SLACK
from ...mesh.solid.ground import faces_on
from ...mesh.solid.skin import areas_of
from ...on_demand import connected_components
from ...results import Floats, Ints
from ..constraints import Constraint
from ..dynamic.damping import Rayleigh, impedances
from ..dynamic.free_field import Columns, Twins
from .parts import SolidParts


def _level(nodes: Floats, bricks: Ints, ground: ir.Ground) -> list[Constraint]:
    """In each unbroken wall of these bricks, the nodes at one height move as one."""
    heights = nodes[:, 1].round(6)
    if (np.ptp(np.sort(heights[bricks]).reshape(-1, 4), axis=1) > 2 * SLACK).any():
        message = "the sides are too near the structure to stand for the free field"
        raise ir.ModelError(ir.Problem(ground, "width", message, "widen the ground"))
    pairs = sparse.coo_array((np.ones(bricks.size), (bricks[:, 0].repeat(8), bricks.ravel())), (len(nodes),) * 2)
    used, wall = np.unique(bricks), connected_components(pairs, directed=False)[1]
    _, first, row = np.unique(wall[used] + 1j * heights[used], return_index=True, return_inverse=True)
    ties = (pair for pair in zip(used.tolist(), used[first[row]].tolist(), strict=True) if pair[0] != pair[1])
    return [Constraint({3 * node + i: 1.0, 3 * leader + i: -1.0}, None) for node, leader in ties for i in range(3)]


def free_field(parts: SolidParts, rayleigh: Rayleigh, displacement: Floats) -> Columns:
    """A twin of the bricks along the sides. Unless the structure runs right through, the back and front are sides."""
    model, nodes, ground = parts.analysis.model, parts.mesh.nodes, parts.analysis.model.ground
    assert ground is not None and parts.ground is not None and parts.mesh.ground is not None
    box, through = burial.ground_cuboid(model), burial.runs_through(model)
    axes = (0,) if through else (0, 2)
    sides = [(axis, abs(nodes[:, axis] - at[axis]) < 2 * SLACK) for axis in axes for at in (box.low, box.high)]
    outer = np.any([on for _, on in sides], axis=0)
    blocks, mass, dashpots, base = list[Block](), np.zeros(len(nodes)), np.zeros_like(nodes), np.zeros_like(nodes)
    for block, number in zip(parts.ground.soil, np.unique(parts.mesh.ground.layer), strict=True):
        twin = block.twin(np.flatnonzero(outer[block.dofs[:, ::3] // 3].any(axis=1)))
        bricks, density = twin.dofs[:, ::3] // 3, ground.layers[number].soil.unit_weight / GRAVITY
        np.add.at(mass, bricks, density * twin.weights @ brick.shape(brick.POINTS))
        constrained, shear = np.sqrt(density * twin.elastic[[0, 3], [0, 3]].reshape(2, -1, 8).mean(axis=2))
        for axis, on in sides:
            row, face = np.nonzero(on[bricks[:, brick.FACES]].all(axis=2))
            quads = bricks[row[:, None], brick.FACES[face]]
            per_area = np.where(np.arange(3) == axis, constrained[row, None], shear[row, None])
            np.add.at(dashpots, quads, (abs(areas_of(nodes[quads])[:, axis, None]) / 4 * per_area)[:, None])
        blocks.append(twin)
    bricks = np.concatenate([twin.dofs[:, ::3] // 3 for twin in blocks])
    feet, held = faces_on(nodes, bricks, box.low[1]), np.zeros(nodes.shape, dtype=bool)
    if ground.bedrock:
        np.add.at(base, feet, abs(areas_of(nodes[feet])[:, 1, None, None]) / 4 * impedances(ground.bedrock)[[0, 1, 0]])
    held[:, 2] = through
    held[feet] |= ground.bedrock is None
    constraints = [Constraint({dof: 1.0}, None) for dof in np.flatnonzero(held).tolist()]
    constraints += _level(nodes, bricks, ground)
    twins = Twins(blocks, constraints, parts.on_dofs(mass.repeat(3)), parts.on_dofs(base), np.ptp(nodes[:, 1]))
    return Columns(twins, np.flatnonzero(outer.repeat(3)), parts.on_dofs(dashpots), rayleigh, displacement)
