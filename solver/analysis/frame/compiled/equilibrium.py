"""Gives the stepping a frame's equilibrium from the kernels, and from the general iteration where they find none."""

import numpy as np
from scipy import sparse

from ....addresses import aligned
from ....lanes import whole_lanes
from ....results import Floats
from ... import equilibrium as general
from ...equilibrium import STRICTNESS, Balance, Demand, Equilibrium, Restraint
from ...system import System
from ..parts import FrameParts
from . import factors, iteration
from .elements import size_of
from .factors import Plan
from .iteration import AGE, MOST_PAIRS, PAIRS, STALE, UNBALANCED, Iteration, Solver
from .response import ANCHOR, DISPLACEMENT, FORCE, INTERNAL, NET, Equations, Points, Sparse

MOST_WORK = 8_000_000
"""An envelope that takes more operations of lanes than this is left to the sparse factoriser."""
ITERATIONS = 60
PER_FIBRE, PER_POINT = 8, 100
"""The operations that take as long as the trial of a fibre, and as the sums at a point."""
YOUNG, LIFETIME = 1, 3
"""As `Iteration` has them, where a factorisation costs under a third of a trial. They grow with its cost."""


def plan_for(parts: FrameParts, system: System) -> Plan | None:
    """None if the frame is too large for the kernels, or has nothing to solve."""
    if not system.unknowns:
        return None
    massless = np.ones(system.dofs, dtype=bool)
    massless[[body.dofs for body in parts.layout.bodies]] = False
    plan = Plan(parts.flat, system.free, massless[system.kept])
    return plan if plan.work <= MOST_WORK else None


def _padded(values: Floats, size: int) -> Floats:
    found = aligned(np.zeros((len(values), size)))
    found[:, : values.shape[1]] = values
    return found


class CompiledEquilibrium(Equilibrium):
    """It keeps a factorisation as long as `Equilibrium` does, unless the frame is shaken and has no joints that deform.

    A fresh matrix of what softens is nearly singular. Where no inertia holds it, as within a joint, a move by that
    matrix can pass the nearest equilibrium for one that is more damaged.
    """

    def __init__(self, parts: FrameParts, plan: Plan, system: System, scales: Floats, reach: float) -> None:
        groups, flat, members = np.array(parts.layout.groups), parts.flat, parts.members
        super().__init__(system, groups, scales, reach)
        self._order, self._rank = plan.order, np.argsort(plan.order)
        self.start = self.following = iteration.SEARCH
        """How the next step starts, and how one does that finds the blocks as the last step left them."""
        free, size = system.free[:, plan.order], whole_lanes(system.dofs)
        in_group = groups == np.arange(groups.max() + 1)[:, None]
        strict = STRICTNESS[: len(in_group), None] * in_group[:, system.kept[plan.order]]
        equations = Equations(
            Sparse.of(free), Sparse.of(free.T.tocsr()), Sparse.of(sparse.csr_array((0, 1))),
            _padded(in_group * 1.0, size), _padded(strict, plan.size), aligned(np.zeros((NET + 1, size))),
            np.zeros(len(scales)), np.zeros(len(in_group)),
        )  # fmt: skip
        points = Points(
            flat.tiles, len(members.sections.tiles), members.leaning.thrusts, flat.values, flat.stiffness,
            np.zeros(flat.values.shape[1]), flat.matrices, flat.rows,
        )  # fmt: skip
        fibres = sum(len(strand.point) for block in parts.blocks for strand in block.strands)
        sums = sum(block.weights.size for block in parts.blocks)
        self.trial_work = PER_FIBRE * fibres + PER_POINT * sums + size_of(flat.matrices)
        dearness = (plan.work + 3 * size_of(flat.matrices)) / self.trial_work
        oldest = general.REFACTOR_AFTER
        self._ages = [int(min(each * max(3 * dearness, 1), oldest)) for each in (YOUNG, LIFETIME)]
        self._has_joints = bool(parts.joints.blocks)
        rules = Iteration(
            general.TOLERANCE, general.POLISHED, general.LEAP * reach, reach, oldest, oldest, ITERATIONS,
            aligned(np.zeros((PAIRS + 2 * MOST_PAIRS, plan.size))), np.zeros((2, MOST_PAIRS)), np.array([STALE, 0, 0]),
        )  # fmt: skip
        self.solver = Solver(points, equations, plan.factors(), rules)

    def restrain(self, restraint: Restraint, refactor: bool) -> None:
        super().restrain(restraint, refactor)
        whole = self.system.whole(restraint.values).tocoo()
        whole.eliminate_zeros()
        matrix = sparse.coo_array((whole.data, (self._rank[whole.row], self._rank[whole.col])), shape=whole.shape)
        factors.restrain(self.solver.factors, matrix)
        points, equations, own_factors, rules = self.solver
        if not self._has_joints:
            rules, self.following = rules._replace(young=self._ages[0], lifetime=self._ages[1]), iteration.SKETCH
        self.solver = Solver(points, equations._replace(restraint=Sparse.of(matrix.tocsr())), own_factors, rules)
        rules.counts[AGE] = STALE if refactor else rules.counts[AGE]

    def _iterate_from(self, anchor: Floats, force: Floats, start: int) -> float:
        equations, dofs = self.solver.equations, self.system.dofs
        equations.vectors[ANCHOR, :dofs], equations.vectors[FORCE, :dofs] = anchor, force
        equations.scales[:] = self.scales
        return iteration.find(self.solver, start)

    def _balance(self, residual: float) -> Balance:
        """Of the kernels' last trial."""
        equations, dofs, scales = self.solver.equations, self.system.dofs, self.scales.copy()
        scales[: len(equations.trial_scales)] = equations.trial_scales
        displacement, internal = equations.vectors[DISPLACEMENT : INTERNAL + 1, :dofs].copy()
        return Balance(displacement, internal, self.solver.iteration.vectors[UNBALANCED][self._rank], residual, scales)

    def predict(self, start: Floats, shift: Floats, force: Floats) -> Floats:
        self.system.trial(start, wants_stiffness=True)
        self.solver.iteration.counts[AGE] = STALE
        if self._iterate_from(start + shift, force, iteration.PREDICT):
            return super().predict(start, shift, force)
        return self.solver.equations.vectors[DISPLACEMENT, : self.system.dofs].copy()

    def find(self, demand: Demand, iterations: int, renew: bool = True) -> Balance:
        start, self.start = self.start, iteration.SEARCH
        if not demand.drag:
            residual = self._iterate_from(demand.anchor, demand.force, start)
            if residual <= general.TOLERANCE:
                self.start = self.following
                return self._balance(residual)
        self.solver.iteration.counts[AGE], self._solve = STALE, None
        return super().find(demand, iterations, renew)
