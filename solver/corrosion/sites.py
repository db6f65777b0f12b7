"""The bars as corrosion sees them: one site for each set of bars in each element that it is smeared over."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from .. import ir
from ..elements import quad
from ..ir import sizing
from ..mesh.mesh import Mesh
from ..mesh.places import in_zones
from ..mesh.smearing import onto_bars
from ..picture.bars import pieces_of
from ..results import Floats, Ints
from .bar_sites import BarSites, Zones
from .effects import Reinforcement

POINTS = len(quad.POINTS)
_TICKS = (np.arange(16) + 0.5) / 8 - 1
_SAMPLES = quad.shape(np.stack(np.meshgrid(_TICKS, _TICKS), axis=-1).reshape(-1, 2))


class Sites(BarSites):
    def __init__(self, mesh: Mesh, groups: list[Reinforcement]) -> None:
        assert mesh.model.structure is not None
        self.mesh, self.groups, self.structure = mesh, groups, mesh.model.structure
        owner = np.concatenate([group.owner[::POINTS] for group in groups])
        element = np.concatenate([group.element[::POINTS] for group in groups])
        volume = np.concatenate([group.steel.weights.sum(axis=1) for group in groups])
        diameters = {bars.name: bars.diameter for bars in self.structure.bars}
        middle = sizing.structure_box(self.structure).middle
        super().__init__(owner, element, volume, np.array([diameters[name] for name in owner]), middle)

    def corrode(self, loss: Floats, swelling: Floats) -> None:
        for group, *values in zip(self.groups, self.by_group(loss), self.by_group(swelling), strict=True):
            group.corrode(*values)

    def by_group(self, values: Floats) -> list[Floats]:
        """At each group's points."""
        return np.split(values.repeat(POINTS), np.cumsum([len(group.owner) for group in self.groups[:-1]], dtype=int))

    def _corners(self, radii: float) -> Floats:
        """Each element's corners, moved onto its bars and then this many of their radii towards their face."""
        corners = self.mesh.nodes[self.mesh.quads[self.element]]
        for bars in self.structure.bars:
            if isinstance(bars, ir.BarLayer):
                own, raised = self.owner == bars.name, replace(bars, depth=bars.depth - radii * bars.diameter / 2)
                corners[own] = onto_bars(corners[own], raised, self.structure)
        return np.asarray(corners)

    @cached_property
    def corners(self) -> Floats:
        return self._corners(0)

    @cached_property
    def surface(self) -> Floats:
        """Where chloride first meets the bars: every site's side towards its face, and then every site's far side."""
        return np.concatenate([self._corners(side).mean(axis=1) for side in (1, -1)])

    @cached_property
    def pieces(self) -> tuple[Ints, int]:
        piece, count = np.zeros(len(self), dtype=np.int64), 0
        for each in pieces_of(self.mesh):
            own = self.owner == each.bars.name
            piece[own] = count + each.piece[np.searchsorted(each.elements, self.element[own])]
            count += len(each.ends)
        return piece, count

    def _sampled(self, name: str) -> Callable[[Zones], Floats]:
        mesh, bars = self.mesh, next(each for each in self.structure.bars if each.name == name)
        points = onto_bars(_SAMPLES @ mesh.nodes[mesh.quads[self.element[self.owner == name]]], bars, self.structure)
        return lambda within: in_zones(mesh.model, within, points).mean(axis=1)
