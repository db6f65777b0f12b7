"""Eliminates constraints, so that displacements are `free @ unknowns + driven @ drives`."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .. import ir
from ..results import Floats, Ints

ZERO = 1e-9


@dataclass(frozen=True)
class Constraint:
    """The weighted sum of displacements is `factor` times drive number `drive`, or stays put if there is none.

    `place` is the place that it holds, if it comes from a support or a move.
    """

    terms: dict[int, float]
    source: object
    drive: int | None = None
    factor: float = 1.0
    place: ir.Place | None = None


@dataclass(frozen=True)
class Elimination:
    """`kept` is the displacement that each unknown is."""

    free: sparse.csr_array
    driven: Floats
    kept: Ints


def eliminate(constraints: list[Constraint], dofs: int, drives: int) -> Elimination:
    """Gauss-Jordan on sparse rows. Drive k is treated as displacement number `dofs + k`, which is never eliminated."""
    given: dict[int, dict[int, float]] = {}
    users: defaultdict[int, set[int]] = defaultdict(set)
    for constraint in sorted(constraints, key=lambda each: (each.drive is not None, len(each.terms))):
        terms = dict(constraint.terms)
        if constraint.drive is not None:
            terms[dofs + constraint.drive] = -constraint.factor
        row: defaultdict[int, float] = defaultdict(float)
        for dof, weight in terms.items():
            for other, share in given.get(dof, {dof: 1.0}).items():
                row[other] += weight * share
        live = {dof: weight for dof, weight in row.items() if abs(weight) > ZERO}
        candidates = [dof for dof in live if dof < dofs]
        if not candidates:
            if live:
                message = "this drives a place that a support, the ground's boundary or another move already holds"
                raise ir.ModelError(ir.Problem(constraint.source, None, message, "release it first, or move elsewhere"))
            continue
        pivot = max(candidates, key=lambda dof: abs(live[dof]))
        scale = -live.pop(pivot)
        given[pivot] = {dof: weight / scale for dof, weight in live.items()}
        for user in users.pop(pivot, set()):
            share = given[user].pop(pivot)
            for dof, weight in given[pivot].items():
                given[user][dof] = given[user].get(dof, 0.0) + share * weight
                users[dof].add(user)
        for dof in given[pivot]:
            users[dof].add(pivot)

    kept = np.delete(np.arange(dofs, dtype=np.int64), list(given))
    entries = [(dof, other, share) for dof, terms in given.items() for other, share in terms.items()]
    rows, columns, shares = np.array(entries).reshape(-1, 3).T
    whole = sparse.csc_array(
        (
            np.append(np.ones(len(kept)), shares),
            (np.append(kept, rows).astype(int), np.append(kept, columns).astype(int)),
        ),
        shape=(dofs, dofs + drives),
    )
    return Elimination(whole[:, kept].tocsr(), whole[:, dofs:].toarray(), kept)
