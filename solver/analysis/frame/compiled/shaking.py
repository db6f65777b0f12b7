"""Takes whole steps of an earthquake one after another in a kernel, as `Earthquake` takes each."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....kernels import kernel_in_place, kernel_part
from ....results import Floats
from ...collapse import COLLAPSE
from ...dynamic.bossak import rates
from ...dynamic.damping import Rayleigh
from ...dynamic.earthquake import Earthquake, Shaken
from ...dynamic.energy import Energy
from ...dynamic.oscillator import State
from ...loads import StageLoads
from ...stepping import Moving, Run, Step
from ..parts import FrameParts
from .equilibrium import CompiledEquilibrium
from .iteration import SEARCH, Solver
from .response import ANCHOR, DISPLACEMENT, FORCE, INTERNAL, STRAIN, Sparse, add_product, clear, combine
from .runs import Runner, Running, found, keep

HERE, VELOCITY, ACCELERATION, RESISTING, DAMPING, RATE, MASS, FIRST_FORCE, FORCE_RATE, WAYS = range(10)
WORKING, TRIAL = WAYS + 3, WAYS + 6
"""The three forces whose work `Energy` sums, at the last step; and a trial's rows, from `VELOCITY` to `DAMPING`."""


class Course(NamedTuple):
    """`ground` is its acceleration at each step. `energies` is room for each step's three works and kinetic energy.

    Each row of `bars` gives a bar's strain over that at yield. The damping changes if one of them passes 1.
    """

    step: float
    following: int
    ground: Floats
    damping: Sparse
    vectors: Floats
    energies: Floats
    bars: Sparse
    yielding: Floats


@kernel_part
def _move_to(course: Course, displacement: Floats) -> None:
    own, trial = course.vectors, course.vectors[TRIAL - VELOCITY :]
    for k in range(len(displacement)):
        velocity, acceleration, felt = rates(
            displacement[k] - own[HERE, k], own[VELOCITY, k], own[ACCELERATION, k], course.step
        )
        trial[VELOCITY, k], trial[ACCELERATION, k], trial[RESISTING, k] = velocity, acceleration, own[MASS, k] * felt
    clear(trial[DAMPING])
    add_product(course.damping, trial[VELOCITY], 1.0, trial[DAMPING])
    combine(trial[RESISTING], trial[RESISTING], 1.0, trial[DAMPING])


@kernel_in_place
def _shake(solver: Solver, running: Running, course: Course, start: int, run: Run) -> tuple[int, int]:
    """Gives the number of steps that it has committed, and how the next may start."""
    at_dofs, own, trial = solver.equations.vectors, course.vectors, course.vectors[TRIAL - VELOCITY :]
    for row in range(len(run.progress)):
        ground, progress, absolute = course.ground[row], run.progress[row], run.acceleration[row]
        combine(at_dofs[ANCHOR], own[HERE], course.step, own[RATE])
        _move_to(course, at_dofs[ANCHOR])
        for k in range(len(absolute)):
            absolute[k] = ground[0] * own[WAYS, k] + ground[1] * own[WAYS + 1, k] + ground[2] * own[WAYS + 2, k]
            standing = own[FIRST_FORCE, k] + progress * own[FORCE_RATE, k]
            at_dofs[FORCE, k] = standing - own[MASS, k] * absolute[k] - trial[RESISTING, k]
        run.residual[row], start = found(solver, running, start), course.following
        if run.residual[row] == np.inf:
            return row, SEARCH
        keep(solver.points, solver.equations, running, run, row)
        _move_to(course, at_dofs[DISPLACEMENT])
        put_in = damped = absorbed = kinetic = 0.0
        for k in range(len(absolute)):
            shaking, moved = -own[MASS, k] * absolute[k], at_dofs[DISPLACEMENT, k] - own[HERE, k]
            strained = at_dofs[INTERNAL, k] - own[FIRST_FORCE, k] - progress * own[FORCE_RATE, k]
            put_in += (own[WORKING, k] + shaking) * moved
            damped += (own[WORKING + 1, k] + trial[DAMPING, k]) * moved
            absorbed += (own[WORKING + 2, k] + strained) * moved
            kinetic += own[MASS, k] * trial[VELOCITY, k] * trial[VELOCITY, k]
            own[WORKING, k], own[WORKING + 1, k], own[WORKING + 2, k] = shaking, trial[DAMPING, k], strained
            own[HERE, k], own[RATE, k] = at_dofs[DISPLACEMENT, k], moved / course.step
            for each in range(VELOCITY, DAMPING + 1):
                own[each, k] = trial[each, k]
            absolute[k] += trial[ACCELERATION, k]
            run.reaction[row, k] += trial[RESISTING, k] - shaking
        for each, twice in enumerate((put_in, damped, absorbed, kinetic)):
            course.energies[row, each] = twice / 2
        clear(course.yielding)
        add_product(course.bars, solver.points.values[STRAIN], 1.0, course.yielding)
        for ratio in course.yielding:
            if ratio > 1:
                return row + 1, start
    return len(run.progress), start


