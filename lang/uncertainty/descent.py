"""Least squares within ranges, for a model that is dear and a little noisy: a coarse scan, then Gauss-Newton steps."""

import numpy as np
from scipy import special

from .asking import WIDEST, Asking, patch_at, remeasured, together, widths_for
from .patches import Array, Patch, Point

IMPLAUSIBLE = 0.01
"""A fit is so if errors of the stated size would leave a misfit as large less often than this."""
_TURNS = 25
_OTHER_STARTS = 2
_SMALL_GAIN = 0.1
"""In χ²."""


def freedom_of(patch: Patch) -> int:
    """The readings, less the combinations of parameters that they bear on."""
    return len(patch.point.misfits) - int((np.linalg.svd(patch.slopes, compute_uv=False) > 1).sum())


def chance_of(patch: Patch) -> float:
    return float(special.chdtrc(max(freedom_of(patch), 1), patch.point.chi_square))


def _scan(size: int, count: int) -> list[Array]:
    """Evenly along a line. In more dimensions, multiples of an irrational step, from the centre."""
    if size == 1:
        return list((np.arange(count)[:, None] + 0.5) / count)
    ratio = 2.0
    for _ in range(50):
        ratio = (1 + ratio) ** (1 / (size + 1))
    places = (0.5 + np.arange(count)[:, None] * ratio ** -np.arange(1.0, size + 1)) % 1
    return list((0.05 + 0.9 * places).round(3))


def _gain(patch: Patch, step: Array) -> float:
    """What a step promises, in χ², or as a share of the usual misfit's square while that is larger."""
    return (patch.point.chi_square - patch.predicted(step).chi_square) / patch.point.scatter**2


def descend(patch: Patch, reach: float = 0.5, held: int | None = None, enough: float = 0.0) -> Asking[Patch]:
    """The slopes are updated from each step, and measured afresh only when they mislead.

    It leaves one parameter alone if that is `held`, and stops early once χ² is down to `enough`.
    """
    fresh, several = True, len(patch.point.place) > 1 + (held is not None)
    for _ in range(_TURNS):
        step = patch.best_step(reach, held)
        if (promised := _gain(patch, step)) < _SMALL_GAIN or patch.point.chi_square <= enough:
            break
        (trial,) = yield [patch.point.place + step]
        length = float(np.abs(step).max())
        if trial is None:
            reach = length / 3
            continue
        kept = (patch.point.chi_square - trial.chi_square) / patch.point.scatter**2 / promised
        if kept < 0.25 and promised < 1:
            break
        if kept > 0:
            patch, fresh = patch.moved(trial), False
        if kept < 0.25 and several and not fresh:
            patch, fresh = (yield from remeasured(patch, patch.point)), True
        elif kept <= 0:
            patch = patch.taught(trial)
        reach = length / 2 if kept < 0.25 else max(reach, 2 * length) if kept > 0.7 else reach
    return patch


def polish(patch: Patch) -> Asking[Patch]:
    """Wide central differences smooth out the model's noise, so the last short step trusts them over its case."""
    for _ in range(4):
        widths = widths_for(patch, patch.point)
        patch = yield from patch_at(patch.point, widths, central=True)
        if _gain(patch, step := patch.best_step(1)) < _SMALL_GAIN / 10:
            break
        (trial,) = yield [patch.point.place + step]
        if trial and (np.abs(step) <= widths / 2).all() and trial.chi_square < patch.point.chi_square + 2:
            return patch._replace(point=trial)
        if trial and trial.chi_square < patch.point.chi_square:
            lower = yield from descend(patch.moved(trial))
        else:
            lower = yield from descend(patch, max(float(np.abs(step).max()) / 3, 1e-9))
        if lower.point is patch.point:
            break
        patch = lower
    return patch


def _from(start: Point) -> Asking[Patch]:
    return (yield from descend((yield from patch_at(start, np.full(len(start.place), WIDEST / 2)))))


def minima(size: int, points: int) -> Asking[list[Patch]]:
    """The best first. Any point of the scan that is better than its neighbours may lead to another."""
    scan = sorted(filter(None, (yield _scan(size, points))), key=lambda point: point.chi_square)
    if not scan:
        return []
    first = yield from _from(scan[0])
    near = 1.5 * points ** (-1 / size)
    starts = [
        point
        for rank, point in enumerate(scan)
        if rank and all(np.linalg.norm(point.place - other.place) > near for other in (first.point, *scan[:rank]))
    ]
    if not starts and chance_of(first) < IMPLAUSIBLE:
        starts = scan[1:2]
    others = yield from together([_from(start) for start in starts[:_OTHER_STARTS]])
    return sorted([first, *others], key=lambda patch: patch.point.chi_square)
