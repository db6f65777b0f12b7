"""Isotropic elasticity in the plane."""

from .. import ir
from ..kernels import kernel
from ..results import Floats
from .law import Law, stack_constants

MODULUS, POISSON = range(2)
INITIAL_STRESS = 0
"""The first of three state slots."""


def in_plane(modulus: float, poisson: float, plane_strain: bool) -> tuple[float, float]:
    """The plane-stress constants that behave as the material does in its plane."""
    return (modulus / (1 - poisson**2), poisson / (1 - poisson)) if plane_strain else (modulus, poisson)


def constants(material: ir.Elastic, points: int, plane_strain: bool) -> Floats:
    modulus, poisson = in_plane(material.modulus, material.poisson, plane_strain)
    return stack_constants(points, {MODULUS: modulus, POISSON: poisson})


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    for p in range(strain.shape[1]):
        nu = constants[POISSON, p]
        direct = constants[MODULUS, p] / (1 - nu * nu)
        shear = direct * (1 - nu) / 2
        stress[0, p] = direct * (strain[0, p] + nu * strain[1, p])
        stress[1, p] = direct * (strain[1, p] + nu * strain[0, p])
        stress[2, p] = shear * strain[2, p]
        for i in range(3):
            new[INITIAL_STRESS + i, p] = old[INITIAL_STRESS + i, p]
            stress[i, p] += old[INITIAL_STRESS + i, p]
        if wants_stiffness:
            stiffness[0, 0, p] = stiffness[1, 1, p] = direct
            stiffness[0, 1, p] = stiffness[1, 0, p] = direct * nu
            stiffness[0, 2, p] = stiffness[2, 0, p] = stiffness[1, 2, p] = stiffness[2, 1, p] = 0.0
            stiffness[2, 2, p] = shear


LAW = Law(components=3, slots=3, update=_update, reads_estimate=False)
