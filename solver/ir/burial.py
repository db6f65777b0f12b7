"""How solids lie in their ground, and what an extruded plane model needs of its own."""

from math import ceil, log, prod

from . import sizing
from .estimate import estimated_elements
from .materials import Elastic
from .model import Model, Rectangle, Structure
from .places import GROUND
from .solid_grid import brick_counts
from .solids import SLACK, Cuboid, Solid, default_element_size

GROWTH, MOST_GROWTH = 0.4, 0.6
"""Away from the structure, bricks grow by about this share from one to the next at the default size, and at most."""
SWEPT_ASPECT = 4
"""The bricks of a ring, a band or a haunched box are by default this many times as long as the element size."""


def span_of(solid: Solid, axis: int) -> tuple[float, float]:
    return min(part.low[axis] for part in solid.parts), max(part.high[axis] for part in solid.parts)


def breadth_of(solid: Solid) -> float:
    back, front = span_of(solid, 2)
    return front - back


def outline(solid: Solid) -> Structure:
    """One rectangle about the solids, as they are seen from the front."""
    (left, right), (bottom, top) = span_of(solid, 0), span_of(solid, 1)
    sizes = {"x": left, "y": bottom, "width": right - left, "height": top - bottom, "breadth": breadth_of(solid)}
    return Structure(regions=(Rectangle(name="", material=Elastic(modulus=1, poisson=0), **sizes),))


def side_view(model: Model) -> Model:
    """The plane model whose ground has the same levels and sides."""
    assert model.solid is not None
    return Model(
        structure=model.structure or outline(model.solid), ground=model.ground, element_size=model.element_size
    )


def ground_cuboid(model: Model) -> Cuboid:
    assert model.solid is not None and model.ground is not None and model.ground.breadth is not None
    box, middle = sizing.ground_box(model.ground, side_view(model).structure), sum(span_of(model.solid, 2)) / 2
    low, high = (
        (box.left, box.bottom, middle - model.ground.breadth / 2),
        (box.right, box.top, middle + model.ground.breadth / 2),
    )
    return Cuboid(name=GROUND, low=low, high=high, material=Elastic(modulus=1, poisson=0))


def runs_through(model: Model) -> bool:
    """Whether the structure reaches the back and the front of its ground."""
    if model.solid is None or model.ground is None or model.ground.breadth is None:
        return False
    return model.ground.breadth <= breadth_of(model.solid) + SLACK


def swept_layers(model: Model) -> int:
    """How many bricks lie along each element of the plane mesh."""
    assert model.solid is not None and model.extrusion is not None
    usual = ceil(breadth_of(model.solid) / (SWEPT_ASPECT * sizing.element_size(model)))
    return int(model.extrusion.elements_along or usual)


def brick_size(model: Model) -> float:
    """In a structure that is not swept."""
    assert model.solid is not None
    return model.element_size or default_element_size(model.solid)


def grading(model: Model) -> tuple[float, float]:
    """The size of the ground's bricks beside the structure, and how fast they grow."""
    assert model.solid is not None and model.ground is not None
    growth = min(GROWTH * brick_size(model) / default_element_size(model.solid), MOST_GROWTH)
    return brick_size(model) * (sizing.COARSER if model.ground.coarse else 1), growth


def _ground_divisions(model: Model, axis: int) -> float:
    assert model.solid is not None and model.ground is not None and model.ground.burial is not None
    box, (low, high), (size, growth) = ground_cuboid(model), span_of(model.solid, axis), grading(model)
    largest = sizing.largest_element(model, int(axis == 1))
    beyond = [max(each, 0) for each in (low - box.low[axis], box.high[axis] - high)]
    outside = sum(max(log(1 + growth * each / size) / growth, each / largest) for each in beyond)
    if axis == 2 and model.extrusion and model.extrusion.elements_along:
        return outside + model.extrusion.elements_along
    if not model.ground.burial.bonded:
        return outside + max((high - low) / max(min(size, largest), brick_size(model)), 1)
    plates = {part.low[axis] for part in model.solid.parts if part.across == axis}
    return outside + (high - low) / brick_size(model) + len(plates)


def model_counts(model: Model) -> tuple[int, int]:
    """Its bricks, and those of their faces that are bare. Those of ground and of extrusions are rough."""
    assert model.solid is not None
    if model.structure:
        quads, layers = estimated_elements(model), swept_layers(model)
        return round(quads * layers), round(2 * quads + 4 * quads**0.5 * layers)
    bricks, bare = brick_counts(model.solid, model.element_size)
    if model.extrusion and (layers := model.extrusion.elements_along or 0):
        usual = max(breadth_of(model.solid) / brick_size(model), 1)
        bricks, bare = (ceil(each * layers / usual) for each in (bricks, bare))
    if model.ground is None:
        return bricks, bare
    x, y, z = divisions = [_ground_divisions(model, axis) for axis in range(3)]
    return bricks + round(prod(divisions)), bare + round(2 * (x * y + y * z + z * x))
