"""Spreads each set of bars over the elements that it crosses."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .. import ir
from ..ir import curves, sizing
from ..ir.model import MeshedRegion, host_of
from ..on_demand import KDTree
from ..results import Floats, Ints
from . import zones
from .mesh import Mesh
from .places import face_edges
from .under_faces import lay


@dataclass(frozen=True)
class Smear:
    """For each element crossed: the bars' direction, their share of its volume, and the share that they bond.

    Under a face of an imported mesh, they are strained at the four points `local`, and not at the element's own.
    """

    elements: Ints
    angle: Floats
    ratio: Floats
    bonded: Floats
    local: Floats | None = None


def _overlap(corners: Floats, low: float, high: float) -> Floats:
    """The share of each element's extent that lies from `low` to `high`."""
    start, end = corners.min(axis=1), corners.max(axis=1)
    return np.asarray(np.maximum(np.minimum(end, high) - np.maximum(start, low), 0) / (end - start))


def _across(corners: Floats, low: float, high: float) -> Floats:
    """As `_overlap`, but tilted so that the centroid is exact where the strip's edges are not grid lines."""
    share = _overlap(corners, low, high)
    share[share < 1e-6] = 0
    offset, weight = corners.mean(axis=1) - (low + high) / 2, share * np.ptp(corners, axis=1)
    mean = np.average(offset, weights=weight)
    spread = np.average((offset - mean) ** 2, weights=weight)
    if spread < 1e-12:
        return share
    return np.asarray(share * np.maximum(1 - mean * (offset - mean) / spread, 0))


def _in_section(corners: Floats, low: float, high: float) -> Floats:
    """Where anchored bars pass through concrete narrower than their strip, all of them or none are in it."""
    centre = (low + high) / 2
    if not ((corners.min(axis=1) <= centre) & (centre <= corners.max(axis=1))).any():
        return np.zeros(len(corners))
    share = _across(corners, low, high)
    return np.asarray(share * (high - low) / (share @ np.ptp(corners, axis=1)))


def _area_within(polygon: list[complex], half_length: float, half_width: float) -> float:
    """Of the part of a polygon that lies in a rectangle about the origin. Each side in turn cuts the rest away."""
    for outward, limit in ((1, half_length), (-1, half_length), (1j, half_width), (-1j, half_width)):
        kept = []
        for start, end in pairwise(polygon + polygon[:1]):
            before, after = (start / outward).real - limit, (end / outward).real - limit
            kept += [start] if before <= 0 else []
            kept += [start + (end - start) * before / (before - after)] if before * after < 0 else []
        polygon = kept
    return abs(sum((start.conjugate() * end).imag for start, end in pairwise(polygon + polygon[:1]))) / 2


def _sloping(corners: Floats, bars: ir.BarLayer, haunch: ir.Haunch) -> tuple[float, Floats, float]:
    """The direction of bars along a slope, the share of each element that is in their strip, and its width."""
    run, middle = (
        complex(-haunch.width, haunch.height),
        complex(haunch.x + haunch.width / 2, haunch.y + haunch.height / 2),
    )
    local = (corners @ np.array([1, 1j]) - middle) * abs(run) / run - 1j * bars.depth * np.sign(
        haunch.width * haunch.height
    )
    reach, half = abs(run) / 2 + bars.anchorage, min(bars.depth, zones.REACH * bars.diameter)
    share = _overlap(local.real, -reach, reach) * _overlap(local.imag, -half, half)
    for index in np.flatnonzero(share):
        polygon = local[index].tolist()
        share[index] = _area_within(polygon, reach, half) / _area_within(polygon, np.inf, np.inf)
    return float(np.angle(run)), share, 2 * half


def _in_band(mesh: Mesh, bars: ir.BarLayer, band: ir.Band) -> tuple[Floats, float]:
    """The share of each element that is in the strip, and the strip's width."""
    low, high = zones.depth_strip(bars, sizing.thickness(band))
    strip, share = mesh.strips[band.name], np.zeros(len(mesh.elements_of(band.name)))
    for row in strip.elements:
        corners = mesh.nodes[mesh.quads[row]] @ np.array([1, 1j])
        way = (corners[:, 2:] - corners[:, :2]).sum()
        depths = ((corners[:, :2] + corners[:, :1:-1]) / 2 * 1j * abs(way) / way).real
        depths = depths - depths[0, 0] if bars.along.side == strip.left else depths[-1, 1] - depths
        share[row] = _in_section(depths, low, high)
    return share, high - low


