"""Walks through a stage in steps that it chooses itself, and crosses snaps by viscous relaxation."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..results import Floats
from ..stall import RunawayError, StallError
from . import step_sizes
from .bend import Bend
from .equilibrium import TOLERANCE, Balance, Demand, Equilibrium
from .loads import Path, StageLoads

MOST_SHED = 0.3
"""The longest first step of a stage that lets go of a force, as a share of the stage."""
ITERATIONS = 200
RELAXATIONS, RENEWING, HEAVIEST_DRAG = 150, 4, 1e4


@dataclass(frozen=True)
class Moving:
    """The absolute acceleration, the force of inertia and damping, and the series that only shaking has."""

    acceleration: Floats
    force: Floats
    series: dict[str, float]
    of_run: dict[str, Floats] = field(default_factory=dict)


class Run(NamedTuple):
    """Steps of a frame that were taken together, with a row for each. Strains and stresses are flat."""

    progress: Floats
    residual: Floats
    displacement: Floats
    acceleration: Floats
    reaction: Floats
    strain: Floats
    stress: Floats


@dataclass(frozen=True)
class Step:
    """A committed equilibrium. While `advancing`, the stage drives at least as far as it ever has that way.

    If it is the last of a `run`, it stands for all of that, and the blocks may be in a later trial.
    """

    progress: float
    balance: Balance
    advancing: bool
    relaxed: bool
    moving: Moving | None = None
    run: Run | None = None

    def reaction(self, loading: StageLoads) -> Floats:
        return self.balance.internal - loading.applied(self.progress) + (self.moving.force if self.moving else 0.0)


class Leg(NamedTuple):
    """Every path is straight along it. A step ends at each of its `knots`, of which the last is its end."""

    start: float
    end: float
    knots: Floats


def _turns(path: Path) -> Floats:
    knots, first = np.unique(np.round(path.knots, 12), return_index=True)
    slopes = np.diff(path.values[first]) / np.diff(path.knots[first])
    return np.asarray(knots[np.r_[True, abs(np.diff(slopes)) > 1e-8 * abs(slopes[1:]), True]])


def _legs(paths: list[Path]) -> Iterator[Leg]:
    """From knot to knot. But a straight stretch with as many knots as a leg has steps lists its own, and is one leg."""
    knots = np.unique(np.round(np.concatenate([path.knots for path in paths]), 12))
    for first, last in pairwise(knots.searchsorted(np.unique(np.concatenate([_turns(it) for it in paths]))).tolist()):
        listed = (last - first) * step_sizes.LONGEST_STEP >= 1
        for start, end in pairwise((first, last) if listed else range(first, last + 1)):
            yield Leg(float(knots[start]), float(knots[end]), knots[start + 1 : end + 1])


class Stepper:
    def __init__(self, loading: StageLoads, equilibrium: Equilibrium, bend: Bend, displacement: Floats) -> None:
        self.loading, self.equilibrium, self.bend = loading, equilibrium, bend
        self.displacement, self.progress = displacement, 0.0
        self._rate: Floats | None = None
        """Of the displacements over the last step, if that went smoothly."""
        self._size = 0.0
        self._furthest = np.zeros((2, len(loading.paths)))
        """Of each path, forward and backward."""
        self._turned = self._furthest > 0

    def steps(self) -> Iterator[Step]:
        for leg in _legs(self.loading.paths):
            length = leg.end - leg.start
            self.bend.restart()
            self._rate, self._size = None, self._finest(length)
            if leg.start == 0 and (step := self._let_go(self._stop(leg))):
                yield step
            while self.progress < leg.end:
                if step := self._run(leg) or self._attempt(
                    step_sizes.target(self.progress, self._stop(leg), self._size, length), self._finest(length)
                ):
                    yield step

    def _stop(self, leg: Leg) -> float:
        knot = float(leg.knots[leg.knots.searchsorted(self.progress, side="right")])
        return min(knot, self.loading.next_landmark(self.progress))

    def _run(self, leg: Leg) -> Step | None:
        """Takes several steps at once, if it can."""
        return None

    def _let_go(self, stop: float) -> Step | None:
        """A longer first step, if the usual one would let a released place run on the way that it was pushed.

        A push that ends at or past its peak stands only because the place is held. Under nearly all of that force the
        model fails, the more surely as the step is cut, although a jack that let go would only unload it.
        """
        loading, equilibrium, system = self.loading, self.equilibrium, self.equilibrium.system
        released, target = system.gather @ loading.freed, self._size
        if equilibrium.measure(released, equilibrium.scales) < 10 * TOLERANCE:
            return None
        while target <= min(stop, MOST_SHED):
            loading.age(0.0, target)
            balance = equilibrium.find(Demand(loading.force(target), self._predict(target)), ITERATIONS)
            self._revert()
            if balance.stands and released @ (balance.displacement - self.displacement)[system.kept] <= 0:
                return self._attempt(target, target) if target > self._size else None
            target *= 4
        return None

    def _finest(self, leg: float) -> float:
        paths = zip(self.loading.paths, self._furthest.max(axis=0), strict=True)
        excursion = min(furthest / path.travel for path, furthest in paths if path.travel)
        return step_sizes.finest(float(excursion), leg)

    def _shift(self, target: float) -> Floats:
        return self.loading.driven(target) - self.loading.driven(self.progress)

    def _predict(self, target: float) -> Floats:
        return self.equilibrium.predict(self.displacement, self._shift(target), self.loading.force(target))

    def _attempt(self, target: float, finest: float) -> Step | None:
        """Tries to reach `target`, and sets the size of the next attempt. None if the step was refused."""
        size = target - self.progress
        self.loading.age(self.progress, target)
        guess = self._predict(target) if self._rate is None else self.displacement + size * self._rate
        force = self.loading.force(target)
        balance = self.equilibrium.find(Demand(force, guess), ITERATIONS)
        if relaxed := not balance.stands:
            self._revert()
            if size > finest / 3:
                self._size, self._rate = size / 4, None
                return None
            balance, bend = self._relax(target), np.inf
            self.bend.restart()
        else:
            balance, bend = self.equilibrium.polish(balance, Demand(force, guess)), self.bend.of_trial(size)
            if step_sizes.is_refused(size, bend, finest):
                self._revert()
                self._size = step_sizes.after_refusal(size, bend, finest)
                return None
            self.bend.accept(size)
        self._commit(balance)
        self.loading.commit(target)
        self._rate = (balance.displacement - self.displacement) / size if step_sizes.is_smooth(bend) else None
        self._size = step_sizes.after(size, bend, finest)
        self.displacement, self.progress = balance.displacement, target
        return Step(target, balance, self._advance(), relaxed)

    def _advance(self) -> bool:
        """Notes how far the paths have come, and says whether that is as far as ever."""
        reached = np.array([[1], [-1]]) * [path(self.progress) for path in self.loading.paths]
        # A way that has not been gone yet starts to count at the furthest point of the other.
        records = np.where(self._turned, self._furthest, self._furthest.max(axis=0))
        advancing = bool((reached >= records * (1 - 1e-6)).any(axis=0).all())
        self._turned |= (reached <= 0) & (self._furthest > 0)
        self._furthest = np.maximum(self._furthest, reached)
        return advancing

    def _commit(self, balance: Balance) -> None:
        self.equilibrium.scales = balance.scales
        for block in self.loading.blocks:
            block.commit()

    def _revert(self) -> None:
        for block in self.loading.blocks:
            block.revert()

    def _relax(self, target: float) -> Balance:
        """Lets the model creep against a fading drag until it stands without it.

        The laws' estimates are soon held fixed: each renewal can feed in energy, and keep a broken model moving.
        """
        equilibrium, force = self.equilibrium, self.loading.force(target)
        here, drag = self._predict(target), 0.03
        if not abs(here - self.displacement).max() < equilibrium.reach / 100:
            here = self.displacement + self._shift(target)
        for count in range(RELAXATIONS):
            balance = equilibrium.find(Demand(force, here, drag), ITERATIONS // 2, renew=count < RENEWING)
            if not balance.stands:
                if (drag := 6 * drag) > HEAVIEST_DRAG:
                    break
                continue
            here, drag = balance.displacement, drag / 4
            if (balance := equilibrium.evaluate(here, Demand(force, here))).stands:
                return balance
            if abs(here - self.displacement).max() > equilibrium.reach / 2:
                raise RunawayError(here)
        raise StallError("no equilibrium was found, even with small steps and viscous relaxation")
