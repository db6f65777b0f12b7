"""The elements of all a frame's blocks in flat arrays, and the strains and forces that they give."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....addresses import aligned
from ....elements.bundle import Bundle
from ....kernels import kernel_part
from ....lanes import WIDTH, lanes, load, one, store, total, whole_lanes
from ....results import Floats, Ints


class Matrices(NamedTuple):
    """A dense matrix for each element, over the columns that it uses, padded with zeros to whole lanes.

    Element e has the rows from `rows[e]`, the `columns` from `starts[e]` and the `entries` from `offsets[e]`.
    Elements that are alike share their entries. `local` is room for a value at each of `columns`.
    """

    rows: Ints
    starts: Ints
    widths: Ints
    offsets: Ints
    columns: Ints
    entries: Floats
    local: Floats


def size_of(matrices: Matrices) -> int:
    return int(np.diff(matrices.rows) @ np.diff(matrices.starts))


class Rows(NamedTuple):
    """For each row of `Matrices`: where its strain is in the flat strains, and its point's weight. Its stiffness
    against the first component is at `slopes`. Each element has its number of `components`, `strides` apart."""

    places: Ints
    weights: Floats
    slopes: Ints
    components: Ints
    strides: Ints


def matrices_of(whole: sparse.csr_array, rows: Ints) -> Matrices:
    """`rows` are the first of each element, and the number of them all. Each element's columns are in order."""
    found, count = whole.tocoo(), len(rows) - 1
    element = np.arange(count).repeat(np.diff(rows))[found.row]
    keys, key = np.unique(element * whole.shape[1] + found.col, return_inverse=True)
    owner, column = np.divmod(keys, whole.shape[1])
    widths, place = np.bincount(owner, minlength=count), np.arange(len(keys)) - owner.searchsorted(owner)
    padded = whole_lanes(widths)
    starts, offsets = (np.append(0, each.cumsum()) for each in (padded, padded * np.diff(rows)))
    columns, entries = np.zeros(starts[-1], dtype=np.int64), np.zeros(offsets[-1])
    columns[starts[owner] + place] = column
    entries[offsets[element] + (found.row - rows[element]) * padded[element] + place[key]] = found.data
    distinct: dict[bytes, int] = {}
    which = [
        distinct.setdefault(entries[start:end].tobytes(), len(distinct)) for start, end in pairwise(offsets.tolist())
    ]
    offsets, entries = np.cumsum([0, *map(len, distinct)])[which] // 8, aligned(np.frombuffer(b"".join(distinct)))
    return Matrices(rows, starts, widths, offsets, columns, entries, aligned(np.zeros(len(columns))))


class Flat:
    """Moves the blocks' tiles, and their points' values, into arrays that they share."""

    def __init__(self, blocks: list[Bundle], dofs: int) -> None:
        firsts, first_slopes, first_tiles = np.cumsum(
            [(0, 0, 0), *((it.strain.size, it.stiffness.size, len(it.tiles)) for it in blocks)], axis=0
        ).T.tolist()
        self.values, self.stiffness = np.zeros((3, firsts[-1])), np.zeros(first_slopes[-1])
        self.tiles = np.concatenate([block.tiles for block in blocks])
        self.first = dict(zip(blocks, firsts, strict=False))
        of_rows, of_elements, entries = [], [], []
        for index, block in enumerate(blocks):
            table = self.tiles[first_tiles[index] : first_tiles[index + 1]]
            block.move_into(table, self.values, self.stiffness, firsts[index], first_slopes[index])
            (elements, points, components, width), stride = block.matrix.shape, block.weights.size
            point, component = np.divmod(np.arange(block.strain.size), components)
            slopes = first_slopes[index] + component * components * stride + point
            of_rows.append((firsts[index] + component * stride + point, block.weights.ravel()[point], slopes))
            of_elements.append(np.tile([points * components, components, stride], (elements, 1)))
            row, k = np.nonzero(matrix := block.matrix.reshape(-1, width))
            entries.append((matrix[row, k], firsts[index] + row, block.dofs[row // (points * components), k]))
        counts, *shapes = np.concatenate(of_elements).T.copy()
        self.rows = Rows(*map(np.concatenate, zip(*of_rows, strict=True)), *shapes)
        values, *where = map(np.concatenate, zip(*entries, strict=True))
        self.whole = sparse.csr_array((values, tuple(where)), shape=(firsts[-1], dofs))
        self.matrices = matrices_of(self.whole, np.append(0, counts.cumsum()))

    def of(self, block: Bundle, values: Floats) -> Floats:
        """A block's share (step, component, point) of flat strains or stresses (step, place)."""
        first = self.first[block]
        return values[:, first : first + block.strain.size].reshape(-1, *block.strain.shape)


@kernel_part
def strains(matrices: Matrices, places: Ints, displacement: Floats, strain: Floats) -> None:
    rows, starts, _, offsets, columns, entries, local = matrices
    for k in range(len(columns)):
        local[k] = displacement[np.uint64(columns[k])]
    for e in range(len(rows) - 1):
        at = offsets[e]
        for row in range(rows[e], rows[e + 1]):
            found = lanes(0.0)
            for k in range(starts[e], starts[e + 1], WIDTH):
                found += load(entries, at) * load(local, k)
                at += WIDTH
            strain[np.uint64(places[np.uint64(row)])] = total(found)


@kernel_part
def forces(matrices: Matrices, of_rows: Rows, stress: Floats, weighted: Floats, force: Floats, traffic: Floats) -> None:
    """As `internal_force` gives them. `weighted` is room for a value at each row."""
    rows, starts, widths, offsets, columns, entries, local = matrices
    for row in range(len(stress)):
        weighted[row] = of_rows.weights[row] * stress[np.uint64(of_rows.places[row])]
    for k in range(0, len(force), WIDTH):
        store(force, k, lanes(0.0))
        store(traffic, k, lanes(0.0))
    for e in range(len(rows) - 1):
        start, padded = starts[e], starts[e + 1] - starts[e]
        for k in range(0, padded, WIDTH):
            found, at = lanes(0.0), offsets[e] + k
            for row in range(rows[e], rows[e + 1]):
                found += load(entries, at) * one(weighted, row)
                at += padded
            store(local, start + k, found)
        for k in range(start, start + widths[e]):
            dof, value = np.uint64(columns[np.uint64(k)]), local[np.uint64(k)]
            force[dof] += value
            traffic[dof] += abs(value)


@kernel_part
def extrapolate(rows: Ints, of_rows: Rows, stiffness: Floats, change: Floats, stress: Floats) -> None:
    """Adds the stiffness times a change of strain."""
    places, _, slopes, counts, strides = of_rows
    for e in range(len(rows) - 1):
        components, stride = counts[e], strides[e]
        for first in range(rows[e], rows[e + 1], components):
            for row in range(first, first + components):
                found, slope, place = 0.0, slopes[row], places[first]
                for d in range(components):
                    found += stiffness[np.uint64(slope + d * stride)] * change[np.uint64(place + d * stride)]
                stress[places[row]] += found
