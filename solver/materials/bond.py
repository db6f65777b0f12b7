"""Bond stress against the slip of a deformed bar (fib Model Code 2010, 6.1.1).

Of the code's two pull-out curves this is the weaker. Bars here lie under thin cover, beside cracks.
"""

import numpy as np

from ..kernels import kernel
from ..results import Floats
from .law import Law, stack_constants

STRENGTH, REMAINING = range(2)
PLASTIC, FURTHEST = 0, 1
"""The furthest slip has a slot for each way."""

PEAK_SLIP, EXPONENT = 1.8e-3, 0.4
LINEAR = 2e-5
"""The curve starts infinitely steep. Up to this slip (m) it is replaced by its chord, which unloading follows too."""
FRICTION = 0.25
"""Short of the ribs' furthest bearing, the bar slides on this share of the stress that it reached."""
LEAST_STIFFNESS = 1e-3


def constants(concrete_strength: Floats) -> Floats:
    strength = 1.25 * 1e6 * (concrete_strength / 1e6) ** 0.5
    return stack_constants(len(strength), {STRENGTH: strength, REMAINING: 1.0})


def after_yield(stretch: Floats) -> Floats:
    """The share left, as a bar's strain goes from yield (0) to ultimate (1), for fu / fy = 1.4."""
    return np.asarray(1 - 0.85 * (1 - np.exp(-5 * np.clip(stretch, 0, 1) ** 0.36)))


@kernel
def _curve(slip: float) -> tuple[float, float]:
    """Over the strength, with its slope."""
    if slip >= PEAK_SLIP:
        return 1.0, 0.0
    share = (max(slip, LINEAR) / PEAK_SLIP) ** EXPONENT
    return (share, EXPONENT * share / slip) if slip > LINEAR else (share * slip / LINEAR, share / LINEAR)


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    _, elastic = _curve(0.0)
    for p in range(strain.shape[1]):
        trial = elastic * (strain[0, p] - old[PLASTIC, p])
        side, sign = (0, 1.0) if trial >= 0 else (1, -1.0)
        slip, furthest = sign * strain[0, p], old[FURTHEST + side, p]
        if slip >= furthest:
            bound, slope = _curve(slip)
        else:
            bound, _ = _curve(furthest)
            slope = min(elastic, 2 * bound / (furthest + 1e-30))
            bound -= slope * (furthest - slip)
        friction = FRICTION * _curve(max(old[FURTHEST, p], old[FURTHEST + 1, p]))[0]
        if bound < friction:
            bound, slope = friction, 0.0
        if abs(trial) <= bound * (1 + 1e-12):
            bound, slope = abs(trial), elastic
        new[PLASTIC, p] = strain[0, p] - sign * bound / elastic
        new[FURTHEST, p] = max(old[FURTHEST, p], strain[0, p])
        new[FURTHEST + 1, p] = max(old[FURTHEST + 1, p], -strain[0, p])
        scale = constants[STRENGTH, p] * constants[REMAINING, p]
        stress[0, p], stiffness[0, 0, p] = sign * scale * bound, scale * max(slope, LEAST_STIFFNESS * elastic)


LAW = Law(components=1, slots=3, update=_update, reads_estimate=False)
