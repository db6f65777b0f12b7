"""The extent of a model, and the size of its elements."""

from itertools import pairwise
from math import inf, pi, sqrt
from typing import NamedTuple

from . import curves
from .history import Settle
from .materials import Concrete, Sand
from .model import Band, Beam, Ground, Haunch, Layer, MeshedRegion, Model, Part, Rectangle, Region, Ring, Structure

GRAVITY = 9.80665
HIGHEST_FREQUENCY, PER_WAVE, ASPECT = 10.0, 10, 3
"""Shaken ground has this many elements in the height of a shear wave of this frequency (Hz), and wider ones."""
COARSER = 2.5
GROWTH = 0.2
"""Away from the structure, ground elements grow by about this share from one to the next, at the default size."""


class Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def span(self, axis: int) -> tuple[float, float]:
        return (self.bottom, self.top) if axis else (self.left, self.right)


def outline(band: Band) -> list[complex]:
    """Along the outer face, and back along the inner."""
    return curves.traced(band.outer) + curves.traced(band.inner)[::-1]


def region_box(region: Part) -> Box:
    if isinstance(region, MeshedRegion):
        x, y = zip(*(corner for quad in region.quads for corner in quad), strict=True)
        return Box(min(x), max(x), min(y), max(y))
    if isinstance(region, Band | Beam):
        spots = outline(region) if isinstance(region, Band) else curves.traced(region.along)
        xs, ys = [round(at.real, 9) for at in spots], [round(at.imag, 9) for at in spots]
        return Box(min(xs), max(xs), min(ys), max(ys))
    if isinstance(region, Ring):
        radius = region.outer_diameter / 2
        return Box(-radius, radius, -radius, radius)
    return Box(*sorted([region.x, region.x + region.width]), *sorted([region.y, region.y + region.height]))


def thickness(region: Part) -> float:
    """The least, if it varies."""
    if isinstance(region, Beam):
        return region.depth
    if isinstance(region, Band):
        spots = [curves.spot_at(stretch, eighths / 8) for stretch in region.inner for eighths in range(9)]
        return min(curves.nearest(region.outer, at)[0] for at in spots)
    return region.thickness if isinstance(region, Ring | MeshedRegion) else min(abs(region.width), abs(region.height))


def member_boxes(structure: Structure) -> list[Box]:
    """Of the regions that need several elements through them. Haunches do not, nor elastic plates on concrete."""
    regions = [region for region in structure.regions if not isinstance(region, Haunch)]
    return list(map(region_box, [region for region in regions if isinstance(region.material, Concrete)] or regions))


def structure_box(structure: Structure) -> Box:
    """Of its solid regions, or else of the centre lines of its beams."""
    left, right, bottom, top = zip(*map(region_box, structure.regions or structure.beams), strict=True)
    return Box(min(left), max(right), min(bottom), max(top))


def has_opening(boxes: list[Box]) -> bool:
    """Whether some empty spot has a box to its left and right, and above and below it."""
    edges = (sorted({edge for box in boxes for edge in box.span(axis)}) for axis in (0, 1))
    xs, ys = ([(a + b) / 2 for a, b in pairwise(each) if b - a > 1e-6] for each in edges)
    columns = {x: [box.bottom for box in boxes if box.left < x < box.right] for x in xs}
    for y in ys:
        row = sorted(box.span(0) for box in boxes if box.bottom < y < box.top)
        for x in (x for x in xs if row and row[0][0] < x < row[-1][0] and columns[x]):
            if min(columns[x]) < y < max(columns[x]) and not any(left < x < right for left, right in row):
                return True
    return False


def is_closed(structure: Structure) -> bool:
    """Whether its rectangles join in a loop about an opening, as a box does."""
    regions = structure.regions
    return all(isinstance(it, Rectangle | Haunch) for it in regions) and has_opening(list(map(region_box, regions)))


def hull(structure: Structure | None) -> Beam | None:
    """In a structure of beams alone, the loop that holds the rest. Ground bears on its centre line."""
    if structure is None or structure.regions:
        return None
    loops = (beam for beam in structure.beams if curves.is_loop(beam.along))
    return max(loops, key=lambda beam: abs(curves.enclosed(curves.traced(beam.along))), default=None)