def onto_bars(points: Floats, bars: ir.Bars, structure: ir.Structure) -> Floats:
    """Moves points (..., 2) of the strip that a layer is smeared over to where its bars really are."""
    if isinstance(bars, ir.SmearedBars):
        return points
    region = zones.region_of(structure, bars.along.region)
    assert not isinstance(region, MeshedRegion)
    if isinstance(region, ir.Ring):
        radius = sum(zones.ring_strip(bars, region)) / 2
        return np.asarray(points * radius / np.linalg.norm(points, axis=-1, keepdims=True))
    if isinstance(region, ir.Rectangle):
        across = [zones.is_upright(bars), not zones.is_upright(bars)]
        return np.where(across, zones.straight_strip(bars, structure).middle, points)
    if isinstance(region, ir.Band):
        run = region.inner if bars.along.side == "inner" else region.outer
        hand = np.sign(curves.enclosed(sizing.outline(region))) * (1 if bars.along.side == "outer" else -1)
    else:
        ends = ir.Point(x=region.x + region.width, y=region.y), ir.Point(x=region.x, y=region.y + region.height)
        run, hand = (ir.Line(start=ends[0], end=ends[1]),), np.sign(region.width * region.height)
    samples = [(stretch, share) for stretch in run for share in np.linspace(0, 1, 361)]
    face, inward = (np.array([find(*each) for each in samples]) for find in (curves.spot_at, curves.way_at))
    nearest = KDTree(np.stack([face.real, face.imag], axis=1)).query(points)[1]
    spots, inward = points @ np.array([1, 1j]), 1j * hand * inward[nearest]
    spots = spots + (bars.depth - ((spots - face[nearest]) / inward).real) * inward
    return np.stack([spots.real, spots.imag], axis=-1)


def _under_face(mesh: Mesh, bars: ir.BarLayer, concrete: Ints, breadths: Floats) -> Smear:
    edges = face_edges(mesh, bars.along)
    sheet = lay(bars, mesh.nodes, mesh.quads[concrete], edges, lambda normals: normals[:, ::-1] * [-1, 1])
    corners = mesh.nodes[mesh.quads[concrete[sheet.element]]] @ np.array([1, 1j])
    areas = ((corners[:, 2] - corners[:, 0]).conj() * (corners[:, 3] - corners[:, 1])).imag / 2
    ratio, bonded = bars.area * sheet.size / (areas * breadths[sheet.element]), 2 * sheet.half * sheet.size / areas
    angle = np.arctan2(sheet.direction[:, 1], sheet.direction[:, 0])
    return Smear(concrete[sheet.element], angle, ratio, np.minimum(bonded, 1), sheet.local)


def smear(mesh: Mesh, structure: ir.Structure, bars: ir.Bars) -> Smear:
    region = zones.region_of(structure, host_of(bars))
    concrete = [index for index, each in enumerate(structure.regions) if isinstance(each.material, ir.Concrete)]
    if isinstance(bars, ir.BarLayer) and isinstance(region, ir.Rectangle):
        concrete = [index for index in concrete if isinstance(structure.regions[index], ir.Rectangle)]
    elements = np.flatnonzero(np.isin(mesh.part, concrete))
    breadth = np.array([each.breadth for each in structure.regions])[mesh.part[elements]]
    if isinstance(bars, ir.BarLayer) and isinstance(region, MeshedRegion):
        return _under_face(mesh, bars, elements, breadth)
    corners = mesh.nodes[mesh.quads[elements]]
    middle = corners.mean(axis=1)
    angle = np.zeros(len(elements))
    if isinstance(region, ir.Ring):
        angle = np.arctan2(middle[:, 1], middle[:, 0]) + np.pi / 2
    elif isinstance(region, ir.Band):
        angle = np.angle((corners[:, 2:] - corners[:, :2]).sum(axis=1) @ np.array([1, 1j]))

    if isinstance(bars, ir.SmearedBars):
        share = np.isin(elements, mesh.elements_of(region.name)).astype(float)
        angle, ratio = angle + bars.direction, bars.ratio * share
    elif isinstance(region, ir.Ring):
        low, high = zones.ring_strip(bars, region)
        share = _across(np.linalg.norm(corners, axis=2), low, high)
        ratio = share * bars.area / ((high - low) * region.breadth)
    elif isinstance(region, ir.Band):
        share, width = _in_band(mesh, bars, region)
        ratio = share * bars.area / (width * region.breadth)
    elif isinstance(region, ir.Haunch):
        direction, share, width = _sloping(corners, bars, region)
        angle, ratio = angle + direction, share * bars.area / (width * breadth)
    else:
        strip, across = zones.straight_strip(bars, structure), 0 if zones.is_upright(bars) else 1
        spans = strip[:2], strip[2:]
        share = _overlap(corners[..., 1 - across], *spans[1 - across])
        for station in np.unique(middle[share > 1e-6, 1 - across]):
            section = abs(middle[:, 1 - across] - station) < 1e-9
            share[section] *= _in_section(corners[section][..., across], *spans[across])
        angle, ratio = angle + (1 - across) * np.pi / 2, share * bars.area / (np.ptp(spans[across]) * breadth)
    crossed = share > 1e-6
    return Smear(elements[crossed], angle[crossed], ratio[crossed], np.minimum(share[crossed], 1))
