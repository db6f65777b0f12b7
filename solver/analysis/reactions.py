"""Tells the force of one place's holds from that of the ties and other holds that act on the same displacements."""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from ..results import Floats
from .constraints import Constraint


def _entangled(starts: list[int], constraints: list[Constraint]) -> Iterator[tuple[list[int], list[Constraint]]]:
    """Each set of displacements that constraints join to any of `starts`, with those constraints."""
    acting, seen = defaultdict[int, list[int]](list), set[int]()
    for index, constraint in enumerate(constraints):
        for dof in (dof for dof, weight in constraint.terms.items() if weight):
            acting[dof].append(index)
    for start in (start for start in starts if start not in seen):
        dofs, linked = [start], dict[int, Constraint]()
        seen.add(start)
        for dof in dofs:
            for index in (index for index in acting[dof] if index not in linked):
                linked[index] = constraints[index]
                dofs += (new := [it for it, weight in linked[index].terms.items() if weight and it not in seen])
                seen.update(new)
        yield dofs, list(linked.values())


def own_reaction(
    weights: Floats, way: Floats, constraints: list[Constraint], is_own: Callable[[Constraint], bool]
) -> Floats:
    """Corrects `weights`, which sum the reactions on a place, to count only the constraints that are its own.

    `way` is a unit shift of the whole model along the force. Two that hold the same displacement each take half.
    """
    found = weights.copy()
    for dofs, linked in _entangled(np.flatnonzero(weights).tolist(), constraints):
        if not all(own := [is_own(each) for each in linked]):
            rows = np.array([[each.terms.get(dof, 0.0) for dof in dofs] for each in linked])
            found[dofs] = np.linalg.pinv(rows) @ (np.array(own) * (rows @ way[dofs]))
    return found
