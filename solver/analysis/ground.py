"""What is the same of the ground in the plane and in space: its stress at rest, its contact, and how it settles."""

import numpy as np

from .. import ir
from ..ir import sizing
from ..ir.validate import SLACK
from ..materials import contact, soil
from ..results import Floats, Ints

PENALTY = 5.0
"""Closed contact is this many times as stiff as the element of ground behind it."""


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


def contact_constants(ground: ir.Ground, burial: ir.Burial, layer: Ints, depth: Floats) -> Floats:
    """Of points that have behind them an element of this layer and depth."""
    soils = (each.soil for each in ground.layers)
    moduli = np.array([it.modulus if isinstance(it, ir.Elastic) else 2.6 * it.shear_modulus for it in soils])
    normal = PENALTY * moduli[layer] / depth
    return contact.constants(normal, normal / 2.6, float(np.tan(burial.friction_angle)))


def settling(action: ir.Settle, model: ir.Model, offset: Floats) -> Floats:
    """The share of the settlement at each distance from the middle of the base."""
    start, whole = sizing.settling_range(action, model)
    if whole == 0:
        return np.ones_like(offset)
    return np.clip((offset - start - SLACK) / max(whole - start - SLACK, SLACK), 0, 1)
