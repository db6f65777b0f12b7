"""A lognormal distribution fitted by maximum likelihood to values that are known only to lie within brackets.

With z = slope * ln(value) - offset, the log-likelihood is concave in slope and offset. So the curves that the data do
not reject form a convex region, and the extremes of any quantity along its edge are its profile-likelihood bounds.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import exp, hypot, inf, log, pi
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy import optimize, special

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from rcm.solver.results import Floats

Bracket = tuple[float, float, float]
"""Above the first, which may be 0; at most the second, which may be infinite; and how many values lie there."""
_THINNEST = 1e-5
"""In the logarithm. A value that is known exactly gets a bracket this wide."""
_UNBOUNDED = 1e4
"""A bound that is this many times the estimate, or this small a part of it, is none."""


class Fit(NamedTuple):
    """`centres` and `spreads` are the mean and deviation of the logarithm, along the edge of the region.

    Without a `median`, the region is open to one side.
    """

    median: float | None
    dispersion: float
    centres: Floats
    spreads: Floats

    @property
    def median_bounds(self) -> tuple[float | None, float | None]:
        middle = log(self.median) if self.median else float(self.centres[np.isfinite(self.centres)][0])
        ends = float(self.centres.min()), float(self.centres.max())
        low, high = (exp(end) if abs(end - middle) < log(_UNBOUNDED) else None for end in ends)
        return low, high

    @property
    def dispersion_bounds(self) -> tuple[float, float | None]:
        high = float(self.spreads.max())
        return float(self.spreads.min()), high if high < _UNBOUNDED * self.dispersion else None

    def widened(self, dispersion: float) -> Fit:
        """By an independent cause of scatter."""
        return self._replace(dispersion=hypot(self.dispersion, dispersion), spreads=np.hypot(self.spreads, dispersion))

    def probability(self, value: float) -> tuple[float | None, float, float]:
        """The estimate, and its lower and upper bound."""
        if value <= 0:
            return 0.0, 0.0, 0.0
        edge = special.ndtr((log(value) - self.centres) / self.spreads)
        best = float(special.ndtr(log(value / self.median) / self.dispersion)) if self.median else None
        return best, float(edge.min()), float(edge.max())


class _Likelihood:
    def __init__(self, brackets: Sequence[Bracket]) -> None:
        lows, highs, self.counts = np.array(brackets).T
        self.highs = np.log(highs)
        self.lows = np.minimum(np.log(lows), self.highs - _THINNEST)
        ends = np.concatenate([self.lows, self.highs])
        self.ends = ends[np.isfinite(ends)]

    def __call__(self, centre: Floats | float, spread: Floats | float) -> Floats:
        low, high = (
            (ends - np.asarray(centre)[..., None]) / np.asarray(spread)[..., None] for ends in (self.lows, self.highs)
        )
        # In the upper tail both probabilities round to 1, so the bracket is mirrored.
        low, high = np.where(low > 0, -high, low), np.where(low > 0, -low, high)
        upper = special.log_ndtr(high)
        total = (upper + np.log1p(-np.exp(special.log_ndtr(low) - upper))) @ self.counts
        return np.where(np.isnan(total) | (np.asarray(spread) <= 0), -inf, total)


def _allowed_fall(confidence: float, count: float | None) -> float:
    """Of the log-likelihood. With a `count`, it is that which makes a normal sample's mean have Student's interval."""
    if count is None:
        return float(special.ndtri((1 + confidence) / 2)) ** 2 / 2
    return count / 2 * log(1 + float(special.stdtrit(count - 1, (1 + confidence) / 2)) ** 2 / (count - 1))


def _reach(is_inside: Callable[[Floats], NDArray[np.bool_]], rays: int) -> Floats:
    """How far each ray goes within the region, by halving the logarithm."""
    near, far = np.full(rays, 1e-8), np.full(rays, 1e8)
    for _ in range(30):
        middle = np.sqrt(near * far)
        inside = is_inside(middle)
        near, far = np.where(inside, middle, near), np.where(inside, far, middle)
    return near


def _with_dispersion(likelihood: _Likelihood, dispersion: float, confidence: float) -> Fit:
    never, always = np.isinf(likelihood.highs).all(), np.isinf(likelihood.lows).all()
    span = likelihood.ends.min() - 10 * dispersion, likelihood.ends.max() + 10 * dispersion
    best = optimize.minimize_scalar(lambda at: -likelihood(at, dispersion), bounds=span, options={"xatol": 1e-9})
    centre, ways = span[1] if never else span[0] if always else float(best.x), np.array([-1.0, 1.0])
    least = likelihood(centre, dispersion) - _allowed_fall(confidence, None)
    centres = centre + ways * _reach(lambda length: likelihood(centre + ways * length, dispersion) >= least, 2)
    centres = np.where([always, never], ways * inf, centres)
    return Fit(None if never or always else exp(centre), dispersion, centres, np.full(2, dispersion))


def _free(likelihood: _Likelihood, confidence: float) -> Fit | None:
    start = np.array([likelihood.ends.mean(), log(likelihood.ends.std())])
    simplex = start + np.array([[0, 0], [likelihood.ends.std() / 2, 0], [0, 0.5]])
    options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-6, "maxiter": 2000}
    best = optimize.minimize(lambda at: -likelihood(at[0], np.exp(at[1])), start, method="Nelder-Mead", options=options)
    centre, spread = float(best.x[0]), float(np.exp(best.x[1]))
    if not best.success or abs(centre - start[0]) > log(_UNBOUNDED):
        return None
    least = -best.fun - _allowed_fall(confidence, float(likelihood.counts.sum()))

    def curves(points: Floats) -> tuple[Floats, Floats]:
        """From changes of offset and slope."""
        return centre + spread * points[0] / (1 + points[1]), spread / (1 + points[1])

    def edge(shape: Floats, rays: int) -> Floats:
        angles = np.linspace(0, 2 * pi, rays, endpoint=False)
        ways = shape @ np.array([np.cos(angles), np.sin(angles)])
        return np.asarray(ways * _reach(lambda length: likelihood(*curves(ways * length)) >= least, rays))

    # The region may be long and thin, so its rough shape is found first, and the rays are spread to suit it.
    shape = np.eye(2)
    for _ in range(2):
        shape = np.asarray(np.linalg.cholesky(np.cov(edge(shape, 32))), dtype=np.float64)
    return Fit(exp(centre), spread, *curves(edge(shape, 360)))


@lru_cache(maxsize=64)
def fit(brackets: tuple[Bracket, ...], confidence: float, dispersion: float | None) -> Fit | None:
    """With no `dispersion`, the brackets must be such that the likelihood has a peak. None if it is out of reach."""
    with np.errstate(all="ignore"):
        likelihood = _Likelihood(brackets)
        return _with_dispersion(likelihood, dispersion, confidence) if dispersion else _free(likelihood, confidence)
