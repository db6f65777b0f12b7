"""What makes bars rust, and what is recorded of it. docs/corrosion.md gives the sources of the defaults."""

from dataclasses import dataclass

from .defaults import RUST_EXPANSION
from .frames import Nodes
from .places import Face, Place, Zone
from .solids import Surface

FARADAY = 96485.33
IRON_PER_CHARGE = 55.845e-3 / (2 * FARADAY * 7870)
"""The volume of iron that a coulomb dissolves (Aoki eq. 3-1). Times a current density, it is a rate of penetration."""
YEAR = 365.25 * 86400
CONCRETE_RESISTIVITY, GROUND_RESISTIVITY, CHLORIDE_DIFFUSIVITY = 100.0, 50.0, 1e-4 / YEAR
"""Assumed for a material that gives none."""
ELECTRODE_RADIUS = 0.05


@dataclass(frozen=True, kw_only=True)
class Corrode:
    """Brings the named bars, in any of the zones (everywhere with none), to `mass_loss`. Loss is never undone.

    `expansion` is the volume of rust over that of the steel it came from.
    """

    bars: tuple[str, ...]
    mass_loss: float
    expansion: float
    within: tuple[Zone, ...] = ()


@dataclass(frozen=True, kw_only=True)
class CorrosionRate:
    """Eats into the bars' radius at `penetration` (m/s), once the clock has passed `start`."""

    bars: tuple[str, ...]
    penetration: float
    expansion: float
    start: float = 0.0
    within: tuple[Zone, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MeasuredLoss:
    """Losses at `positions` along "angle", "x" or "y", found at `times` or, with none, at the end of the stage."""

    bars: tuple[str, ...]
    along: str
    positions: tuple[float, ...]
    losses: tuple[float, ...]
    expansion: float
    times: tuple[float, ...] = ()
    within: tuple[Zone, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Chloride:
    """Holds the concrete at a face, up to any `level`, at `content` (kg/m³ of concrete)."""

    on: Face | Surface
    content: float
    level: float | None = None


@dataclass(frozen=True, kw_only=True)
class InitialChloride:
    """The concrete in any of the zones (all of it with none) holds at least `content` as the stage begins."""

    content: float
    within: tuple[Zone, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Electrode:
    """Holds a place, or else the named bars, at a `potential`, or else feeds a `current` into it.

    At a point it is a rod of `radius` that runs through the breadth. In solids it is a ball, unless `Across`.
    """

    at: Place | Nodes | None = None
    bars: tuple[str, ...] = ()
    potential: float | None = None
    current: float | None = None
    radius: float = ELECTRODE_RADIUS


@dataclass(frozen=True, kw_only=True)
class StrayField:
    """Holds the ground's edges at a potential that falls from zero at the origin by `gradient` along `direction`."""

    gradient: float
    direction: float


@dataclass(frozen=True, kw_only=True)
class Electrochemistry:
    """The solver's constants, from this stage on. Potentials are against the saturated calomel electrode.

    Currents are densities on the bars' surface, and slopes are volts for a tenfold current. All bars are joined in one
    cage, apart from the sets that are `insulated`.
    """

    threshold: float = 1.2
    oxygen_limit: float = 0.02
    passive_current: float = 1e-4
    breakdown_potential: float = 0.5
    iron_potential: float = -0.78
    iron_exchange: float = 3e-4
    iron_slope: float = 0.09
    oxygen_potential: float = 0.16
    oxygen_exchange: float = 1e-5
    oxygen_slope: float = 0.18
    hydrogen_potential: float = -1.03
    hydrogen_exchange: float = 1.1e-2
    hydrogen_slope: float = 0.15
    cage_resistivity: float = 1e-4
    ph: float = 13.0
    porosity: float = 0.15
    expansion: float = RUST_EXPANSION
    insulated: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class OfBars:
    """A probe of the named bars, in any of the zones (anywhere with none)."""

    name: str
    bars: tuple[str, ...]
    within: tuple[Zone, ...] = ()


class MassLoss(OfBars):
    """The greatest."""


class TimeSinceOnset(OfBars):
    """Since any of them began to rust; zero until then."""


class CoverCrack(OfBars):
    """The greatest opening of the cracks that run along rusted bars."""


class ChlorideAtBars(OfBars):
    """The greatest content at their surface."""


class PhAtBars(OfBars):
    """The least."""


class BarPotential(OfBars):
    """The lowest half-cell potential."""


class CorrosionCurrent(OfBars):
    """The greatest density of the current that dissolves iron."""


class AnodicShare(OfBars):
    """Their anodic current over the sum of that and their cathodic current (Aoki eq. 3-2)."""


@dataclass(frozen=True, kw_only=True)
class AnodicArc(OfBars):
    """The angle, seen from the middle of the structure, over which the anodic share is `share` or more.

    If `rusting`, only the current that dissolves iron counts as anodic.
    """

    share: float = 0.8
    rusting: bool = False


@dataclass(frozen=True, kw_only=True)
class CurrentImbalance:
    """Anodic less cathodic current, less what is fed to the bars, over the greater of the two."""

    name: str


Prescribed = Corrode | CorrosionRate | MeasuredLoss
Exposure = Chloride | InitialChloride | Electrode | StrayField
"""The causes whose effect the corrosion solver works out."""
Lasting = CorrosionRate | Chloride | Electrode | StrayField
"""The causes that act for as long as their stage lasts."""
CorrosionAction = Prescribed | Exposure | Electrochemistry
SolvedProbe = ChlorideAtBars | PhAtBars | BarPotential | CorrosionCurrent | AnodicShare | AnodicArc | CurrentImbalance
CorrosionProbe = OfBars | CurrentImbalance
PROBE_UNITS: dict[type, str] = {
    TimeSinceOnset: "s",
    CoverCrack: "m",
    ChlorideAtBars: "kg/m^3",
    BarPotential: "V",
    CorrosionCurrent: "A/m^2",
    AnodicArc: "rad",
}
"""Of the probes that do not read a ratio."""
