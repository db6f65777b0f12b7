"""The strip of concrete over which a layer of bars is smeared, and through which it stiffens the concrete."""

from dataclasses import replace
from math import pi

from .. import ir
from ..ir.sizing import Box, region_box

REACH = 7.5
"""Bars control cracking to this many diameters away."""


def region_of(structure: ir.Structure, name: str) -> ir.Region:
    return next(region for region in structure.regions if region.name == name)


def layers(structure: ir.Structure) -> list[ir.BarLayer]:
    """Those that follow grid lines."""
    return [bars for bars in structure.bars if isinstance(bars, ir.BarLayer) and bars.along.side != "slope"]


def _strip(layer: ir.BarLayer, low: float, high: float) -> tuple[float, float]:
    """Centred on the bars, so that smearing keeps their lever arm."""
    centre = low + layer.depth if layer.along.side in ("left", "bottom", "inner") else high - layer.depth
    half = min(centre - low, high - centre, REACH * layer.diameter)
    return centre - half, centre + half


def depth_strip(layer: ir.BarLayer, thickness: float) -> tuple[float, float]:
    """Its depths below its own face."""
    return _strip(replace(layer, along=replace(layer.along, side="inner")), 0.0, thickness)


def ring_strip(layer: ir.BarLayer, ring: ir.Ring) -> tuple[float, float]:
    """Its inner and outer radius."""
    return _strip(layer, ring.outer_diameter / 2 - ring.thickness, ring.outer_diameter / 2)


def leeway(strip: tuple[float, float], thickness: float) -> float:
    """How far a grid line may miss an edge of the strip. The bars can shift by half as much."""
    return min(0.02 * thickness, (strip[1] - strip[0]) / 4)


def is_upright(layer: ir.BarLayer) -> bool:
    return layer.along.side in ("left", "right")


def is_at_sides(layer: ir.BarLayer, structure: ir.Structure) -> bool:
    """Whether it is side bars: a pair behind another layer, too far apart to crack the concrete between them."""
    region, count = region_of(structure, layer.along.region), layer.area / (pi / 4 * layer.diameter**2)
    behind = any(other.along == layer.along and other.depth < layer.depth for other in layers(structure))
    return (
        behind
        and round(count) == 2
        and isinstance(region, ir.Rectangle)
        and region.breadth > 4 * REACH * layer.diameter
    )


def straight_strip(layer: ir.BarLayer, structure: ir.Structure) -> Box:
    box = region_box(region_of(structure, layer.along.region))
    if is_upright(layer):
        return Box(*_strip(layer, box.left, box.right), box.bottom - layer.anchorage, box.top + layer.anchorage)
    return Box(box.left - layer.anchorage, box.right + layer.anchorage, *_strip(layer, box.bottom, box.top))
