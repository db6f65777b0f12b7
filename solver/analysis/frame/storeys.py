"""The storeys of a building: how far each leans, the shear that it carries, and the floors between them."""

import numpy as np

from ...ir.frames import AXES, Diaphragm, InStorey, Nodes
from ..constraints import Constraint
from .layout import Layout, difference
from .parts import FrameParts
from .states import Reader


def _shear(parts: FrameParts, probe: InStorey) -> Reader:
    """By virtual work, with all that is at or above the top shifted as one. So it includes the thrust that leans."""
    layout, members = parts.layout, parts.members
    shift = np.zeros(layout.dofs)
    for body in (body for node, bodies in layout.at.items() if probe.carries(node) for body in bodies):
        shift[body.dofs[:3]] = probe.direction
    work = np.concatenate(
        [(it.strains(shift) * it.weights.ravel()).ravel() for it in (members.sections, members.leaning)]
    )
    return lambda now: now.stress[:, : len(work)] @ work


def storey_reader(parts: FrameParts, probe: InStorey) -> Reader:
    if probe.quantity == "shear_force":
        return _shear(parts, probe)
    layout, ways = parts.layout, [probe.direction] if probe.quantity == "drift" else [AXES[0], AXES[2]]
    columns = [[Nodes(at=(end,), weights=(1.0,)) for end in ends] for ends in probe.columns(parts.frame)]
    rows = [difference(layout.along(head, way), layout.along(foot, way)) for way in ways for foot, head in columns]
    dofs = np.unique([dof for row in rows for dof in row])
    leans = np.array([layout.vector(row)[dofs] for row in rows]) / (probe.top - probe.bottom)
    if probe.quantity == "drift":
        mean = leans.mean(axis=0)
        return lambda now: now.displacement[:, dofs] @ mean
    return lambda now: np.hypot(*(leans @ now.displacement.T[dofs]).reshape(2, len(columns), -1)).max(axis=0)


def diaphragm_constraints(layout: Layout, floor: Diaphragm) -> list[Constraint]:
    """The mean movement of each row of points along itself is that of a rigid floor, which slides and turns."""
    rows, rigid = [], []
    for along, across in ((0, 2), (2, 0)):
        for offset in sorted({at[across] for at in floor.at.at}):
            row = tuple(at for at in floor.at.at if at[across] == offset)
            rows.append(layout.along(Nodes(at=row, weights=(1 / len(row),) * len(row)), AXES[along]))
            rigid.append([1.0, 0.0, -offset] if along == 0 else [0.0, 1.0, offset])
    distortions = np.linalg.svd(np.array(rigid))[0].T[np.linalg.matrix_rank(rigid) :].tolist()
    return [
        Constraint({dof: share * it for row, share in zip(rows, each, strict=True) for dof, it in row.items()}, floor)
        for each in distortions
    ]
