"""Soil in bricks: the bodies of `soil`, whose deviator gains the shears yz and zx."""

import numpy as np

from ..kernels import kernel, kernel_part
from ..lanes import WIDTH, Lanes, Span, lanes, load, read, store, where, write
from ..results import Floats
from . import soil
from .law import Law, fetch_ahead
from .soil import BODIES, LAST_DEVIATOR, OWN, ROOT3, TABLE_ROWS

WAYS = 5
BODY_STRESS = LAST_DEVIATOR + WAYS
_DEVIATOR = np.zeros((WAYS, 6))
"""Gives the deviator from the strains. Its transpose gives the stresses from theirs."""
_DEVIATOR[0, :2], _DEVIATOR[2, :3], _DEVIATOR[[1, 3, 4], [3, 4, 5]] = (1, -1), np.array([-1, -1, 2]) / ROOT3, 1


@kernel_part
def _write_stiffness(slopes: Floats, bulk: Lanes, span: Span, stiffness: Floats) -> None:
    """`slopes` hold the lower triangle."""
    for row in range(6):
        for column in range(row + 1):
            entry = bulk if row < 3 else lanes(0.0)
            for j in range(WAYS):
                for k in range(WAYS):
                    share = _DEVIATOR[j, row] * _DEVIATOR[k, column]
                    if share != 0:
                        entry += share * load(slopes, WIDTH * (WAYS * max(j, k) + min(j, k)))
            write(stiffness, 6 * row + column, span, entry)
            write(stiffness, 6 * column + row, span, entry)


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    table, slopes, points = np.zeros(WIDTH * TABLE_ROWS), np.empty(WIDTH * WAYS * WAYS), strain.shape[1]
    change, trial, total = np.empty(WIDTH * WAYS), np.empty(WIDTH * WAYS), np.empty(WIDTH * WAYS)
    keeps = len(new) > LAST_DEVIATOR
    for start in range(0, points, WIDTH):
        span, squares = (start, points), lanes(0.0)
        for j in range(WAYS):
            deviator = lanes(0.0)
            for k in range(6):
                deviator += _DEVIATOR[j, k] * read(strain, k, span)
            squares += deviator * deviator
            store(change, WIDTH * j, deviator - read(old, LAST_DEVIATOR + j, span))
            store(total, WIDTH * j, lanes(0.0))
            if keeps:
                write(new, LAST_DEVIATOR + j, span, deviator)
        volume = read(strain, 0, span) + read(strain, 1, span) + read(strain, 2, span)
        pressure, bulk, least = soil.begin(constants, old, estimate, new, span, volume, squares, table)
        for entry in range(WAYS * WAYS if wants_stiffness else 0):
            store(slopes, WIDTH * entry, lanes(0.0) if entry % (WAYS + 1) else least)
        for body in range(BODIES):
            row, own, squares = BODY_STRESS + WAYS * body, load(table, WIDTH * (OWN + body)), lanes(1e-30)
            for j in range(WAYS):
                fetch_ahead(old, row + j, start)
                part = read(old, row + j, span) + own * load(change, WIDTH * j)
                store(trial, WIDTH * j, part)
                squares += part * part
            kept = soil.share_kept(table, body, squares)
            for j in range(WAYS):
                if keeps:
                    write(new, row + j, span, kept * load(trial, WIDTH * j))
                store(total, WIDTH * j, load(total, WIDTH * j) + kept * load(trial, WIDTH * j))
            if wants_stiffness:
                lost = where(kept < 1 - 1e-9, own * kept / squares, 0.0)
                for j in range(WAYS):
                    for k in range(j + 1):
                        at = WIDTH * (WAYS * j + k)
                        slope = load(slopes, at) - lost * load(trial, WIDTH * j) * load(trial, WIDTH * k)
                        store(slopes, at, slope + own * kept if j == k else slope)
        for k in range(6):
            value = -pressure if k < 3 else lanes(0.0)
            for j in range(WAYS):
                value += _DEVIATOR[j, k] * load(total, WIDTH * j)
            write(stress, k, span, value)
        if wants_stiffness:
            _write_stiffness(slopes, bulk, span, stiffness)


LAW = Law(
    components=6, slots=BODY_STRESS + WAYS * BODIES, update=_update, estimated=soil.estimated, trial_slots=LAST_DEVIATOR
)


def from_plane(state: Floats) -> Floats:
    """The same state as one of `soil.LAW`."""
    deviators = state[LAST_DEVIATOR:].reshape(BODIES + 1, 3, -1)
    widened = np.pad(deviators, ((0, 0), (0, WAYS - 3), (0, 0))).reshape(-1, state.shape[1])
    return np.concatenate([state[:LAST_DEVIATOR], widened])
