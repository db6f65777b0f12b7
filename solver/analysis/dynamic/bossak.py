"""Bossak's form of Newmark's method."""

from typing import TypeVar

from ...kernels import kernel_part
from ...results import Floats

LAG = 0.1
"""Bossak's −α. It damps chatter from one step to the next, and slower waves hardly at all."""
GAMMA, BETA = 0.5 + LAG, (1 + LAG) ** 2 / 4

Value = TypeVar("Value", float, Floats)


@kernel_part
def rates(moved: Value, velocity: Value, acceleration: Value, step: float) -> tuple[Value, Value, Value]:
    """The velocity and acceleration once it has `moved` so far in a step, and the acceleration that inertia has."""
    new = (moved - step * velocity - (0.5 - BETA) * step**2 * acceleration) * (1 / (BETA * step**2))
    return velocity + step * ((1 - GAMMA) * acceleration + GAMMA * new), new, (1 + LAG) * new - LAG * acceleration
