"""From the strains of a bundle's points to their stresses and stiffness, through every fibre, in one kernel.

A tile is a set of fibres of one law that are strained, updated and summed before the next, while they are still in
the processor's nearest cache. Each is a row of a table.
"""

from ..addresses import call, floats_at, ints_at
from ..kernels import kernel_in_place, kernel_part
from ..lanes import WIDTH, fetch, lanes, one, read, total, write
from ..results import Floats, Ints

LAW, CONSTANTS, OLD, NEW, ROWS, WEIGHTED, WORK, STARTS = range(8)
"""Addresses. `WEIGHTED` are the rows times the fibres' sizes, `WORK` is room for three values a fibre, and `STARTS`
are the first fibre of each point and the number of them all."""
CONSTANT_COUNT, SLOTS, POINTS, COMPONENTS, STRIDE, FIRST, FIRST_STIFFNESS = range(8, 15)
"""`FIRST` is where the first point is in the flat strains, and `STRIDE` how far on its next component is."""
SECTION = 3
"""The strains of a section, whose nine sums are made in one pass over the fibres."""


@kernel_part
def _add_section(
    work: Floats, rows: Floats, weighted: Floats, start: int, stop: int,
    stress: Floats, stiffness: Floats, at: int, to: int, stride: int,
) -> None:  # fmt: skip
    s0 = s1 = s2 = k00 = k01 = k02 = k11 = k12 = k22 = lanes(0.0)
    for f in range(start, stop, WIDTH):
        span = f, stop
        value, slope = read(work, 1, span), read(work, 2, span)
        w0, w1, w2 = read(weighted, 0, span), read(weighted, 1, span), read(weighted, 2, span)
        r0, r1, r2 = slope * read(rows, 0, span), slope * read(rows, 1, span), slope * read(rows, 2, span)
        s0, s1, s2 = s0 + w0 * value, s1 + w1 * value, s2 + w2 * value
        k00, k01, k02 = k00 + w0 * r0, k01 + w0 * r1, k02 + w0 * r2
        k11, k12, k22 = k11 + w1 * r1, k12 + w1 * r2, k22 + w2 * r2
    for c, sum_ in enumerate((total(s0), total(s1), total(s2))):
        stress[at + c * stride] += sum_
    t01, t02, t12 = total(k01), total(k02), total(k12)
    for c, sum_ in enumerate((total(k00), t01, t02, t01, total(k11), t12, t02, t12, total(k22))):
        stiffness[to + c * stride] += sum_


@kernel_part
def _add_any(
    work: Floats, rows: Floats, weighted: Floats, start: int, stop: int,
    stress: Floats, stiffness: Floats, at: int, to: int, stride: int,
) -> None:  # fmt: skip
    components = len(rows)
    for c in range(components):
        sums = lanes(0.0)
        for f in range(start, stop, WIDTH):
            sums += read(weighted, c, (f, stop)) * read(work, 1, (f, stop))
        stress[at + c * stride] += total(sums)
        for d in range(c + 1):
            sums = lanes(0.0)
            for f in range(start, stop, WIDTH):
                sums += read(weighted, c, (f, stop)) * read(work, 2, (f, stop)) * read(rows, d, (f, stop))
            stiffness[to + (c * components + d) * stride] += total(sums)
            stiffness[to + (d * components + c) * stride] = stiffness[to + (c * components + d) * stride]


@kernel_in_place
def respond(tiles: Ints, strain: Floats, stress: Floats, stiffness: Floats) -> None:
    """Adds to the stress and the stiffness. All three are flat."""
    for t in range(len(tiles)):
        tile = tiles[t]
        points, components, stride, first = tile[POINTS], tile[COMPONENTS], tile[STRIDE], tile[FIRST]
        starts = ints_at(tile[STARTS], (points + 1,))
        count = starts[points]
        rows, weighted = floats_at(tile[ROWS], (components, count)), floats_at(tile[WEIGHTED], (components, count))
        work, slots, coming = floats_at(tile[WORK], (3, count)), tile[SLOTS], tiles[min(t + 1, len(tiles) - 1)]
        # The processor does not foresee the states of the next small tile, and would wait for each.
        its_old, its_new, ahead = coming[OLD], coming[NEW], 8 * WIDTH * slots * (points == 1)
        for p in range(points):
            for f in range(starts[p], starts[p + 1], WIDTH):
                span, found = (f, starts[p + 1]), lanes(0.0)
                for c in range(components):
                    found += read(rows, c, span) * one(strain, first + p + c * stride)
                write(work, 0, span, found)
                for line in range(0, ahead, 8 * WIDTH):
                    fetch(its_old + 8 * slots * f + line)
                    fetch(its_new + 8 * slots * f + line)
        constants = floats_at(tile[CONSTANTS], (tile[CONSTANT_COUNT], count))
        old, new = floats_at(tile[OLD], (slots, count)), floats_at(tile[NEW], (slots, count))
        strains, stresses = floats_at(tile[WORK], (1, count)), floats_at(tile[WORK] + 8 * count, (1, count))
        slopes = floats_at(tile[WORK] + 16 * count, (1, 1, count))
        call(tile[LAW], (strains, constants, old, old, new, stresses, slopes, count > 0))
        for p in range(points):
            start, stop, at, to = starts[p], starts[p + 1], first + p, tile[FIRST_STIFFNESS] + p
            if components != SECTION:
                _add_any(work, rows, weighted, start, stop, stress, stiffness, at, to, stride)
            elif stop > start:
                _add_section(work, rows, weighted, start, stop, stress, stiffness, at, to, stride)


@kernel_in_place
def commit(tiles: Ints) -> None:
    for t in range(len(tiles)):
        tiles[t, OLD], tiles[t, NEW] = tiles[t, NEW], tiles[t, OLD]
