"""The equations of one stage: its blocks, assembled into a fixed sparse pattern over the free unknowns."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..elements.block import Block
from ..factorise import Factoriser, factoriser
from ..panels import Panels
from ..results import Floats
from .assembly import assembler
from .constraints import Elimination

LARGE = 2500
"""With this many unknowns, a mesh of bricks iterates on a rough factorisation."""
IN_PANELS = 400
"""With this many, `Panels` repay their ordering."""


def internal_force(blocks: list[Block], stresses: list[Floats], dofs: int) -> tuple[Floats, Floats]:
    """The nodal forces of the stresses, and the sum of the sizes of the elements' parts in each."""
    force, traffic = np.zeros(dofs), np.zeros(dofs)
    for block, stress in zip(blocks, stresses, strict=True):
        block.add_forces(stress, force, traffic)
    return force, traffic


class System:
    def __init__(self, blocks: list[Block], elimination: Elimination, positions: Floats | None = None) -> None:
        """`positions` (displacement, axis) are given for a mesh of bricks."""
        self._positions = positions
        self.blocks, self.free, self.kept = blocks, elimination.free, elimination.kept
        self.estimating = [block for block in blocks if block.estimated]
        self.gather = self.free.T.tocsr()
        self.dofs, self.unknowns = self.free.shape
        self.is_large = positions is not None and self.unknowns >= LARGE
        self._assembler = assembler(blocks, self.free)
        self._pattern = rows, starts = self._assembler.rows, self._assembler.starts
        self.diagonal = np.flatnonzero(rows == np.arange(self.unknowns).repeat(np.diff(starts)))
        self.elastic = self.matrix([block.elastic for block in blocks])

    @cached_property
    def factorise(self) -> Factoriser:
        return factoriser(sparse.csc_array((self.elastic, *self._pattern), shape=(self.unknowns,) * 2))

    @cached_property
    def factorise_roughly(self) -> Factoriser:
        """To iterate with. Only its latest factorisation may be used."""
        if self.unknowns < (IN_PANELS if self._positions is None else LARGE):
            return self.factorise
        lower = sparse.csc_array((self.elastic, *self._pattern), shape=(self.unknowns,) * 2)
        if self._positions is None:
            return Panels(lower, lambda: self.factorise)
        from ..fronts import RoughFactoriser

        return RoughFactoriser(lower, self._positions[self.kept], lambda: self.factorise)

    @cached_property
    def factorise_complex(self) -> Callable[[Any], Callable[[Any], Any]]:
        """For complex values, of a matrix that is symmetric and need not be definite."""
        return factoriser(sparse.csc_array((self.elastic.astype(complex), *self._pattern), shape=(self.unknowns,) * 2))

    def matrix(self, stiffnesses: list[Floats], damping: bool = False) -> Floats:
        """The values of the lower triangle."""
        return self._assembler.values(stiffnesses, damping)

    def on_diagonal(self, values: Floats) -> Floats:
        """As `matrix`, of what acts on each displacement alone."""
        reduced = sparse.csr_array(self.gather @ sparse.diags_array(values) @ self.free)
        rows, starts = self._pattern
        return np.asarray(reduced[rows, np.arange(self.unknowns).repeat(np.diff(starts))]) if len(rows) else np.zeros(0)

    def half(self, values: Floats) -> sparse.csc_array:
        """The lower triangle with half of the diagonal."""
        halved = values.copy()
        halved[self.diagonal] /= 2
        return sparse.csc_array((halved, *self._pattern), shape=(self.unknowns,) * 2)

    def whole(self, values: Floats) -> sparse.csr_array:
        """Both triangles."""
        lower = sparse.csc_array((values, *self._pattern), shape=(self.unknowns,) * 2)
        return (lower + sparse.tril(lower, k=-1).T).tocsr()

    @cached_property
    def elastic_matrix(self) -> sparse.csr_array:
        """Only relaxation needs it."""
        return self.whole(self.elastic)

    def trial(self, displacement: Floats, wants_stiffness: bool = False) -> tuple[Floats, Floats]:
        """Puts every block in its trial state, and gives `internal_force`."""
        self._steady, self._wanted_stiffness = (np.zeros(self.dofs), np.zeros(self.dofs)), wants_stiffness
        for block in self.blocks:
            block.trial(displacement, wants_stiffness)
            if not block.estimated:
                block.add_forces(block.stress, *self._steady)
        return self._forces() if self.estimating else self._steady

    def retrial(self) -> tuple[Floats, Floats]:
        """As the last `trial`, with the estimates that it gave."""
        for block in self.estimating:
            block.retrial(self._wanted_stiffness)
        return self._forces()

    def _forces(self) -> tuple[Floats, Floats]:
        force, traffic = (each.copy() for each in self._steady)
        for block in self.estimating:
            block.add_forces(block.stress, force, traffic)
        return force, traffic

    def linear_force(self, displacement: Floats) -> Floats:
        """By the blocks' present stiffness."""
        stresses = [
            np.ascontiguousarray(np.einsum("ijp,jp->ip", block.stiffness, block.strains(displacement)))
            for block in self.blocks
        ]
        return internal_force(self.blocks, stresses, self.dofs)[0]
