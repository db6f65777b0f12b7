"""Concrete as a fibre or a spring: Kent and Park's curve, with softening on fracture energies (Kim 3.6.1).

The parabola peaks at 2 fc / E, so that it starts at the concrete's own modulus.
"""

import numpy as np

from .. import ir
from ..kernels import kernel_in_place
from ..lanes import WIDTH, read, where, write
from ..results import Floats
from .law import Law, stack_constants

MODULUS, STRENGTH, CRUSHING, TENSILE, CRACKING, TAIL, CLOSING, FLEXIBILITY, PER_PEAK = range(9)
"""`CRUSHING` and `CRACKING` are the falling slopes, and `TAIL` that of tension's second line. `CLOSING` is the
compression at which a crack has shut: with none, tension unloads along its secant. The last two spare divisions:
they are one over the modulus, and one over the strain at the peak."""
SHORTEST, LONGEST, SLACK = range(3)
"""The extreme strains, both positive, and the strain at which an elastic unloading would reach no stress."""

RESIDUAL = 0.2
STEEPEST = 2.0
"""A fibre too long to soften on its crushing energy falls at this many times its modulus."""
LEAST_STIFFNESS = 1e-4
_ROUNDING = 1e-13


def constants(
    concrete: ir.Concrete, crushed: Floats, cracked: Floats, gain: float | Floats = 1.0, spent: float | Floats = 0.0
) -> Floats:
    """Each fibre crushes over the length `crushed`, and cracks over `cracked` (eq. 3.105 to 3.113).

    Confinement multiplies the strength by `gain`, and adds `spent` to the crushing energy.
    """
    modulus, fc, ft = concrete.modulus, gain * concrete.strength, concrete.tensile_strength
    fall = 2 * (concrete.crushing_energy + spent) / (fc * crushed) - fc / modulus
    cracking = ft**2 * cracked / concrete.fracture_energy
    values = {MODULUS: modulus, STRENGTH: fc, CRUSHING: fc / np.maximum(fall, fc / (STEEPEST * modulus))}
    values |= {FLEXIBILITY: 1 / modulus, PER_PEAK: modulus / (2 * fc)}
    return stack_constants(len(crushed), {**values, TENSILE: ft, CRACKING: cracking, TAIL: cracking / 17, CLOSING: ft})


@kernel_in_place
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    for first in range(0, strain.shape[1], WIDTH):
        p = first, strain.shape[1]
        e, modulus, flexibility = read(strain, 0, p), read(constants, MODULUS, p), read(constants, FLEXIBILITY, p)
        fc, ft, per_peak = read(constants, STRENGTH, p), read(constants, TENSILE, p), read(constants, PER_PEAK, p)
        crushing, cracking = read(constants, CRUSHING, p), read(constants, CRACKING, p)
        tail, closing = read(constants, TAIL, p), read(constants, CLOSING, p)
        was_shortest, was_longest, slack = read(old, SHORTEST, p), read(old, LONGEST, p), read(old, SLACK, p)
        shortest, longest = max(was_shortest, -e), max(was_longest, e)

        rising = min(shortest * per_peak, 1.0)
        past_peak = max(shortest - 2 * fc * flexibility, 0.0)
        pushed = fc * rising * (2 - rising) - min(crushing * past_peak, (1 - RESIDUAL) * fc)
        plastic = pushed * flexibility - shortest

        cracked = max(longest - ft * flexibility, 0.0)
        pulled = max(max(ft - cracking * cracked, where(tail > 0, 5 / 17 * ft, 0.0) - tail * cracked), 0.0)

        # The stress lies between the line that opens a crack again and the line that shuts it.
        x, reach = e - plastic, ft * flexibility + cracked - plastic
        gap = reach - pulled * flexibility
        opens, shuts = pulled / reach, closing / (gap + closing * flexibility + _ROUNDING)
        upper = min(modulus * x, opens * x)
        lower = where(closing > 0, min(modulus * x, shuts * (x - gap)), upper)
        elastic = modulus * (e - slack)
        value = min(max(elastic, lower), upper)

        slope = where((elastic > value) | (closing == 0), opens, shuts)
        slope = where((cracked > 0) & (e > was_longest + _ROUNDING), 0.0, slope)
        shut, within = value >= modulus * (x - _ROUNDING), abs(value - elastic) < modulus * _ROUNDING
        slope = where(shut | (within & (closing > 0)), modulus, slope)
        slope = where(-e > was_shortest + _ROUNDING, modulus * (1 - rising), slope)
        write(new, SHORTEST, p, shortest)
        write(new, LONGEST, p, longest)
        write(new, SLACK, p, e - value * flexibility)
        write(stress, 0, p, value)
        write(stiffness, 0, p, max(slope, LEAST_STIFFNESS * modulus))


LAW = Law(components=1, slots=3, update=_update)
