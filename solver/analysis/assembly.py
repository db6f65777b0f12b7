"""Two ways to add the matrices of elements into the lower triangle of a system's. Both give the same pattern."""

import numpy as np
from scipy import sparse

from ..elements.block import Block
from ..factorise import pattern_of
from ..kernels import kernel, kernel_in_place
from ..results import Floats, Ints


def _expand(free: sparse.csr_array, dofs: Ints) -> tuple[Ints, Ints, Floats]:
    """For each unknown that each of `dofs` depends on: the index into `dofs`, the unknown, and its share."""
    rows = free[dofs].tocoo()
    return rows.row.astype(np.int64), rows.col.astype(np.int64), rows.data


def _entries_of(block: Block) -> int:
    return int(block.dofs.size * block.dofs.shape[1])


class ByTable:
    """Keeps the place of every entry, which is quickest for small elements. `rows` and `starts` are by column."""

    def __init__(self, blocks: list[Block], free: sparse.csr_array) -> None:
        self._blocks, unknowns = blocks, free.shape[1]
        pairs = [np.reshape(np.broadcast_arrays(b.dofs[:, :, None], b.dofs[:, None]), (2, -1)) for b in blocks]
        first, second = np.concatenate([np.empty((2, 0), dtype=np.int64), *pairs], axis=1)
        entry, row, row_share = _expand(free, first)
        again, column, column_share = _expand(free, second[entry])
        lower = row[again] >= column
        again, column, column_share = again[lower], column[lower], column_share[lower]
        keys, slot = np.unique(column * unknowns + row[again], return_inverse=True)
        self._entries = np.empty(len(first))
        self._scatter = sparse.csr_array(
            (row_share[again] * column_share, (slot, entry[again])), shape=(len(keys), len(self._entries))
        )
        columns, self.rows = np.divmod(keys, max(unknowns, 1))
        self.starts = np.searchsorted(columns, np.arange(unknowns + 1))

    def values(self, stiffnesses: list[Floats], damping: bool) -> Floats:
        start = 0
        for block, stiffness in zip(self._blocks, stiffnesses, strict=True):
            end = start + _entries_of(block)
            block.write_matrices(stiffness, self._entries[start:end], damping)
            start = end
        return np.asarray(self._scatter @ self._entries)


@kernel
def _scatter(
    own: Ints, shares: Floats, locals_: Ints, entries: Floats, rows: Ints, starts: Ints, values: Floats
) -> None:
    """Adds an element's matrix. `own` are its unknowns in order, each with its share in one of its `locals_`."""
    first = 0
    for b in range(len(own)):
        column, source = own[b], entries[locals_[b]]
        first = first if own[first] == column else b
        slot = np.uint64(starts[column])
        for a in range(first, len(own)):
            while rows[slot] != own[a]:
                slot += np.uint64(1)
            values[slot] += shares[a] * shares[b] * source[np.uint64(locals_[a])]


@kernel
def _add(
    dofs: Ints, shapes: Floats, shape: Ints, weights: Floats, stiffness: Floats,
    firsts: Ints, unknowns: Ints, shares: Floats, rows: Ints, starts: Ints, values: Floats,
) -> None:  # fmt: skip
    """`firsts`, `unknowns` and `shares` are the rows of the matrix that gives displacements from unknowns."""
    _, points, components, width = shapes.shape
    stressed, entries = np.empty((points * components, width)), np.empty((width, width))
    moduli, room = np.empty((points, components, components)), width * (firsts[1:] - firsts[:-1]).max()
    own, its_shares, locals_ = np.empty(room, np.int64), np.empty(room), np.empty(room, np.int64)
    for e in range(len(dofs)):
        matrix = shapes[shape[e]].reshape(points * components, width)
        for c in range(components):
            for d in range(components):
                for p in range(points):
                    moduli[p, c, d] = weights[e, p] * stiffness[c, d, np.uint64(e * points + p)]
        for p in range(points):
            at = p * components
            if components > 1:
                np.dot(moduli[p], matrix[at : at + components], stressed[at : at + components])
            else:
                for k in range(width):
                    stressed[p, k] = moduli[p, 0, 0] * matrix[p, k]
        np.dot(matrix.T, stressed, entries)
        count = 0
        for k in range(width):
            for entry in range(firsts[dofs[e, k]], firsts[dofs[e, k] + 1]):
                at, count = count, count + 1
                while at and own[at - 1] > unknowns[entry]:
                    own[at], its_shares[at], locals_[at] = own[at - 1], its_shares[at - 1], locals_[at - 1]
                    at -= 1
                own[at], its_shares[at], locals_[at] = unknowns[entry], shares[entry], k
        _scatter(own[:count], its_shares, locals_, entries, rows, starts, values)


@kernel_in_place
def _list_rows(user_starts: Ints, users: Ints, own_starts: Ints, own: Ints, seen: Ints, ends: Ints, rows: Ints) -> None:
    """From the elements that use each unknown, and each element's `own` in order. With no room, it only counts."""
    for row in range(len(user_starts) - 1):
        for e in users[user_starts[row] : user_starts[row + 1]]:
            for entry in range(own_starts[e], own_starts[e + 1]):
                column = np.uint64(own[np.uint64(entry)])
                if np.int64(column) > row:
                    break
                if seen[column] != row:
                    if len(rows):
                        rows[np.uint64(ends[column])] = row
                    seen[column], ends[column] = row, ends[column] + 1


class BySearch:
    """Looks each entry's place up as it goes. A table for bricks would take more memory than their factors."""

    def __init__(self, blocks: list[Block], free: sparse.csr_array) -> None:
        self._blocks, self._free = blocks, (free.indptr.astype(np.int64), free.indices.astype(np.int64), free.data)
        dofs = np.concatenate([block.dofs.ravel() for block in blocks])
        widths = np.concatenate([np.full(*block.dofs.shape) for block in blocks])
        touched = sparse.csr_array(
            (np.ones(len(dofs), dtype=bool), dofs, np.append(0, widths.cumsum())), (len(widths), free.shape[0])
        )
        touched = touched @ sparse.csr_array((np.ones(free.nnz, dtype=bool), free.indices, free.indptr), free.shape)
        users = touched.tocsc()
        lists = *pattern_of(users), *pattern_of(users.tocsr())
        counts = np.zeros(free.shape[1] + 1, dtype=np.int64)
        _list_rows(*lists, np.full(len(counts), -1), counts[1:], counts[:0])
        self.starts, self.rows = counts.cumsum(), np.empty(counts.sum(), dtype=np.int64)
        _list_rows(*lists, np.full(len(counts), -1), self.starts.copy(), self.rows)

    def values(self, stiffnesses: list[Floats], damping: bool) -> Floats:
        values = np.zeros(len(self.rows))
        for block, stiffness in zip(self._blocks, stiffnesses, strict=True):
            elements = block.dofs, *block.shapes(damping), block.weights, np.ascontiguousarray(stiffness)
            _add(*elements, *self._free, self.rows, self.starts, values)
        return values


def assembler(blocks: list[Block], free: sparse.csr_array) -> ByTable | BySearch:
    has_bricks = any(block.shapes()[0].shape[1:] == (8, 6, 24) for block in blocks)
    return BySearch(blocks, free) if has_bricks else ByTable(blocks, free)