class RunningEarthquake(Earthquake):
    def __init__(
        self, parts: FrameParts, loading: StageLoads, equilibrium: CompiledEquilibrium, displacement: Floats,
        energy: Energy, body: Shaken, rayleigh: Rayleigh, before: Earthquake | None,
    ) -> None:  # fmt: skip
        super().__init__(loading, equilibrium, displacement, energy, body, rayleigh, before)
        self._compiled, self._runner = equilibrium, Runner(parts, equilibrium, COLLAPSE)
        self._members = parts.members
        self._bars = None if rayleigh.persists else parts.members.yield_rows()
        self._damping: sparse.csr_array | None = None
        self._matrices: tuple[Sparse, Sparse]

    def _course(self, step: float, ground: Floats) -> Course:
        model, loading = self._model, self._loading
        model.prepare(step)
        if (damping := model.damping) is not self._damping:
            bars = self._bars[0][~self._members.yielded[self._bars[1]]] if self._bars else sparse.csr_array((0, 1))
            self._damping, self._matrices = damping, (Sparse.of(damping), Sparse.of(bars))
        state, first = model.state, loading.force(0.0)
        vectors = self._runner.vectors(
            state.displacement, state.velocity, state.acceleration, state.resisting, state.damping, model.rate,
            model.mass, first, loading.force(1.0) - first, *self._ways,
            *np.broadcast_to(self._energy.forces, self._ways.shape), *np.zeros((DAMPING, len(first))),
        )  # fmt: skip
        matrix, bars_left = self._matrices
        energies, yielding = np.empty((len(ground), 4)), np.empty(len(bars_left.starts) - 1)
        following = self._compiled.following
        return Course(step, following, np.ascontiguousarray(ground), matrix, vectors, energies, bars_left, yielding)

    def _run(self, done: int, steps: int, step: float, ground_at: Callable[[Floats], Floats]) -> Step | None:
        runner, compiled, model = self._runner, self._compiled, self._model
        coming = np.arange(done + 1, min(done + runner.longest, steps) + 1, dtype=np.float64)
        course, room = self._course(step, ground_at(coming * step)), runner.begin(len(coming))
        room.progress[:] = coming / steps
        taken, compiled.start = _shake(compiled.solver, runner.running, course, compiled.start, room)
        if not taken:
            return None
        (run, balance), own = runner.end(room, taken), course.vectors[:, : len(model.mass)]
        ground = course.ground[:taken]
        run.reaction[:] -= self._loading.standing
        balance = replace(balance, internal=balance.internal - (pull := own[RESISTING] - own[WORKING]))
        model.state, model.rate = State(*own[: DAMPING + 1]), own[RATE]
        self.displacement, self.progress, self._ground = balance.displacement, float(run.progress[-1]), ground[-1]
        series = {"ground_acceleration": ground[:, 0], "vertical_ground_acceleration": ground[:, 1]}
        series |= self._energy.add_run(course.energies[:taken], own[WORKING:TRIAL])
        moving = Moving(run.acceleration[-1], pull, {name: float(each[-1]) for name, each in series.items()}, series)
        return Step(self.progress, balance, True, False, moving, run)
