"""A multifrontal Cholesky factorisation to iterate with, for large meshes of bricks.

Each set of a dissection is eliminated in a dense front, by LAPACK. The factor is kept in single precision, since
reading it is what a solve costs. That rounding keeps it positive definite, and errs only by the square root of the
condition number. To eliminate in single precision too is quicker, but errs by the whole condition number.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import get_blas_funcs, get_lapack_funcs

from .dissection import Dissection, dissect
from .factorise import Factoriser, Solve
from .kernels import kernel
from .results import Floats, Ints

Singles = NDArray[np.float32]
Dense = NDArray[np.floating[Any]]
NEGLIGIBLE = 1e-25
"""Smaller entries are dropped. They would become subnormal numbers, which are slow."""
ROUGHEST = 0.03
"""The error allowed in a trial solve, as a share of the answer."""


class _Front(NamedTuple):
    """It eliminates the unknowns from `first` on, which are coupled to those of its `border`.

    `square` and `panel` are its own columns, and `update` is what it leaves on its border. All three are dense, by
    column. For each child, `children` has its update, where its border lies in this front, and how much of that is
    among this one's own unknowns.
    """

    first: int
    border: Ints
    square: Dense
    panel: Dense
    update: Dense
    children: list[tuple[Dense, NDArray[np.uint32], int]]


@kernel
def _start(
    first: int, border: Ints, starts: Ints, rows: Ints, sources: Ints, values: Floats, local: Ints,
    square: Dense, panel: Dense,
) -> None:  # fmt: skip
    """Puts the matrix's own entries in a front. Here the columns are the first index."""
    square.fill(0.0)
    panel.fill(0.0)
    for at in range(len(border)):
        local[border[at]] = at
    for j in range(len(square)):
        for entry in range(starts[first + j], starts[first + j + 1]):
            if rows[entry] < first + len(square):
                square[j, rows[entry] - first] = values[sources[entry]]
            else:
                panel[j, local[rows[entry]]] = values[sources[entry]]


@kernel
def _extend(update: Dense, places: NDArray[np.uint32], left: int, right: int, top: int, end: int, into: Dense) -> None:
    """Adds a child's lower triangle, between the columns `left` and `right` and the rows `top` and `end`."""
    for j in range(left, right):
        source, target = update[j], into[places[j]]
        for i in range(np.uint32(max(j, top)), np.uint32(end)):
            target[places[i]] += source[i]


@kernel
def _store(dense: Dense, kept: Singles, at: int) -> None:
    flat, target = dense.reshape(dense.size), kept[at : at + dense.size]
    for i in range(len(flat)):
        target[i] = flat[i] if abs(flat[i]) > NEGLIGIBLE else 0.0


@kernel
def _substitute(firsts: Ints, border_starts: Ints, borders: Ints, stored: Ints, kept: Singles, x: Singles) -> None:
    """Forward and back. A front has kept the inverse of its square, so every step is a product."""
    spare, fronts = np.empty(len(x), dtype=np.float32), len(firsts) - 1
    for turn in range(2 * fronts):
        front = turn if turn < fronts else 2 * fronts - 1 - turn
        own, border = x[firsts[front] : firsts[front + 1]], borders[border_starts[front] : border_starts[front + 1]]
        k, m, at = len(own), len(border), stored[front]
        inverse, panel = kept[at : at + k * k].reshape(k, k), kept[at + k * k : at + k * (k + m)].reshape(k, m)
        inner, outer = spare[:k], spare[k : k + m]
        if turn < fronts:
            np.dot(own, inverse, inner)
            for j in range(k):
                own[j] = inner[j]
            if m:
                np.dot(own, panel, outer)
            for i in range(m):
                x[border[i]] -= outer[i]
        else:
            for i in range(m):
                outer[i] = x[border[i]]
            if m:
                np.dot(panel, outer, inner)
            for j in range(k):
                inner[j] = own[j] - inner[j] if m else own[j]
            np.dot(inverse, inner, own)


def _borders(tree: Dissection, children: list[list[int]], starts: Ints, rows: Ints) -> list[Ints]:
    found: list[Ints] = []
    marked = np.zeros(len(tree.order), dtype=bool)
    for first, end, own in zip(tree.starts.tolist(), tree.starts[1:].tolist(), children, strict=False):
        marked[rows[starts[first] : starts[end]]] = True
        for child in own:
            marked[found[child]] = True
        found.append(end + np.flatnonzero(marked[end:]))
        marked[found[-1]] = False
    return found


def _updates(parents: list[int], children: list[list[int]], sizes: list[int], dtype: type) -> list[Dense]:
    """Their memory is two stacks. A front fills one while it empties its children's from the other."""
    stack = [0] * len(parents)
    for front in reversed(range(len(parents))):
        stack[front] = 1 - stack[parents[front]] if parents[front] >= 0 else 0
    tops, most, offsets = [0, 0], [0, 0], []
    for own, size, below in zip(stack, sizes, children, strict=True):
        offsets.append(tops[own])
        tops[own] += size**2
        tops[1 - own] -= sum(sizes[child] ** 2 for child in below)
        most[own] = max(most[own], tops[own])
    memory: list[Dense] = [np.zeros(each, dtype) for each in most]
    return [memory[own][at : at + m * m].reshape(m, m) for own, at, m in zip(stack, offsets, sizes, strict=True)]


