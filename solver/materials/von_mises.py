"""Steel as a solid: von Mises's yield surface, with straight isotropic hardening. With no yield it is elastic."""

from math import sqrt

import numpy as np

from .. import ir
from ..kernels import kernel
from ..results import Floats
from .law import Law, stack_constants

STEEL_POISSON = 0.3
SHEAR, BULK, YIELD, HARDENING = range(4)
PLASTIC, SPENT = 0, 6
"""The plastic strain, and its equivalent so far."""
LEAST_STIFFNESS = 1e-3
BATCH = 200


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


@kernel
def _stiffen(deviator: Floats, kept: Floats, flow: Floats, constants: Floats, start: int, stiffness: Floats) -> None:
    """The consistent tangent of a batch of points."""
    end = start + len(kept)
    shear, bulk, hardening = constants[SHEAR, start:end], constants[BULK, start:end], constants[HARDENING, start:end]
    lost = np.zeros(len(kept))
    for p in range(len(kept)):
        if flow[p] > 0:
            left, squares = max(hardening[p] / (3 * shear[p] + hardening[p]), LEAST_STIFFNESS * kept[p]), 0.0
            for i in range(6):
                squares += deviator[i, p] ** 2 * (1 if i < 3 else 2)
            lost[p] = 2 * shear[p] * (kept[p] - left) / squares
    for i in range(6):
        for j in range(6):
            row, direct, diagonal = (
                stiffness[i, j, start:end],
                1.0 * (max(i, j) < 3),
                (i == j) * (2.0 if i < 3 else 1.0),
            )
            for p in range(len(row)):
                elastic = direct * bulk[p] + (diagonal - 2 * direct / 3) * shear[p] * kept[p]
                row[p] = elastic - lost[p] * deviator[i, p] * deviator[j, p]


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    """Takes the points in batches, a component at a time, so that its loops vectorise."""
    deviator, scalars = np.empty((6, BATCH)), np.empty((5, BATCH))
    swelling, squares, kept, flow, rate = scalars[0], scalars[1], scalars[2], scalars[3], scalars[4]
    for start in range(0, strain.shape[1], BATCH):
        end = min(start + BATCH, strain.shape[1])
        count, shear, bulk = end - start, constants[SHEAR, start:end], constants[BULK, start:end]
        scalars.fill(0.0)
        for i in range(6):
            total, plastic, direct = strain[i, start:end], old[PLASTIC + i, start:end], 1.0 * (i < 3)
            for p in range(count):
                deviator[i, p] = total[p] - plastic[p]
                swelling[p] += direct * deviator[i, p]
        for i in range(6):
            direct = 1.0 * (i < 3)
            for p in range(count):
                deviator[i, p] = (1 + direct) * shear[p] * (deviator[i, p] - direct * swelling[p] / 3)
                squares[p] += (2 - direct) * deviator[i, p] ** 2
        strength, hardening = constants[YIELD, start:end], constants[HARDENING, start:end]
        before, after = old[SPENT, start:end], new[SPENT, start:end]
        for p in range(count):
            excess = sqrt(1.5 * squares[p]) - strength[p] - hardening[p] * before[p]
            flow[p] = max(excess, 0.0) / (3 * shear[p] + hardening[p])
        for p in range(count):
            rate[p] = flow[p] / (sqrt(1.5 * squares[p]) + 1e-30)
            kept[p] = 1 - 3 * shear[p] * rate[p]
        for p in range(count):
            after[p] = before[p] + flow[p]
        for i in range(6):
            carried, direct = stress[i, start:end], 1.0 * (i < 3)
            before, after = old[PLASTIC + i, start:end], new[PLASTIC + i, start:end]
            for p in range(count):
                carried[p] = kept[p] * deviator[i, p] + direct * bulk[p] * swelling[p]
            for p in range(count):
                after[p] = before[p] + rate[p] * deviator[i, p] * (3 - 1.5 * direct)
        if wants_stiffness:
            _stiffen(deviator, kept[:count], flow, constants, start, stiffness)


LAW = Law(components=6, slots=7, update=_update, reads_estimate=False)
