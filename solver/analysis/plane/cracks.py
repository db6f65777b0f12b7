"""Reads the cracks out of the concrete law's state."""

import numpy as np

from ...materials import concrete as law
from ...results import Arrays, Floats
from .parts import Solid


def _along(tensor: Floats, cos2: Floats, sin2: Floats) -> Floats:
    """The value of a tensor (xx, yy, xy) along a direction, given the cosine and sine of twice its angle."""
    xx, yy, xy = tensor
    return np.asarray((xx + yy) / 2 + (xx - yy) / 2 * cos2 + xy * sin2)


def cracks(solid: Solid, strain: Floats, stress: Floats, slots: Floats) -> Arrays:
    """One entry for each crack that has ever formed at each point, in either frame and across either of its axes.

    Its strain is what the concrete between the cracks does not account for. Both frames see the whole of that, so each
    is given the share that it has in the stress.
    """
    constants = solid.block.constants
    modulus, poisson = constants[law.MODULUS], constants[law.POISSON]
    recoverable = (strain - slots[law.PLASTIC : law.PLASTIC + 3]) * np.array([[1], [1], [0.5]])
    shares = {law.FIRST: 1 - slots[law.SECOND_SHARE], law.SECOND: slots[law.SECOND_SHARE]}
    rows = []
    for count, (frame, share) in enumerate(shares.items(), start=1):
        for axis, sign in enumerate((1, -1)):
            cos2, sin2 = sign * slots[frame + law.COS2], sign * slots[frame + law.SIN2]
            elastic = (_along(stress, cos2, sin2) - poisson * _along(stress, -cos2, -sin2)) / modulus
            opened = share * np.maximum(_along(recoverable, cos2, sin2) - elastic, 0)
            length = np.sqrt(_along(constants[law.SIZE : law.SIZE + 3], cos2, sin2))
            direction = (np.arctan2(sin2, cos2) / 2 + np.pi / 2) % np.pi
            # The first crack may form below the tensile strength, in a large element or one that has been crushed.
            formed = (slots[frame + law.OPENED + axis] * modulus > constants[law.TENSILE]) | (count == 1 and axis == 0)
            points = np.flatnonzero(formed & (slots[law.FRAMES] >= count))
            rows.append((points, direction[points], opened[points], (opened * length)[points]))
    points, direction, opened, opening = map(np.concatenate, zip(*rows, strict=True))
    return {
        "crack_element": solid.elements[points // solid.block.weights.shape[1]],
        "crack_point": solid.points[points],
        "crack_direction": direction,
        "crack_strain": opened,
        "crack_opening": opening,
    }
