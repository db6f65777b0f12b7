"""The springs of a footing: bars that pull out of it, and concrete that bears on it. Their strains are movements.

The concrete shortens over the length of bar whose stretch at yield equals the pull-out. So a footing turns about the
neutral axis of the section above it, as Ishibashi, Kobayashi and Umihara assume in eq. 12.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import anchorage, ir
from ..materials import peak_oriented, spring
from ..results import Floats

BEARING = 2.0
"""The footing around it confines the concrete that is borne on, which so has this many times its strength."""
_OF_YIELD = np.array([0.15, 0.35, 0.6, 0.8, 1.0])
_OF_HARDENING = np.array([0.08, 0.25, 0.6, 1.0])


class Anchored(NamedTuple):
    area: float
    diameter: float
    steel: ir.Steel
    spacing: float


def _curve(footing: ir.Footing, bars: Anchored) -> tuple[Floats, Floats]:
    """Slips and stresses. It ends level."""
    bar = anchorage.Anchorage(bars.diameter, bars.steel, footing.concrete.strength, footing.weakened)
    fy, fu = bars.steel.yield_strength, bars.steel.tensile_strength
    stresses = np.append(fy * _OF_YIELD, fy + (fu - fy) * _OF_HARDENING if fu > 1.001 * fy else [])
    slips = np.array([anchorage.slip(bar, stress, bars.spacing) for stress in stresses.tolist()])
    return np.append(slips, 2 * slips[-1]), np.append(stresses, stresses[-1])


def stretching_length(footing: ir.Footing, layers: Sequence[Anchored]) -> float:
    """The length of bar whose stretch at yield equals the pull-out, as a mean by area."""
    lengths = [_curve(footing, it)[0][len(_OF_YIELD) - 1] * it.steel.modulus / it.steel.yield_strength for it in layers]
    return float(np.average(lengths, weights=[it.area for it in layers]))


def breaking_slip(footing: ir.Footing, bars: Anchored) -> float:
    """That at which they reach their tensile strength. Steel that does not harden has none."""
    slips = _curve(footing, bars)[0][len(_OF_YIELD) : -1]
    return float(slips[-1]) if len(slips) else np.inf


def of_bars(footing: ir.Footing, bars: Anchored, points: int, length: float = 1.0) -> Floats:
    """The constants of `peak_oriented`, whose strain is the slip over `length`."""
    slips, stresses = _curve(footing, bars)
    return peak_oriented.constants(slips / length, stresses, slips[len(_OF_YIELD) - 1] / length, points)


def of_concrete(footing: ir.Footing, points: int, length: float = 1.0) -> Floats:
    """The constants of `spring`, for concrete that shortens over `length` times the unit of its strain."""
    concrete = footing.concrete
    return spring.constants(np.zeros(points), np.full(points, concrete.modulus / length), BEARING * concrete.strength)
