"""Shears the ground evenly from its base to its surface."""

import numpy as np

from ...elements.quad import quads
from ...ir import GROUND
from ...ir.validate import SLACK
from ...mesh.mesh import Mesh
from ..constraints import Constraint


def level_means(mesh: Mesh, drive: int | None) -> list[Constraint]:
    """Drives the mean movement of each level of soil between the sides, in proportion to its height above the base.

    The force that this takes is spread over the level as inertia would be. The sides alone would not do: in sand, whose
    strength grows with depth, only a quarter of their strain reaches the middle of a wide ground.
    """
    soil, (x, y) = mesh.quads[mesh.elements_of(GROUND)], mesh.nodes.T
    masses = np.bincount(soil.ravel(), quads(mesh.nodes[soil], 0.0, False).areas.ravel(), len(x))
    levels = np.unique(y[x < x.min() + SLACK])
    nearest = abs(y[:, None] - levels).argmin(axis=1)
    between = (masses > 0) & (x > x.min() + SLACK) & (x < x.max() - SLACK)
    constraints = []
    for level in range(1, len(levels)):
        if len(nodes := np.flatnonzero(between & (nearest == level))):
            shares = masses[nodes] / masses[nodes].sum()
            terms = dict(zip((2 * nodes).tolist(), shares.tolist(), strict=True))
            constraints.append(Constraint(terms, mesh.model.ground, drive, float(shares @ y[nodes] - levels[0])))
    return constraints
