"""What bars and solid concrete do to one another: tension stiffening, the bars' mean yield, and rust."""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from ...corrosion.effects import Reinforcement
from ...elements import brick
from ...elements.block import Block
from ...ir.solids import SIDES, Mat
from ...materials import rust, solid_concrete
from ...mesh.solid.mesh import BarPoints, SolidMesh
from ...mesh.solid.skin import areas_of
from ...mesh.zones import REACH
from ...on_demand import KDTree
from ...results import Floats, Ints
from .bars import Embedded

POINTS = len(brick.POINTS)
_SAMPLES = (2 * np.arange(12) + 1) / 12 - 1
"""Across the strip of concrete that a layer of bars holds."""


@dataclass(kw_only=True)
class SolidReinforcement(Reinforcement):
    """Of one block of embedded bars, which do not slip. `angle` is not used.

    `spread` (concrete point, bar point) is the share of the one that the other holds. `pressed` (concrete point, rust
    point) is 1 where the one presses on the other. `along` and `across` give the bars' and the rust's strains.
    """

    spread: sparse.csr_array
    pressed: sparse.csr_array
    along: Floats
    across: Floats
    added: dict[int, Floats] = field(default_factory=dict)
    """Its own part in tensors to which other blocks of bars add too."""

    def _add(self, row: int, tensor: Floats) -> None:
        self.concrete.constants[row : row + 6] += tensor.T - self.added.get(row, 0.0)
        self.added[row] = tensor.T

    def _set_bond(self, shares: Floats) -> None:
        self._add(solid_concrete.BOND, self.spread @ (shares[:, None] * self.along))

    def _set_rust(self, openings: Floats) -> None:
        self._add(solid_concrete.RUST, self.pressed @ (openings[self.rusting, None] * self.across))


def positions(mesh: SolidMesh, bars: BarPoints) -> Floats:
    return np.asarray(np.einsum("pc,pcx->px", brick.shape(bars.local), mesh.nodes[mesh.bricks[bars.element]]))


