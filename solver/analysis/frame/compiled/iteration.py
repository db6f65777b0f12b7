"""The iteration of `equilibrium.py`, in one kernel."""

from typing import NamedTuple

import numpy as np

from ....kernels import kernel_in_place, kernel_part
from ....results import Floats, Ints
from .factors import Factors, factorise, solve
from .response import (
    ANCHOR,
    DISPLACEMENT,
    NET,
    Equations,
    Points,
    add_product,
    clear,
    combine,
    copy,
    dot,
    evaluate,
)

UNBALANCED, LAST, MOVED, START, DIRECTION, PAIRS = range(6)
"""Vectors over the unknowns. From `PAIRS` on, each two are a move and the change of force that it made."""
MOST_PAIRS = 16
AGE, EVALUATIONS, FACTORISATIONS = range(3)
STALE = 1 << 30
"""The age of a factorisation that may not be used."""
SEARCH, SKETCH, PREDICT = range(3)
"""How to start: by a trial at the anchor; by a move from the last trial's stiffness; or by that move and no more."""


class Iteration(NamedTuple):
    """A factorisation serves for `young` iterations if a step is just starting, and otherwise for `lifetime`."""

    tolerance: float
    polished: float
    leap: float
    reach: float
    young: int
    lifetime: int
    iterations: int
    vectors: Floats
    curvatures: Floats
    counts: Ints


class Solver(NamedTuple):
    points: Points
    equations: Equations
    factors: Factors
    iteration: Iteration


@kernel_part
def _bfgs(factors: Factors, vectors: Floats, curvatures: Floats, pairs: int) -> None:
    """The two-loop recursion. The second row of `curvatures` is room for its shares."""
    direction = vectors[DIRECTION]
    copy(direction, vectors[UNBALANCED])
    for pair in range(pairs - 1, -1, -1):
        curvatures[1, pair] = share = dot(vectors[PAIRS + 2 * pair], direction) / curvatures[0, pair]
        combine(direction, direction, -share, vectors[PAIRS + 2 * pair + 1])
    solve(factors, direction)
    for pair in range(pairs):
        share = curvatures[1, pair] - dot(vectors[PAIRS + 2 * pair + 1], direction) / curvatures[0, pair]
        combine(direction, direction, share, vectors[PAIRS + 2 * pair])


@kernel_part
def _furthest(first: Floats, second: Floats) -> float:
    found = 0.0
    for k in range(len(first)):
        found = max(found, abs(first[k] - second[k]))
    return found


@kernel_part
def _trial(solver: Solver, length: float, linear: bool) -> float:
    """At that share of `DIRECTION` from `START`."""
    equations, own, at_dofs = solver.equations, solver.iteration.vectors, solver.equations.vectors
    combine(own[MOVED], own[START], length, own[DIRECTION])
    copy(at_dofs[DISPLACEMENT], at_dofs[ANCHOR])
    add_product(equations.free, own[MOVED], 1.0, at_dofs[DISPLACEMENT])
    solver.iteration.counts[EVALUATIONS] += not linear
    return evaluate(solver.points, equations, own[UNBALANCED], own[MOVED], linear)


@kernel_in_place
def find(solver: Solver, start: int) -> float:
    """Iterates from the anchor, and gives the residual of the last trial, or infinity. The points are left in it."""
    points, equations, factors, rules = solver
    own, at_dofs, counts = rules.vectors, equations.vectors, rules.counts
    clear(own[START])
    clear(own[DIRECTION])
    residual, pairs = _trial(solver, 0.0, start != SEARCH), 0
    for count in range(rules.iterations):
        sketching = count == 0 and start != SEARCH
        # Left uncorrected, guess after guess would drift to the edge of the tolerance.
        if not sketching and residual <= (rules.tolerance if count else rules.polished):
            return residual
        starting = count == (start == SKETCH) and residual > rules.tolerance
        if counts[AGE] >= (rules.young if starting else rules.lifetime) or pairs == MOST_PAIRS:
            factorise(factors, points.rows, points.stiffness)
            counts[AGE] = pairs = 0
            counts[FACTORISATIONS] += 1
        _bfgs(factors, own, rules.curvatures, pairs)
        copy(own[LAST], own[UNBALANCED])
        copy(own[START], own[MOVED])
        copy(at_dofs[NET], at_dofs[DISPLACEMENT])
        add_product(equations.free, own[DIRECTION], 1.0, at_dofs[NET])
        first = dot(own[LAST], own[DIRECTION])
        if not 0 <= first < np.inf:
            return np.inf
        if start == PREDICT:
            copy(at_dofs[DISPLACEMENT], at_dofs[NET])
            return 0.0

        # The line search of `Equilibrium._search`.
        length = min(1.0, rules.leap / max(_furthest(at_dofs[NET], at_dofs[DISPLACEMENT]), 1e-300))
        short, short_push, long, long_push, push = 0.0, first, 0.0, 0.0, 0.0
        for attempt in range(7):
            residual = _trial(solver, length, False)
            push = dot(own[UNBALANCED], own[DIRECTION])
            last = attempt == 6 or (push > 0 and not long and attempt == 2)
            if sketching or last or -0.8 * first <= push <= 0.85 * first:
                break
            if push > 0:
                short, short_push = length, push
            else:
                long, long_push = length, push
            share = min(max(short_push / (short_push - long_push), 0.15), 0.85)
            length = short + (long - short) * share if long else 3 * length
        counts[AGE] += 1 if length > 0.2 else 3
        if not (residual < np.inf and _furthest(at_dofs[DISPLACEMENT], at_dofs[ANCHOR]) < rules.reach):
            return np.inf
        if not sketching and first - push > 0.02 * first:
            combine(own[PAIRS + 2 * pairs], own[MOVED], -1.0, own[START])
            combine(own[PAIRS + 2 * pairs + 1], own[LAST], -1.0, own[UNBALANCED])
            rules.curvatures[0, pairs], pairs = length * (first - push), pairs + 1
    return residual
