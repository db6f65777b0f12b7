"""Takes a model through stages that shake it. One that follows another finds it still moving."""

from collections.abc import Callable, Iterator
from math import pi
from typing import NamedTuple

import numpy as np

from ... import ir
from ...ir.frames import way
from ...results import Floats
from ...stall import StallError
from ..equilibrium import Equilibrium
from ..loads import StageLoads
from ..stepping import Moving, Step
from .damping import Rayleigh
from .energy import Energy
from .free_field import Columns
from .oscillator import Oscillator

SHORTEST = 256
"""A step is cut to no less than its usual length over this."""


def _sampled(motion: ir.Motion | None) -> tuple[Floats, Floats]:
    samples = np.array(motion.samples if motion else (0.0, 0.0))
    return np.arange(len(samples), dtype=np.float64) * (motion.dt if motion else 1.0) * (1 + 1e-12), samples


class Shaken(NamedTuple):
    """`ways` (3, displacement) is 1 on each displacement that is along x, y or z. `dashpots` hold it to the ground."""

    mass: Floats
    ways: Floats
    dashpots: Floats
    far: Columns | None = None


class Earthquake:
    def __init__(
        self, loading: StageLoads, equilibrium: Equilibrium, displacement: Floats, energy: Energy,
        body: Shaken, rayleigh: Rayleigh, before: "Earthquake | None",
    ) -> None:  # fmt: skip
        self._loading, self._energy, self._ways, self.far = loading, energy, body.ways, body.far
        self.displacement, self.progress = displacement, 0.0
        self._ground: Floats = np.zeros(3)
        self._model: Oscillator = Oscillator(equilibrium, body.mass, body.dashpots, rayleigh, displacement)
        if before:
            self._model.state, self._ground = before._model.state, before._ground
        else:
            self._energy.start_from_rest()

    def _on_dofs(self, acceleration: Floats) -> Floats:
        return acceleration @ self._ways

    def steps(self, shake: ir.Shake) -> Iterator[Step]:
        records = [_sampled(motion) for motion in (shake.horizontal, shake.vertical, shake.sideways)]
        turn = np.array([way(0, shake.heading), way(pi / 2), way(0, shake.heading + pi / 2)])

        def ground_at(time: float | Floats) -> Floats:
            return np.asarray(np.array([np.interp(time, *record, right=0.0) for record in records]).T @ turn)

        for moving in (self._model, *([self.far.columns] if self.far else [])):
            moving.jolt(self._on_dofs(ground_at(0.0) - self._ground))
        self._energy.jolt(-self._model.mass * self._on_dofs(ground_at(0.0) - self._ground))
        # Time is counted in whole ticks, so that steps which have been cut still land on the record's samples.
        ticks, now, size, calm = shake.steps * SHORTEST, 0, SHORTEST, 0
        tick = shake.duration / ticks
        while now < ticks:
            step = self._run(now // size, shake.steps, size * tick, ground_at) if size == SHORTEST else None
            if step and step.run:
                yield step
                now, calm = now + size * len(step.run.progress), calm + 1
            elif step := self._attempt((now + size) / ticks, size * tick, ground_at((now + size) * tick)):
                yield step
                now, calm = now + size, calm + 1
                if size < SHORTEST and calm > 1 and now % (2 * size) == 0:
                    size, calm = 2 * size, 0
            elif size == 1:
                raise StallError(f"no equilibrium was found at {now * tick:.3f} s, even in steps of {tick:.2g} s")
            else:
                size, calm = size // 2, 0

    def _run(self, done: int, steps: int, step: float, ground_at: Callable[[Floats], Floats]) -> Step | None:
        """Takes several whole steps at once, if it can."""
        return None

    def _attempt(self, target: float, step: float, ground: Floats) -> Step | None:
        loading, model, acceleration = self._loading, self._model, self._on_dofs(ground)
        loading.age(self.progress, target)
        shaking = -model.mass * acceleration
        if self.far:
            beyond, its_state, driving = self.far.attempt(step, acceleration)
            if not beyond.stands:
                self.far.columns.revert()
                return None
            shaking += driving
        standing = loading.force(target)
        balance, state = model.attempt(step, standing + shaking)
        if not balance.stands:
            for moving in (model, *([self.far.columns] if self.far else [])):
                moving.revert()
            return None
        if self.far:
            self.far.columns.commit(beyond, its_state)
        energies = self._energy.add(model.state, state, model.mass, shaking, balance.internal - standing)
        model.commit(balance, state)
        loading.commit(target)
        self.displacement, self.progress, self._ground = state.displacement, target, ground
        series = {"ground_acceleration": float(ground[0]), "vertical_ground_acceleration": float(ground[1]), **energies}
        return Step(
            target, balance, True, False, Moving(state.acceleration + acceleration, state.resisting - shaking, series)
        )
