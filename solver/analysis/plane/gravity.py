"""Self-weight, and the ground's stress at rest."""

import numpy as np

from ... import ir
from ...elements import quad
from ...materials import elastic
from ...mesh.spacing import levels
from ...results import Floats
from ..ground import pressures_at_rest, soil_at_rest
from .mass import weights
from .parts import Parts


def weight(parts: Parts, regions: set[str]) -> Floats:
    """The nodal forces of what is built with these regions."""
    return parts.on_dofs(np.outer(weights(parts, regions), [0, -1]))


def set_at_rest(parts: Parts, ground: ir.Ground) -> None:
    """Gives the ground the stress that it had before there was a structure in it."""
    mesh = parts.mesh
    heights = levels(ground, mesh.model.structure)
    for solid in parts.solids:
        if solid.block.region != ir.GROUND:
            continue
        layer = (mesh.part[solid.elements] - len(mesh.regions)).repeat(len(quad.POINTS))
        # An element has one pressure, so its points all take the depth of its centroid.
        height = np.average(solid.points[:, 1].reshape(-1, len(quad.POINTS)), axis=1, weights=solid.block.weights)
        vertical, horizontal = pressures_at_rest(ground, heights, layer, height.repeat(len(quad.POINTS)))
        if solid.block.law is elastic.LAW:
            solid.block.start_from(np.array([-horizontal, -vertical, np.zeros_like(vertical)]))
        else:
            depth = heights[0] - solid.points[:, 1]
            solid.block.start_from(soil_at_rest(ground, solid.block.constants, layer, depth, vertical, horizontal))
