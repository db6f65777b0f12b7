"""Shear across rough cracks by the contact-density model, in series with the concrete between them.

Miyagawa eq. 1-47 to 1-52. Integrating Aoki's appendix eq. 1-5 and 1-6 gives the pressure that goes with the shear.
"""

from math import exp, log, pi, sqrt

from ..kernels import kernel_part
from ..lanes import Lanes, angle_of, anywhere, sine, where
from .concrete_axis import STIFFENING_EXPONENT

LEAST_ENGAGED = 0.3
SOFTENING_START = 4e-3
"""In aggregate sizes. Without this softening, beams with no stirrups come out far too strong."""
SPREAD_SOFTENING_START = 4e-3
STEEPEST = 3.0
"""The most slip over opening that counts as wear. The ratio has no bound as a crack closes, and by here the faces
already carry nine tenths of their strength."""
_LN10 = log(10)


@kernel_part
def transfer_strength(fc: float) -> float:
    return float(3.83e6 * (fc / 1e6) ** (1 / 3))


@kernel_part
def joint_gap(first: Lanes, second: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """The one gap that stands for those of two crossing cracks, and its slopes against each. The wider one governs."""
    parted = (first > 0) | (second > 0)
    first, second = where(parted, max(first, 0.0), first), where(parted, max(second, 0.0), second)
    both = sqrt(first * first + second * second) + where(parted, 0.0, 1e-30)
    one, other = first / both, second / both
    gap = where(parted, both, -first * other)
    return gap, where(parted, one, -other * other * other), where(parted, other, -one * one * one)


@kernel_part
def in_contact(width: Lanes, slip: Lanes, length: Lanes, gauge: Lanes, bonded: Lanes, aggregate: Lanes) -> Lanes:
    """The share of the transfer strength left at an opening and a slip, which are strains over `length`.

    A lone crack softens as it parts. Near bars the movement is spread over many cracks, which soften later and more
    slowly. Either way the faces lose touch once they are half an aggregate apart.

    An inclined crack smears over more elements as they shrink, so its movement is taken over no less than `gauge`.
    """
    lone = min(SOFTENING_START * aggregate / (max(length, gauge) * sqrt(width * width + slip * slip) + 1e-30), 1.0)
    spread = 1 + 0 * slip
    if anywhere(slip > SPREAD_SOFTENING_START):
        spread = exp(STIFFENING_EXPONENT * log(min(SPREAD_SOFTENING_START / slip, 1.0)))
    touching = max(1 - exp(1 - 0.5 * aggregate / max(width * length, 1e-3 * aggregate)), 0.0)
    return (lone + bonded * max(spread - lone, 0.0)) * touching


@kernel_part
def engaged(strain: Lanes, furthest: Lanes) -> Lanes:
    """The share of the strength that acts short of the furthest shear strain so far. It makes the loops pinch."""
    return where(furthest > 0, min(max(strain / max(furthest, 1e-300), LEAST_ENGAGED), 1.0), 1.0)


@kernel_part
def unworn(travel: Lanes) -> Lanes:
    """The share of the transfer left once slip over opening has gone to and fro by `travel` (Aoki app. eq. 1-32).

    The equation has 1 + travel. Its first unit is left out here, as the first loading is, because the strength and its
    softening were set by tests that included them.
    """
    return max(1 - log(max(travel, 1.0)) / _LN10 / 10, 0.1) if anywhere(travel > 1) else 1 + 0 * travel


@kernel_part
def transfer(
    strain: Lanes, gap: Lanes, rigidity: Lanes, modulus: Lanes, strength: Lanes
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Shear stress, pressure across the crack, slope of the shear, and slip over opening, for `strain` >= 0.

    `gap` is the opening that the crack would have with no slip. A negative one means that the faces are already
    pressed together, and then only the pressure beyond that is given. With β = tan φ, the shear is m sin²φ and the
    pressure m (φ - sin φ cos φ). Both derive from one potential, which is what lets the iteration always descend.
    """
    stuck = min(rigidity * strain / strength, 1.0)
    low, high, sticking = 0 * stuck, angle_of(sqrt(stuck), sqrt(1 - stuck)), where(stuck < 1, rigidity, 0.0)
    slides = gap + strength * (high - sqrt(stuck * (1 - stuck))) / modulus > 0
    if not anywhere(slides):
        return strength * stuck, low, sticking, low
    angle, last = min(high, angle_of(strain, max(gap, 0.0))), 2 * high
    stress = pressure = width = s = c = low
    for _ in range(60):
        s, c = sine(angle), sine(pi / 2 - angle)
        stress, pressure = strength * s * s, strength * (angle - s * c)
        slip, width = strain - stress * (1 / rigidity), gap + pressure * (1 / modulus)
        error, give = c * slip - s * width, c * c * (1 / rigidity) + s * s * (1 / modulus)
        change = error / (s * slip + c * width + 2 * strength * s * give + 1e-300)
        going = slides & (abs(change) > 1e-7)
        if not anywhere(going):
            break
        low, high = where(error > 0, angle, low), where(error > 0, high, angle)
        # Newton's method can circle on this S-shaped curve, so bisect unless it is closing in.
        closing = (angle + change > low) & (angle + change < high) & (abs(change) <= last / 2)
        change = where(closing, change, (low + high) / 2 - angle)
        angle, last = where(going, angle + change, angle), abs(change)
    beta = s / max(c, 1e-6)
    slope = 1 / (max(width, 0.0) / (2 * strength * s * c * c * c + 1e-30) + 1 / rigidity + beta * beta / modulus)
    pressure = where(slides, max(pressure + modulus * min(gap, 0.0), 0.0), 0.0)
    return where(slides, stress, strength * stuck), pressure, where(slides, slope, sticking), where(slides, beta, 0.0)
