"""Concrete in compression along one axis, over a step that takes time (Aoki appendix eq. 1-28 to 1-30).

The elastic strain drives two things. One is creep in proportion to it, whose memory `analysis/creep.py` keeps. The
other is a slide along the short-term curve, Miyagawa eq. 1-44, which adds plastic strain and lowers the fracture
parameter. It goes on while the stress is over the sustained share of what the curve gives there. So a stress below
that share of the strength comes to rest, and one above it passes the peak and ruptures.
"""

from math import exp, log

from ..kernels import kernel_part
from ..lanes import Lanes, anywhere, where
from .law import Triple

SLIDING_TIME = 600.0
"""Seconds to slide by ε0 under the full short-term stress. The rate goes as the cube of the overstress. Both are
chosen so that 85 % of the strength is borne for hours and 90 % for under one, as in Rüsch's tests."""


@kernel_part
def held_compression(
    trial: Lanes, crushed: Lanes, stretch: Lanes, peak: Lanes, pace: Triple
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """As `concrete_axis.compression`, by backward Euler, so that a step of any length is stable.

    `pace` is the creep within the step for each unit of elastic strain at its end, the step's length in sliding
    times, and the sustained share. The unknown is the overstress: 0 at the sustained share, and 1 on the short-term
    curve. Beyond 1 it only measures how far the strain itself has pushed the point along that curve.
    """
    creep, span, sustained = pace
    start, soft, margin = 20 / 7 * (1 - exp(-0.35 * crushed)), 1 + creep, 1 - sustained
    excess = trial - soft * sustained * start
    slides = excess > 1e-12
    if not anywhere(slides):
        k0 = exp(-0.73 * crushed * (1 - exp(-1.25 * crushed)))
        return 2 * k0 * trial / soft, 2 * k0 / soft, crushed, trial - trial / soft
    # Any faster, and the slide of a long element would feed itself, so that the stress would jump.
    stretch = min(stretch, 1 / max(margin, 1e-9))
    to_peak, excess, room = max(peak - crushed, 0.0), max(excess, 1e-12), soft * margin * start
    over = exp(log((min(excess, to_peak) + stretch * max(excess - to_peak, 0.0)) / span) / 3)
    over = where(excess < room, min(over, excess / max(room, 1e-300)), over)
    low = x = elastic = sliding = straining = growth = 0 * trial
    high = low + 1e30
    for _ in range(60):
        slid, sliding = span * over * over * over, 3 * span * over * over
        x = crushed + slid
        decay = exp(-0.35 * x)
        held, share = 20 / 7 * (1 - decay), sustained + margin * min(over, 1.0)
        elastic, straining = share * held, share * decay * sliding + where(over < 1, margin * held, 0.0)
        plastic = min(slid, to_peak) + max(slid - to_peak, 0.0) / stretch - (held - start)
        error = soft * elastic + plastic - trial
        growth = soft * straining + sliding * (where(slid < to_peak, 1.0, 1 / stretch) - decay)
        going = slides & (abs(error) >= 1e-9 * trial)
        if not anywhere(going):
            break
        low, high, newton = where(error > 0, low, over), where(error > 0, over, high), over - error / growth
        over = where(going, where((newton > low) & (newton < high), newton, (low + high) / 2), over)
    x, elastic = where(slides, x, crushed), where(slides, elastic, trial / soft)
    fade = exp(-1.25 * x)
    k0 = exp(-0.73 * x * (1 - fade))
    slope = (straining - 0.73 * elastic * (1 - fade + 1.25 * x * fade) * sliding) / growth
    return 2 * k0 * elastic, 2 * k0 * where(slides, slope, 1 / soft), x, trial - elastic
