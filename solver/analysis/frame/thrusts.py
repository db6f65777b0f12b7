"""The constants of laws that follow the thrust in a member: that of its lean, and the bond in a joint below it."""

from typing import NamedTuple

import numpy as np

from ...kernels import kernel_in_place
from ...results import Floats, Ints


class Thrusts(NamedTuple):
    """The `own` of a row of `constants` each follow the tension of one of the `sections`, times its factor."""

    constants: Floats
    own: Ints
    sections: Ints
    factors: Floats


def no_thrusts() -> Thrusts:
    return Thrusts(np.zeros(0), np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0))


@kernel_in_place
def lean(thrusts: Thrusts, tension: Floats) -> None:
    for k in range(len(thrusts.own)):
        thrusts.constants[thrusts.own[k]] = thrusts.factors[k] * tension[thrusts.sections[k]]


@kernel_in_place
def clamp(thrusts: Thrusts, tension: Floats) -> None:
    for k in range(len(thrusts.own)):
        thrusts.constants[thrusts.own[k]] = 1 + max(-thrusts.factors[k] * tension[thrusts.sections[k]], 0.0)
