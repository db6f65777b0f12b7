"""The rules for the size of a static step, as shares of its stage. Python and frames' kernels both follow them."""

from math import sqrt

from ..kernels import kernel_part

BEND = 0.025
"""The aim for a step's `Bend`."""
FINEST = 0.015
"""For accuracy's sake no step is cut below this share of the furthest excursion, so a snap is located this closely."""
FIRST_STEP, LONGEST_STEP = 1e-3, 0.05
"""As shares of a leg of the path."""


@kernel_part
def finest(excursion: float, leg: float) -> float:
    return min(max(FINEST * excursion, FIRST_STEP * leg), LONGEST_STEP * leg)


@kernel_part
def target(progress: float, stop: float, size: float, leg: float) -> float:
    """It leaves no sliver before `stop`."""
    size, left = min(size, LONGEST_STEP * leg), stop - progress
    return stop if size > left * 0.999 else progress + min(size, left / 2)


@kernel_part
def is_smooth(bend: float) -> bool:
    return bend <= 2.5 * BEND


@kernel_part
def is_refused(size: float, bend: float, least: float) -> bool:
    return bend > 2.5 * BEND and size > 1.5 * least


@kernel_part
def after_refusal(size: float, bend: float, least: float) -> float:
    return max(size * max(sqrt(BEND / bend), 0.25), least)


@kernel_part
def after(size: float, bend: float, least: float) -> float:
    return max(size * min(max(sqrt(BEND / max(bend, 1e-12)), 0.5), 2.0), min(least, 2 * size))
