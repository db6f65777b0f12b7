"""Concrete along one axis: elasto-plastic fracture in compression, and softening or stiffening in tension."""

from math import exp, log, sqrt

from ..kernels import kernel_part
from ..lanes import Lanes, anywhere, where
from .concrete_held import held_compression
from .law import Triple

PEAK = 1.05
"""Where eq. 1-44 peaks, in units of ε0 = 2 fc / E."""
INTACT_AT_PEAK = 0.57
CRUSHING_AREA = 2.128
"""The area under eq. 1-44 past its peak, in units of fc ε0."""
STIFFENING_EXPONENT = 0.4
GAPING, LEAST_LEFT = 0.036, 0.2
"""Between crossing cracks over this many aggregate sizes wide, struts weaken inversely with it, to this share."""


@kernel_part
def intact(crushed: Lanes) -> Lanes:
    """The fracture parameter K0: the share of the concrete that still carries load (Miyagawa eq. 1-44)."""
    return exp(-0.73 * crushed * (1 - exp(-1.25 * crushed))) if anywhere(crushed > 0) else 1 + 0 * crushed


@kernel_part
def elastic_limit(crushed: Lanes) -> Lanes:
    """The elastic strain, in units of ε0, at which reloading rejoins eq. 1-44."""
    return 20 / 7 * (1 - exp(-0.35 * crushed))


@kernel_part
def compression(elastic: Lanes, crushed: Lanes, stretch: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Stress over fc, its slope, how far along eq. 1-44 the axis now is, and the new plastic strain.

    Strains are in units of ε0 and positive in compression. `elastic` is the trial elastic strain and `crushed` the
    furthest point reached so far. Past the peak, the curve is run through `stretch` times as fast as the strain.
    """
    excess = elastic - elastic_limit(crushed)
    flows = excess > 1e-12
    if not anywhere(flows):
        k0 = intact(crushed)
        return 2 * k0 * elastic, 2 * k0, crushed, 0 * crushed
    before_peak = min(excess, max(PEAK - crushed, 0.0))
    x = where(flows, crushed + before_peak + stretch * (excess - before_peak), crushed)
    decay, fade = exp(-0.35 * x), exp(-1.25 * x)
    k0, held = exp(-0.73 * x * (1 - fade)), where(flows, 20 / 7 * (1 - decay), elastic)
    slope = (decay - 0.73 * held * (1 - fade + 1.25 * x * fade)) * where(x > PEAK, stretch, 1.0)
    return 2 * k0 * held, 2 * k0 * where(flows, slope, 1.0), x, elastic - held


@kernel_part
def biaxial_gain(ratio: Lanes) -> Lanes:
    """The share by which a second compression, in this ratio to the first, raises the strength (Kupfer's envelope)."""
    return (1 + 3.65 * ratio) / ((1 + ratio) * (1 + ratio)) - 1


@kernel_part
def transverse_weakening(opened: Lanes) -> Lanes:
    """Cracks along an axis weaken it in compression (Miyagawa eq. 1-45)."""
    return min(max(1 - 0.4 * (opened - 0.0012) / (0.0044 - 0.0012), 0.6), 1.0)


@kernel_part
def loosening(first: Lanes, second: Lanes) -> Lanes:
    """Crossing cracks that have both gaped, by these many aggregate sizes, leave blocks that no longer fit."""
    return min(max(GAPING / sqrt(max(first, 1e-30) * max(second, 1e-30)), LEAST_LEFT), 1.0)


@kernel_part
def band_strength(ft: Lanes, modulus: Lanes, energy: Lanes) -> Lanes:
    """A band too wide to soften on the fracture energy `energy` (per volume) cracks early, and spends no more."""
    return min(ft, sqrt(0.8 * modulus * energy))


@kernel_part
def _plain(strain: Lanes, ft: Lanes, modulus: Lanes, energy: Lanes) -> tuple[Lanes, Lanes]:
    """Bilinear in crack opening, with a quarter of ft left at 0.75 Gf / ft and nothing at 5 Gf / ft."""
    ft = band_strength(ft, modulus, energy)
    cracking, knee, end = ft / modulus, 0.75 * energy / ft + 0.25 * ft / modulus, 5 * energy / ft
    steep = strain <= knee
    slope = where(steep, -0.75, -0.25) * ft / where(steep, knee - cracking, end - knee)
    stress = where(steep, ft + slope * (strain - cracking), slope * (strain - end))
    whole, bridged = strain <= cracking, steep | (strain <= end)
    return where(whole, modulus * strain, where(bridged, stress, 0.0)), where(
        whole, modulus, where(bridged, slope, 0.0)
    )


@kernel_part
def tension(
    strain: Lanes, opened: Lanes, ft: Lanes, modulus: Lanes, energy: Lanes, bonded: Lanes, cap: Lanes
) -> tuple[Lanes, Lanes]:
    """Stress and slope, given the furthest strain `opened` so far. Unloading heads for the origin.

    The share `bonded` follows the tension-stiffening curve (Miyagawa eq. 1-46), and the rest softens as plain
    concrete. Earlier compression limits the stress to `cap`.
    """
    furthest = max(max(strain, opened), 1e-30)
    stress, slope = _plain(furthest, ft, modulus, energy)
    if anywhere(bonded > 0):
        stiffened, its_slope = min(modulus * furthest, ft), where(furthest <= ft / modulus, modulus, 0.0)
        falling = (furthest > 2 * ft / modulus) & (bonded > 0)
        if anywhere(falling):
            stiffened = where(falling, ft * exp(STIFFENING_EXPONENT * log(2 * ft / (modulus * furthest))), stiffened)
            its_slope = where(falling, -STIFFENING_EXPONENT * stiffened / furthest, its_slope)
        share = where((stiffened > stress) & (bonded > 0), bonded, 0.0)
        stress, slope = stress + share * (stiffened - stress), slope + share * (its_slope - slope)
    stress, slope = min(stress, cap), where(stress > cap, 0.0, slope)
    within = strain <= opened + 1e-14
    return where(within, stress * strain / furthest, stress), where(within, stress / furthest, slope)


@kernel_part
def respond(
    strain: Lanes, history: Triple, band: Triple, pace: Triple, fc: Lanes, ft: Lanes, modulus: Lanes, cap: Lanes
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Stress, slope, crushing and plastic flow, at a strain measured from the plastic strain so far."""
    crushed, opened, weakening = history
    energy, stretch, bonded = band
    stress = slope = flow = 0 * strain
    pressed = strain <= 0
    if anywhere(strain > 0):
        stress, slope = tension(strain, opened, ft, modulus, energy, bonded, cap)
    if anywhere(pressed):
        unit = 2 * fc / modulus
        shortening = max(-strain, 0.0) / unit
        held = pace[1] > 0
        share = its_slope = further = flow
        if anywhere(pace[1] <= 0):
            share, its_slope, further, flow = compression(shortening, crushed, stretch)
        if anywhere(held):
            slow = held_compression(where(held, shortening, 0.0), crushed, stretch, PEAK, pace)
            share, its_slope = where(held, slow[0], share), where(held, slow[1], its_slope)
            further, flow = where(held, slow[2], further), where(held, slow[3], flow)
        stress = where(pressed, -weakening * fc * share, stress)
        slope = where(pressed, weakening * modulus / 2 * its_slope, slope)
        crushed, flow = where(pressed, further, crushed), where(pressed, -flow * unit, 0.0)
    return stress, slope, crushed, flow
