"""Takes the smooth steps of a static stage one after another in a kernel, by the rules of `Stepper`."""

from typing import NamedTuple

import numpy as np

from ....kernels import kernel_in_place
from ....results import Floats
from ... import step_sizes
from ...loads import StageLoads
from ...notes import MEANINGLESS
from ...stepping import Leg, Run, Step, Stepper
from ..parts import FrameParts
from .bend import Bending, FrameBend, accept, bend_of
from .equilibrium import CompiledEquilibrium
from .iteration import SEARCH, Solver
from .response import ANCHOR, DISPLACEMENT, FORCE, combine
from .runs import Runner, Running, found, keep

HERE, RATE, FIRST_FORCE, FORCE_RATE = range(4)
PROGRESS, SIZE, SMOOTH = range(3)


class Course(NamedTuple):
    """Along a leg the force and the `paths` are straight: each has its value at the start and its slope.

    `paths` and `furthest` are over each path's travel.
    """

    start: float
    end: float
    knots: Floats
    paths: Floats
    furthest: Floats
    vectors: Floats
    walker: Floats


@kernel_in_place
def _walk(solver: Solver, running: Running, bending: Bending, course: Course, run: Run) -> int:
    """Gives the number of steps that it has committed. It ends with the leg, or after a rough step."""
    at_dofs, own, leg = solver.equations.vectors, course.vectors, course.end - course.start
    progress, size, taken, knot = course.walker[PROGRESS], course.walker[SIZE], 0, 0
    while taken < len(run.progress) and progress < course.end and course.walker[SMOOTH]:
        while course.knots[knot] <= progress:
            knot += 1
        excursion = np.inf
        for path in range(len(course.furthest)):
            reached = abs(course.paths[0, path] + (progress - course.start) * course.paths[1, path])
            excursion = min(excursion, max(course.furthest[path], reached))
        finest, target = step_sizes.finest(excursion, leg), step_sizes.target(progress, course.knots[knot], size, leg)
        step = target - progress
        combine(at_dofs[ANCHOR], own[HERE], step, own[RATE])
        combine(at_dofs[FORCE], own[FIRST_FORCE], target - course.start, own[FORCE_RATE])
        residual = found(solver, running, SEARCH)
        if residual == np.inf:
            break
        bend = bend_of(bending, step)
        if step_sizes.is_refused(step, bend, finest):
            size = step_sizes.after_refusal(step, bend, finest)
            continue
        accept(bending, step)
        keep(solver.points, solver.equations, running, run, taken)
        for k in range(own.shape[1]):
            own[RATE, k], own[HERE, k] = (at_dofs[DISPLACEMENT, k] - own[HERE, k]) / step, at_dofs[DISPLACEMENT, k]
        progress, size = target, step_sizes.after(step, bend, finest)
        course.walker[SMOOTH], run.progress[taken], run.residual[taken] = step_sizes.is_smooth(bend), target, residual
        taken += 1
    course.walker[PROGRESS], course.walker[SIZE] = progress, size
    return taken


class RunningStepper(Stepper):
    def __init__(
        self, parts: FrameParts, loading: StageLoads, equilibrium: CompiledEquilibrium, bend: FrameBend, moved: Floats
    ) -> None:
        super().__init__(loading, equilibrium, bend, moved)
        self._solver, self._bending = equilibrium.solver, bend.bending
        self._runner = Runner(parts, equilibrium, MEANINGLESS)

    def _course(self, leg: Leg, rate: Floats) -> Course:
        loading, length = self.loading, leg.end - leg.start
        moving = [(path, it) for path, it in zip(loading.paths, self._furthest.max(axis=0), strict=True) if path.travel]
        first, last = (np.array([path(at) / path.travel for path, _ in moving]) for at in (leg.start, leg.end))
        paths, furthest = (
            np.array([first, (last - first) / length]),
            np.array([it / path.travel for path, it in moving]),
        )
        force, knots = loading.force(leg.start), leg.knots[leg.knots.searchsorted(self.progress) :]
        vectors = self._runner.vectors(self.displacement, rate, force, (loading.force(leg.end) - force) / length)
        return Course(leg.start, leg.end, knots, paths, furthest, vectors, np.array([self.progress, self._size, 1.0]))

    def _run(self, leg: Leg) -> Step | None:
        if self._rate is None:
            return None
        runner, course = self._runner, self._course(leg, self._rate)
        room = runner.begin(min(runner.longest, len(course.knots) + round(5 / step_sizes.LONGEST_STEP)))
        taken = _walk(self._solver, runner.running, self._bending, course, room)
        self.progress, self._size, smooth = course.walker.tolist()
        if not taken:
            return None
        run, balance = runner.end(room, taken)
        self.displacement, self._rate = (
            balance.displacement,
            course.vectors[RATE, : len(self._rate)] if smooth else None,
        )
        first, last = self.loading.applied(leg.start), self.loading.applied(leg.end)
        run.reaction[:] -= first + np.outer((run.progress - leg.start) / (leg.end - leg.start), last - first)
        return Step(self.progress, balance, self._advance(), False, run=run)
