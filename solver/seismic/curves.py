"""A soil as equivalent-linear methods see it: a secant modulus and a damping ratio for each amplitude of strain.

Unless the soil has tested curves, they are those of the smooth backbone that `materials/soil.py` traces in chords.
"""

from math import cos, pi, sin

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import ir
from ..ir import defaults
from ..results import Floats

MOST_DAMPING = 0.45
"""Masing's loops tend to 2/π in a soil that has failed, but a complex modulus can hold no more than a half."""
_NEWTON_STEPS = 8


def pressure_at_rest(soil: ir.Soil, vertical: ArrayLike) -> Floats:
    """The mean pressure in level ground under a vertical one."""
    return np.asarray(vertical, dtype=float) * (1 + 2 * soil.at_rest) / 3


def initial_modulus(soil: ir.Soil, pressure: ArrayLike) -> Floats:
    """In shear, at small strain, under a mean pressure."""
    pressure = np.asarray(pressure, dtype=float)
    if isinstance(soil, ir.Sand):
        return soil.shear_modulus * np.sqrt(np.maximum(pressure / soil.reference_pressure, defaults.LEAST_PRESSURE))
    return np.full_like(pressure, soil.shear_modulus)


def strength(soil: ir.Clay | ir.Sand, pressure: ArrayLike) -> Floats:
    """In simple shear, under a mean pressure."""
    pressure = np.asarray(pressure, dtype=float)
    if isinstance(soil, ir.Clay):
        return np.full_like(pressure, soil.shear_strength)
    frictional = soil.cohesion * cos(soil.friction_angle) + sin(soil.friction_angle) * pressure
    return np.maximum(np.minimum(frictional, soil.shear_strength or np.inf), defaults.LEAST_STRENGTH)


def secant(
    soil: ir.Soil, strain: ArrayLike, pressure: ArrayLike, least_damping: float = defaults.SOIL_DAMPING
) -> tuple[Floats, Floats]:
    """The secant over the initial modulus, and the damping ratio, in cycles of an engineering shear strain.

    Tested curves are taken as they are: straight in the logarithm of strain, and level beyond their ends.
    """
    strain, pressure = np.broadcast_arrays(np.abs(np.asarray(strain, dtype=float)), np.asarray(pressure, dtype=float))
    if isinstance(soil, ir.Elastic):
        return np.ones_like(strain), np.full_like(strain, least_damping)
    if tested := soil.curves:
        at, known = np.log(np.maximum(strain, tested.strains[0])), np.log(tested.strains)
        return np.interp(at, known, tested.modulus_ratios), np.interp(at, known, tested.dampings)
    # Stress is taken over the strength, and strain over that at which the initial modulus would reach the strength.
    reference = strength(soil, pressure) / initial_modulus(soil, pressure)
    amplitude, failure = np.maximum(strain / reference, 1e-12), np.maximum(soil.failure_strain / reference, 1.0)
    rising = np.minimum(amplitude, failure)
    if soil.backbone == "hyperbolic":
        stress, work = _hyperbola(rising, failure)
    else:
        exponent = defaults.SAND_EXPONENT if isinstance(soil, ir.Sand) else defaults.CLAY_EXPONENT
        stress, work = _ohsaki(rising, failure, exponent)
    masing = 2 / pi * (2 * (work + (amplitude - rising)) / (stress * amplitude) - 1)
    return stress / amplitude, np.clip(masing, least_damping, MOST_DAMPING)


def complex_modulus(modulus: ArrayLike, damping: ArrayLike) -> NDArray[np.complex128]:
    """The one whose size is the secant modulus, and whose loop has the area that the damping ratio gives."""
    damping = np.asarray(damping, dtype=float)
    return np.asarray(np.asarray(modulus) * (np.sqrt(1 - 4 * damping**2) + 2j * damping), dtype=complex)


def _hyperbola(strain: Floats, failure: Floats) -> tuple[Floats, Floats]:
    """The stress, and the area under the curve."""
    x = strain * (1 - 1 / failure)
    large = np.maximum(x, 1e-4)
    fullness = np.where(x > 1e-4, (large - np.log1p(large)) / large**2, 1 / 2 - x / 3 + x**2 / 4)
    return strain / (1 + x), strain**2 * fullness


def _ohsaki(strain: Floats, failure: Floats, exponent: float) -> tuple[Floats, Floats]:
    """The same, for Miyagawa eq. 1-61. Either term alone gives too high a stress, from which Newton's method falls."""
    bend = failure - 1
    stress = np.minimum(strain, (strain / np.maximum(bend, 1e-12)) ** (1 / (1 + exponent)))
    for _ in range(_NEWTON_STEPS):
        soft = bend * stress**exponent
        stress = stress - (stress * (1 + soft) - strain) / (1 + (1 + exponent) * soft)
    return stress, stress**2 * (1 / 2 + bend * stress**exponent * (1 + exponent) / (2 + exponent))
