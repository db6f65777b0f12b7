"""The one set of physical defaults. `docs/theory.md` gives their sources. All values are SI."""

from math import radians, sin, sqrt

MPA = 1e6
DAY = 86400.0

CONCRETE_POISSON = 0.2
CONCRETE_UNIT_WEIGHT = 24.5e3
CONCRETE_AGE = 28 * DAY
SUSTAINED_STRENGTH = 0.8
AGGREGATE_SIZE = 0.02
STEEL_MODULUS = 200e9
STEEL_ULTIMATE_STRAIN = 0.1
STEEL_UNIT_WEIGHT = 77e3
CLAY_POISSON = 0.45
SAND_POISSON = 0.3
SAND_REFERENCE_PRESSURE = 100e3
FAILURE_STRAINS = {"ohsaki": 0.01, "hyperbolic": 0.1}
"""For each backbone, the shear strain at which soil reaches its strength."""
CLAY_EXPONENT, SAND_EXPONENT = 1.4, 1.6
"""Of Ohsaki's curve."""
LEAST_PRESSURE = 0.02
"""Below this share of the reference pressure, sand gets no softer."""
LEAST_STRENGTH = 1.0
SOIL_DAMPING = 0.02
"""At small strain, in the methods that replace yielding by damping."""
CONTACT_FRICTION_ANGLE = radians(25)
RUST_EXPANSION = 2.0


def concrete_modulus(strength: float) -> float:
    return float(8500 * (strength / MPA) ** (1 / 3) * MPA)


def concrete_tensile_strength(strength: float) -> float:
    return float(0.23 * (strength / MPA) ** (2 / 3) * MPA)


def fracture_energy(strength: float, aggregate_size: float) -> float:
    return float(10 * (aggregate_size * 1e3 * strength / MPA) ** (1 / 3))


def crushing_energy(strength: float) -> float:
    return 8.8e3 * sqrt(strength / MPA)


def creep_coefficient(strength: float) -> float:
    """EN 1992-1-1 eq. B.2 to B.5, for load at 28 days on a member 300 mm thick, in air of 80 % humidity."""
    fcm = strength / MPA
    weak = min(35 / fcm, 1.0)
    drying = (1 + (1 - 0.8) / (0.1 * 300 ** (1 / 3)) * weak**0.7) * weak**0.2
    return float(drying * 16.8 / sqrt(fcm) / (0.1 + 28**0.2))


def steel_tensile_strength(yield_strength: float) -> float:
    return 1.4 * yield_strength


def elastic_at_rest(poisson: float) -> float:
    """The at-rest ratio of clay and of elastic ground: no lateral strain."""
    return poisson / (1 - poisson)


def sand_at_rest(friction_angle: float) -> float:
    """Jaky's rule. From 38°, a little more, so that the stress at rest uses no more than 98 % of the law's strength."""
    used = 0.98 * sin(friction_angle) / sqrt(3)
    return max(1 - sin(friction_angle), (1 - used) / (1 + 2 * used))
