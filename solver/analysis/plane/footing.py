"""A footing under a face of a rectangle: at each node, a spring of concrete and one for each set of bars."""

from math import inf, pi, sqrt

import numpy as np

from ... import ir
from ...elements.block import Block
from ...ir.footings import count_of
from ...materials import peak_oriented, spring
from ...materials.law import Law
from ...mesh import zones
from ...mesh.mesh import Mesh
from ...mesh.places import face_edges, face_lengths, locate
from ...mesh.smearing import smear
from ...results import Floats, Ints
from ..footing import Anchored, of_bars, of_concrete, stretching_length


def _spacing(bars: ir.Bars, structure: ir.Structure, breadth: float) -> float:
    if isinstance(bars, ir.SmearedBars):
        return bars.diameter * sqrt(pi / 4 / bars.ratio)
    beside = [it for it in zones.layers(structure) if it is not bars and it.along == bars.along]
    nearest = min((abs(it.depth - bars.depth) for it in beside), default=inf)
    return max(min(breadth / count_of(bars.area, bars.diameter), nearest), bars.diameter)


class PlaneFooting:
    """`region` is the part of the model that its blocks are built with."""

    def __init__(self, mesh: Mesh, footing: ir.Footing, region: str) -> None:
        face, structure = footing.at, mesh.model.structure
        assert face is not None and structure is not None
        self._region, self._axis = region, int(face.side in ("bottom", "top"))
        self._inward = 1.0 if face.side in ("bottom", "left") else -1.0
        self._turning = locate(mesh, face, footing).turning(mesh.nodes)
        edges, breadth = face_edges(mesh, face), zones.region_of(structure, face.region).breadth
        areas, own = face_lengths(mesh, face, edges) * breadth, mesh.elements_of(face.region)
        behind = np.array([own[np.isin(mesh.quads[own], edge).sum(axis=1).argmax()] for edge in edges])
        crossing: list[tuple[Anchored, Floats]] = []
        together: list[Ints] = []
        for bars in structure.bars:
            spread, ratios = smear(mesh, structure, bars), np.zeros(len(mesh.quads))
            ratios[spread.elements] = spread.ratio * np.round(np.cos(spread.angle - self._axis * pi / 2) ** 2, 12)
            if (steel := areas * ratios[behind, None]).any():
                spacing = _spacing(bars, structure, breadth)
                crossing.append((Anchored(float(steel.sum()), bars.diameter, bars.steel, spacing), steel))
                apart = np.arange(np.count_nonzero(steel)) * isinstance(bars, ir.SmearedBars)
                together.append(len(together) * steel.size + apart)
        if not crossing:
            raise ir.ModelError(ir.Problem(footing, "at", "no bars run into the footing through this face"))
        length = stretching_length(footing, [bars for bars, _ in crossing])
        self._bars = self._block(
            np.concatenate([edges[steel > 0] for _, steel in crossing]),
            np.concatenate([steel[steel > 0] for _, steel in crossing]),
            peak_oriented.LAW,
            np.hstack([of_bars(footing, bars, len(steel[steel > 0])) for bars, steel in crossing]),
        )
        self._layers = np.unique(np.concatenate(together), return_inverse=True)[1]
        bearing = of_concrete(footing, len(areas[areas > 0]), length)
        self.blocks = [self._bars, self._block(edges[areas > 0], areas[areas > 0], spring.LAW, bearing)]

    def _block(self, nodes: Ints, areas: Floats, law: Law, constants: Floats) -> Block:
        dofs, matrix = (2 * nodes + self._axis)[:, None], np.full((len(nodes), 1, 1, 1), self._inward)
        return Block(
            region=self._region, dofs=dofs, matrix=matrix, weights=areas[:, None], law=law, constants=constants
        )

    def slip(self) -> float:
        """The greatest, in the last trial. A layer is smeared about its true place, so its mean is taken."""
        areas = self._bars.weights[:, 0]
        return float((np.bincount(self._layers, areas * self._bars.strain[0]) / np.bincount(self._layers, areas)).max())

    def rotation(self, displacement: Floats) -> float:
        """Of the face, clockwise."""
        return -float(displacement.ravel()[list(self._turning)] @ list(self._turning.values()))
