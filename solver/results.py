"""What an analysis gives back. It imports numpy, but no numba or scipy."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True, kw_only=True)
class Result:
    """Converged steps only. Entry 0 of every series is the state before the first stage.

    `series` holds each probe and the built-in series. `stage` is the index of the stage that each entry belongs to.
    `stopped` says where and why an unfinished analysis ended, and is None for a finished one. `notes` are things
    that the user should know about the answer. `fields` holds the mesh and the last state, as named arrays.
    `collapsed` says when and how the structure fell. That ends the analysis, and counts as finished.
    """

    series: dict[str, Floats]
    stage: Ints
    seconds: float
    stopped: str | None = None
    interrupted: bool = False
    collapsed: str | None = None
    notes: tuple[str, ...] = ()
    fields: dict[str, NDArray[np.generic]] = field(default_factory=dict)

    @property
    def finished(self) -> bool:
        return self.stopped is None

    @property
    def steps(self) -> int:
        return len(self.stage) - 1

    @property
    def worst_residual(self) -> float:
        return float(self.series["residual"].max())


def is_frame(fields: Mapping[str, object]) -> bool:
    return "member_nodes" in fields


def is_solid(fields: Mapping[str, object]) -> bool:
    return "bricks" in fields


def strain_tensor(strain: Floats) -> Floats:
    """From the six strains of a solid."""
    return np.asarray(strain[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]] * (1 + np.eye(3)) / 2)


def at_worst(fields: Mapping[str, NDArray[Any]]) -> Arrays:
    """The fields of a model that was shaken, with its worst instant in place of its last."""
    return {**fields, **{name.removeprefix("worst_"): it for name, it in fields.items() if name.startswith("worst_")}}


@dataclass(frozen=True, kw_only=True)
class Progress:
    """`fraction` is of the whole history. While `compiling`, the kernels are being built, which happens once."""

    stage: str
    fraction: float
    steps: int
    compiling: bool = False


Listener = Callable[[Progress], None]
