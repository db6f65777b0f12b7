"""The course of corrosion in a plane model."""

from functools import cached_property

import numpy as np
from scipy import sparse

from .. import ir
from ..mesh.mesh import Mesh
from ..results import Arrays
from .bar_sites import Mask
from .boundaries import PlaneNetwork
from .course import Course
from .effects import Reinforcement
from .maps import bar_maps, grid_maps
from .network import Cover, Network
from .sites import Sites


class PlaneCorrosion(Course[Sites]):
    def __init__(self, analysis: ir.Analysis, mesh: Mesh, groups: list[Reinforcement]) -> None:
        super().__init__(analysis, sum(len(group.steel.weights) for group in groups))
        self._mesh, self._groups = mesh, groups

    @cached_property
    def sites(self) -> Sites:
        return Sites(self._mesh, self._groups)

    @cached_property
    def _grid(self) -> PlaneNetwork:
        return PlaneNetwork(self._mesh, self.sites, {it.on for it in self._salting if isinstance(it.on, ir.Face)})

    def _setting(self, absent: set[str]) -> tuple[Network, Cover, Mask]:
        grid, unbuilt = self._grid, [index for index, it in enumerate(self._mesh.regions) if it.name in absent]
        cover = Cover(grid, sparse.eye_array(len(grid.nodes), format="csr"), self.sites.surface, grid.cover)
        return grid, cover, ~np.isin(self._mesh.part, unbuilt)

    def arrays(self) -> Arrays:
        return grid_maps(self._grid, *self.solved) | bar_maps(self.sites, *self.solved) if self.solved else {}
