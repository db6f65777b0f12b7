"""Self-weight, and the ground's stress at rest."""

import numpy as np

from .. import ir
from ..elements import quad
from ..materials import elastic, soil
from ..mesh.spacing import levels
from ..results import Floats, Ints
from .mass import weights
from .parts import Parts


def weight(parts: Parts, regions: set[str]) -> Floats:
    """The nodal forces of what is built with these regions."""
    return parts.on_dofs(np.outer(weights(parts, regions), [0, -1]))


def pressures_at_rest(ground: ir.Ground, heights: list[float], layer: Ints, height: Floats) -> tuple[Floats, Floats]:
    """Vertical and horizontal, at points in these layers. `heights` are those of the layers' boundaries."""
    overburden = np.cumsum([0.0, *(each.soil.unit_weight * each.thickness for each in ground.layers)])
    vertical = np.interp(height, heights[::-1], overburden[::-1])
    return vertical, np.array([each.soil.at_rest for each in ground.layers])[layer] * vertical


def soil_at_rest(
    ground: ir.Ground, constants: Floats, layer: Ints, depth: Floats, vertical: Floats, horizontal: Floats
) -> Floats:
    """The state of the plane law."""
    state, used = soil.at_rest(constants, vertical, horizontal)
    if used.max() >= 1:
        first = np.flatnonzero(used >= 1)[depth[used >= 1].argmin()]
        message = (
            f"layer {layer[first] + 1} is too weak to stand at rest below a depth of "
            f"{depth[first]:.3g} m, with an at-rest ratio of {ground.layers[layer[first]].soil.at_rest:.3g}"
        )
        fix = "give the soil more strength, or an at-rest ratio nearer to 1"
        raise ir.ModelError(ir.Problem(ground.layers[layer[first]], "soil", message, fix))
    return state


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