def _strip(mesh: SolidMesh, bars: BarPoints) -> tuple[Floats, Floats, Floats]:
    """By point: where it is, the way from there to an edge of its strip, and the bars' share of the strip.

    The strip is as in `zones`. Spread bars have none but their own point.
    """
    at, mat = positions(mesh, bars), bars.bars
    if not isinstance(mat, Mat):
        return at, 0 * at, np.full(len(at), mat.ratio)
    if bars.strip is not None:
        return at, bars.strip, mat.thickness / (2 * np.linalg.norm(bars.strip, axis=1))
    part = next(each for each in mesh.parts if each.name == mat.along.region)
    if len(quads := mesh.nodes[mesh.faces[part.name, mat.along.side]]):
        normals = areas_of(quads)
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        nearest = KDTree(quads.mean(axis=1)).query(at)[1]
    else:
        normals, nearest = np.eye(3)[[SIDES.index(mat.along.side) // 2]], np.zeros(len(at), dtype=int)
    depth = np.ptp(mesh.nodes[mesh.bricks[part.elements]] @ normals[0])
    depth = depth if mat.along.side in SIDES else part.thickness or np.inf
    half = min(mat.depth, depth - mat.depth, REACH * mat.diameter)
    # The bars of a swept mesh have already been spread over their strip.
    return at, (0.0 if mesh.swept else half) * normals[nearest], np.full(len(at), mat.thickness / (2 * half))


def _rust(
    host: Block, spread: sparse.csr_array, sets: Ints, ways: Floats
) -> tuple[Block, Ints, sparse.csr_array, Floats]:
    """Each set of bars presses at each point of concrete in its strip, as at the bar point that holds most of it.

    `sets` is -1 for sound bars. `ways` (bar point, 2, 3) are the directions of the pressure, or zero.
    """
    entries = spread.tocoo()
    rusts = np.flatnonzero(sets[entries.col] >= 0)
    rusts = rusts[np.argsort(entries.data[rusts], kind="stable")]
    point, bar, share = entries.row[rusts], entries.col[rusts], entries.data[rusts]
    _, first, row = np.unique(point // POINTS * (sets.max() + 1) + sets[bar], return_index=True, return_inverse=True)
    elements, bars, shares = point[first] // POINTS, bar[first, None].repeat(POINTS, 1), np.zeros((len(first), POINTS))
    bars[row, point % POINTS] = bar
    np.add.at(shares, (row, point % POINTS), share)
    across = brick.along(ways[bars])
    weights = (np.minimum(shares, 1) * host.weights[elements]).repeat(2, axis=1) * across.any(axis=-1).reshape(-1, 16)
    nothing = np.zeros(weights.size)
    block = Block(
        region=host.region,
        dofs=host.dofs[elements],
        matrix=(across @ host.matrix[elements]).reshape(*weights.shape, 1, -1),
        weights=weights,
        law=rust.LAW,
        constants=rust.constants(nothing, nothing, nothing),
    )
    on = (POINTS * elements[:, None] + np.arange(POINTS)).repeat(2)
    pressed = sparse.csr_array((1.0 * (weights.ravel() > 0), (on, np.arange(len(on)))), (host.weights.size, len(on)))
    return block, bars.repeat(2), pressed, across.reshape(-1, 6)


def _pressing(direction: Floats, reach: Floats) -> Floats:
    """A layer presses toward its faces, as in a plane model. Spread bars press both ways across themselves."""
    layered = reach.any(axis=1, keepdims=True)
    first = np.where(layered, reach, np.cross(direction, np.eye(3)[abs(direction).argmin(axis=1)]))
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return np.stack([first, np.cross(direction, first) * ~layered], axis=1)


def reinforce(
    mesh: SolidMesh, host: Block, points: Floats, embedded: list[Embedded], corroding: set[str]
) -> list[SolidReinforcement]:
    """`points` are the positions of the host's."""
    if not embedded:
        return []
    strips = (_strip(mesh, bars) for bars in mesh.bars if len(bars.element))
    at, reach, ratio = map(np.concatenate, zip(*strips, strict=True))
    names, tree, found = np.array([each.bars.name for each in mesh.bars]), KDTree(points), []
    for bars in embedded:
        own, count, width = bars.source, len(bars.source), bars.block.weights.shape[1]
        held = tree.query(at[own, None] + _SAMPLES[:, None] * reach[own, None])[1]
        shares = (bars.block.weights.ravel() / ratio[own] / len(_SAMPLES))[:, None] / host.weights.ravel()[held]
        indices = held.ravel(), np.arange(count).repeat(len(_SAMPLES))
        spread = sparse.csr_array((shares.ravel(), indices), (host.weights.size, count))
        # A point that pads the block repeats the one before it.
        sets = bars.sets[np.maximum.accumulate(np.arange(count) * (bars.sets >= 0))]
        block, rusting, pressed, across = None, own[:0], spread[:, :0], np.zeros((0, 6))
        if (rusts := bars.named(mesh, tuple(corroding))).any():
            ways = _pressing(bars.direction, reach[own])
            block, rusting, pressed, across = _rust(host, spread, np.where(rusts, sets, -1), ways)
        group = SolidReinforcement(
            concrete=host,
            steel=bars.block,
            bond=None,
            rust=block,
            rusting=rusting,
            host=tree.query(at[own])[1],
            owner=names[sets],
            element=bars.elements.repeat(width),
            section=np.unique(np.arange(count) // width * len(names) + sets, return_inverse=True)[1],
            angle=np.zeros(0),
            ratio=ratio[own],
            bonded=np.ones(count),
            mass_loss=np.zeros(count),
            swelling=np.zeros(count),
            spread=spread,
            pressed=pressed,
            along=brick.along(bars.direction),
            across=across,
        )
        group.corrode(group.mass_loss, group.swelling)
        bars.block.after_commit = group.after_commit
        found.append(group)
    return found
