"""Builds the blocks of the bars in one block of concrete: their steel, their bond and their rust."""

import numpy as np
from scipy import sparse

from ... import ir
from ...corrosion.effects import Bond, Reinforcement
from ...elements import quad
from ...elements.block import Block
from ...elements.free_zone import FreeZone
from ...elements.slip import slip
from ...materials import bond, concrete, rust, steel
from ...materials.law import Law
from ...mesh import zones
from ...mesh.mesh import Mesh
from ...mesh.smearing import smear
from ...results import Floats, Ints

POINTS = len(quad.POINTS)


def _by_point(indices: Ints) -> Ints:
    return (POINTS * indices[:, None] + np.arange(POINTS)).ravel()


def _along(host: Block, rows: Ints, angle: Floats, share: Floats, law: Law, constants: Floats) -> Block:
    """A block that strains with the host's elements along one direction, and fills a share of each."""
    matrix, weights = quad.along(host.matrix[rows], angle), host.weights[rows] * share[:, None]
    return Block(region=host.region, dofs=host.dofs[rows], matrix=matrix, weights=weights, law=law, constants=constants)


def _slipping(
    mesh: Mesh, bars: Block, layers: dict[ir.BarLayer, Ints], elements: Ints, strength: Floats, first: int
) -> tuple[Block, Bond | None]:
    """The bars again, with the slip of the straight `layers` as further unknowns from `first` on, and their bond."""
    ends, slope, surfaces = np.zeros((len(elements), 2), dtype=np.int64), np.zeros((len(elements), 2)), np.zeros(0)
    for layer, rows in layers.items():
        line = slip(mesh.nodes[mesh.quads[elements[rows]], int(zones.is_upright(layer))])
        ends[rows], slope[rows] = (len(surfaces) + line.ends) * (line.slope != 0), line.slope
        surfaces = np.append(surfaces, line.lengths * 4 * layer.area / layer.diameter)
    if not len(surfaces):
        return bars, None
    rows, end = np.nonzero(slope)
    beside = sparse.csr_array(
        (bars.weights[rows].ravel(), (ends[rows, end].repeat(POINTS), _by_point(rows))),
        shape=(len(surfaces), bars.weights.size),
    )
    beside = sparse.diags_array(1 / beside.sum(axis=1)) @ beside
    extra = np.broadcast_to(slope[:, None, None], (len(elements), POINTS, 1, 2))
    slipping = Block(
        region=bars.region,
        dofs=np.concatenate([bars.dofs, np.where(slope != 0, first + ends, bars.dofs[:, :2])], axis=1),
        matrix=np.concatenate([bars.matrix, extra], axis=3),
        weights=bars.weights,
        law=bars.law,
        constants=bars.constants,
    )
    block = Block(
        region=bars.region,
        dofs=first + np.arange(len(surfaces))[:, None],
        matrix=np.ones((len(surfaces), 1, 1, 1)),
        weights=surfaces[:, None],
        law=bond.LAW,
        constants=bond.constants(beside @ strength),
    )
    free_ends = np.count_nonzero(slope, axis=1).repeat(POINTS)
    return slipping, Bond(block, beside, slipping=free_ends > 0, at_ends=free_ends == 1)


def _sections(mesh: Mesh, layers: dict[ir.BarLayer, Ints], elements: Ints) -> Ints:
    """Numbers the lengths of bar: one across the strip of each straight layer, and elsewhere one an element."""
    keys = np.arange(len(elements))
    for layer, rows in layers.items():
        along = mesh.nodes[mesh.quads[elements[rows]], int(zones.is_upright(layer))].min(axis=1)
        _, first, back = np.unique(along, return_index=True, return_inverse=True)
        keys[rows] = rows[first][back]
    return np.asarray(np.unique(keys, return_inverse=True)[1])


def _free_zone(mesh: Mesh, host: Block, hosting: Ints) -> FreeZone:
    """A rectangle runs along its longer side."""
    corners, part = mesh.nodes[mesh.quads[hosting]], mesh.part[hosting]
    upright = np.array([isinstance(it, ir.Rectangle) and it.height > it.width for it in mesh.regions], dtype=int)[part]
    along = corners.min(axis=1)[np.arange(len(part)), upright]
    sections = np.unique(part + 1j * along, return_inverse=True)[1]
    return FreeZone(host, quad.shape(quad.POINTS) @ corners, sections, upright)


def reinforce(mesh: Mesh, host: Block, hosting: Ints, corroding: set[str], unknowns: int) -> Reinforcement | None:
    """`hosting` are the host's elements in the mesh, and `unknowns` how many the model has so far."""
    structure = mesh.model.structure
    assert structure is not None
    row_of = np.full(len(mesh.quads), -1)
    row_of[hosting] = np.arange(len(hosting))
    pieces, placed = [], dict[str, Floats]()
    for bars in structure.bars:
        spread = smear(mesh, structure, bars)
        if (here := row_of[spread.elements] >= 0).any():
            values, count = np.array([spread.angle, spread.ratio, spread.bonded])[:, here], int(here.sum())
            placed |= {bars.name: spread.local[here]} if spread.local is not None else {}
            pieces.append(
                (spread.elements[here], np.full(count, bars.name), values, steel.constants(bars.steel, POINTS * count))
            )
    if not pieces:
        return None
    elements, owner, (angle, ratio, bonded), constants = (
        np.concatenate(each, axis=-1) for each in zip(*pieces, strict=True)
    )
    rows = row_of[elements]
    straight = {
        layer: np.flatnonzero(owner == layer.name)
        for layer in zones.layers(structure)
        if layer.name in owner and isinstance(zones.region_of(structure, layer.along.region), ir.Rectangle)
    }
    strength = host.constants[concrete.STRENGTH, _by_point(rows)]
    held_fast = _along(host, rows, angle, ratio, steel.LAW, constants)
    for name, local in placed.items():
        own = held_fast.matrix[owner == name, :, 0]
        held_fast.matrix[owner == name, :, 0] = quad.shape(local * np.sqrt(3)) @ own
    bar_block, its_bond = _slipping(mesh, held_fast, straight, elements, strength, unknowns)
    rusting, rust_block = np.flatnonzero(np.isin(owner, list(corroding))), None
    if len(rusting):
        nothing, across = np.zeros(POINTS * len(rusting)), angle[rusting] + np.pi / 2
        unrusted = rust.constants(nothing, nothing, nothing)
        rust_block = _along(host, rows[rusting], across, np.ones(len(rusting)), rust.LAW, unrusted)
    sound, sides = np.zeros(POINTS * len(rows)), [it.name for it in straight if zones.is_at_sides(it, structure)]
    group = Reinforcement(
        concrete=host,
        steel=bar_block,
        bond=its_bond,
        rust=rust_block,
        rusting=_by_point(rusting),
        host=_by_point(rows),
        owner=owner.repeat(POINTS),
        element=elements.repeat(POINTS),
        section=_sections(mesh, straight, elements).repeat(POINTS),
        angle=angle.repeat(POINTS),
        ratio=ratio.repeat(POINTS),
        bonded=bonded.repeat(POINTS),
        mass_loss=sound,
        swelling=sound,
        splitting=np.where(np.isin(owner, sides), 0.0, 1.0).repeat(POINTS),
    )
    group.corrode(sound, sound)
    bar_block.after_commit = group.after_commit
    if any(isinstance(region, ir.Rectangle) for region in mesh.regions):
        host.after_commit = _free_zone(mesh, host, hosting)
    return group
