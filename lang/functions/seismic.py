"""What the functions of motions share. They import numpy only when they have numbers to work on."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from math import isclose
from typing import TYPE_CHECKING, ParamSpec, TypeVar, cast

from ..units import TIME, format_quantity
from ..values.core import Fault, Quantity
from ..values.expectations import Between, Field
from ..values.items import Motion
from ..values.motions import MOTION
from .deciding import Samples
from .registry import Context

if TYPE_CHECKING:
    from rcm.solver.results import Floats

P = ParamSpec("P")
T = TypeVar("T")

THE_MOTION = Field("motion", MOTION)
DAMPING = Field("damping", Between("0 %", "50 %"), default=Quantity(0.05))
STEP = Between("0.0001 s", "1 s")
PERIOD = Between("0 s", "100 s")
_SAMPLES_PER_STEP = 2000
"""Passing over this many samples counts as one step of evaluation."""


def spend(context: Context, samples: int, passes: int = 1) -> None:
    context.run.spend(samples * passes // _SAMPLES_PER_STEP, context.site)


def remembered(compute: Callable[P, T]) -> Callable[P, T]:
    """For work in `rcm.solver.seismic`. A program is evaluated several times, and this is done only once."""

    @wraps(compute)
    def attempt(*arguments: P.args, **options: P.kwargs) -> T:
        from threadpoolctl import threadpool_limits

        from rcm.solver.seismic.signals import Refusal

        try:
            # With one thread, the last digits do not depend on how many cores there are, and stored results are found.
            with threadpool_limits(1):
                return compute(*arguments, **options)
        except Refusal as refusal:
            raise Fault(refusal.cause, refusal.fix, content=True, argument=refusal.argument) from None

    return cast(Callable[P, T], lru_cache(maxsize=128)(attempt))


def array(samples: Samples) -> Floats:
    import numpy as np

    return np.array(samples)


def seconds(time: float) -> str:
    return format_quantity(time, TIME, digits=6)


def check_same_step(first: Motion, second: Motion, argument: str) -> None:
    if not isclose(first.dt, second.dt, rel_tol=1e-9):
        cause = f"the motions have different time steps, {seconds(first.dt)} and {seconds(second.dt)}"
        raise Fault(cause, "give them the same with `resample_motion`", content=True, argument=argument)


def paired(x: Motion, y: Motion) -> tuple[Samples, Samples]:
    """Two components of one record. Published ones may differ by a few samples: the shorter is filled with zeros."""
    check_same_step(x, y, "y")
    count = max(len(x.samples), len(y.samples))
    return x.samples + (0.0,) * (count - len(x.samples)), y.samples + (0.0,) * (count - len(y.samples))
