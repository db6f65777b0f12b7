"""The factor that `fronts` makes, kept in single precision and in the order in which a solve reads it.

A front keeps the inverse of its square, so every step of a solve is a product. That triangle, and then the panel, are
in tiles of eight columns by eight rows, padded with zeros. The tiles of eight columns follow one another.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .addresses import aligned_zeros
from .dissection import Dissection
from .kernels import kernel_in_place, kernel_part
from .lanes import WIDTH, lanes, load, one, store, total, where, whole_lanes
from .results import Floats, Ints

Singles = NDArray[np.float32]
Dense = NDArray[np.floating[Any]]
TILE = WIDTH * WIDTH
NEGLIGIBLE = 1e-25
"""Smaller entries are dropped. They would become subnormal numbers, which are slow."""


@kernel_in_place
def _tile(dense: Dense, is_triangle: bool, kept: Singles, at: int) -> None:
    """The columns are the first index of `dense`."""
    columns, rows = dense.shape
    for left in range(0, columns, WIDTH):
        for top in range(left if is_triangle else 0, rows, WIDTH):
            for j in range(left, min(left + WIDTH, columns)):
                place = at + WIDTH * (j - left)
                if top + WIDTH <= rows:
                    values = load(dense, j * rows + top)
                    store(kept, place, where(abs(values) > NEGLIGIBLE, values, 0.0))
                else:
                    for i in range(top, rows):
                        kept[place + i - top] = dense[j, i] if abs(dense[j, i]) > NEGLIGIBLE else 0.0
            at += TILE


@kernel_part
def _times(kept: Singles, at: int, is_triangle: bool, x: Floats, columns: int, found: Floats, rows: int) -> None:
    for top in range(0, rows, WIDTH):
        store(found, top, lanes(0.0))
    for j in range(0, columns, WIDTH):
        a, b, c, d = one(x, j), one(x, j + 1), one(x, j + 2), one(x, j + 3)
        e, f, g, h = one(x, j + 4), one(x, j + 5), one(x, j + 6), one(x, j + 7)
        for top in range(j if is_triangle else 0, rows, WIDTH):
            first = load(kept, at) * a + load(kept, at + 8) * b + load(kept, at + 16) * c + load(kept, at + 24) * d
            second = load(kept, at + 32) * e + load(kept, at + 40) * f + load(kept, at + 48) * g
            store(found, top, load(found, top) + first + (second + load(kept, at + 56) * h))
            at += TILE


@kernel_part
def _transposed(kept: Singles, at: int, is_triangle: bool, x: Floats, rows: int, found: Floats, columns: int) -> None:
    for j in range(0, columns, WIDTH):
        a = b = c = d = e = f = g = h = lanes(0.0)
        for top in range(j if is_triangle else 0, rows, WIDTH):
            own = load(x, top)
            a, b = a + load(kept, at) * own, b + load(kept, at + 8) * own
            c, d = c + load(kept, at + 16) * own, d + load(kept, at + 24) * own
            e, f = e + load(kept, at + 32) * own, f + load(kept, at + 40) * own
            g, h = g + load(kept, at + 48) * own, h + load(kept, at + 56) * own
            at += TILE
        for k, each in enumerate((total(a), total(b), total(c), total(d), total(e), total(f), total(g), total(h))):
            found[np.uint64(j + k)] = each


@kernel_in_place
def _substitute(
    firsts: Ints, border_starts: Ints, borders: Ints, stored: Ints, kept: Singles, x: Floats, room: Floats
) -> None:
    """Forward and back. `x` and the rows of `room` run on past their ends, where any finite number meets a zero."""
    inner, outer, fronts = room[0], room[1], len(firsts) - 1
    for front in range(fronts):
        own, border = x[firsts[front] :], borders[border_starts[front] : border_starts[front + 1]]
        k, m = firsts[front + 1] - firsts[front], len(border)
        _times(kept, stored[2 * front], True, own, k, inner, k)
        _times(kept, stored[2 * front + 1], False, inner, k, outer, m)
        for j in range(k):
            own[j] = inner[j]
        for i in range(m):
            x[np.uint64(border[i])] -= outer[i]
    for front in range(fronts - 1, -1, -1):
        own, border = x[firsts[front] :], borders[border_starts[front] : border_starts[front + 1]]
        k, m = firsts[front + 1] - firsts[front], len(border)
        for i in range(m):
            outer[i] = x[np.uint64(border[i])]
        _transposed(kept, stored[2 * front + 1], False, outer, m, inner, k)
        for j in range(k):
            inner[j] = own[j] - inner[j]
        _transposed(kept, stored[2 * front], True, inner, k, outer, k)
        for j in range(k):
            own[j] = outer[j]


class FrontFactor:
    """`borders` are the later unknowns, in the tree's order, to which each front's own are coupled."""

    def __init__(self, tree: Dissection, borders: list[Ints]) -> None:
        counts = np.array([len(each) for each in borders])
        own, outer = whole_lanes(np.diff(tree.starts)), whole_lanes(counts)
        self._stored = np.append(0, np.column_stack([own * (own + WIDTH) // 2, own * outer]).cumsum())
        self._order, self._fronts = tree.order, (tree.starts, np.append(0, counts.cumsum()), np.concatenate(borders))
        self.entries, self._widest = int(self._stored[-1]), max(own.max(), outer.max())
        self._kept = aligned_zeros(self.entries // 2).view(np.float32)

    def keep(self, front: int, inverse: Dense, panel: Dense) -> None:
        _tile(inverse, True, self._kept, self._stored[2 * front])
        _tile(panel, False, self._kept, self._stored[2 * front + 1])

    def solve(self, force: Floats) -> Floats:
        x, found = np.append(force[self._order], np.zeros(WIDTH)), np.empty(len(force))
        _substitute(*self._fronts, self._stored, self._kept, x, aligned_zeros(2, self._widest))
        found[self._order] = x[:-WIDTH]
        return found
