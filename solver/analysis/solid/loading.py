"""Turns each stage's actions on solids into constraints and forces."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ... import ir
from ...ir.frames import NodeLoad, NodeMove, NodeSupport, Vector
from ...ir.solids import SurfacePressure
from ...results import Floats
from ..constraints import Constraint
from ..loads import STEADY, Path, StageLoads
from ..space_loading import SpaceLoading
from .ageing import Ageing, AgeingLoads
from .parts import SolidParts
from .springs import Props


def _along(means: sparse.csr_array, way: Vector) -> Iterator[dict[int, float]]:
    """For each row of weights on nodes, its terms along a direction."""
    nodes, weights, starts = means.indices.tolist(), means.data.tolist(), means.indptr.tolist()
    for row in map(slice, starts, starts[1:]):
        own = zip(nodes[row], weights[row], strict=True)
        yield {3 * node + axis: weight * share for node, weight in own for axis, share in enumerate(way) if share}


class SolidLoading(SpaceLoading):
    def __init__(self, parts: SolidParts) -> None:
        super().__init__(parts.blocks, parts.dofs, parts.solid.supports)
        self.parts, self.ageing = parts, Ageing(parts)
        self._props = Props(parts.springs, parts.stages)

    def begin(self, stage: ir.Stage, displacement: Floats) -> StageLoads:
        self.ageing.begin(stage)
        jacks = self._props.begin(stage, displacement)
        self._blocks = self._props.built(self.parts.blocks)
        return AgeingLoads(**vars(super().begin(stage, displacement)), ageing=self.ageing, jacks=jacks)

    def _force(self, load: NodeLoad) -> Floats:
        return self.parts.on_dofs(np.outer(self.parts.shares(load.at, load), load.direction) * load.force)

    def _inertia(self, acceleration: Floats) -> Floats:
        return self.parts.on_dofs(np.outer(self.parts.masses(), acceleration))

    def _forces(self, stage: ir.Stage) -> list[tuple[Floats, Path]]:
        pressures = [self.parts.places.pressure_forces(it) for it in stage.actions if isinstance(it, SurfacePressure)]
        return [*super()._forces(stage), *((self.parts.on_dofs(each), STEADY) for each in pressures)]

    def _holding(self, held: NodeSupport | NodeMove) -> Iterator[dict[int, float]]:
        patch = self.parts.places.patch(held.at, held)
        as_one, ways = (held.pivots, [held.direction]) if isinstance(held, NodeMove) else (held.as_one, held.directions)
        means = sparse.csr_array(self.parts.shares(held.at, held)[None]) if as_one else patch.each
        for way in ways:
            yield from _along(means, way)
        for axis in held.rotations if isinstance(held, NodeSupport) else ():
            weights = np.einsum("a,anx->nx", axis, self.parts.places.turning(patch)).ravel()
            yield dict(zip(self.parts.mesh.dofs_of(patch.nodes).tolist(), weights.tolist(), strict=True))

    def _constraints(self, driving: list[NodeMove]) -> list[Constraint]:
        found = []
        for held in self._held:
            drive = next((index for index, move in enumerate(driving) if move is held), None)
            found += [Constraint(terms, held, drive) for terms in self._holding(held)]
        return found
