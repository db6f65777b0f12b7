"""A linear spring or fibre, with a stiffness for each sign and a strength at which it slides. It can be jacked."""

import numpy as np

from ..kernels import kernel
from ..results import Floats
from .law import Law, stack_constants

PULLING, PUSHING, STRENGTH, JACKED, JACK_STRESS = range(5)
SLACK = 0

LEAST_STIFFNESS = 1e-6


def constants(pulling: Floats, pushing: Floats, strength: float | Floats = np.inf) -> Floats:
    """A spring that pulls with no stiffness lifts off, and bears again where it left."""
    values = {PULLING: pulling, PUSHING: pushing, STRENGTH: strength, JACKED: 0.0, JACK_STRESS: 0.0}
    return stack_constants(len(pulling), values)


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    for p in range(strain.shape[1]):
        pulling, pushing, strength = constants[PULLING, p], constants[PUSHING, p], constants[STRENGTH, p]
        stretch = strain[0, p] - old[SLACK, p]
        slope = pulling if stretch > 0 else pushing
        value, sliding = min(max(slope * stretch, -strength), strength), abs(slope * stretch) > strength
        if constants[JACKED, p]:
            value, sliding = constants[JACK_STRESS, p], True
            slope = pulling if value > 0 else pushing
        new[SLACK, p] = strain[0, p] - value / slope if sliding else old[SLACK, p]
        least = LEAST_STIFFNESS * max(pulling, pushing)
        if sliding:
            slope = 0.0 if constants[JACKED, p] else 0.1 * value / stretch
        stress[0, p], stiffness[0, 0, p] = value, max(slope, least)


LAW = Law(components=1, slots=1, update=_update, reads_estimate=False)
