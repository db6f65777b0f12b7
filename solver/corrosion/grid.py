"""The structure's own mesh, with its elements sliced thin under the faces that take in chloride."""

import numpy as np
from scipy import sparse

from .. import ir
from ..elements import quad
from ..mesh.locating import best_reading, shares_in
from ..mesh.mesh import Mesh
from ..mesh.places import face_edges, in_zones
from ..on_demand import KDTree, connected_components
from ..results import Floats, Ints
from .bar_sites import Mask, Zones
from .links import Links, links
from .network import conductivity_of, diffusivity_of
from .sites import Sites

IN_COVER, GROWTH = 14, 0.1
"""Slices through the least cover. Deeper down, a slice is this share of its depth."""
MOST_SLICES = 100


class Grid:
    """The mesh's nodes keep their numbers.

    Current crosses a sliding contact, so the ground's nodes there give way to the structure's: see `same`. `cover` is
    the least distance from an exposed face to the bars.
    """

    def __init__(self, mesh: Mesh, sites: Sites, exposed: set[ir.Face]) -> None:
        self.mesh, self.hosts, self.same = mesh, mesh.quads, np.arange(len(mesh.nodes))
        self.same[mesh.contact[:, 2:]] = mesh.contact[:, :2]
        quads = self.same[mesh.quads]
        self._keys, sides = np.unique(self._key(quads, np.roll(quads, -1, axis=1)), return_inverse=True)
        sides = sides.reshape(-1, 4)
        concrete = np.array([isinstance(each, ir.Concrete) for each in mesh.materials])[mesh.part]
        self.cover, self._slices = np.inf, np.ones(len(self._keys), dtype=np.int64)
        if exposed:
            self._slice_cover(sites, exposed, np.unique(sides[concrete]))
        self._conform(sites, sides)
        self._first = len(mesh.nodes) + np.cumsum(self._slices - 1) - (self._slices - 1)
        self._slice(quads, sides)

        part, built = mesh.part[self.parent], len(mesh.regions)
        self.in_concrete, self.in_ground = concrete[self.parent], part >= built
        self.breadth = mesh.breadths[part]
        self.conductivity = np.array([conductivity_of(it, at >= built) for at, it in enumerate(mesh.materials)])[part]
        self.diffusivity = np.array([diffusivity_of(each) for each in mesh.materials])[part]

    def _key(self, start: Ints, end: Ints) -> Ints:
        return np.asarray(np.minimum(start, end) * len(self.same) + np.maximum(start, end))

    def _slice_cover(self, sites: Sites, exposed: set[ir.Face], used: Ints) -> None:
        """`used` are the edges of the concrete."""
        nodes = self.mesh.nodes
        edges = nodes[np.concatenate([face_edges(self.mesh, face) for face in exposed])]
        along = np.linspace(0, 1, 17)[:, None, None]
        faces = KDTree((edges[:, 0] * (1 - along) + edges[:, 1] * along).reshape(-1, 2))
        self.cover = max(float(faces.query(sites.surface)[0].min()), 1e-3)
        depths = faces.query(nodes[np.stack(np.divmod(self._keys[used], len(nodes)))])[0]
        wanted = np.ptp(depths, axis=0) / np.maximum(self.cover / IN_COVER, GROWTH * depths.min(axis=0))
        self._slices[used] = np.clip(wanted.round(), 1, MOST_SLICES)

    def _conform(self, sites: Sites, sides: Ints) -> None:
        """Opposite sides of an element are cut alike, so a cut runs on through its neighbours and no node hangs.

        Across a layer's strip the slices are even in number, which puts nodes on its bars, where the potential kinks.
        """
        pairs = sparse.coo_array(
            (np.ones(2 * len(sides)), (sides[:, :2].ravel(), sides[:, 2:].ravel())), shape=(len(self._keys),) * 2
        )
        count, chord = connected_components(pairs, directed=False)
        slices = np.ones(count, dtype=np.int64)
        np.maximum.at(slices, chord, self._slices)
        flattened, whole = (
            np.linalg.norm(corners - np.roll(corners, -1, axis=1), axis=2)
            for corners in (sites.corners, self.mesh.nodes[self.mesh.quads[sites.element]])
        )
        across = np.unique(chord[sides[sites.element][flattened < 0.1 * whole]])
        slices[across] += slices[across] % 2
        self._slices = slices[chord]

    def _along(self, start: Ints, end: Ints, count: int) -> Ints:
        """The nodes from end to end of edges that have `count` slices."""
        inner = self._first[np.searchsorted(self._keys, self._key(start, end))][:, None] + np.arange(count - 1)
        return np.column_stack([start, np.where((start < end)[:, None], inner, inner[:, ::-1]), end])

    def _slice(self, quads: Ints, sides: Ints) -> None:
        counts, total = self._slices[sides[:, :2]], len(self.same) + int((self._slices - 1).sum())
        self.nodes = np.zeros((total + int((counts - 1).prod(axis=1).sum()), 2))
        cells, parents = [], []
        for n, m in np.unique(counts, axis=0).tolist():
            elements = np.flatnonzero((counts == (n, m)).all(axis=1))
            a, b, c, d = quads[elements].T
            ids = np.empty((len(elements), n + 1, m + 1), dtype=np.int64)
            ids[:, :, 0], ids[:, :, -1] = self._along(a, b, n), self._along(d, c, n)
            ids[:, 0], ids[:, -1] = self._along(a, d, m), self._along(b, c, m)
            inner = ids[:, 1:-1, 1:-1]
            inner[:], total = total + np.arange(inner.size).reshape(inner.shape), total + inner.size
            local = np.stack(np.meshgrid(np.linspace(-1, 1, n + 1), np.linspace(-1, 1, m + 1), indexing="ij"), axis=-1)
            self.nodes[ids] = np.einsum("ijc,ecx->eijx", quad.shape(local), self.mesh.nodes[quads[elements]])
            corners = ids[:, :-1, :-1], ids[:, 1:, :-1], ids[:, 1:, 1:], ids[:, :-1, 1:]
            cells.append(np.stack(corners, axis=-1).reshape(-1, 4))
            parents.append(elements.repeat(n * m))
        self.nodes[: len(self.same)] = self.mesh.nodes
        self.cells, self.parent = np.concatenate(cells), np.concatenate(parents)

    def segments(self, edges: Ints) -> Ints:
        """The slices of edges of the mesh."""
        start, end = self.same[edges].T
        counts = self._slices[np.searchsorted(self._keys, self._key(start, end))]
        rows = [self._along(start[counts == count], end[counts == count], count) for count in np.unique(counts)]
        return np.concatenate([edges[:0], *(np.stack([it[:, :-1], it[:, 1:]], axis=-1).reshape(-1, 2) for it in rows)])

    def volumes(self, cells: Mask) -> Floats:
        areas = np.linalg.det(quad.shape_slopes(quad.POINTS) @ self.nodes[self.cells[cells]][:, None])
        shares = areas @ quad.shape(quad.POINTS) * self.breadth[cells, None]
        return np.asarray(np.bincount(self.cells[cells].ravel(), shares.ravel(), len(self.nodes)))

    def reading(self, points: Floats, cells: Mask) -> sparse.csr_array:
        quads = self.cells[cells]
        near = KDTree(self.nodes[quads].mean(axis=1)).query(points, range(1, min(12, len(quads)) + 1))[1]
        return best_reading(quads[near], *shares_in(self.nodes[quads[near]], points), len(self.nodes))

    def conductors(self, cells: Mask) -> Links:
        return self.pores(cells, self.conductivity)

    def pores(self, cells: Mask, diffusivity: Floats) -> Links:
        return links(self.nodes, self.cells[cells], (diffusivity * self.breadth)[cells])

    def cage(self, elements: Ints, resistivity: float) -> tuple[Links, int]:
        breadth = np.zeros(len(self.hosts))
        breadth[self.parent] = self.breadth
        return links(self.mesh.nodes, self.hosts[elements], breadth[elements] / resistivity), len(self.mesh.nodes)

    def inside(self, within: Zones, points: Floats) -> Mask:
        return in_zones(self.mesh.model, within, points)

    def ground_nodes(self) -> Ints:
        return np.unique(self.cells[self.in_ground])
