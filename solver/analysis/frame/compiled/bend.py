"""The measure of `analysis/bend.py`, over a frame's flat stresses, where a kernel can take it."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from ....kernels import kernel_in_place
from ....results import Floats, Ints
from ...bend import LEAST_STRESS, Bend
from ..parts import FrameParts
from .response import COMMITTED, STRESS


class Bending(NamedTuple):
    """Each block has the places between its two `bounds`, and the `largest` of its weighted squares so far."""

    bounds: Ints
    weights: Floats
    values: Floats
    rates: Floats
    largest: Floats
    trial_largest: Floats


@kernel_in_place
def bend_of(bending: Bending, size: float) -> float:
    bounds, weights, values, rates, largest, trial_largest = bending
    found = 0.0
    for block in range(len(bounds)):
        square = departure = 0.0
        for place in range(bounds[block, 0], bounds[block, 1]):
            at = np.uint64(place)
            square += weights[at] * values[STRESS, at] ** 2
            departure += weights[at] * (values[STRESS, at] - values[COMMITTED, at] - size * rates[at]) ** 2
        trial_largest[block] = max(largest[block], square)
        found = max(found, departure / trial_largest[block])
    return sqrt(found)


@kernel_in_place
def accept(bending: Bending, size: float) -> None:
    """It follows `bend_of`."""
    for block in range(len(bending.largest)):
        bending.largest[block] = bending.trial_largest[block]
    for at in range(len(bending.rates)):
        bending.rates[at] = (bending.values[STRESS, at] - bending.values[COMMITTED, at]) / size


class FrameBend(Bend):
    def __init__(self, parts: FrameParts) -> None:
        flat, blocks = parts.flat, parts.bending
        weights, rates = np.zeros((2, flat.values.shape[1]))
        weights[flat.rows.places] = flat.rows.weights
        bounds = np.array([(flat.first[block], flat.first[block] + block.stress.size) for block in blocks])
        largest = LEAST_STRESS**2 * np.array([block.weights.sum() for block in blocks])
        self.bending, self._has_rates = Bending(bounds, weights, flat.values, rates, largest, largest.copy()), False

    def restart(self) -> None:
        self._has_rates = False

    def of_trial(self, size: float) -> float:
        return bend_of(self.bending, size) * self._has_rates

    def accept(self, size: float) -> None:
        accept(self.bending, size)
        self._has_rates = True
