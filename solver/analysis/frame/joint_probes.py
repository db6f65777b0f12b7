"""Reads a joint."""

import numpy as np

from ...elements.joint import X, Y, Z
from ...ir.joints import InJoint
from .joints import BOND
from .parts import FrameParts
from .states import Reader


def in_joint(parts: FrameParts, probe: InJoint) -> Reader:
    """Bars that the joint lacks read zero."""
    joint = next(each for each in parts.frame.joints if each.name == probe.joint)
    axis = Y if probe.quantity in ("vertical_swelling", "column_bar_yield") else Z if probe.sideways else X
    if joint.model == "rigid":
        return lambda now: np.zeros(len(now.strain))
    if probe.quantity.endswith("_swelling"):
        low, high = (face.dofs[axis] for face in parts.layout.at[joint.at][2 * axis : 2 * axis + 2])
        return lambda now: (now.displacement[:, high] - now.displacement[:, low]) / joint.size[axis]
    springs, group = (
        parts.joints.springs,
        BOND if probe.quantity == "bar_slip" else probe.quantity.removesuffix("_yield"),
    )
    own = np.flatnonzero([(it.joint, it.group, it.axis) == (joint.name, group, axis) for it in springs])
    if not len(own):
        return lambda now: np.zeros(len(now.strain))
    places, units = parts.flat.first[parts.joints.blocks[1]] + own, np.array([springs[index].unit for index in own])
    if group == BOND:
        return lambda now: abs(now.strain[:, places]).max(axis=1)
    return lambda now: (now.strain[:, places] / units).max(axis=1)
