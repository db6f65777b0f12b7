"""Whether a place exists, and how near counts as the same."""

from collections.abc import Iterator

from .. import sizing
from ..model import Haunch, Model, Rectangle, Region, Ring, Structure
from ..places import GROUND, Place, Point
from ..problems import Problem

SLACK = 1e-6
"""Lengths that differ by less than this (m) are the same."""
NEAR_MISS = 1e-3
"""A narrower gap between regions (m) is taken for a rounding slip."""
_SIDES = {Rectangle: ("left", "right", "bottom", "top"), Ring: ("inner", "outer"), Haunch: ("slope",)}


def length(metres: float) -> str:
    return f"{metres * 1e3:.4g} mm" if abs(metres) < 1 else f"{metres:.4g} m"


def region_named(structure: Structure | None, name: str) -> Region | None:
    return next((region for region in (structure.regions if structure else ()) if region.name == name), None)


def _holds(region: Region, point: Point) -> bool:
    if isinstance(region, Ring):
        depth = region.outer_diameter / 2 - abs(complex(point.x, point.y))
        return -SLACK <= depth <= region.thickness + SLACK
    if (
        isinstance(region, Haunch)
        and (point.x - region.x) / region.width + (point.y - region.y) / region.height > 1 + SLACK
    ):
        return False
    return _inside(sizing.region_box(region), point)


def _inside(box: sizing.Box, point: Point) -> bool:
    return box.left - SLACK <= point.x <= box.right + SLACK and box.bottom - SLACK <= point.y <= box.top + SLACK


def place_faults(subject: object, field: str, place: Place, model: Model) -> Iterator[Problem]:
    if isinstance(place, Point):
        regions = model.structure.regions if model.structure else ()
        in_ground = model.ground is not None and _inside(sizing.ground_box(model.ground, model.structure), place)
        if not in_ground and not any(_holds(region, place) for region in regions):
            yield Problem(subject, field, f"there is no material at ({length(place.x)}, {length(place.y)})")
        return
    region = region_named(model.structure, place.region)
    if place.region == GROUND and model.ground is not None:
        sides: tuple[str, ...] = ("top",)
    elif region is None:
        yield Problem(subject, field, f"`{place.region}` is not part of the model")
        return
    else:
        sides = _SIDES[type(region)]
    if place.side not in sides:
        yield Problem(subject, field, f"`{place.region}` has no {place.side} face", f"it has {', '.join(sides)}")
