"""Cuts bricks into cells. A cut runs on through its neighbours, so that no node hangs."""

import numpy as np
from scipy import sparse

from ..elements import brick
from ..on_demand import KDTree, connected_components
from ..results import Floats, Ints

HIGH = (brick.CORNERS > 0).astype(np.int64)
EDGES = np.array(
    [[(i, j) for i in range(8) for j in range(8) if (HIGH[j] - HIGH[i] == way).all()] for way in np.eye(3)]
)
"""(local axis, edge, [low corner, high corner])."""
SAME = 1e-7
"""Points that are closer than this (m) are one node."""


def _groups(first: Ints, second: Ints, size: int) -> Ints:
    pairs = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(size, size))
    return np.asarray(connected_components(pairs, directed=False)[1], dtype=np.int64)


def weld(points: Floats, body: Ints) -> Ints:
    """A number for each point, which those of one body at one place share."""
    pairs = KDTree(np.column_stack([points, body]), balanced_tree=False).query_pairs(SAME, output_type="ndarray")
    return _groups(pairs[:, 0], pairs[:, 1], len(points))


def chords(bricks: Ints) -> tuple[Ints, Ints]:
    """Numbers (brick, axis), shared by all that must be cut alike; and for each, its number when run backward."""
    ends = bricks[:, EDGES]
    keys = np.stack([ends, ends[..., ::-1]]) @ np.array([bricks.max() + 1, 1])
    distinct, edge = np.unique(keys.ravel(), return_inverse=True)
    edge = edge.reshape(keys.shape)
    forward, backward = _groups(edge[..., :1].repeat(4, axis=-1).ravel(), edge.ravel(), len(distinct))[edge[..., 0]]
    mirror = np.zeros(max(forward.max(), backward.max()) + 1, dtype=np.int64)
    mirror[forward], mirror[backward] = backward, forward
    return forward, mirror


def locate(corners: Floats, points: Floats) -> tuple[Ints, Floats]:
    """The brick that each point is in, or is nearest to, and its local coordinates there."""
    points, again = np.unique(points.round(9), axis=0, return_inverse=True)
    low, high = corners.min(axis=1) - SAME, corners.max(axis=1) + SAME
    near = KDTree(points).query_ball_point((low + high) / 2, (high - low).max(axis=1) / 2, p=np.inf)
    row, point = np.arange(len(corners)).repeat([len(it) for it in near]), np.concatenate(near).astype(np.int64)
    boxed = ((low[row] <= points[point]) & (points[point] <= high[row])).all(axis=1)
    astray = np.setdiff1d(np.arange(len(points)), point[boxed])
    nearest = KDTree(corners.mean(axis=1)).query(points[astray], range(1, min(8, len(corners)) + 1))[1]
    row, point = np.append(row[boxed], nearest), np.append(point[boxed], astray.repeat(nearest.shape[1]))
    own, local = corners[row], np.zeros((len(row), 3))
    for _ in range(5):
        miss = points[point] - (brick.shape(local)[:, None] @ own)[:, 0]
        if abs(miss).max() < 1e-10:
            break
        slopes = (brick.shape_slopes(0.999999 * local) @ own).swapaxes(1, 2)
        local = np.clip(local + np.linalg.solve(slopes, miss[..., None])[..., 0], -1, 1)
    order = np.lexsort([np.linalg.norm(miss, axis=1), point])
    best = order[np.unique(point[order], return_index=True)[1]][again.ravel()]
    return row[best], local[best]


def _lattice(counts: Ints) -> tuple[Ints, Ints]:
    """For each place in lattices of these sizes (brick, axis), with the last axis fastest: its brick and indices."""
    sizes = counts.prod(axis=1)
    row = np.arange(len(counts)).repeat(sizes)
    rest, k = np.divmod(np.arange(len(row)) - (sizes.cumsum() - sizes)[row], counts[row, 2])
    return row, np.column_stack([*np.divmod(rest, counts[row, 1]), k])


def _place(counts: Ints, row: Ints, index: Ints) -> Ints:
    """The inverse of `_lattice`."""
    sizes, (i, j, k) = counts.prod(axis=1), index.T
    return np.asarray((sizes.cumsum() - sizes)[row] + (i * counts[row, 1] + j) * counts[row, 2] + k)


class Slices:
    """`cuts` are, for each chord, shares of its length from 0 to 1. Bricks of different `body` share no node.

    By cell, `row` is its brick, and `on_side` tells which of that brick's faces it lies on. By node, `origin` is one
    brick that it is in, and its local coordinates there.
    """

    def __init__(self, corners: Floats, body: Ints, chord: Ints, cuts: list[Floats]) -> None:
        lengths = np.array([len(each) for each in cuts])
        self._chord, self._counts, self._starts = chord, lengths[chord] - 1, (lengths.cumsum() - lengths)[chord]
        self._cuts = np.concatenate(cuts)
        self._sorted = self._cuts + 2 * np.arange(len(cuts)).repeat(lengths)
        row, index = _lattice(self._counts + 1)
        local = 2 * self._cuts[self._starts[row] + index] - 1
        points = sum(weight[:, None] * corners[row, at] for at, weight in enumerate(brick.shape(local).T))
        number = weld(points := np.asarray(points), body[row])
        first = np.unique(number, return_index=True)[1]
        self.nodes, self.origin = points[first], (row[first], local[first])
        self.row, index = _lattice(self._counts)
        self.cells = np.stack([number[_place(self._counts + 1, self.row, index + high)] for high in HIGH], axis=1)
        self.on_side = np.stack([index == 0, index == self._counts[self.row] - 1], axis=2).reshape(-1, 6)

    def reading(self, row: Ints, local: Floats) -> sparse.csr_array:
        """The matrix that takes values at the nodes to local coordinates in bricks."""
        share, starts = (local + 1) / 2, self._starts[row]
        index = np.clip(self._sorted.searchsorted(share + 2 * self._chord[row]) - 1 - starts, 0, self._counts[row] - 1)
        low, high = self._cuts[starts + index], self._cuts[starts + index + 1]
        weights = brick.shape((2 * (share - low) / (high - low) - 1).round(12))
        entries = np.arange(len(row)).repeat(8), self.cells[_place(self._counts, row, index)].ravel()
        found = sparse.csr_array((weights.ravel(), entries), shape=(len(row), len(self.nodes)))
        found.eliminate_zeros()
        return found
