"""Steel as a solid: von Mises's yield surface, with straight isotropic hardening. With no yield it is elastic."""

from math import sqrt

import numpy as np

from .. import ir
from ..kernels import kernel_in_place, kernel_part
from ..lanes import WIDTH, Lanes, Span, lanes, read, where, write
from ..results import Floats
from .law import Law, stack_constants

STEEL_POISSON = 0.3
SHEAR, BULK, YIELD, HARDENING = range(4)
PLASTIC, SPENT = 0, 6
"""The plastic strain, and its equivalent so far."""
LEAST_STIFFNESS = 1e-3


def constants(material: ir.Steel | ir.Elastic, points: int) -> Floats:
    """Steel hardens at the slope that brings it to its tensile strength at its ultimate strain."""
    modulus, poisson, strength, hardening = material.modulus, STEEL_POISSON, np.inf, 0.0
    if isinstance(material, ir.Elastic):
        poisson = material.poisson
    else:
        flow = max(material.ultimate_strain - material.tensile_strength / modulus, material.ultimate_strain / 2)
        strength, hardening = material.yield_strength, (material.tensile_strength - material.yield_strength) / flow
    moduli = {SHEAR: modulus / (2 + 2 * poisson), BULK: modulus / (3 - 6 * poisson)}
    return stack_constants(points, {**moduli, YIELD: strength, HARDENING: hardening})


@kernel_part
def _elastic(strain: Floats, old: Floats, i: int, p: Span) -> Lanes:
    return read(strain, i, p) - read(old, PLASTIC + i, p)


@kernel_in_place
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    for first in range(0, strain.shape[1], WIDTH):
        p = first, strain.shape[1]
        shear, bulk, hardening = read(constants, SHEAR, p), read(constants, BULK, p), read(constants, HARDENING, p)
        x, y, z = _elastic(strain, old, 0, p), _elastic(strain, old, 1, p), _elastic(strain, old, 2, p)
        swelling, spent = x + y + z, read(old, SPENT, p)
        mean = swelling * (1 / 3)
        deviator = (
            2 * shear * (x - mean), 2 * shear * (y - mean), 2 * shear * (z - mean),
            shear * _elastic(strain, old, 3, p), shear * _elastic(strain, old, 4, p),
            shear * _elastic(strain, old, 5, p),
        )  # fmt: skip
        squares = lanes(0.0)
        for i in range(6):
            squares += deviator[i] * deviator[i] * (1.0 if i < 3 else 2.0)
        size, give = sqrt(1.5 * squares), 1 / (3 * shear + hardening)
        flow = max(size - read(constants, YIELD, p) - hardening * spent, 0.0) * give
        rate = flow / (size + 1e-30)
        kept = 1 - 3 * shear * rate
        write(new, SPENT, p, spent + flow)
        for i in range(6):
            write(stress, i, p, kept * deviator[i] + (1.0 if i < 3 else 0.0) * bulk * swelling)
            write(new, PLASTIC + i, p, read(old, PLASTIC + i, p) + rate * deviator[i] * (1.5 if i < 3 else 3.0))
        if wants_stiffness:
            # The consistent tangent.
            left = max(hardening * give, LEAST_STIFFNESS * kept)
            lost = where(flow > 0, 2 * shear * (kept - left) / squares, 0.0)
            for i in range(6):
                for j in range(6):
                    direct, diagonal = 1.0 * (max(i, j) < 3), (i == j) * (2.0 if i < 3 else 1.0)
                    elastic = direct * bulk + (diagonal - 2 * direct / 3) * shear * kept
                    write(stiffness, 6 * i + j, p, elastic - lost * deviator[i] * deviator[j])


LAW = Law(components=6, slots=7, update=_update, reads_estimate=False)
