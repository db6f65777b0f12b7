"""Faults in materials, regions, bars and supports, and in a lone section."""

from collections.abc import Iterator
from itertools import combinations
from math import hypot

from .. import sizing
from ..analysis import Analysis
from ..history import Bend
from ..materials import Concrete, Steel
from ..model import Band, BarLayer, Bars, Beam, Haunch, MeshedRegion, Model, Rectangle, Ring, Structure, host_of
from ..places import GROUND, MeshedFace, Point
from ..problems import Problem
from ..sections import Section
from .links import link_faults
from .places import NEAR_MISS, SLACK, holds, length, place_faults, region_named
from .strips import strip_faults


def validate_structure(structure: Structure) -> list[Problem]:
    """The faults of a structure by itself, whether or not an analysis uses it."""
    if not structure.parts:
        return [Problem(structure, "regions", "the structure has no region", "add a ring or a rectangle")]
    found = list(strip_faults(structure)) or list(_regions(structure))
    if found:
        return found
    for bars in structure.bars:
        found += _bars(bars, structure)
    for support in structure.supports:
        found += place_faults(support, "at", support.at, Model(structure=structure))
        if support.guided and isinstance(support.at, Point):
            found.append(Problem(support, "at", "a point cannot be kept from turning", "name a face"))
    return [*found, *link_faults(structure)]


def validate_material(material: object) -> list[Problem]:
    """The faults between the constants of one material."""
    if isinstance(material, Concrete) and material.tensile_strength > material.strength / 2:
        return [Problem(material, "tensile_strength", "the tensile strength is over half the compressive strength")]
    if isinstance(material, Steel):
        if material.tensile_strength < material.yield_strength:
            return [Problem(material, "tensile_strength", "the tensile strength is below the yield strength")]
        if material.ultimate_strain <= 2 * material.yield_strength / material.modulus:
            return [Problem(material, "ultimate_strain", "the ultimate strain is under twice the yield strain")]
    return []


def _regions(structure: Structure) -> Iterator[Problem]:
    for region in structure.regions:
        yield from validate_material(region.material)
        if region.name == GROUND:
            yield Problem(region, "name", f"a region may not be named `{GROUND}`")
        if isinstance(region, Ring | Band) and len(structure.regions) > 1:
            kind = type(region).__name__.lower()
            yield Problem(region, None, f"a {kind} must be the only region of its structure, apart from beams")
        if isinstance(region, Ring):
            if region.thickness >= region.outer_diameter / 2:
                message = f"a thickness of {length(region.thickness)} leaves no bore in {length(region.outer_diameter)}"
                yield Problem(region, "thickness", message)
        elif isinstance(region, Haunch) and not all(_leans(region, axis, structure) for axis in (0, 1)):
            fix = "give the corner between two rectangles, and signs that point its legs along their faces"
            yield Problem(region, None, f"each leg of `{region.name}` must lie wholly along a rectangle", fix)
    for first, second in combinations([it for it in structure.regions if not isinstance(it, MeshedRegion)], 2):
        a, b = sizing.region_box(first), sizing.region_box(second)
        overlap, alongside = sorted(
            [min(a.right, b.right) - max(a.left, b.left), min(a.top, b.top) - max(a.bottom, b.bottom)]
        )
        if first.name == second.name:
            yield Problem(second, "name", f"two regions are named `{first.name}`")
        elif overlap > SLACK and not isinstance(first, Ring | Band) and not isinstance(second, Ring | Band):
            yield Problem(second, None, f"`{second.name}` overlaps `{first.name}` by {length(overlap)}")
        elif SLACK < -overlap < NEAR_MISS - SLACK and alongside > SLACK:
            message = f"`{second.name}` misses `{first.name}` by {length(-overlap)}, so they would not be joined"
            yield Problem(second, None, message, f"make them touch, or leave a gap of {length(NEAR_MISS)} or more")


