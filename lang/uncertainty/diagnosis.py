"""Whether the readings settle each parameter of a fit."""

from typing import NamedTuple

import numpy as np

from .fitting import Fit

_BLENDED = 3.0
"""How many times wider an interval is than it would be with the other parameters known, if they stand in for it."""
_WIDE, _OPEN = 1 / 3, 0.8
"""Shares of a range."""
_PART = 0.2
"""How much a parameter must change the readings, beside another, to have a part in what that does."""
_AT_END = 1e-6


class Diagnosis(NamedTuple):
    """`partners` are the parameters that can stand in for this one. `cut` is whether its range ends each side."""

    state: str
    partners: set[int]
    cut: tuple[bool, bool]


def _partners(fit: Fit, index: int) -> set[int]:
    low, high = (end.place for end in fit.ends[index])
    worth = np.abs(high - low) * fit.best.sensitivities
    if worth[index] <= _BLENDED * 2 * fit.leeway and (abs(high - low)[index] < _OPEN or worth[index] <= 3 * fit.leeway):
        return set()
    group = np.flatnonzero(worth >= _PART * worth[index])
    stopped = all((np.minimum(end[group], 1 - end[group]) < _AT_END).any() for end in (low, high))
    return set(group.tolist()) - {index} if stopped or high[index] - low[index] > _WIDE else set()


def diagnose(fit: Fit) -> list[Diagnosis]:
    places = fit.best.point.place
    own = [_partners(fit, index) for index in range(len(places))]
    gaps = [np.abs(rival - places) * fit.best.sensitivities for rival in fit.rivals]
    found = []
    for index, place in enumerate(places):
        partners = own[index] | {other for other, theirs in enumerate(own) if index in theirs}
        low, high = (float(end.place[index]) for end in fit.ends[index])
        states = {
            "inseparable": bool(partners),
            "ambiguous": any(gap[index] > max(2 * fit.leeway, _PART * gap.max()) for gap in gaps),
            "undetermined": high - low >= _OPEN,
            "on its bound": min(place, 1 - place) < _AT_END,
        }
        state = next((name for name, holds in states.items() if holds), "determined")
        found.append(Diagnosis(state, partners, (low < _AT_END, high > 1 - _AT_END)))
    return found
