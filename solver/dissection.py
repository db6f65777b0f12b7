"""Orders the unknowns of a mesh by nested dissection, cutting it with planes square to the axes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .factorise import pattern_of
from .kernels import kernel_in_place
from .results import Floats, Ints

LEAF = 36
"""A piece with no more unknowns than this is not cut."""
PLANES = 256
"""The most places along an axis at which a cut is tried."""


class Dissection(NamedTuple):
    """A tree of sets of unknowns, children first. A set is coupled only to its ancestors and its descendants.

    Set i is `order[starts[i] : starts[i + 1]]`. The parent of a root is -1.
    """

    order: Ints
    starts: Ints
    parents: Ints


@kernel_in_place
def _widen(starts: Ints, rows: Ints, own: NDArray[np.int16], most: NDArray[np.int16]) -> None:
    for column in range(len(own)):
        layer, highest = own[column], most[column]
        for entry in range(starts[column], starts[column + 1]):
            row = np.uint64(rows[np.uint64(entry)])
            most[row], highest = max(most[row], layer), max(highest, own[row])
        most[column] = highest


def _furthest(starts: Ints, rows: Ints, layers: NDArray[np.int16]) -> NDArray[np.int16]:
    """The highest layer, along each axis, of each unknown and of those coupled to it."""
    found = layers.copy()
    for own, most in zip(layers, found, strict=True):
        _widen(starts, rows, own, most)
    return found


def _layers(coordinates: Floats) -> Ints:
    """Numbered along an axis. An unknown that has no position gets -1."""
    known, found = np.isfinite(coordinates), np.full(len(coordinates), -1)
    distinct, rank = np.unique(coordinates[known].round(6), return_inverse=True)
    found[known] = rank * min(len(distinct), PLANES) // max(len(distinct), 1)
    return found


def _cuts(piece: Ints, layers: Ints, reach: Ints, pieces: int) -> Ints:
    """Whether each unknown falls below its piece's best cut (0), above it (1) or on it (-1).

    The best has the fewest unknowns on it for the product of the numbers on its two sides.
    """
    planes, sizes = int(reach.max()) + 1, np.bincount(piece, minlength=pieces)

    def up_to(values: Ints) -> Ints:
        counts = [np.bincount(piece * planes + each, minlength=pieces * planes).reshape(pieces, -1) for each in values]
        return np.stack(counts, axis=1).cumsum(axis=2).reshape(pieces, -1)

    below, above = up_to(reach), sizes[:, None] - up_to(layers)
    cost = np.where(below * above > 0, (sizes[:, None] - below - above) / np.maximum(below * above, 1), np.inf)
    axis, plane = (each[piece] for each in np.divmod(cost.argmin(axis=1), planes))
    each = np.arange(len(piece))
    side = np.where(layers[axis, each] > plane, 1, np.where(reach[axis, each] <= plane, 0, -1))
    return np.where(((sizes > LEAF) & np.isfinite(cost.min(axis=1)))[piece], side, -1)


def dissect(lower: sparse.csc_array, positions: Floats) -> Dissection:
    """`positions` are (unknown, axis). They affect only the speed, and may be NaN."""
    pattern = pattern_of(lower)
    layers = np.array([_layers(each) for each in positions.T], dtype=np.int16)
    if (layers < 0).any():
        layers = np.where(layers < 0, _furthest(*pattern, layers).clip(0), layers)
    reach = _furthest(*pattern, layers)
    # A set is named by the sides taken to reach it, with a 2 to end the name, so sorting puts children first.
    left, piece, names = np.arange(len(positions)), np.zeros(len(positions), dtype=np.int64), [""]
    owner, sets = np.zeros(len(positions), dtype=np.int64), list[str]()
    while len(left):
        side = _cuts(piece, layers[:, left].astype(np.int64), reach[:, left].astype(np.int64), len(names))
        owner[left[side < 0]] = len(sets) + piece[side < 0]
        sets += [name + "2" for name in names]
        halves, piece = np.unique((2 * piece + side)[side >= 0], return_inverse=True)
        left, names = left[side >= 0], [names[half // 2] + str(half % 2) for half in halves.tolist()]
    sizes = np.bincount(owner, minlength=len(sets))
    kept = sorted(np.flatnonzero(sizes).tolist(), key=sets.__getitem__)
    rank, number = np.zeros(len(sets), dtype=np.int64), {sets[each][:-1]: at for at, each in enumerate(kept)}
    rank[kept] = np.arange(len(kept))
    parents = [
        next((number[name[:end]] for end in reversed(range(len(name))) if name[:end] in number), -1) for name in number
    ]
    return Dissection(np.argsort(rank[owner], kind="stable"), np.append(0, sizes[kept].cumsum()), np.array(parents))
