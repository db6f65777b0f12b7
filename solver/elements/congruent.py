"""A block in which congruent bricks share one matrix. A grid has few shapes, so they stay in the processor's cache."""

from ..addresses import aligned
from ..materials.law import Law
from ..results import Floats, Ints
from .block import Block


class CongruentBricks(Block):
    """`shapes` are the distinct matrices, and `shape` says which each element has. They cannot turn."""

    def __init__(
        self, *, region: str, dofs: Ints, shapes: Floats, shape: Ints, weights: Floats, law: Law, constants: Floats
    ):
        matrix = aligned(shapes)
        super().__init__(region=region, dofs=dofs, matrix=matrix, weights=weights, law=law, constants=constants)
        self._reads = shape

    @property
    def matrix(self) -> Floats:
        """A copy for every element, which is large."""
        found = self._matrix[self._reads]
        found.flags.writeable = False
        return found

    def shapes(self, damping: bool = False) -> tuple[Floats, Ints]:
        return self._matrix, self._reads
