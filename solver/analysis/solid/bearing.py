"""Iterates on a solid that has junctions, whose faces part and bear again at many points in every step."""

import numpy as np

from ...elements.block import Block
from ...factorise import Solve
from ...materials import spring
from ...results import Floats, Ints
from ..equilibrium import Balance, Demand, Equilibrium
from ..system import System

WARINESS = 30.0
"""In the matrix, an open gap takes this many times the typical unbalanced force to shut. It bears only on the speed."""


class BearingEquilibrium(Equilibrium):
    """A matrix that takes no account of an open gap moves far through it, and the search has to cut that move short.

    So each gap lends the matrix some stiffness, which fades with the unbalanced force. It adds no force.
    """

    def __init__(self, system: System, groups: Ints, scales: Floats, reach: float, contacts: list[Block]) -> None:
        super().__init__(system, groups, scales, reach)
        self._contacts, self._unbalanced = contacts, np.zeros(1)

    def _weigh(self, displacement: Floats, demand: Demand, internal: Floats, traffic: Floats) -> Balance:
        balance = super()._weigh(displacement, demand, internal, traffic)
        self._unbalanced = balance.unbalanced
        return balance

    def _refactor(self, drag: float) -> Solve:
        force = WARINESS * np.linalg.norm(self._unbalanced) / np.sqrt(len(self._unbalanced))
        tangents = [block.stiffness for block in self._contacts]
        for block in self._contacts:
            lent = force / (block.weights.ravel() * np.maximum(block.strain[0], 1e-30))
            block.stiffness = np.fmax(block.stiffness, np.minimum(lent, block.constants[spring.PUSHING]))
        try:
            return super()._refactor(drag)
        finally:
            for block, tangent in zip(self._contacts, tangents, strict=True):
                block.stiffness = tangent
