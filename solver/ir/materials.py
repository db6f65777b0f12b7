"""Materials, with every constant explicit. `defaults` derives the usual ones from the strengths."""

from dataclasses import dataclass
from typing import Literal

from .defaults import CONCRETE_AGE, FAILURE_STRAINS, elastic_at_rest


@dataclass(frozen=True, kw_only=True)
class Elastic:
    modulus: float
    poisson: float
    unit_weight: float = 0.0
    resistivity: float | None = None

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))

    @property
    def at_rest(self) -> float:
        """As ground."""
        return elastic_at_rest(self.poisson)


@dataclass(frozen=True, kw_only=True)
class Concrete:
    """`creep_coefficient` is the final one, for load at 28 days. `sustained_strength` is a share of `strength`."""

    strength: float
    tensile_strength: float
    modulus: float
    poisson: float
    fracture_energy: float
    crushing_energy: float
    aggregate_size: float
    unit_weight: float
    resistivity: float | None = None
    chloride_diffusivity: float | None = None
    creep_coefficient: float = 0.0
    sustained_strength: float = 1.0
    age: float = CONCRETE_AGE


@dataclass(frozen=True, kw_only=True)
class Steel:
    """A bare bar. `ultimate_strain` is the mean strain at which it reaches `tensile_strength` and starts to break."""

    yield_strength: float
    tensile_strength: float
    modulus: float
    ultimate_strain: float


@dataclass(frozen=True, kw_only=True)
class SoilCurves:
    """From cyclic tests: at each of the rising `strains`, the secant over the initial modulus, and the damping."""

    strains: tuple[float, ...]
    modulus_ratios: tuple[float, ...]
    dampings: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Clay:
    """Soil whose stiffness and strength do not depend on confinement. `at_rest` is horizontal over vertical stress.

    With a `residual_strength`, a share of the peak, it softens until a shear band has the `residual_strain`. Its
    `backbone` reaches the strength at `failure_strain`. Equivalent-linear methods use its `curves`, if it has any.
    """

    shear_modulus: float
    shear_strength: float
    poisson: float
    unit_weight: float
    at_rest: float
    resistivity: float | None = None
    residual_strength: float | None = None
    residual_strain: float | None = None
    band_width: float | None = None
    backbone: Literal["ohsaki", "hyperbolic"] = "ohsaki"
    failure_strain: float = FAILURE_STRAINS["ohsaki"]
    curves: SoilCurves | None = None


@dataclass(frozen=True, kw_only=True)
class Sand:
    """Frictional soil. `shear_modulus` holds at `reference_pressure`; `shear_strength`, if given, is a cap.

    It yields and softens as `Clay` does.
    """

    shear_modulus: float
    reference_pressure: float
    friction_angle: float
    cohesion: float
    shear_strength: float | None
    poisson: float
    unit_weight: float
    at_rest: float
    resistivity: float | None = None
    residual_strength: float | None = None
    residual_strain: float | None = None
    band_width: float | None = None
    backbone: Literal["ohsaki", "hyperbolic"] = "ohsaki"
    failure_strain: float = FAILURE_STRAINS["ohsaki"]
    curves: SoilCurves | None = None


Soil = Clay | Sand | Elastic
