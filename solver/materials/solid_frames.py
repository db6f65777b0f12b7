"""The frames of cracks in solid concrete: how its state holds them, and when one starts or takes over."""

from math import sqrt

from ..kernels import kernel, kernel_in_place
from ..results import Floats
from .concrete import HANDOVER, OFF_AXIS_STRAIN, OFF_AXIS_STRESS
from .law import Triple
from .tensors import (
    Axes,
    Tensor,
    axes_about,
    axes_at,
    distortion,
    dot,
    is_within,
    normals,
    plus,
    principal_axes,
    put_axes,
    tensor_at,
    vector_at,
)

PLASTIC, FRAMES, SECOND_SHARE, CONFINED, STRAIN, SHORTENING = 0, 6, 7, 8, 9, 15
"""PLASTIC and SHORTENING have engineering shears. CONFINED is the gain in strength. STRAIN paces the handover."""
FIRST, SECOND, SLOTS = 21, 58, 95
AXES, CRUSHED, OPENED, LOCKED, GLIDE, PAIRS = 0, 9, 12, 15, 16, 19
"""Within a frame: its three axes; history by axis; whether a second axis has cracked; until then, the line along which
the first crack slides; and the history of shear between each axis and the next. A lone crack uses the first pair's."""
SHEARED, SLIPPED, SLACK, RIDE, TRAVEL, PAIR = 0, 2, 3, 4, 5, 6
"""Within a pair, as in the plane."""

ON_AXIS_STRAIN, ON_AXIS_STRESS = (sqrt((1 + each) / 2) for each in (OFF_AXIS_STRAIN, OFF_AXIS_STRESS))


@kernel_in_place
def frame_axes(state: Floats, at: int, p: int, strain: Tensor) -> Axes:
    """Of a cracked point. Those in the plane of a lone crack follow the strain."""
    if state[at + LOCKED, p] > 0:
        return axes_at(state, at + AXES, p)
    return axes_about(strain, vector_at(state, at + AXES, p))


@kernel_in_place
def lock(new: Floats, at: int, p: int, axes: Axes) -> None:
    """Fixes all three axes, and resolves the lone crack's sliding along the two in its plane."""
    new[at + LOCKED, p], glide, first = 1.0, vector_at(new, at + GLIDE, p), at + PAIRS
    forth, back, slipped, slack, ride, travel = tensor_at(new, first, p)
    for pair, part in ((first, dot(glide, axes[1])), (first + 2 * PAIR, dot(glide, axes[2]))):
        side = 0 if part >= 0 else 1
        new[pair + SHEARED + side, p], new[pair + SHEARED + 1 - side, p] = abs(part) * forth, abs(part) * back
        new[pair + SLIPPED, p], new[pair + SLACK, p] = abs(part) * slipped, slack
        new[pair + RIDE, p], new[pair + TRAVEL, p] = part * ride, travel


@kernel
def _nearest(axes: Axes, way: Triple) -> float:
    return max(abs(dot(axes[0], way)), abs(dot(axes[1], way)), abs(dot(axes[2], way)))


@kernel_in_place
def choose_frame(old: Floats, new: Floats, p: int, strain: Tensor, stress: Tensor, ft: float, cracking: float) -> None:
    """Starts a cracked point's second frame, moves its share in the stress, or gives a dormant frame to a new crack."""
    share, single = old[SECOND_SHARE, p], old[FRAMES, p] == 1
    first, principal = frame_axes(old, FIRST, p, strain), principal_axes(strain)
    widest, _, narrowest = normals(strain, principal)
    if single:
        if widest <= 2 * cracking or _nearest(first, principal[0]) >= ON_AXIS_STRAIN:
            if is_within(stress, 1.0, 1.001 * ft):
                return
            principal = principal_axes(stress)
            if _nearest(first, principal[0]) >= ON_AXIS_STRESS:
                return
        new[FRAMES, p], second = 2, principal
        put_axes(new, SECOND + AXES, p, second)
    else:
        second = frame_axes(old, SECOND, p, strain)
        if widest > cracking:
            a, b = max(max(normals(strain, first)), 0.0), max(max(normals(strain, second)), 0.0)
            moved = distortion(plus(strain, -1.0, tensor_at(old, STRAIN, p)))
            pace = min(2 * moved / (widest - narrowest + 1e-12), 0.05)
            lead = (b - a) / (HANDOVER * (a + b) + 1e-12)
            new[SECOND_SHARE, p] = min(max(lead, share - 2 * pace, 0.0), share + 5 * pace, 1.0)
    if 0 < share < 1:
        return
    active, dormant = (FIRST, SECOND) if share == 0 else (SECOND, FIRST)
    awake, asleep = (first, second) if share == 0 else (second, first)
    astray = (
        widest > 2 * cracking and max(_nearest(first, principal[0]), _nearest(second, principal[0])) < ON_AXIS_STRAIN
    )
    if astray and not single and new[SECOND_SHARE, p] == share:
        for slot in range(CRUSHED, SECOND - FIRST):
            new[dormant + slot, p] = 0.0
        asleep = principal
        put_axes(new, dormant + AXES, p, asleep)
    # The dormant frame shares in the crushing of the active one.
    for i in range(3):
        way, shared = asleep[i if i == 0 or new[dormant + LOCKED, p] > 0 else 2], 0.0
        for j in range(3):
            shared += dot(way, awake[j]) ** 2 * new[active + CRUSHED + j, p]
        new[dormant + CRUSHED + i, p] = max(new[dormant + CRUSHED + i, p], shared)
