"""What every law provides. Arrays are laid out as (component, point)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..kernels import kernel_part
from ..lanes import WIDTH, fetch
from ..results import Floats

Triple = tuple[float, float, float]
Update = Callable[[Floats, Floats, Floats, Floats, Floats, Floats, Floats, bool], None]


@dataclass(frozen=True)
class Law:
    """A pure function of strain, constants and state.

    `update(strain, constants, old, estimate, new, stress, stiffness, wants_stiffness)` reads the committed state
    `old` and writes the trial state `new`, the stress and, if wanted, a symmetric positive-definite stiffness to
    iterate with.

    `estimate` is a recent trial state, held fixed while iterating. Couplings that would make the stiffness
    unsymmetric, such as strength that follows confinement, are read from it. A law that has none is spared the
    renewals of it by `reads_estimate = False`. `estimated(constants)` says how many of the first slots it reads, if
    that is fewer than all.

    A law with a large state may name `trial_slots`. Given a `new` with only so many, it leaves the rest unwritten.
    It is then run once more to commit a step, with `old` as its `new`.
    """

    components: int
    slots: int
    update: Update
    reads_estimate: bool = True
    estimated: Callable[[Floats], int] | None = None
    trial_slots: int | None = None


@kernel_part
def fetch_ahead(state: Floats, row: int, start: int) -> None:
    """Asks for the points that come soon after `start`. The processor cannot follow dozens of rows by itself."""
    fetch(state.ctypes.data + 8 * (row * state.shape[1] + start + 8 * WIDTH))


def stack_constants(points: int, values: dict[int, float | Floats]) -> Floats:
    """One row for each named constant."""
    constants = np.empty((len(values), points))
    for row, value in values.items():
        constants[row] = value
    return constants
