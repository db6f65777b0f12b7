"""Seeded shares between 0 and 1, a column for each input.

Each column's bits are a hash of the seed and its name. So they hang on no library's generator, on no other column and
on no order of declaration.
"""

import hashlib
from collections.abc import Iterable, Mapping

import numpy as np
from scipy import special

from ..values.core import Fault
from .quantiles import Array

Pairs = Mapping[tuple[str, str], float]

_EDGE = 1e-15


def _random(seed: int, name: str, purpose: str, count: int) -> Array:
    stream = hashlib.shake_256(f"{seed}\n{purpose}\n{name}".encode()).digest(8 * count)
    return ((np.frombuffer(stream, "<u8") >> np.uint64(12)).astype(np.float64) + 0.5) / 2.0**52


def _ranks(values: Array) -> Array:
    return np.argsort(np.argsort(values, kind="stable"), kind="stable").astype(np.float64)


def _power(matrix: Array, exponent: float) -> Array:
    """The symmetric root, unlike Cholesky's, treats all the columns alike and allows a correlation of one."""
    sizes, axes = np.linalg.eigh(matrix)
    return np.asarray(axes * np.where(sizes > 1e-12, sizes, 0) ** exponent @ axes.T)


def _correlated(shares: Mapping[str, Array], pairs: Pairs, latin: bool) -> dict[str, Array]:
    """By a Gaussian copula. A hypercube keeps its values, and only pairs them anew, as Iman and Conover do."""
    names = sorted({name for pair in pairs for name in pair})
    wanted = np.eye(len(names))
    for pair, coefficient in pairs.items():
        first, second = map(names.index, pair)
        wanted[first, second] = wanted[second, first] = coefficient
    if np.linalg.eigvalsh(wanted)[0] < -1e-9:
        fix = "a pair that is left out has none: give it too, or weaken the others"
        raise Fault("these correlations cannot all hold at once", fix, content=True, argument="correlation")
    scores = special.ndtri(np.array([shares[name] for name in names]))
    if latin and scores.shape[1] > 3 * len(names):
        scores = _power(np.cov(scores), -0.5) @ scores
    mixed = zip(names, _power(wanted, 0.5) @ scores, strict=True)
    if latin:
        return {name: np.sort(shares[name])[_ranks(row).astype(int)] for name, row in mixed}
    return {name: special.ndtr(row) for name, row in mixed}


def draw(names: Iterable[str], count: int, seed: int, latin: bool, pairs: Pairs) -> dict[str, Array]:
    shares = {name: _random(seed, name, "value", count) for name in names}
    if latin:
        shares = {name: (_ranks(_random(seed, name, "order", count)) + each) / count for name, each in shares.items()}
    if pairs:
        shares |= _correlated(shares, pairs, latin)
    return {name: np.clip(each, _EDGE, 1 - _EDGE) for name, each in shares.items()}
