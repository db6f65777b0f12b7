"""A sparse Cholesky factorisation to iterate with, for plane meshes.

Their dense blocks are too small for LAPACK to pay. So the columns are taken in panels of eight that share one list of
rows, and each row of a panel is one `Lanes`. A panel's first eight rows keep the inverse of its diagonal block.
"""

from collections.abc import Callable
from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .factorise import Factoriser, Solve
from .kernels import kernel_in_place, kernel_part
from .lanes import WIDTH, Lanes, lanes, load, one, store, total
from .on_demand import spilu
from .results import Floats, Ints

Rows = NDArray[np.uint32]
Square = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]


def _by_least_degree(lower: sparse.csc_array) -> Ints:
    """Each unknown's place in SuperLU's ordering, which scipy gives only with a factorisation: here, of nothing."""
    ones = sparse.csc_array((np.ones(lower.nnz), lower.indices, lower.indptr), shape=lower.shape)
    dominant = (ones + sparse.eye_array(lower.shape[0]) * 1e12).tocsc()
    options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    return np.asarray(spilu(dominant, drop_tol=1.0, fill_factor=1, **options).perm_c, dtype=np.int64)


@kernel_in_place
def _grow_tree(starts: Ints, columns: Ints, parents: Ints, ancestors: Ints) -> None:
    """Liu's elimination tree, of a lower triangle by rows. Both results come filled with -1."""
    for row in range(len(parents)):
        for entry in range(starts[row], starts[row + 1]):
            at = columns[entry]
            while 0 <= at < row:
                above, ancestors[at] = ancestors[at], row
                if above < 0:
                    parents[at] = row
                at = above


def _in_panels(parents: list[int]) -> tuple[Ints, Ints]:
    """Cuts the tree into pieces of at most eight. Gives each column's place among them, and each panel's parent."""
    count = len(parents)
    sizes, tops = [1] * count, list(range(count))
    for column, parent in enumerate(parents):
        if parent >= 0 and sizes[parent] + sizes[column] <= WIDTH:
            sizes[parent], tops[column] = sizes[parent] + sizes[column], parent
    children: dict[int, list[int]] = {}
    for column in reversed(range(count)):
        tops[column] = tops[tops[column]]
        if tops[column] == column:
            children.setdefault(tops[parents[column]] if parents[column] >= 0 else -1, []).append(column)
    # Each branch is finished before the next begins, while it is in the cache.
    order, waiting = [], children.pop(-1)
    while waiting:
        order.append(waiting.pop())
        waiting += children.get(order[-1], [])
    order.reverse()
    number = np.full(count + 1, -1)
    number[order] = np.arange(len(order))
    panel = number[[*tops, count]]
    together, places = np.argsort(panel[:-1], kind="stable"), np.empty(count, dtype=np.int64)
    places[together] = WIDTH * panel[together] + np.arange(count) - panel[together].searchsorted(panel[together])
    return places, panel[np.array(parents)[order]]


@kernel_in_place
def _list_rows(starts: Ints, columns: Ints, parents: Ints, seen: Ints, ends: Ints, rows: Rows) -> None:
    """Adds each row to its own panel and to all that it fills. With no room in `rows`, it only counts them."""
    for row in range(len(starts) - 1):
        for entry in range(starts[row] - 1, starts[row + 1]):
            panel = (row if entry < starts[row] else columns[entry]) // WIDTH
            while panel >= 0 and seen[panel] != row and WIDTH * panel <= row:
                if len(rows):
                    rows[ends[panel]] = row
                seen[panel], ends[panel] = row, ends[panel] + 1
                panel = parents[panel]


@kernel_part
def _square(values: Floats, at: int) -> Square:
    return (
        load(values, at), load(values, at + 8), load(values, at + 16), load(values, at + 24),
        load(values, at + 32), load(values, at + 40), load(values, at + 48), load(values, at + 56),
    )  # fmt: skip


@kernel_part
def _times(values: Floats, at: int, square: Square) -> Lanes:
    """Eight values in a row, times a square."""
    first = one(values, at) * square[0] + one(values, at + 1) * square[1]
    second = one(values, at + 2) * square[2] + one(values, at + 3) * square[3]
    first = first + one(values, at + 4) * square[4] + one(values, at + 5) * square[5]
    return first + (second + one(values, at + 6) * square[6] + one(values, at + 7) * square[7])


@kernel_part
def _invert(factor: Floats, first: int, work: Floats) -> bool:
    """Puts the transposed inverse of a diagonal block's own factor in its place. False if it has none."""
    for j in range(WIDTH):
        for k in range(j):
            work[k, j] = 0.0
        pivot = factor[first + j, j]
        for k in range(j):
            pivot -= factor[first + j, k] * factor[first + j, k]
        if not pivot > 0:
            return False
        scale = 1 / sqrt(pivot)
        for i in range(j + 1, WIDTH):
            entry = factor[first + i, j]
            for k in range(j):
                entry -= factor[first + i, k] * factor[first + j, k]
            factor[first + i, j] = entry * scale
        row = lanes(0.0)
        for k in range(j):
            row = row - factor[first + j, k] * load(work, WIDTH * k)
        store(work, WIDTH * j, row * scale)
        work[j, j] = scale
    for j in range(WIDTH):
        for k in range(WIDTH):
            factor[first + j, k] = work[k, j]
    return True


