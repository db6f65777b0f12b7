"""A multifrontal Cholesky factorisation to iterate with, for large meshes of bricks.

Each set of a dissection is eliminated in a dense front, by LAPACK. The factor is kept in single precision, since
reading it is what a solve costs. That rounding keeps it positive definite, and errs only by the square root of the
condition number. To eliminate in single precision too is quicker, but errs by the whole condition number.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import get_blas_funcs, get_lapack_funcs

from .dissection import Dissection, dissect
from .factorise import Factoriser, Solve, pattern_of
from .front_factor import Dense, FrontFactor
from .kernels import kernel_in_place
from .lanes import WIDTH, load, store
from .results import Floats, Ints

Indices = NDArray[np.uint32]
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
    children: list[tuple[Dense, Indices, int]]


@kernel_in_place
def _start(
    first: int, border: Ints, starts: Ints, rows: Indices, sources: Indices, values: Floats, local: Ints,
    square: Dense, panel: Dense,
) -> None:  # fmt: skip
    """Puts the matrix's own entries in a front that is all zeros. Here the columns are the first index."""
    for at in range(len(border)):
        local[border[at]] = at
    for j in range(len(square)):
        for entry in range(starts[first + j], starts[first + j + 1]):
            if rows[entry] < first + len(square):
                square[j, rows[entry] - first] = values[sources[entry]]
            else:
                panel[j, local[rows[entry]]] = values[sources[entry]]


@kernel_in_place
def _extend(update: Dense, places: Indices, left: int, right: int, top: int, end: int, into: Dense) -> None:
    """Adds a child's lower triangle, between the columns `left` and `right` and the rows `top` and `end`."""
    for j in range(left, right):
        source, target, i = update[j], into[places[j]], max(j, top)
        while i < end:
            at = np.uint64(i)
            # The places rise, and mostly by one.
            if i + WIDTH <= end and places[at + np.uint64(WIDTH - 1)] - places[at] == WIDTH - 1:
                store(target, places[at], load(target, places[at]) + load(source, i))
                i += WIDTH
            else:
                target[places[at]] += source[at]
                i += 1


@kernel_in_place
def _reorder(starts: Ints, rows: Ints, place: Indices, ends: Ints, new_rows: Indices, sources: Indices) -> None:
    """Lists a lower triangle's entries by their columns in another order. With no room, it only counts them."""
    for column in range(len(place)):
        for entry in range(starts[column], starts[column + 1]):
            one, other = place[column], place[np.uint64(rows[np.uint64(entry)])]
            at = np.uint64(ends[min(one, other)])
            ends[min(one, other)] += 1
            if len(sources):
                new_rows[at], sources[at] = max(one, other), entry


def _reordered(lower: sparse.csc_array, order: Ints) -> tuple[Ints, Indices, Indices]:
    """Where each column starts, and each entry's row and its place in `lower`."""
    pattern = *pattern_of(lower), np.argsort(order).astype(np.uint32)
    starts, (rows, sources) = np.zeros(len(order) + 1, dtype=np.int64), np.empty((2, lower.nnz), dtype=np.uint32)
    _reorder(*pattern, starts[1:], rows[:0], sources[:0])
    _reorder(*pattern, starts.cumsum(), rows, sources)
    return starts.cumsum(), rows, sources


def _borders(tree: Dissection, children: list[list[int]], starts: Ints, rows: Indices) -> list[Ints]:
    found: list[Ints] = []
    marked = np.zeros(len(tree.order), dtype=bool)
    for first, end, own in zip(tree.starts.tolist(), tree.starts[1:].tolist(), children, strict=False):
        marked[rows[starts[first] : starts[end]]] = True
        for child in own:
            marked[found[child]] = True
        found.append(end + marked[end:].nonzero()[0])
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
        self._matrix, self._local = _reordered(lower, tree.order), np.zeros(len(tree.order), dtype=np.int64)
        parents, children = tree.parents.tolist(), [list[int]() for _ in range(len(tree.parents) + 1)]
        for front, parent in enumerate(parents):
            children[parent].append(front)
        borders = _borders(tree, children := children[:-1], *self._matrix[:2])
        own, outer = np.diff(tree.starts), np.array([len(each) for each in borders])
        self._factor = FrontFactor(tree, borders)
        self.solve, self.entries = self._factor.solve, self._factor.entries
        work: Dense = np.empty((own * (own + outer)).max(), dtype)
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

    def factorise(self, values: Floats) -> bool:
        """False if the matrix is not positive definite to round-off."""
        potrf, trtri, trmm, syrk = self._routines
        for front, (first, border, square, panel, update, children) in enumerate(self._fronts):
            square.fill(0.0)
            panel.fill(0.0)
            _start(first, border, *self._matrix, values, self._local, square, panel)
            for theirs, places, inner in children:
                _extend(theirs, places, 0, inner, 0, inner, square)
                _extend(theirs, places, 0, inner, inner, len(places), panel)
            if potrf(square.T, lower=1, clean=0, overwrite_a=1)[1] or trtri(square.T, lower=1, overwrite_c=1)[1]:
                return False
            if len(border):
                trmm(1.0, square.T, panel.T, side=1, lower=1, trans_a=1, overwrite_b=1)
                syrk(-1.0, panel.T, c=update.T, lower=1, overwrite_c=1)
                for theirs, places, inner in children:
                    _extend(theirs, places, inner, len(places), inner, len(places), update)
            self._factor.keep(front, square, panel)
        return True


class RoughFactoriser:
    """Eliminates in single precision until a trial solve shows that to be too rough, and from then on in double.

    Each factorisation spoils the one before. `exact` gives the factoriser for a matrix that even that cannot take.
    Each column of `lower` starts on the diagonal.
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
        scale = np.sqrt(diagonal := values[lower.indptr[:-1]])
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
