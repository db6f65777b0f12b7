"""Which inputs matter to a result, from the samples that there are.

The result is fitted by a sum of one curve for each input. The variance of an input's curve, less what noise would give
it, is its first-order share. Beside that stands the regression of the ranks, which is steadier but sees only trends.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy import optimize, stats

from .quantiles import Array

_FALSE_ALARMS = 0.05
"""The chance that any input without influence stands out."""
_DEGREES = 2, 3, 1, 4, 5, 6, 7, 8
"""Of the polynomials in an input's rank, in the order in which they join the input itself as cases allow."""
_TURNING = 0.15
"""The share of a curve's variance that no rising or falling curve can follow, above which it is said to turn."""
_EXACT = 1e-12


class Effect(NamedTuple):
    name: str
    finding: str
    share: float = 0.0
    share_error: float = 0.0
    rank_effect: float = math.nan
    rank_error: float = math.nan


class Influence(NamedTuple):
    ranking: list[Effect]
    explained: float
    rank_r_squared: float


def _standard(values: Array) -> Array:
    scaled = values / np.abs(values).max()
    return np.asarray((scaled - scaled.mean()) / scaled.std())


def _ranked(values: Array) -> Array:
    return _standard(stats.rankdata(values))


def _orthonormal(columns: Array) -> Array:
    axes, sizes, _ = np.linalg.svd(columns - columns.mean(axis=0), full_matrices=False)
    return np.asarray(axes[:, sizes > 1e-8 * sizes[0]] * math.sqrt(len(columns)))


def _basis(values: Array, ordered: bool, terms: int) -> Array:
    levels, counts = np.unique(values, return_counts=True)
    if not ordered or len(levels) <= terms + 1:
        commonest = levels[np.argsort(-counts, kind="stable")[: max(terms, len(values) // 20)]]
        return _orthonormal((values[:, None] == commonest).astype(float))
    polynomials = legvander((2 * stats.rankdata(values) - 1) / len(values) - 1, max(_DEGREES))
    return _orthonormal(np.column_stack([_standard(values), polynomials[:, _DEGREES[: terms - 1]]]))


class _Regression:
    """Of a standardised result on centred blocks of columns, one for each input."""

    def __init__(self, blocks: Mapping[str, Array], result: Array) -> None:
        self._blocks, self.result, count = blocks, result, len(result)
        design = np.hstack(list(blocks.values()))
        ends = np.cumsum([block.shape[1] for block in blocks.values()])
        self._rows = {name: slice(end - blocks[name].shape[1], end) for name, end in zip(blocks, ends, strict=True)}
        self._solver = np.linalg.pinv(design, rcond=1e-8)
        self._coefficients = self._solver @ result
        self.residuals = result - design @ self._coefficients
        leverage = np.einsum("ij,ji->i", design, self._solver) + 1 / count
        self._left_out = self.residuals / np.maximum(1 - leverage, 1e-3)
        self._freedom = max(count - round(float(leverage.sum())), 1)
        self.noise = max(float(self.residuals @ self.residuals) / self._freedom, _EXACT)

    @property
    def explained(self) -> float:
        """R², adjusted for the number of terms."""
        return max(1 - self.noise * (len(self.result) - 1) / len(self.result), 0.0)

    def coefficients(self, name: str) -> Array:
        return np.asarray(self._coefficients[self._rows[name]])

    def curve(self, name: str) -> Array:
        return self._blocks[name] @ self.coefficients(name)

    def covariances(self, name: str) -> tuple[Array, Array]:
        """Of an input's coefficients: if the scatter is even, and as each case's own residual suggests."""
        rows = self._solver[self._rows[name]]
        even = rows @ rows.T
        return self.noise * even, (rows * self._left_out**2) @ rows.T + _EXACT * even

    def chance(self, name: str) -> float:
        """That noise alone would give an effect as large, by the more cautious covariance."""
        own = self.coefficients(name)
        ratio = min(own @ np.linalg.pinv(covariance) @ own for covariance in self.covariances(name)) / len(own)
        return float(stats.f.sf(ratio, len(own), self._freedom))

    def share(self, name: str) -> tuple[float, float]:
        """With its standard error, from how much each case sways it."""
        curve, count = self.curve(name), len(self.result)
        from_noise = float(np.trace(self.covariances(name)[0]))
        share = min(max(float(np.mean(curve**2)) - from_noise, 0.0), 1.0)
        sway = curve**2 + 2 * curve * self._left_out - share * self.result**2
        return round(share, 9), round(math.sqrt(float(sway.var()) / count), 9)


def _trend(values: Array, curve: Array, noise: float, terms: int) -> str:
    along = curve[np.argsort(values, kind="stable")]
    misses = {
        name: float(np.sum((along - optimize.isotonic_regression(along, increasing=name == "rises").x) ** 2))
        for name in ("rises", "falls")
    }
    nearest = min(misses, key=misses.__getitem__)
    if misses[nearest] <= _TURNING * float(along @ along):
        return nearest
    return "turns" if misses[nearest] > noise * stats.chi2.isf(_FALSE_ALARMS, terms) else "matters"


def influence(
    inputs: Mapping[str, Sequence[float] | Sequence[str]], results: Sequence[float], kept: list[int]
) -> Influence:
    """Of the cases that are `kept`, among which the result must vary. An input given as text is a category."""
    result = _standard(np.array(results)[kept])
    ordered = {name for name, column in inputs.items() if not isinstance(column[0], str)}
    columns = {
        name: np.array(column if name in ordered else np.unique(column, return_inverse=True)[1], dtype=float)[kept]
        for name, column in sorted(inputs.items())
    }
    constant = [Effect(name, "constant") for name, column in columns.items() if not np.ptp(column)]
    columns = {name: column for name, column in columns.items() if np.ptp(column)}
    if not columns:
        return Influence(constant, 0.0, 0.0)
    terms = max(min(len(_DEGREES) + 1, math.isqrt(len(kept)) // 2, len(kept) // (4 * len(columns))), 2)
    bases = {name: _basis(column, name in ordered, terms) for name, column in columns.items()}
    curves = _Regression(bases, result)
    lines = {name: _ranked(columns[name])[:, None] if name in ordered else bases[name] for name in columns}
    ranks = _Regression(lines, _ranked(result))
    # Each input is tested three times.
    level = _FALSE_ALARMS / len(columns) / 3
    # The curve that noise gives an idle input is left out, or the residuals would follow that input.
    acting = {name: basis for name, basis in bases.items() if curves.chance(name) < level}
    sizes = np.abs(_Regression(acting, result).residuals if acting else result)
    scatter = _Regression(bases, _ranked(sizes)) if curves.explained < 0.95 and np.ptp(sizes) > _EXACT else None

    def effect(name: str) -> Effect:
        finding = "scatters" if scatter and scatter.chance(name) < level else "noise"
        if name not in ordered:
            return Effect(name, "matters" if name in acting else finding, *curves.share(name))
        slope, trends = float(ranks.coefficients(name)[0]), ranks.chance(name) < level
        if trends or name in acting:
            finding = _trend(columns[name], curves.curve(name), curves.noise, terms)
        if trends and finding != "turns":
            finding = "rises" if slope > 0 else "falls"
        error = math.sqrt(max(covariance[0, 0] for covariance in ranks.covariances(name)))
        return Effect(name, finding, *curves.share(name), slope, error)

    ranking = sorted(map(effect, columns), key=lambda each: (each.finding == "noise", -each.share))
    return Influence(ranking + constant, curves.explained, ranks.explained)