@kernel_in_place
def _factorise(
    values: Floats, slots: Ints, starts: Ints, rows: Rows, firsts: Ints, updates: Ints,
    places: Ints, work: Floats, factor: Floats,
) -> bool:  # fmt: skip
    """`updates` are the rows of earlier panels that bear on each: the first, the last within it, and the end."""
    for entry in range(len(values)):
        factor[np.uint64(slots[entry] >> 3), np.uint64(slots[entry] & 7)] = values[entry]
    for panel in range(len(starts) - 1):
        for r in range(starts[panel], starts[panel + 1]):
            places[rows[np.uint64(r)]] = WIDTH * r
        for update in range(firsts[panel], firsts[panel + 1]):
            for k in range(WIDTH):
                store(work, WIDTH * k, lanes(0.0))
            for r in range(updates[update, 0], updates[update, 1]):
                for k in range(WIDTH):
                    work[k, rows[np.uint64(r)] & 7] = factor[np.uint64(r), k]
            square = _square(work, 0)
            for r in range(updates[update, 0], updates[update, 2]):
                at = places[rows[np.uint64(r)]]
                store(factor, at, load(factor, at) - _times(factor, WIDTH * r, square))
        if not _invert(factor, starts[panel], work):
            return False
        square = _square(factor, WIDTH * starts[panel])
        for r in range(starts[panel] + WIDTH, starts[panel + 1]):
            store(factor, WIDTH * r, _times(factor, WIDTH * r, square))
    return True


@kernel_in_place
def _substitute(
    starts: Ints, rows: Rows, factor: Floats, places: Rows, force: Floats, x: Floats, found: Floats
) -> None:
    for i in range(len(force)):
        x[places[i]] = force[i]
    for panel in range(len(starts) - 1):
        own = _times(x, WIDTH * panel, _square(factor, WIDTH * starts[panel]))
        store(x, WIDTH * panel, own)
        for r in range(starts[panel] + WIDTH, starts[panel + 1]):
            x[rows[np.uint64(r)]] -= total(load(factor, WIDTH * r) * own)
    for panel in range(len(starts) - 2, -1, -1):
        own = load(x, WIDTH * panel)
        for r in range(starts[panel + 1] - 1, starts[panel] + WIDTH - 1, -1):
            own = own - load(factor, WIDTH * r) * one(x, rows[np.uint64(r)])
        for k in range(WIDTH):
            x[np.uint64(WIDTH * panel + k)] = total(load(factor, WIDTH * (starts[panel] + k)) * own)
    for i in range(len(force)):
        found[i] = x[places[i]]


def _by_rows(first: Ints, second: Ints, size: int) -> tuple[Ints, Ints]:
    ends = np.maximum(first, second), np.minimum(first, second)
    lower = sparse.csr_array((np.ones(len(first), dtype=bool), ends), shape=(size, size))
    return lower.indptr.astype(np.int64), lower.indices.astype(np.int64)


class Panels:
    """Factorises matrices with the pattern of `lower`. Each factorisation spoils the one before.

    `exact` gives the factoriser for a matrix that is not positive definite to round-off.
    """

    def __init__(self, lower: sparse.csc_array, exact: Callable[[], Factoriser]) -> None:
        order, counts, self._exact = _by_least_degree(lower), np.diff(lower.indptr), exact
        tree, ancestors = np.full((2, len(order)), -1)
        _grow_tree(*_by_rows(order[lower.indices], order.repeat(counts), len(order)), tree, ancestors)
        places, parents = _in_panels(tree.tolist())
        places, panels, size = places[order], len(parents), WIDTH * len(parents)
        first, second = places[lower.indices], places.repeat(counts)
        pattern, lengths = _by_rows(first, second, size), np.zeros(panels, dtype=np.int64)
        _list_rows(*pattern, parents, np.full(panels, -1), lengths, np.empty(0, dtype=np.uint32))
        self._starts = starts = np.append(0, lengths.cumsum())
        self._rows = rows = np.empty(starts[-1], dtype=np.uint32)
        _list_rows(*pattern, parents, np.full(panels, -1), starts[:-1].copy(), rows)

        owner, column = np.arange(panels).repeat(lengths), np.minimum(first, second)
        keys = column // WIDTH * size + np.maximum(first, second)
        self._slots = WIDTH * (owner * size + rows).searchsorted(keys) + column % WIDTH
        spare = np.flatnonzero(np.bincount(places, minlength=size) == 0)
        self._spare = starts[spare // WIDTH] + spare % WIDTH, spare % WIDTH
        begins = np.flatnonzero(np.diff(owner * panels + rows // WIDTH, prepend=-1))
        runs = np.column_stack([begins, np.append(begins[1:], len(rows)), starts[owner[begins] + 1]])
        runs = runs[rows[begins] // WIDTH != owner[begins]]
        runs = runs[np.argsort(rows[runs[:, 0]] // WIDTH, kind="stable")]
        self._updates = (rows[runs[:, 0]] // WIDTH).searchsorted(np.arange(panels + 1)), runs
        self._places, self._size = places.astype(np.uint32), size
        memory = np.empty(WIDTH * (len(rows) + 1))
        # Each row then fills one line of the cache.
        self._factor = memory[-memory.ctypes.data // 8 % WIDTH :][: WIDTH * len(rows)].reshape(-1, WIDTH)

    def __call__(self, values: Floats) -> Solve:
        self._factor.fill(0.0)
        self._factor[self._spare] = 1.0
        room = np.empty(self._size, dtype=np.int64), np.zeros((WIDTH, WIDTH))
        if _factorise(values, self._slots, self._starts, self._rows, *self._updates, *room, self._factor):
            return self._solve
        return self._exact()(values)

    def _solve(self, force: Floats) -> Floats:
        found = np.empty(len(force))
        _substitute(self._starts, self._rows, self._factor, self._places, force, np.zeros(self._size), found)
        return found
