"""The two grids of solids: that of the currents, cut at the bars, and that of chloride, sliced under exposed faces."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .. import ir
from ..elements import brick, quad
from ..ir import corrosion
from ..ir.solids import SLACK, Surface
from ..mesh.solid.skin import areas_of
from ..on_demand import KDTree
from ..results import Floats, Ints
from .brick_boundaries import BrickNetwork
from .brick_grid import Body
from .brick_slices import EDGES, locate
from .network import Cover

IN_COVER, GROWTH = 10, 0.12
"""Slices through the least cover. Deeper down, a slice is this share of its depth."""
BESIDE = 3.0
"""Past the edge of a face, slices are this many times as thick."""
THICKER, USUAL_CELLS, MOST_CELLS = (1.0, 1.4, 2.0), 50_000, 400_000
"""Slices thicken by these factors in turn while the cells are more than usual. A cell takes about 5 kB."""
APART = 0.08
"""The least share of an element between two cuts at bars."""
_TICKS = np.linspace(-1, 1, 9)
_ON_FACE = quad.shape(np.stack(np.meshgrid(_TICKS, _TICKS), axis=-1).reshape(-1, 2))
_ALONG = (1 - np.cos(np.linspace(0, np.pi, 129))) / 2


class Layers(NamedTuple):
    """By site: the `corners` of its bars, their `radius`, and for a layer the unit `normal` and its `cover`."""

    corners: Floats
    radius: Floats
    normal: Floats
    cover: Floats


def current_grid(body: Body, layers: Layers) -> BrickNetwork:
    """The potential kinks at a layer of bars, so there are nodes on it."""
    elements = np.flatnonzero(body.conductivity)

    def cut(chord: Ints, mirror: Ints) -> list[Floats]:
        wanted: list[set[float]] = [set() for _ in mirror]
        if (layered := layers.normal.any(axis=1)).any():
            row, local = locate(body.corners[elements], layers.corners[layered].mean(axis=1))
            across = np.linalg.inv(brick.shape_slopes(local) @ body.corners[elements[row]])
            leaning = abs(layers.normal[layered, None] @ across)[:, 0] / np.linalg.norm(across, axis=1)
            axis = leaning.argmax(axis=1)
            own, shares = chord[row, axis], (1 + local[np.arange(len(row)), axis]) / 2
            for each, share in np.unique(np.column_stack([own, shares.round(3)])[leaning.max(axis=1) > 0.95], axis=0):
                wanted[int(each)].add(share)
                wanted[mirror[int(each)]].add(round(1 - share, 3))
        cuts: list[Floats] = []
        for each, shares_wanted in enumerate(wanted):
            kept = [0.0]
            for share in sorted(shares_wanted) if mirror[each] > each else ():
                kept += [share] if kept[-1] + APART < share < 1 - APART else []
            cuts.append(1 - cuts[mirror[each]][::-1] if mirror[each] < each else np.array([*kept, 1.0]))
        return cuts

    return BrickNetwork(body, elements, cut)


class _Face:
    """The bare part of an exposed face."""

    def __init__(self, corners: Floats) -> None:
        areas = areas_of(corners)
        self._normals = areas / np.linalg.norm(areas, axis=1, keepdims=True)
        self._tree = KDTree((_ON_FACE @ corners).reshape(-1, 3), balanced_tree=False)
        self._slack = np.linalg.norm(corners[:, 2:] - corners[:, :2], axis=2).max(axis=1) / (len(_TICKS) - 1) / 1.99

    def seen_from(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """At the nearest spot: the outward normal, how far the points are behind it, and how far off its edge."""
        nearest = self._tree.query(points)[1]
        gaps, on = self._tree.data[nearest] - points, nearest // len(_ON_FACE)
        behind = (gaps * self._normals[on]).sum(axis=-1)
        aside = np.linalg.norm(gaps - behind[..., None] * self._normals[on], axis=-1)
        return self._normals[on], behind, np.where(aside > self._slack[on], aside, 0)


def _surface(layers: Layers, faces: list[_Face]) -> Floats:
    """(turn, site, 3). A layer is spread to the edges of its part, but its outermost bars have its own cover there.

    So beside an exposed face that it runs up to, a site is read at that cover: once for each of its corners.
    """
    centre = layers.corners.mean(axis=1)
    arms = (layers.corners - centre[:, None]).swapaxes(0, 1)
    spots = np.tile(centre, (8, 1, 1))
    for face in faces:
        outward, behind, aside = face.seen_from(centre)
        tilt = (outward * layers.normal).sum(axis=1, keepdims=True)
        reach = (arms * outward).sum(axis=2)
        meets = layers.normal.any(axis=1) & (abs(tilt[:, 0]) < 0.65) & (aside == 0) & (behind > 0)
        meets &= behind - reach.max(axis=0) < layers.cover
        excess = behind - ((spots - centre) * outward).sum(axis=2) - layers.cover
        way = (outward - tilt * layers.normal) / np.maximum(1 - tilt**2, 0.5)
        spots += (excess * (meets & ((excess < 0) | (reach > 0))))[..., None] * way
    return np.concatenate([spots + side * layers.radius[:, None] * layers.normal for side in (1, -1)])


def _needed(chord: Ints, mirror: Ints, faces: list[_Face], nodes: Floats, corner: Ints, cover: float) -> Floats:
    """How many slices each chord needs, up to each of `_ALONG`. Depth is taken to vary evenly along an edge."""
    needed, middles = np.zeros((len(mirror), len(_ALONG) - 1)), (_ALONG[1:] + _ALONG[:-1]) / 2
    ends = corner[:, EDGES].reshape(-1, 2)
    for face in faces:
        _, behind, aside = face.seen_from(nodes)
        under = ((aside == 0) & (behind > -SLACK))[ends].all(axis=1)
        rows = np.column_stack([chord.repeat(4), np.hypot(behind, aside)[ends].round(5), np.where(under, 1, BESIDE)])
        own, start, end, thicker = np.unique(rows[rows[:, 1] != rows[:, 2]], axis=0).T
        size = np.maximum(cover / IN_COVER, GROWTH * (start[:, None] + (end - start)[:, None] * middles))
        np.maximum.at(needed, own.astype(np.int64), (abs(end - start) / thicker)[:, None] / size)
    shares = (np.maximum(needed, needed[mirror, ::-1]) + 1e-6) * np.diff(_ALONG)
    return np.pad(shares.cumsum(axis=1), ((0, 0), (1, 0)))


def _graded(needed: Floats, mirror: Ints, thicker: float) -> list[Floats]:
    cuts: list[Floats] = []
    for each, count in enumerate(needed):
        even = np.linspace(0, count[-1], max(round(count[-1] / thicker), 1) + 1)
        cuts.append(1 - cuts[mirror[each]][::-1] if mirror[each] < each else np.interp(even, count, _ALONG))
    return cuts


def cover_of(currents: BrickNetwork, layers: Layers, actions: list[corrosion.Chloride]) -> Cover:
    body, places = currents.body, {(it.on.region, it.on.side): it.on for it in actions if isinstance(it.on, Surface)}
    sides = (np.nonzero(body.sides_of(each) & body.bare) for each in places.values())
    faces = [_Face(body.corners[row[:, None], brick.FACES[side]]) for row, side in sides if len(row)]
    surface = _surface(layers, faces)
    if not faces:
        return Cover(currents, sparse.eye_array(len(currents.nodes), format="csr"), surface.reshape(-1, 3), np.inf)
    spots = np.unique(surface.reshape(-1, 3), axis=0)
    cover = max(min(float(np.hypot(*it.seen_from(spots)[1:]).min()) for it in faces), 1e-3)
    elements = np.flatnonzero(body.concrete)
    nodes, corner = np.unique(body.bricks[elements].ravel(), return_inverse=True)

    def cut(chord: Ints, mirror: Ints) -> list[Floats]:
        needed = _needed(chord, mirror, faces, body.mesh.nodes[nodes], corner.reshape(-1, 8), cover)
        for thicker, most in zip(THICKER, (USUAL_CELLS, USUAL_CELLS, MOST_CELLS), strict=True):
            cuts = _graded(needed, mirror, thicker)
            if (cells := np.array([len(each) - 1 for each in cuts])[chord].prod(axis=1).sum()) <= most:
                return cuts
        message = f"the cover under the exposed faces would need {cells:,} cells, and the limit is {MOST_CELLS:,}"
        raise ir.ModelError(ir.Problem(actions[0], "on", message, "use larger elements, or expose fewer faces"))

    grid = BrickNetwork(body, elements, cut)
    row, local = grid.slices.origin
    potential = currents.slices.reading(currents.elements.searchsorted(elements[row]), local)
    return Cover(grid, potential, surface.reshape(-1, 3), cover, iterates=True)
