"""What the laws of a bare bar in a frame share: how it breaks, and how its yielding is fitted to a hinge.

A fibre's `stretch` is the length of bar that yields with it, over the length that the fibre stands for. Its strain
past yield is that many times the bar's.
"""

from .. import ir
from ..kernels import kernel_part
from ..results import Floats
from .steel import BREAKING_RANGE

MODULUS, YIELD, HARDENING, BREAKING = range(4)
"""The first constants of each such law. `HARDENING` is the slope after yield, over the modulus."""
LEAST_STIFFNESS = 1e-4


def stretched(strain: float, steel: ir.Steel, stretch: float) -> float:
    yielding = steel.yield_strength / steel.modulus
    return yielding + stretch * (strain - yielding)


def softened(ratio: float, stretch: float) -> float:
    """A slope over the modulus, once the plastic part of its strain has been stretched."""
    return ratio / (ratio + stretch * (1 - ratio))


def shared(steel: ir.Steel, hardening_ratio: float, stretch: float) -> dict[int, float | Floats]:
    return {
        MODULUS: steel.modulus,
        YIELD: steel.yield_strength,
        HARDENING: softened(hardening_ratio, stretch),
        BREAKING: stretched(steel.ultimate_strain, steel, stretch),
    }


@kernel_part
def unbroken(longest: float, breaking: float) -> float:
    return min(max(1 - (longest / breaking - 1) / BREAKING_RANGE, 0.0), 1.0)
