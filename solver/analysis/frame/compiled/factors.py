"""Factorises a frame's stiffness. Each member's own unknowns are condensed within it, and the rest form an envelope.

The envelope is Cholesky's factor, in panels of eight rows. Row r and column c are at `bases[r // 8] + 8 c + r % 8`.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ....addresses import aligned
from ....kernels import kernel_part
from ....lanes import WIDTH, lanes, load, one, pick, store, total, where, whole_lanes
from ....results import Floats, Ints
from .elements import Flat, Matrices, Rows, matrices_of


class Envelope(NamedTuple):
    """Each panel starts at the column `firsts`. `added` is what the matrix has besides the elements' stiffness."""

    firsts: Ints
    bases: Ints
    panels: Floats
    added: Floats


class Factors(NamedTuple):
    """The first `condensed` unknowns are members' own, and each element has `owns` of them, first of its columns.

    Their rows of the factor are in `rows`, one after another. `inverses` are one over each pivot.
    `slots` are the places in the panels of what is left of each element's upper triangle, row by row.
    """

    matrices: Matrices
    condensed: int
    owns: Ints
    slots: NDArray[np.uint32]
    rows: Floats
    inverses: Floats
    front: Floats
    stressed: Floats
    counting: Floats
    envelope: Envelope


def _slot(bases: Ints, row: Ints, column: Ints) -> Ints:
    return bases[row // WIDTH] + WIDTH * column + row % WIDTH


def _banded(joined: sparse.csr_array) -> Ints:
    """Reverse Cuthill-McKee. A few unknowns need no order."""
    if joined.shape[0] <= 3 * WIDTH:
        return np.arange(joined.shape[0])
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    return np.asarray(reverse_cuthill_mckee(joined, symmetric_mode=True))


class Plan:
    """`order` is the system's unknown that each of these is. `work` counts the lanes' operations in the envelope."""

    def __init__(self, flat: Flat, free: sparse.csr_array, massless: NDArray[np.bool_]) -> None:
        """`massless` are the unknowns that feel no inertia or damping."""
        first_rows = flat.matrices.rows
        self._whole, self._first_rows = sparse.csr_array(flat.whole @ free), first_rows
        pattern = np.ones(self._whole.nnz), self._whole.indices, self._whole.indptr[first_rows]
        touched = sparse.csr_array(pattern, shape=(len(first_rows) - 1, free.shape[1]), copy=True)
        touched.sum_duplicates()
        is_own = massless & (np.bincount(touched.indices, minlength=len(massless)) == 1)
        shared, self.condensed = np.flatnonzero(~is_own), int(is_own.sum())
        touched = touched[:, shared]
        joined = sparse.coo_array(touched.T @ touched)
        banded = _banded(sparse.csr_array(joined))
        self.order, rank = np.append(np.flatnonzero(is_own), shared[banded]), np.argsort(banded)
        ends = np.arange(WIDTH, whole_lanes(len(shared)) + 1, WIDTH)
        self._firsts = ends - WIDTH
        np.minimum.at(self._firsts, rank[joined.row] // WIDTH, rank[joined.col])
        self._lengths, self._shared = ends - self._firsts, len(shared)
        self.work, self.size = int((self._lengths**2).sum()) // 2, whole_lanes(self.condensed + WIDTH * len(ends))

    def factors(self) -> Factors:
        # In the system's order, members that are alike have the same entries.
        plain = np.append(self.order[: self.condensed], np.sort(self.order[self.condensed :]))
        matrices = matrices_of(self._whole[:, plain], self._first_rows)
        matrices.columns[:] = np.argsort(self.order)[plain][matrices.columns]
        padded, counts = np.diff(matrices.starts), np.diff(matrices.rows)
        element = np.arange(len(padded)).repeat(padded)
        real = np.arange(len(element)) - matrices.starts[element] < matrices.widths[element]
        owns = np.bincount(element[real & (matrices.columns < self.condensed)], minlength=len(padded))
        bases = WIDTH * (self._lengths.cumsum() - self._lengths - self._firsts)
        envelope = Envelope(self._firsts, bases, *aligned(np.zeros((2, WIDTH * self._lengths.sum()))))
        first = np.flatnonzero(real & (matrices.columns >= self.condensed))
        later = (matrices.starts[:-1] + matrices.widths)[element[first]] - first
        second = np.arange(later.sum()) + (first - later.cumsum() + later).repeat(later)
        column, row = np.sort(matrices.columns[np.array([first.repeat(later), second])], axis=0) - self.condensed
        slots = _slot(bases, row, column).astype(np.uint32)
        spare = np.arange(self._shared, WIDTH * len(bases))
        envelope.added[_slot(bases, spare, spare)] = 1.0
        rows, inverses = aligned(np.zeros(owns @ padded)), np.zeros(self.size)
        front, stressed = (aligned(np.zeros(each.max())) for each in (padded**2, padded * counts))
        counting = np.arange(float(max(padded.max(), WIDTH)))
        return Factors(matrices, self.condensed, owns, slots, rows, inverses, front, stressed, counting, envelope)


def restrain(factors: Factors, matrix: sparse.coo_array) -> None:
    """Adds inertia and damping to every later factorisation. The pattern is the same as, or within, the last."""
    firsts, bases, _, added = factors.envelope
    row, column = (each.astype(np.int64) - factors.condensed for each in (matrix.row, matrix.col))
    lower = np.flatnonzero((column >= 0) & (row >= column))
    lower = lower[column[lower] >= firsts[row[lower] // WIDTH]]
    added[_slot(bases, row[lower], column[lower])] = matrix.data[lower]


@kernel_part
def _condense(factors: Factors, of_rows: Rows, stiffness: Floats) -> None:
    """Forms each element's upper triangle, eliminates its own unknowns, and adds the rest to the panels."""
    rows, starts, widths, offsets, columns, entries, _ = factors.matrices
    front, stressed, panels = factors.front, factors.stressed, factors.envelope.panels
    kept, slot = 0, np.uint64(0)
    for e in range(len(widths)):
        start, width, padded = starts[e], widths[e], starts[e + 1] - starts[e]
        offset, owns = offsets[e], factors.owns[e]
        count, components, stride = rows[e + 1] - rows[e], of_rows.components[e], of_rows.strides[e]
        for first in range(0, count, components):
            for row in range(first, first + components):
                slope, weight = of_rows.slopes[rows[e] + row], one(of_rows.weights, rows[e] + row)
                for k in range(0, padded, WIDTH):
                    found = lanes(0.0)
                    for d in range(components):
                        found += one(stiffness, slope + d * stride) * load(entries, offset + (first + d) * padded + k)
                    store(stressed, row * padded + k, weight * found)
        for j in range(width):
            for k in range(j & -WIDTH, padded, WIDTH):
                found = lanes(0.0)
                for row in range(count):
                    found += one(entries, offset + row * padded + j) * load(stressed, row * padded + k)
                store(front, j * padded + k, found)
        for i in range(owns):
            inverse = factors.inverses[columns[start + i]] = 1 / front[i * padded + i]
            for k in range(i & -WIDTH, padded, WIDTH):
                scaled = where(load(factors.counting, k) > i, load(front, i * padded + k) * inverse, 0.0)
                store(factors.rows, kept + i * padded + k, scaled)
                for j in range(i + 1, min(k + WIDTH, width)):
                    store(front, j * padded + k, load(front, j * padded + k) - one(front, i * padded + j) * scaled)
        kept += owns * padded
        for j in range(owns, width):
            for k in range(j, width):
                panels[factors.slots[slot]] += front[np.uint64(j * padded + k)]
                slot += np.uint64(1)


@kernel_part
def _left(panels: Floats, at: int, values: Floats, index: int, stride: int, count: int) -> float:
    """The sum of so many columns of a panel, each times one of `values`. Four sums need not wait for each other."""
    a = b = c = d = lanes(0.0)
    for _ in range(count >> 2):
        a += load(panels, at) * one(values, index)
        b += load(panels, at + WIDTH) * one(values, index + stride)
        c += load(panels, at + 2 * WIDTH) * one(values, index + 2 * stride)
        d += load(panels, at + 3 * WIDTH) * one(values, index + 3 * stride)
        at, index = at + 4 * WIDTH, index + 4 * stride
    for k in range(count & 3):
        a += load(panels, at + k * WIDTH) * one(values, index + k * stride)
    return (a + b) + (c + d)


@kernel_part
def factorise(factors: Factors, of_rows: Rows, stiffness: Floats) -> None:
    """A matrix that is not positive definite leaves NaN in what is then solved."""
    firsts, bases, panels, added = factors.envelope
    for k in range(0, len(panels), WIDTH):
        store(panels, k, load(added, k))
    _condense(factors, of_rows, stiffness)
    for panel in range(len(firsts)):
        base, top = bases[panel], WIDTH * panel
        for j in range(firsts[panel], top + WIDTH):
            first, at = max(firsts[panel], firsts[j >> 3]), base + WIDTH * j
            its_row = bases[j >> 3] + WIDTH * first + (j & 7)
            found = load(panels, at) - _left(panels, base + WIDTH * first, panels, its_row, WIDTH, j - first)
            if j >= top:
                pivot = pick(found, j - top)
                factors.inverses[factors.condensed + j] = 1 / sqrt(pivot)
                found = where(load(factors.counting, 0) > j - top, found, 0.0)
            store(panels, at, found * one(factors.inverses, factors.condensed + j))


@kernel_part
def solve(factors: Factors, x: Floats) -> None:
    """In place."""
    _, starts, widths, _, columns, _, local = factors.matrices
    firsts, bases, panels, _ = factors.envelope
    inverses, shared, rows, kept = factors.inverses, factors.condensed, factors.rows, 0
    for e in range(len(widths)):
        start, padded, owns = starts[e], starts[e + 1] - starts[e], factors.owns[e]
        for k in range(0, padded if owns else 0, WIDTH):
            found, counting = lanes(0.0), load(factors.counting, k)
            for i in range(min(owns, k)):
                found -= load(rows, kept + i * padded + k) * one(local, start + i)
            for i in range(k, min(owns, k + WIDTH)):
                value = one(x, columns[np.uint64(start + i)]) + pick(found, i - k)
                found = where(counting == i, value, found - load(rows, kept + i * padded + k) * value)
            store(local, start + k, found)
        kept += owns * padded
    for e in range(len(widths)):
        for k in range(starts[e] + factors.owns[e], starts[e] + widths[e] if factors.owns[e] else 0):
            own = np.uint64(columns[np.uint64(k)])
            x[own] += local[np.uint64(k)]
    for panel in range(len(firsts)):
        first, top, base = firsts[panel], WIDTH * panel, bases[panel]
        found = load(x, shared + top) - _left(panels, base + WIDTH * first, x, shared + first, 1, top - first)
        for j in range(top, top + WIDTH):
            value = pick(found, j - top) * inverses[shared + j]
            found -= load(panels, base + WIDTH * j) * value
            x[shared + j] = value
    for panel in range(len(firsts) - 1, -1, -1):
        top, base, found = WIDTH * panel, bases[panel], lanes(0.0)
        for j in range(top + WIDTH - 1, top - 1, -1):
            value = (x[shared + j] - total(load(panels, base + WIDTH * j) * found)) * inverses[shared + j]
            found = where(load(factors.counting, 0) == j - top, value, found)
        store(x, shared + top, found)
        for j in range(firsts[panel], top):
            x[np.uint64(shared + j)] -= total(load(panels, base + WIDTH * j) * found)
    for e in range(len(widths)):
        for k in range(starts[e] + factors.owns[e], starts[e] + widths[e] if factors.owns[e] else 0):
            local[np.uint64(k)] = x[np.uint64(columns[np.uint64(k)])]
    for e in range(len(widths) - 1, -1, -1):
        start, padded, owns = starts[e], starts[e + 1] - starts[e], factors.owns[e]
        kept -= owns * padded
        for k in range((owns - 1) & -WIDTH, -1, -WIDTH):
            found, counting = load(local, start + k), load(factors.counting, k)
            for i in range(min(owns, k + WIDTH) - 1, k - 1, -1):
                own, row, later = np.uint64(columns[np.uint64(start + i)]), kept + i * padded, lanes(0.0)
                for j in range(k + WIDTH, padded, WIDTH):
                    later += load(rows, row + j) * load(local, start + j)
                later += load(rows, row + k) * found
                x[own] = value = local[np.uint64(start + i)] * inverses[own] - total(later)
                found = where(counting == i, value, found)
            store(local, start + k, found)
