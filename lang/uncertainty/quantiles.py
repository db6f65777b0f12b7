"""From a distribution as an engineer gives it to the value below which a given share of it lies."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats

from ..kinds.distributions import deviation_of
from ..values.core import Fault
from ..values.items import Item

Array = NDArray[np.float64]

_LEAST_KEPT = 1e-9
"""The share of a distribution that its bounds must leave."""
_NO_SCATTER = 1e-7
"""A coefficient of variation that counts as none."""


def _lognormal(item: Item) -> Any:
    if (dispersion := item.optional("dispersion")) is None:
        variation = item.number("variation") if "variation" in item.fields else deviation_of(item) / item.number("mean")
        dispersion = math.sqrt(math.log1p(variation**2))
    median = item.optional("median") or item.number("mean") * math.exp(-(dispersion**2) / 2)
    return stats.lognorm(dispersion, scale=median) if dispersion > _NO_SCATTER else median


def _weibull(mean: float, variation: float) -> Any:
    def excess(inverse: float) -> float:
        return float(special.gammaln(1 + 2 * inverse) - 2 * special.gammaln(1 + inverse) - math.log1p(variation**2))

    inverse_shape = optimize.brentq(excess, 0, 10, xtol=1e-15)
    return stats.weibull_min(1 / inverse_shape, scale=mean / math.gamma(1 + inverse_shape))


def _law(item: Item) -> Any:
    """One of scipy's distributions, or a number if there is no scatter."""
    start = item.optional("from") or 0.0
    width = (item.optional("to") or 0.0) - start
    if item.kind == "uniform":
        return stats.uniform(start, width)
    if item.kind == "triangular":
        return stats.triang((item.number("mode") - start) / width, start, width)
    if item.kind == "lognormal":
        return _lognormal(item)
    mean, deviation = item.number("mean"), deviation_of(item)
    if deviation <= _NO_SCATTER * abs(mean):
        return mean
    if item.kind == "weibull":
        return _weibull(mean, deviation / mean)
    if item.kind == "gamma":
        return stats.gamma((mean / deviation) ** 2, scale=deviation * (deviation / mean))
    if item.kind == "gumbel":
        scale = deviation * math.sqrt(6) / math.pi
        return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    if item.kind == "beta":
        share = (mean - start) / width
        total = share * (1 - share) / (deviation / width) ** 2 - 1
        return stats.beta(share * total, (1 - share) * total, start, width)
    return stats.norm(mean, deviation)


def quantiles(item: Item, shares: Array) -> list[float]:
    """To twelve figures, so that the last bits of one machine's functions do not make another model of it."""
    low, high = item.optional("at_least"), item.optional("at_most")
    low, high = -math.inf if low is None else low, math.inf if high is None else high
    with np.errstate(all="ignore"):
        law = _law(item)
        if isinstance(law, float):
            kept, values = float(low <= law <= high), np.full(len(shares), law)
        else:
            below, above = law.cdf([low, high])
            kept = above - below
            values = law.ppf(below + shares * kept)
    if kept < _LEAST_KEPT:
        raise Fault(f"the bounds of {item.title} leave next to nothing of it", "check their units", content=True)
    if not np.isfinite(values).all():
        raise Fault(f"{item.title} has no finite value so far out", content=True)
    return [min(max(float(f"{value:.12g}"), low), high) for value in values.tolist()]


def quantile(item: Item, share: float) -> float:
    return quantiles(item, np.array([share]))[0]


def choices(item: Item, shares: Array) -> list[int]:
    """Of a discrete distribution: the positions of the values."""
    weights = np.array(item.numbers("weights") or [1.0] * len(item.entries("values")))
    edges = np.cumsum(weights / weights.max())
    return [int(position) for position in np.searchsorted(edges, shares * edges[-1])]
