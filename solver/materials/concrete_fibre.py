"""Concrete as a fibre of a section: the axis law's compression, and no tension once it has cracked."""

from .. import ir
from ..kernels import kernel
from ..results import Floats
from . import concrete_axis as axis
from .law import Law, stack_constants

STRENGTH, TENSILE, MODULUS = range(3)
PLASTIC, CRUSHED, OPENED = range(3)
SPENT = 1.25
"""Tension is gone at this many times the cracking strain. A sheer drop would leave gaps in the axial force."""
LEAST_STIFFNESS = 1e-5


def constants(concrete: ir.Concrete, points: int) -> Floats:
    values = {STRENGTH: concrete.strength, TENSILE: concrete.tensile_strength, MODULUS: concrete.modulus}
    return stack_constants(points, {**values})


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    for p in range(strain.shape[1]):
        fc, ft, modulus = constants[STRENGTH, p], constants[TENSILE, p], constants[MODULUS, p]
        elastic, unit = strain[0, p] - old[PLASTIC, p], 2 * fc / modulus
        new[PLASTIC, p], new[CRUSHED, p], new[OPENED, p] = (
            old[PLASTIC, p],
            old[CRUSHED, p],
            max(old[OPENED, p], elastic),
        )
        if elastic > 0:
            furthest = new[OPENED, p] * modulus / ft
            slope = modulus * min(max((SPENT - furthest) / (SPENT - 1), 0.0) / furthest, axis.intact(old[CRUSHED, p]))
            stress[0, p] = slope * elastic
        else:
            share, slope, new[CRUSHED, p], flow = axis.compression(-elastic / unit, old[CRUSHED, p], 1.0)
            stress[0, p], slope = -fc * share, modulus / 2 * slope
            new[PLASTIC, p] -= flow * unit
        stiffness[0, 0, p] = max(slope, LEAST_STIFFNESS * modulus)


LAW = Law(components=1, slots=3, update=_update)