class Fronts:
    """Holds one factor at a time, of matrices with the pattern of `lower`. It eliminates in `dtype`."""

    def __init__(self, lower: sparse.csc_array, tree: Dissection, dtype: type) -> None:
        self._order, self._firsts, place = tree.order, tree.starts, np.argsort(tree.order).astype(np.int32)
        row, column = place[lower.indices], place.repeat(np.diff(lower.indptr))
        entries = np.arange(1, len(row) + 1), (np.maximum(row, column), np.minimum(row, column))
        ordered = sparse.csc_array(entries, shape=lower.shape)
        self._matrix = ordered.indptr.astype(np.int64), ordered.indices.astype(np.int64), ordered.data - 1
        parents, children = tree.parents.tolist(), [list[int]() for _ in range(len(tree.parents) + 1)]
        for front, parent in enumerate(parents):
            children[parent].append(front)
        borders = _borders(tree, children := children[:-1], *self._matrix[:2])
        own, outer = np.diff(tree.starts), np.array([len(each) for each in borders])
        self._stored = np.append(0, (own * (own + outer)).cumsum())
        self._borders = np.append(0, outer.cumsum()), np.concatenate(borders)
        self._kept, self._local = np.empty(self._stored[-1], dtype=np.float32), np.zeros(len(place), dtype=np.int64)
        work: Dense = np.empty(np.diff(self._stored).max(), dtype)
        updates = _updates(parents, children, outer.tolist(), dtype)
        self._routines = *get_lapack_funcs(("potrf", "trtri"), [work]), *get_blas_funcs(("trmm", "syrk"), [work])
        self._fronts = []
        for first, k, border, update, below in zip(
            tree.starts.tolist(), own.tolist(), borders, updates, children, strict=False
        ):
            extended = []
            for child in below:
                inner = int(borders[child].searchsorted(first + k))
                places = np.append(borders[child][:inner] - first, border.searchsorted(borders[child][inner:]))
                extended.append((updates[child], places.astype(np.uint32), inner))
            square, panel = work[: k * k].reshape(k, k), work[k * k : k * (k + len(border))].reshape(k, -1)
            self._fronts.append(_Front(first, border, square, panel, update, extended))

    @property
    def entries(self) -> int:
        return len(self._kept)

    def factorise(self, values: Floats) -> bool:
        """False if the matrix is not positive definite to round-off."""
        potrf, trtri, trmm, syrk = self._routines
        for (first, border, square, panel, update, children), at in zip(
            self._fronts, self._stored.tolist(), strict=False
        ):
            _start(first, border, *self._matrix, values, self._local, square, panel)
            for theirs, places, inner in children:
                _extend(theirs, places, 0, inner, 0, inner, square)
                _extend(theirs, places, 0, inner, inner, len(places), panel)
            if potrf(square.T, lower=1, clean=0, overwrite_a=1)[1] or trtri(square.T, lower=1, overwrite_c=1)[1]:
                return False
            _store(square, self._kept, at)
            if len(border):
                trmm(1.0, square.T, panel.T, side=1, lower=1, trans_a=1, overwrite_b=1)
                _store(panel, self._kept, at + square.size)
                syrk(-1.0, panel.T, c=update.T, lower=1, overwrite_c=1)
                for theirs, places, inner in children:
                    _extend(theirs, places, inner, len(places), inner, len(places), update)
        return True

    def solve(self, force: Floats) -> Floats:
        scale, found = float(abs(force).max()) or 1.0, np.empty(len(force))
        x = (force[self._order] / scale).astype(np.float32)
        _substitute(self._firsts, *self._borders, self._stored, self._kept, x)
        found[self._order] = x
        return found * scale


class RoughFactoriser:
    """Eliminates in single precision until a trial solve shows that to be too rough, and from then on in double.

    Each factorisation spoils the one before. `exact` gives the factoriser for a matrix that even that cannot take.
    """

    def __init__(self, lower: sparse.csc_array, positions: Floats, exact: Callable[[], Factoriser]) -> None:
        self._lower, self._tree, self._exact = lower, dissect(lower, positions), exact
        self._fronts, self.is_single = Fronts(lower, self._tree, np.float32), True
        self._noise = np.random.default_rng(0).standard_normal(lower.shape[0])

    def _serves(self, values: Floats) -> bool:
        """The answer to a random force is mostly the softest motions, which are what rounding spoils."""
        if not self._fronts.factorise(values):
            return False
        lower = sparse.csc_array((values, self._lower.indices, self._lower.indptr), shape=self._lower.shape)
        scale = np.sqrt(diagonal := lower.diagonal())
        found = self._fronts.solve(force := scale * self._noise)
        error = self._fronts.solve(force - lower @ found - lower.T @ found + diagonal * found)
        return bool(np.linalg.norm(scale * error) < ROUGHEST * np.linalg.norm(scale * found))

    def __call__(self, values: Floats) -> Solve:
        if self.is_single:
            if self._serves(values):
                return self._fronts.solve
            del self._fronts
            self._fronts, self.is_single = Fronts(self._lower, self._tree, np.float64), False
        return self._fronts.solve if self._fronts.factorise(values) else self._exact()(values)
