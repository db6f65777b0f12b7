"""A bare bar whose every branch is a smooth curve between two asymptotes (Menegotto and Pinto).

The corner rounds with the last plastic excursion, as Filippou, Popov and Bertero have it. Hardening is kinematic.
"""

from .. import ir
from ..kernels import kernel_in_place
from ..lanes import WIDTH, anywhere, exponential, lanes, logarithm, read, where, write
from ..results import Floats
from .bare_bar import BREAKING, HARDENING, LEAST_STIFFNESS, MODULUS, YIELD, shared, unbroken
from .law import Law, stack_constants

STRETCH = 4
STRAIN, STRESS, WAY, TURN_STRAIN, TURN_STRESS, LONGEST, SHORTEST = range(7)
"""The last point, the way that it was going, where that branch began, and the extreme strains."""

HARDENING_RATIO = 0.01
SHARPEST, ROUNDING, HALF_ROUNDED = 18.0, 0.925, 0.15
"""R0, cR1 and cR2."""


def constants(steel: ir.Steel, points: int, ratio: float = HARDENING_RATIO, stretch: float = 1.0) -> Floats:
    return stack_constants(points, {**shared(steel, ratio, stretch), STRETCH: stretch})


@kernel_in_place
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    for first in range(0, strain.shape[1], WIDTH):
        p = first, strain.shape[1]
        e, es, fy = read(strain, 0, p), read(constants, MODULUS, p), read(constants, YIELD, p)
        b, stretch, breaking = read(constants, HARDENING, p), read(constants, STRETCH, p), read(constants, BREAKING, p)
        last, carried, way = read(old, STRAIN, p), read(old, STRESS, p), read(old, WAY, p)
        start, base = read(old, TURN_STRAIN, p), read(old, TURN_STRESS, p)
        longest, shortest = read(old, LONGEST, p), read(old, SHORTEST, p)
        moves = abs(e - last) > 1e-13
        turns = moves & ((e - last) * way <= 0)
        way = where(turns, where(e > last, 1.0, -1.0), way)
        start, base = where(turns, last, start), where(turns, carried, base)
        shortest, longest = where(turns, min(shortest, last), shortest), where(turns, max(longest, last), longest)

        # `span` is the strain from the turn to where the asymptotes meet.
        yielding = fy / es
        span = max(yielding - way * (base - b * es * start) / (es * (1 - b)), 1e-12)
        furthest = max(where(way > 0, longest, -shortest), yielding)
        excursion = abs(furthest - way * start - span)
        r = SHARPEST * (1 - ROUNDING * excursion / (HALF_ROUNDED * yielding * stretch + excursion))
        x, power, secant = way * (e - start) / span, lanes(0.0), lanes(1.0)
        curved = moves & ((x > 0.35) | ((r < 17) & (x > 0)))
        if anywhere(curved):
            power = where(curved, exponential(min(max(r * logarithm(max(x, 1e-300)), -600.0), 600.0)), power)
            secant = where(curved, exponential(logarithm(1 + power) * (-1 / r)), secant)
        value = where(moves, base + es * (e - start) * (b + (1 - b) * secant), carried)
        slope, share = es * (b + (1 - b) * secant / (1 + power)), unbroken(max(longest, e), breaking)
        write(new, STRAIN, p, where(moves, e, last))
        write(new, STRESS, p, value)
        write(new, WAY, p, way)
        write(new, TURN_STRAIN, p, start)
        write(new, TURN_STRESS, p, base)
        write(new, LONGEST, p, longest)
        write(new, SHORTEST, p, shortest)
        write(stress, 0, p, share * value)
        write(stiffness, 0, p, max(share * slope, LEAST_STIFFNESS * es))


LAW = Law(components=1, slots=7, update=_update)
