"""A region that a stage adds is strained only by what moves after that."""

from collections.abc import Callable

from ....results import Floats
from ..parts import FROM_THE_START, Parts


def since_built(parts: Parts, region: str) -> Callable[[Floats], Floats]:
    """Takes the displacements (node, 2) of a committed step to those that strain the region: none until it is built."""
    first = parts.mesh.elements_of(region)[0]
    block = next(block for block, elements in parts.in_elements() if first in elements)
    if block.region == FROM_THE_START:
        return lambda moved: moved

    def own(moved: Floats) -> Floats:
        if block.origin is None or not block.strain.any():
            return 0 * moved
        return moved - parts.mesh.at_nodes(block.origin)

    return own