def ground_box(ground: Ground, structure: Structure | None) -> Box:
    centre = surface = 0.0
    if structure is not None and ground.burial is not None:
        box = structure_box(structure)
        centre, surface = box.middle[0], box.top + ground.burial.cover
        surface += loop.depth / 2 if (loop := hull(structure)) else 0.0
    depth = sum(layer.thickness for layer in ground.layers)
    return Box(centre - ground.width / 2, centre + ground.width / 2, surface - depth, surface)


def settling_range(action: Settle, model: Model) -> tuple[float, float]:
    """How far from the middle of the base the settlement starts, and is whole."""
    width = action.held_width
    if width is None:
        width = structure_box(model.structure).width if model.structure else 0.0
    if width == 0:
        return 0.0, 0.0
    return width / 2, width / 2 + (width / 2 if action.transition is None else action.transition)


def _area(region: Region) -> float:
    if isinstance(region, MeshedRegion):
        return sum(curves.enclosed([complex(*corner) for corner in quad]) for quad in region.quads)
    if isinstance(region, Band):
        return abs(curves.enclosed(outline(region)))
    if isinstance(region, Ring):
        return pi * (region.outer_diameter - region.thickness) * region.thickness
    return abs(region.width * region.height) / (2 if isinstance(region, Haunch) else 1)


def imported_quads(structure: Structure) -> int:
    return sum(len(region.quads) for region in structure.regions if isinstance(region, MeshedRegion))


def beams_length(structure: Structure) -> float:
    return sum(curves.length_of(stretch) for beam in structure.beams for stretch in beam.along)


def default_element_size(model: Model) -> float:
    """About 200 squares over the structure, or over the ground if it stands alone. Beams alone get 120 lengths."""
    if model.structure is not None and not model.structure.regions:
        return beams_length(model.structure) / 120
    if model.structure is not None:
        return sqrt(sum(map(_area, model.structure.regions)) / (imported_quads(model.structure) or 200))
    assert model.ground is not None
    box = ground_box(model.ground, None)
    return sqrt(box.width * box.height / 200)


def element_size(model: Model) -> float:
    return model.element_size or default_element_size(model)


def growth(model: Model) -> float:
    """Growth scales with the element size, so that halving the size halves every element, however far away."""
    return min(GROWTH * element_size(model) / default_element_size(model), 2 * GROWTH)


def wave_element(layers: tuple[Layer, ...]) -> tuple[float, float]:
    """The greatest width and height of an element of ground that is shaken. The slowest layer sets them."""
    speeds, above = [], 0.0
    for layer in layers:
        soil = layer.soil
        modulus = soil.shear_modulus
        if isinstance(soil, Sand):
            pressure = (above + soil.unit_weight * layer.thickness / 2) * (1 + 2 * soil.at_rest) / 3
            modulus *= sqrt(max(pressure / soil.reference_pressure, 0.1))
        above += soil.unit_weight * layer.thickness
        speeds.append(sqrt(modulus * GRAVITY / max(soil.unit_weight, 1.0)))
    height = min(speeds, default=inf) / (HIGHEST_FREQUENCY * PER_WAVE)
    return ASPECT * height, height


def largest_element(model: Model, axis: int) -> float:
    return model.ground.largest_element[axis] if model.ground and model.ground.largest_element else inf


def has_own_grid(model: Model) -> bool:
    ground, regions = model.ground, model.structure.regions if model.structure else ()
    slides = ground is not None and ground.coarse and ground.burial is not None and not ground.burial.bonded
    return slides and any(isinstance(region, Rectangle) for region in regions)


def ground_element(model: Model) -> float:
    """The size of the ground's elements beside the structure."""
    return element_size(model) * (COARSER if has_own_grid(model) else 1)


def size_across(model: Model, across: float) -> float:
    """Bending needs four elements through a member at the default size, and more as the size is reduced."""
    size = element_size(model)
    return min(size, across / 4 * size / default_element_size(model))


def ring_step(model: Model, radius: float) -> float:
    """The angle that an element of a ring spans."""
    return min(element_size(model) / radius, pi / 12)