def _leans(haunch: Haunch, axis: int, structure: Structure) -> bool:
    """Whether the leg along `axis` lies on the face of one rectangle."""
    (start, end), level = sizing.region_box(haunch).span(axis), (haunch.y, haunch.x)[axis]
    boxes = [sizing.region_box(region) for region in structure.regions if isinstance(region, Rectangle)]
    facing = (haunch.height, haunch.width)[axis] > 0
    return any(
        abs(box.span(1 - axis)[facing] - level) < SLACK
        and box.span(axis)[0] - SLACK <= start < end <= box.span(axis)[1] + SLACK
        for box in boxes
    )


def _meshed_layer(bars: BarLayer, face: MeshedFace, structure: Structure, breadth: float) -> Iterator[Problem]:
    """It tries a few places along the face."""
    edges = [(complex(*start), complex(*end)) for start, end in face.edges[:: len(face.edges) // 5 or 1]]
    spots = [(a + b) / 2 + 1j * (bars.depth + bars.diameter / 2) * (b - a) / abs(b - a) for a, b in edges]
    concrete = [each for each in structure.regions if isinstance(each.material, Concrete)]
    if face.within:
        yield Problem(bars, "along", "a layer of bars follows a whole face")
    elif bars.depth < bars.diameter / 2 - SLACK or not any(
        holds(region, Point(x=at.real, y=at.imag)) for at in spots for region in concrete
    ):
        message = f"bars centred {length(bars.depth)} under `{face.side}` do not fit in the concrete"
        yield Problem(bars, "depth", message, "check the cover")
    elif bars.area > bars.depth * breadth:
        yield Problem(bars, "area", "the bars would fill over half of the concrete around them")


def _bars(bars: Bars, structure: Structure) -> Iterator[Problem]:
    yield from validate_material(bars.steel)
    field, name = "along" if isinstance(bars, BarLayer) else "region", host_of(bars)
    region = region_named(structure, name)
    if region is None or not isinstance(region.material, Concrete):
        yield Problem(bars, field, f"bars need concrete, and `{name}` is not a concrete region of this structure")
    elif isinstance(bars, BarLayer) and isinstance(bars.along, MeshedFace):
        yield from _meshed_layer(bars, bars.along, structure, region.breadth)
    elif isinstance(bars, BarLayer):
        yield from place_faults(bars, field, bars.along, Model(structure=structure))
        if isinstance(region, Ring | Band | Beam | MeshedRegion):
            thickness = sizing.thickness(region)
        elif isinstance(region, Haunch):
            thickness = 2 * abs(region.width * region.height) / hypot(region.width, region.height)
        else:
            thickness = region.width if bars.along.side in ("left", "right") else region.height
        room = min(bars.depth, thickness - bars.depth)
        if bars.along.side in ("start", "end"):
            yield Problem(bars, field, "bars follow the inner or the outer face of a band")
        elif bars.along.within:
            yield Problem(bars, field, "a layer of bars follows a whole face")
        elif room < bars.diameter / 2 - SLACK:
            message = f"bars centred {length(bars.depth)} deep do not fit in a thickness of {length(thickness)}"
            yield Problem(bars, "depth", message, "reduce the cover")
        elif bars.area > 2 * room * region.breadth / 2:
            yield Problem(bars, "area", "the bars would fill over half of the concrete around them")


def section_faults(section: Section, analysis: Analysis) -> Iterator[Problem]:
    area, yielding = section.area, sum(bars.area * bars.steel.yield_strength for bars in section.bars)
    least, most = -max(yielding, section.concrete.tensile_strength * area), section.concrete.strength * area + yielding
    for action in (action for stage in analysis.stages for action in stage.actions):
        if isinstance(action, Bend) and not least < action.axial_force < most:
            limits = f"from {least / 1e3:.4g} kN to {most / 1e3:.5g} kN"
            yield Problem(action, "axial_force", f"the section carries {limits}, with compression positive")
