"""The bars of solids as corrosion sees them: one site for each set of bars in each brick."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ... import ir
from ...corrosion.bar_sites import BarSites, Zones
from ...corrosion.brick_cover import Layers
from ...corrosion.brick_grid import extents_of, middle_of
from ...elements import brick
from ...ir.solids import SIDES, Mat
from ...mesh.smearing import onto_bars
from ...mesh.solid.mesh import BarPoints, SolidMesh
from ...mesh.solid.places import in_extents
from ...picture.bars import pieces_of
from ...picture.solids import piece_keys
from ...results import Floats, Ints
from ..plane.probes.rusting import ALONG_THE_BARS
from .crack_state import read_cracks
from .parts import SolidParts
from .reinforcing import positions

_SAMPLES = brick.shape((np.outer(np.arange(256), [1, 99, 67]) % 256 + 0.5) / 128 - 1)
"""Of equal weight in a brick. No two are level along any of its axes."""


def _flattened(mesh: SolidMesh, bars: BarPoints, elements: Ints) -> tuple[Floats, Floats]:
    """The corners of some of their elements, moved onto a layer of bars, and its unit normal. Spread bars have none."""
    corners, mat = mesh.nodes[mesh.bricks[elements]], bars.bars
    if not isinstance(mat, Mat):
        return corners, np.zeros((len(corners), 3))
    if mesh.swept and (structure := mesh.swept.plane.model.structure):
        layer = next(each for each in structure.bars if each.name == mat.name)
        assert isinstance(layer, ir.BarLayer)
        raised = onto_bars(corners[..., :2], replace(layer, depth=layer.depth - layer.diameter / 2), structure)
        corners[..., :2] = onto_bars(corners[..., :2], layer, structure)
        normal = np.pad((raised - corners[..., :2]).mean(axis=1), ((0, 0), (0, 1)))
    elif bars.strip is not None:
        sums = sparse.csr_array((bars.volume, (bars.element, np.arange(len(bars.element)))))[elements]
        middle, normal = sums @ positions(mesh, bars) / sums.sum(axis=1)[:, None], sums @ bars.strip
        normal /= np.linalg.norm(normal, axis=1, keepdims=True)
        corners -= (corners - middle[:, None]) @ normal[..., None] * normal[:, None]
    else:
        axis, local = SIDES.index(mat.along.side) // 2, np.tile(brick.CORNERS, (len(corners), 1, 1))
        levels = np.bincount(bars.element, bars.local[:, axis])[elements] / np.bincount(bars.element)[elements]
        local[..., axis] = levels[:, None]
        normal = np.linalg.inv(brick.shape_slopes(local.mean(axis=1)) @ corners)[..., axis]
        corners = brick.shape(local) @ corners
    return corners, normal / np.linalg.norm(normal, axis=1, keepdims=True)


class SolidSites(BarSites):
    def __init__(self, parts: SolidParts) -> None:
        self._parts, self._mesh = parts, (mesh := parts.mesh)
        keys = np.concatenate([piece_keys(mesh, np.array(n), each.element) for n, each in enumerate(mesh.bars)])
        own = np.concatenate([keys[bars.source] for bars in parts.bars])
        used, site = np.unique(own, return_inverse=True)
        self._of_points = np.split(site, np.cumsum([len(bars.source) for bars in parts.bars[:-1]], dtype=int))
        self._pieces = (every := np.unique(keys)).searchsorted(used), len(every)
        self._set, element = np.divmod(used, len(mesh.bricks))
        volume = np.bincount(site, np.concatenate([it.block.weights.ravel() for it in parts.bars])).astype(float)
        owner, diameter = (np.array([getattr(it.bars, name) for it in mesh.bars]) for name in ("name", "diameter"))
        super().__init__(owner[self._set], element, volume, diameter[self._set], middle_of(parts.solid))
        if mesh.swept:
            self.slice = element % (len(mesh.swept.planes) - 1)

    @cached_property
    def layers(self) -> Layers:
        mesh = self._mesh
        found = (_flattened(mesh, mesh.bars[it], self.element[self._set == it]) for it in np.unique(self._set))
        corners, normal = map(np.concatenate, zip(*found, strict=True))
        covers = np.array([it.bars.depth - it.bars.diameter / 2 if isinstance(it.bars, Mat) else 0 for it in mesh.bars])
        return Layers(corners, self.diameter / 2, normal, covers[self._set])

    @property
    def corners(self) -> Floats:
        return self.layers.corners

    @property
    def pieces(self) -> tuple[Ints, int]:
        return self._pieces

    @cached_property
    def _spot(self) -> Ints:
        if not (swept := self._mesh.swept):
            return self._pieces[0]
        spot, layers, count = np.zeros(len(self), dtype=np.int64), len(swept.planes) - 1, 0
        for each in pieces_of(swept.plane):
            own = self.owner == each.bars.name
            spot[own] = count + each.piece[each.elements.searchsorted(self.element[own] // layers)]
            count += len(each.ends)
        return np.asarray(spot * layers + self.slice)

    @property
    def spot(self) -> Ints:
        return self._spot

    def _sampled(self, name: str) -> Callable[[Zones], Floats]:
        corners = self.corners[self.owner == name]
        return lambda within: (
            in_extents(extents_of(within, self.middle), _SAMPLES @ corners).mean(axis=1)
            if within
            else np.ones(len(corners))
        )

    def corrode(self, loss: Floats, swelling: Floats) -> None:
        for group, site in zip(self._parts.reinforcement, self._of_points, strict=True):
            group.corrode(loss[site], swelling[site])

    @cached_property
    def _strips(self) -> tuple[Ints, Ints, Floats]:
        """Pairs of a site and a row of the concrete's block that its strip takes in; and each site's direction."""
        pairs, direction = [], np.zeros((len(self), 3))
        for group, bars, site in zip(self._parts.reinforcement, self._parts.bars, self._of_points, strict=True):
            point, bar = group.spread.nonzero()
            pairs.append(np.column_stack([site[bar], point // len(brick.POINTS)]))
            direction[site] = bars.direction
        site, row = np.unique(np.concatenate(pairs), axis=0).T
        return site, row, direction

    def split(self) -> Floats:
        """At each site, the mean opening of the cracks that lie along its layer, or along bars that are spread."""
        block, (site, row, direction) = self._parts.reinforcement[0].concrete, self._strips
        cracks = read_cracks(block.constants, block.strain, block.committed_stress, block.old)
        order = np.argsort(cracks.point, kind="stable")
        starts, ends = (cracks.point[order].searchsorted(len(brick.POINTS) * at) for at in (row, row + 1))
        pair, count = np.nonzero(np.arange((ends - starts).max()) < (ends - starts)[:, None])
        crack, site = order[starts[pair] + count], site[pair]
        normal = self.layers.normal[site]
        flat = abs((cracks.normal[crack] * normal).sum(axis=1)) > np.cos(ALONG_THE_BARS)
        along = abs((cracks.normal[crack] * direction[site]).sum(axis=1)) < np.sin(ALONG_THE_BARS)
        counted = np.where(normal.any(axis=1), flat, along)
        return np.asarray(np.bincount(site, cracks.opening[crack] * counted, len(self)) / len(brick.POINTS))
