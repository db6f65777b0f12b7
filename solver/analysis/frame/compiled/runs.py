"""What runs of steps within a kernel share, static or shaken: finding a step, committing it, and writing it down.

A run hands back before any step that it cannot bring within the tolerance, or that leans far enough to end the stage.
"""

from typing import NamedTuple

import numpy as np

from ....addresses import address_of, call_for_float
from ....elements import tiles
from ....kernels import kernel_part
from ....results import Floats, Ints
from ...equilibrium import Balance
from ...stepping import Run
from ..parts import FrameParts
from ..thrusts import Thrusts, clamp
from .equilibrium import CompiledEquilibrium
from .iteration import AGE, SEARCH, STALE, Solver, find
from .response import COMMITTED, DISPLACEMENT, INTERNAL, STRAIN, STRESS, Equations, Points, copy

LONGEST_RUN, RUN_WORK = 1024, 20_000_000
"""A run has at most so many steps, and about so much work in one trial for each. Ctrl-C is heard between runs."""


class Running(NamedTuple):
    """`find` is that kernel's address, so that it is compiled once. `leans` are the places of each member's first."""

    find: int
    leans: Ints
    greatest_lean: float
    clamping: Thrusts


class Runner:
    def __init__(self, parts: FrameParts, equilibrium: CompiledEquilibrium, greatest_lean: float) -> None:
        self._equilibrium, self.longest = equilibrium, min(max(RUN_WORK // equilibrium.trial_work, 1), LONGEST_RUN)
        leans = parts.flat.first[parts.members.leaning] + 1 + 3 * np.arange(len(parts.members.placed))
        address = address_of(find, equilibrium.solver, SEARCH)
        self.running = Running(address, leans, greatest_lean, parts.joints.clamping)

    def vectors(self, *rows: Floats) -> Floats:
        """Over the displacements, padded as the solver's are."""
        found = np.zeros((len(rows), self._equilibrium.solver.equations.vectors.shape[1]))
        found[:, : len(rows[0])] = rows
        return found

    def begin(self, steps: int) -> Run:
        """Gives room for so many."""
        solver, dofs = self._equilibrium.solver, self._equilibrium.system.dofs
        solver.equations.scales[:] = self._equilibrium.scales
        return Run(*np.empty((2, steps)), *np.zeros((3, steps, dofs)), *np.empty((2, steps, len(solver.points.spare))))

    def end(self, room: Run, taken: int) -> tuple[Run, Balance]:
        """The steps that were taken, and the last one's balance, of which the unbalanced force is not kept."""
        run, equilibrium = Run(*(each[:taken] for each in room)), self._equilibrium
        equilibrium.scales = equilibrium.solver.equations.scales.copy()
        displacement, internal = run.displacement[-1].copy(), run.reaction[-1].copy()
        return run, Balance(displacement, internal, np.zeros(0), float(run.residual[-1]), equilibrium.scales)


@kernel_part
def found(solver: Solver, running: Running, start: int) -> float:
    """The residual of a step that may be committed, or else infinity."""
    residual: float = call_for_float(running.find, (solver, start))
    strain, lean = solver.points.values[STRAIN], 0.0
    for place in running.leans:
        lean = max(lean, strain[place] * strain[place] + strain[place + 1] * strain[place + 1])
    if residual <= solver.iteration.tolerance and lean < 0.999 * running.greatest_lean * running.greatest_lean:
        return residual
    solver.iteration.counts[AGE] = STALE
    return np.inf


@kernel_part
def keep(points: Points, equations: Equations, running: Running, run: Run, row: int) -> None:
    """Commits a step, and writes it down. Its reaction is as yet only the force of the elements."""
    values = points.values
    tiles.commit(points.tiles)
    clamp(running.clamping, values[STRESS])
    copy(values[COMMITTED], values[STRESS])
    copy(equations.scales[: len(equations.trial_scales)], equations.trial_scales)
    copy(run.displacement[row], equations.vectors[DISPLACEMENT])
    copy(run.reaction[row], equations.vectors[INTERNAL])
    copy(run.strain[row], values[STRAIN])
    copy(run.stress[row], values[STRESS])
