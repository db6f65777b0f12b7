"""Iterates the modulus and damping of each element of soil until they suit the strain that they lead to."""

import numpy as np

from .... import ir
from ....results import Floats
from ....stall import StallError
from .moduli import Moduli
from .response import Shaker

SETTLED = 0.01
"""No element's complex modulus would change by more than this share in a further iteration."""
ROUGH = 1e-3
"""The residual that does for finding strains."""
MEMORY, FURTHEST = 4, 0.7
"""Anderson's mixing uses this many earlier iterations, and moves the logarithm of a strain by no more than this."""
STIRRING = 0.01
"""Instants with less than this share of the greatest strain energy are not searched for peaks."""


def _mixed(tried: list[Floats], found: list[Floats], weights: Floats) -> Floats:
    """Plain substitution creeps where soil is near its strength, since it then strains as much more as it softens."""
    misses = (np.array(found) - np.array(tried)) * weights
    shares = np.linalg.lstsq(np.diff(misses, axis=0).T, misses[-1], rcond=1e-3)[0]
    return np.asarray(found[-1] - np.clip(shares @ np.diff(found, axis=0), -FURTHEST, FURTHEST))


def settle(moduli: Moduli, shaker: Shaker, shake: ir.EquivalentLinear) -> tuple[Floats, int]:
    """Leaves `moduli` and `shaker` at the settled values. Gives the elements' peak strains, and the iterations made."""
    tried: list[Floats] = []
    found: list[Floats] = []
    for iteration in range(1, int(shake.max_iterations) + 1):
        shaker.renew()
        response = shaker.response(ROUGH)
        peaks = moduli.peak_strains(
            response.shapes, response.history[:, response.energy >= STIRRING * response.energy.max()]
        )
        strains = np.maximum(shake.strain_ratio * peaks, 1e-12)
        ratio, damping = moduli.at(strains)
        changes = np.hypot(ratio / moduli.ratio - 1, 2 * (damping - moduli.damping))
        if changes.max(initial=0) <= SETTLED:
            return peaks, iteration
        following = np.log(strains)
        if tried:
            found = [*found[-MEMORY:], following]
            following = _mixed(tried, found, 1 - np.minimum(ratio, 0.99))
        tried = [*tried[-MEMORY:], following]
        moduli.soften(np.exp(following))
    worst = changes.argmax()
    raise StallError(
        f"layer {moduli.layer[worst] + 1} has not settled in {iteration} iteration(s): at a peak strain of "
        f"{100 * peaks[worst]:.2g} %, its modulus would still change by {100 * changes[worst]:.2g} %. "
        "Raise `max_iterations` or, if the soil is failing, use `shake`"
    )
