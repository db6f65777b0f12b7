"""A model near one case, taken as linear: where it fits best, and how far a value can go while it still fits."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, optimize

Array = NDArray[np.float64]

_FAINT = 1e-3
"""What it costs, in χ², to cross a whole range for nothing. It holds still whatever has no bearing on a step."""


class Point(NamedTuple):
    """One case. Each parameter's `place` runs from 0 to 1, and `misfits` are in standard errors.

    `targets` are all that gets an interval: the place, and then the forecasts, which may be NaN.
    """

    place: Array
    misfits: Array
    targets: Array

    @property
    def chi_square(self) -> float:
        return float(self.misfits @ self.misfits)

    @property
    def scatter(self) -> float:
        """The size of a usual misfit, but no less than the stated error."""
        return math.sqrt(max(self.chi_square / len(self.misfits), 1.0))


class Patch(NamedTuple):
    """`slopes` are of the misfits and `trends` of the targets, and `central` if just as central differences gave them.

    A `steady` patch holds wherever the readings fit. `noise` is how far the model's roughness moves a misfit.
    """

    point: Point
    slopes: Array
    trends: Array
    central: bool = False
    steady: bool = False
    noise: float = 0.0

    @property
    def sensitivities(self) -> Array:
        """For each parameter alone, the standard errors that its whole range is worth."""
        return np.asarray(np.linalg.norm(self.slopes, axis=0))

    def predicted(self, step: Array) -> Point:
        place, misfits, targets = self.point
        return Point(np.clip(place + step, 0, 1), misfits + self.slopes @ step, targets + self.trends @ step)

    def taught(self, other: Point) -> Patch:
        """Broyden's update, damped where the change is so small that it may be the model's own noise."""
        step = other.place - self.point.place
        if not step.any():
            return self
        expected = self.predicted(step)
        changes = (each.misfits - self.point.misfits for each in (other, expected))
        signal = max(*(float(change @ change) for change in changes), float(step @ step) / 0.05**2)
        doubt = 0.25 * min(self.point.scatter, other.scatter) ** 2 + 20 * len(other.misfits) * self.noise**2
        along = step / (step @ step) * signal / (signal + doubt)
        slopes = self.slopes + np.outer(other.misfits - expected.misfits, along)
        trends = self.trends + np.outer(np.nan_to_num(other.targets - expected.targets), along)
        return self._replace(slopes=slopes, trends=trends, central=False)

    def moved(self, other: Point) -> Patch:
        return self.taught(other)._replace(point=other)

    def best_step(self, reach: float, held: int | None = None) -> Array:
        """Crossing a whole range must gain something, lest noise send the fit along what the readings leave open."""
        reaches = np.where(np.arange(len(self.point.place)) == held, 1e-13, reach)
        return _Steps(self, reaches, 0.25 * self.point.scatter**2).pulled(0 * reaches)

    def furthest_step(self, pull: Array, most: float, reach: float) -> Array:
        """The step that goes furthest along `pull` with χ² at `most`. If there is none, the one that fits best."""
        steps = _Steps(self, reach, _FAINT)
        least = steps.pulled(0 * pull)
        room = most - self.predicted(least).chi_square
        if room <= 0 or not pull.any():
            return least
        pull = pull / np.abs(pull).max()
        pull = pull * math.sqrt(room) / float(np.linalg.norm(steps.whitened(pull)))

        def excess(power: float) -> float:
            return self.predicted(steps.pulled(pull * math.exp(power))).chi_square - most

        power = 0.0
        if abs(excess(power)) > 1e-3 * room:
            power = (
                20.0 if excess(20) <= 0 else -20.0 if excess(-20) >= 0 else optimize.brentq(excess, -20, 20, xtol=1e-3)
            )
        return steps.pulled(pull * math.exp(power))


class _Steps:
    """Those that minimise χ² + `cost` |step|² - 2 pull·step, within the ranges and the `reach`."""

    def __init__(self, patch: Patch, reach: Array | float, cost: float) -> None:
        place, misfits, _ = patch.point
        axes, self._factor = np.linalg.qr(np.vstack([patch.slopes, math.sqrt(cost) * np.eye(len(place))]))
        self._wanted = -axes[: len(misfits)].T @ misfits
        self._low, self._high = np.maximum(-place, -reach), np.minimum(1 - place, reach)

    def whitened(self, pull: Array) -> Array:
        return np.asarray(linalg.solve_triangular(self._factor, pull, trans="T", check_finite=False))

    def pulled(self, pull: Array) -> Array:
        wanted = self._wanted + self.whitened(pull)
        step = linalg.solve_triangular(self._factor, wanted, check_finite=False)
        if len(step) > 1 and ((step < self._low) | (step > self._high)).any():
            step = optimize.lsq_linear(self._factor, wanted, (self._low, self._high), "bvls", tol=1e-14).x
        return np.asarray(np.clip(step, self._low, self._high))
