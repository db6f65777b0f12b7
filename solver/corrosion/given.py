"""Corrosion that is given and not worked out: a mass loss, a rate, or the losses that inspections found."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from ..ir import Zone, corrosion
from ..materials import rust
from ..results import Floats

NEAREST = 1e-6
"""Shares of a stage that are closer than this count as one."""


class Sites(Protocol):
    """The pieces of bar that can rust, in a mesh or in a frame."""

    owner: np.typing.NDArray[np.str_]
    diameter: Floats

    def positions(self, along: str) -> Floats: ...

    def coverage(self, names: tuple[str, ...], within: tuple[Zone, ...], user: object) -> Floats: ...


class Span(NamedTuple):
    """Of a stage, on the clock of the analysis."""

    began: float
    duration: float

    def time(self, progress: float) -> float:
        return self.began + progress * self.duration


class Source(NamedTuple):
    """`loss` gives that of each site at a progress through the stage. Its rate jumps at the times of `turns`."""

    loss: Callable[[float], Floats]
    expansion: float
    turns: tuple[float, ...] = ()


def turns_of(sources: list[Source], span: Span) -> list[float]:
    """The shares of a stage at which a rate jumps."""
    turns = ((time - span.began) / span.duration for each in sources for time in each.turns)
    return [turn for turn in turns if 0 < turn < 1]


def worsened(loss: Floats, swelling: Floats, causes: list[tuple[Floats, float]]) -> tuple[Floats, Floats]:
    """The new loss and swelling. Each cause is a loss and an expansion; the greatest holds, and none is undone."""
    losses, expansions = map(np.array, zip(*causes, strict=True))
    worse, expansion = np.maximum(losses.max(axis=0), loss), expansions[losses.argmax(axis=0)]
    return worse, swelling + rust.swelling(worse, expansion) - rust.swelling(loss, expansion)


def source(action: corrosion.Prescribed, sites: Sites, start: Floats, span: Span) -> Source:
    """`start` is the loss as the stage begins."""
    share = sites.coverage(action.bars, action.within, action)
    if isinstance(action, corrosion.CorrosionRate):
        return Source(_at_a_rate(action, sites, share, start, span), action.expansion, (action.start,))
    if isinstance(action, corrosion.MeasuredLoss) and action.times:
        return Source(_by_date(action, sites, share, start, span), action.expansion, action.times)
    if isinstance(action, corrosion.Corrode):
        end = share * action.mass_loss
    else:
        end = _profile(action, sites, share, np.ones(len(action.losses), dtype=bool))
    return Source(lambda progress: start + progress * np.maximum(end - start, 0), action.expansion)


def _at_a_rate(
    action: corrosion.CorrosionRate, sites: Sites, share: Floats, start: Floats, span: Span
) -> Callable[[float], Floats]:
    def loss(progress: float) -> Floats:
        eaten = action.penetration * max(span.time(progress) - max(action.start, span.began), 0)
        radius = np.sqrt(1 - start)
        return np.asarray(start + share * (radius**2 - np.maximum(radius - 2 * eaten / sites.diameter, 0) ** 2))

    return loss


def _profile(action: corrosion.MeasuredLoss, sites: Sites, share: Floats, rows: np.typing.NDArray[np.bool_]) -> Floats:
    """Straight between the readings. The sites nearest to a reading take all of it, so that no peak is shaved."""
    period = 2 * np.pi if action.along == "angle" else None
    here = sites.positions(action.along)
    given = np.array(action.positions)[rows]
    positions, which = np.unique(given.round(9) if period is None else (given % period).round(9), return_inverse=True)
    losses = np.zeros(len(positions))
    np.maximum.at(losses, which, np.array(action.losses)[rows])
    found = np.interp(here, positions, losses, period=period)
    gaps = here - positions[:, None]
    gaps = abs(gaps if period is None else np.angle(np.exp(1j * gaps)))
    for name in action.bars:
        own = np.where(sites.owner == name, gaps, np.inf)
        found = np.maximum(found, (losses[:, None] * (own <= own.min(axis=1, keepdims=True) + 1e-6)).max(axis=0))
    return np.asarray(share * found)


def _by_date(
    action: corrosion.MeasuredLoss, sites: Sites, share: Floats, start: Floats, span: Span
) -> Callable[[float], Floats]:
    """Straight from each inspection to the next, and on past the last at the rate that led up to it."""
    times = np.unique(action.times)
    profiles = [_profile(action, sites, share, np.array(action.times) == time) for time in times]
    if times[0] > 0:
        # The loss before the first inspection grows from the start of this stage, unless it was made before that.
        earlier = times[0] > span.began
        times, profiles = np.append(span.began * earlier, times), [start * earlier, *profiles]
    losses = np.maximum.accumulate(profiles)

    def loss(progress: float) -> Floats:
        time = span.time(progress)
        after = int(np.clip(np.searchsorted(times, time), 1, len(times) - 1))
        part = (time - times[after - 1]) / (times[after] - times[after - 1])
        return np.asarray(np.clip(losses[after - 1] + part * (losses[after] - losses[after - 1]), start, 1))

    return loss
