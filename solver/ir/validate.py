"""Faults that lie between the fields of an analysis, found without meshing.

The range of each single field is the language's to check; everything here assumes that it has.
"""

from collections.abc import Iterator
from itertools import combinations
from math import hypot, sin

from . import sizing
from .analysis import Analysis
from .history import Action, Add, Bend, Corrode, Gravity, Load, Move, Pressure, Release, Settle
from .materials import Concrete, Steel
from .model import BarLayer, Bars, Ground, Haunch, Model, Rectangle, Region, Ring, Section, Structure, host_of
from .places import GROUND, Face, Place, Point
from .probes import (
    BUILT_IN_SERIES,
    BarStrain,
    Closure,
    CrushedWidth,
    DamageIndex,
    Displacement,
    Ellipticity,
    Racking,
    Stations,
)
from .problems import Problem

SLACK = 1e-6
"""Lengths that differ by less than this (m) are the same."""
NEAR_MISS = 1e-3
"""A narrower gap between regions (m) is taken for a rounding slip."""
_SIDES = {Rectangle: ("left", "right", "bottom", "top"), Ring: ("inner", "outer"), Haunch: ("slope",)}


def validate(analysis: Analysis) -> list[Problem]:
    """Every fault found. The analysis may be solved only if there is none."""
    model = analysis.model
    if model.section is not None:
        return list(_section(model.section, analysis))
    if model.structure is None and model.ground is None:
        return [Problem(analysis, "model", "the model has neither a structure nor ground")]
    found = validate_structure(model.structure) if model.structure else []
    if not found and model.ground:
        found += _ground(model.ground, model.structure)
    if found:
        return found
    if (count := sizing.estimated_elements(model)) > sizing.MAX_ELEMENTS:
        message = f"the mesh would have about {count:,.0f} elements, and the limit is {sizing.MAX_ELEMENTS:,}"
        found.append(Problem(model, "element_size", message, "choose a larger element size"))
    return [*found, *_history(analysis), *_probes(analysis)]


def validate_structure(structure: Structure) -> list[Problem]:
    """The faults of a structure by itself, whether or not an analysis uses it."""
    if not structure.regions:
        return [Problem(structure, "regions", "the structure has no region", "add a ring or a rectangle")]
    found = list(_regions(structure))
    if found:
        return found
    for bars in structure.bars:
        found += _bars(bars, structure)
    for support in structure.supports:
        found += _place(support, "at", support.at, Model(structure=structure))
        if support.guided and isinstance(support.at, Point):
            found.append(Problem(support, "at", "a point cannot be kept from turning", "name a face"))
    return found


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


def _mm(length: float) -> str:
    return f"{length * 1e3:.4g} mm" if abs(length) < 1 else f"{length:.4g} m"


def _regions(structure: Structure) -> Iterator[Problem]:
    for region in structure.regions:
        yield from validate_material(region.material)
        if region.name == GROUND:
            yield Problem(region, "name", f"a region may not be named `{GROUND}`")
        if isinstance(region, Ring):
            if len(structure.regions) > 1:
                yield Problem(region, None, "a ring must be the only region of its structure")
            if region.thickness >= region.outer_diameter / 2:
                message = f"a thickness of {_mm(region.thickness)} leaves no bore in {_mm(region.outer_diameter)}"
                yield Problem(region, "thickness", message)
        elif isinstance(region, Haunch) and not all(_leans(region, axis, structure) for axis in (0, 1)):
            fix = "give the corner between two rectangles, and signs that point its legs along their faces"
            yield Problem(region, None, f"each leg of `{region.name}` must lie wholly along a rectangle", fix)
    for first, second in combinations(structure.regions, 2):
        a, b = sizing.region_box(first), sizing.region_box(second)
        overlap, alongside = sorted(
            [min(a.right, b.right) - max(a.left, b.left), min(a.top, b.top) - max(a.bottom, b.bottom)]
        )
        if first.name == second.name:
            yield Problem(second, "name", f"two regions are named `{first.name}`")
        elif overlap > SLACK and not isinstance(first, Ring) and not isinstance(second, Ring):
            yield Problem(second, None, f"`{second.name}` overlaps `{first.name}` by {_mm(overlap)}")
        elif SLACK < -overlap < NEAR_MISS - SLACK and alongside > SLACK:
            message = f"`{second.name}` misses `{first.name}` by {_mm(-overlap)}, so they would not be joined"
            yield Problem(second, None, message, f"make them touch, or leave a gap of {_mm(NEAR_MISS)} or more")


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


def _section(section: Section, analysis: Analysis) -> Iterator[Problem]:
    area, yielding = section.width * section.depth, sum(bars.area * bars.steel.yield_strength for bars in section.bars)
    least, most = -max(yielding, section.concrete.tensile_strength * area), section.concrete.strength * area + yielding
    for action in (action for stage in analysis.stages for action in stage.actions):
        if isinstance(action, Bend) and not least < action.axial_force < most:
            limits = f"from {least / 1e3:.4g} kN to {most / 1e3:.5g} kN"
            yield Problem(action, "axial_force", f"the section carries {limits}, with compression positive")


def _region(structure: Structure | None, name: str) -> Region | None:
    return next((region for region in (structure.regions if structure else ()) if region.name == name), None)


def _bars(bars: Bars, structure: Structure) -> Iterator[Problem]:
    yield from validate_material(bars.steel)
    field, name = "along" if isinstance(bars, BarLayer) else "region", host_of(bars)
    region = _region(structure, name)
    if region is None or not isinstance(region.material, Concrete):
        yield Problem(bars, field, f"bars need concrete, and `{name}` is not a concrete region of this structure")
    elif isinstance(bars, BarLayer):
        yield from _place(bars, field, bars.along, Model(structure=structure))
        if isinstance(region, Ring):
            thickness = region.thickness
        elif isinstance(region, Haunch):
            thickness = 2 * abs(region.width * region.height) / hypot(region.width, region.height)
        else:
            thickness = region.width if bars.along.side in ("left", "right") else region.height
        room = min(bars.depth, thickness - bars.depth)
        if bars.along.within:
            yield Problem(bars, field, "a layer of bars follows a whole face")
        elif room < bars.diameter / 2 - SLACK:
            message = f"bars centred {_mm(bars.depth)} deep do not fit in a thickness of {_mm(thickness)}"
            yield Problem(bars, "depth", message, "reduce the cover")
        elif bars.area > 2 * room * region.breadth / 2:
            yield Problem(bars, "area", "the bars would fill over half of the concrete around them")


def _ground(ground: Ground, structure: Structure | None) -> Iterator[Problem]:
    if not ground.layers:
        yield Problem(ground, "layers", "the ground has no layer")
        return
    if (structure is None) != (ground.burial is None):
        yield Problem(ground, "burial", "a structure and ground go together only if the structure is buried")
    if structure is None or ground.burial is None:
        return
    box, outer = sizing.structure_box(structure), sizing.ground_box(ground, structure)
    ring = isinstance(structure.regions[0], Ring)
    margin = 0.05 * box.height if ring else -SLACK
    if box.bottom - outer.bottom < margin - (SLACK if ring else 0):
        message = (
            f"the structure reaches {_mm(outer.top - box.bottom)} deep, "
            f"which needs ground {_mm(outer.top - box.bottom + max(margin, 0))} deep; it is {_mm(outer.height)}"
        )
        yield Problem(ground.burial, "cover", message, "reduce the cover, or thicken the layers")
    if outer.width < 1.1 * box.width - SLACK:
        yield Problem(ground, "width", f"the ground must be a tenth wider than the structure, {_mm(box.width)}")
    if outer.top < box.bottom + (0.25 * box.height if ring else SLACK):
        yield Problem(ground.burial, "cover", "the structure is hardly in the ground")
    elif ring and -0.1 * box.height + SLACK < ground.burial.cover < margin - SLACK:
        message = "the surface grazes the crown, where the ground cannot be meshed"
        fix = f"use a cover of at least {_mm(margin)}, or at most {_mm(-0.1 * box.height)}"
        yield Problem(ground.burial, "cover", message, fix)
    if len({region.breadth for region in structure.regions}) > 1:
        yield Problem(ground.burial, None, "the regions of a buried structure must have the same breadth")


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


def _place(subject: object, field: str, place: Place, model: Model) -> Iterator[Problem]:
    if isinstance(place, Point):
        regions = model.structure.regions if model.structure else ()
        in_ground = model.ground is not None and _inside(sizing.ground_box(model.ground, model.structure), place)
        if not in_ground and not any(_holds(region, place) for region in regions):
            yield Problem(subject, field, f"there is no material at ({_mm(place.x)}, {_mm(place.y)})")
        return
    region = _region(model.structure, place.region)
    if place.region == GROUND and model.ground is not None:
        sides: tuple[str, ...] = ("top",)
    elif region is None:
        yield Problem(subject, field, f"`{place.region}` is not part of the model")
        return
    else:
        sides = _SIDES[type(region)]
    if place.side not in sides:
        yield Problem(subject, field, f"`{place.region}` has no {place.side} face", f"it has {', '.join(sides)}")


def _history(analysis: Analysis) -> Iterator[Problem]:
    model = analysis.model
    if not analysis.stages:
        yield Problem(analysis, "stages", "the history has no stage")
    absent = {action.region for stage in analysis.stages for action in stage.actions if isinstance(action, Add)}
    held = {support.at for support in model.structure.supports} if model.structure else set()
    weighed = False
    for index, stage in enumerate(analysis.stages):
        for action in stage.actions:
            if isinstance(action, Add):
                if _region(model.structure, action.region) is None:
                    yield Problem(action, "region", f"`{action.region}` is not part of the model")
                elif action.region not in absent:
                    yield Problem(action, "region", f"`{action.region}` is added twice")
                absent.discard(action.region)
            elif isinstance(action, Gravity):
                if weighed:
                    yield Problem(action, None, "gravity is applied twice")
                elif index and model.ground:
                    yield Problem(action, None, "with ground, gravity belongs in the first stage")
                weighed = True
            elif isinstance(action, Release):
                if action.at not in held:
                    yield Problem(action, "at", "no support or earlier move holds this place")
                held.discard(action.at)
        for action in stage.actions:
            yield from _action(action, model, absent)
        moves = [action for action in stage.actions if isinstance(action, Move)]
        held |= {move.at for move in moves}
        for first, second in combinations(moves, 2):
            if first.at == second.at and abs(sin(first.direction - second.direction)) < 1e-9:
                yield Problem(second, "at", "this stage moves the same place twice in the same direction")
        names = {probe.name for probe in analysis.probes if not isinstance(probe, Stations)} | {"time", "settlement"}
        for stop in stage.until:
            if stop.probe not in names:
                yield Problem(stop, "probe", f"`{stop.probe}` is not a probe of this analysis")


def _action(action: Action, model: Model, absent: set[str]) -> Iterator[Problem]:
    if isinstance(action, Load | Move | Pressure):
        field, place = ("on", action.on) if isinstance(action, Pressure) else ("at", action.at)
        yield from _place(action, field, place, model)
        if isinstance(place, Face) and place.region in absent:
            yield Problem(action, field, f"`{place.region}` has not been added yet")
        if not isinstance(action, Pressure) and not action.path:
            yield Problem(action, "path", "the path is empty")
    elif isinstance(action, Settle):
        if model.ground is None:
            yield Problem(action, None, "the model has no ground to settle")
        elif (action.held_width or 0) >= model.ground.width:
            yield Problem(action, "held_width", "the held strip is as wide as the ground, so nothing would settle")
        elif (whole := sizing.settling_range(action, model)[1]) > model.ground.width / 2 + SLACK:
            message = f"the settlement never reaches its full size in ground under {_mm(2 * whole)} wide"
            yield Problem(action, None, message, "widen the ground, or narrow `held_width` or `transition`")
    elif isinstance(action, Corrode):
        known = {bars.name: bars for bars in model.structure.bars} if model.structure else {}
        for name in action.bars:
            if name not in known:
                yield Problem(action, "bars", f"the bars `{name}` are not part of the model")
            elif host_of(known[name]) in absent:
                yield Problem(action, "bars", f"the bars `{name}` have not been added yet")


def _probes(analysis: Analysis) -> Iterator[Problem]:
    seen, structure = set(BUILT_IN_SERIES), analysis.model.structure
    for probe in analysis.probes:
        if probe.name in seen:
            yield Problem(probe, "name", f"there is already a series named `{probe.name}`")
        seen.add(probe.name)
        if isinstance(probe, Closure):
            yield from _place(probe, "start", probe.start, analysis.model)
            yield from _place(probe, "end", probe.end, analysis.model)
            if probe.start == probe.end:
                yield Problem(probe, "end", "closure needs two different points")
        elif isinstance(probe, Racking):
            for corner in probe.corners:
                yield from _place(probe, "start" if corner == probe.start else "end", corner, analysis.model)
            if min(abs(probe.start.x - probe.end.x), abs(probe.start.y - probe.end.y)) < NEAR_MISS:
                yield Problem(probe, "end", "opposite corners differ in both x and y")
        elif isinstance(probe, Ellipticity):
            yield from _place(probe, "of", probe.of, analysis.model)
            if probe.of.within or probe.of.side not in ("inner", "outer"):
                yield Problem(probe, "of", "ellipticity is measured on a whole face of a ring")
        elif isinstance(probe, CrushedWidth):
            yield from _place(probe, "along", probe.along, analysis.model)
            if probe.along.within or not isinstance(_region(structure, probe.along.region), Rectangle):
                yield Problem(probe, "along", "crushing is measured along a whole face of a rectangle")
        elif isinstance(probe, DamageIndex):
            for name in probe.regions:
                if (region := _region(structure, name)) is None or not isinstance(region.material, Concrete):
                    yield Problem(probe, "of", f"`{name}` is not a concrete region of this structure")
        elif isinstance(probe, Stations):
            yield from _stations(probe, _region(structure, probe.region))
        elif not isinstance(probe, BarStrain):
            yield from _place(probe, "at", probe.at, analysis.model)
            if isinstance(probe, Displacement) and probe.relative_to:
                yield from _place(probe, "relative_to", probe.relative_to, analysis.model)


def _stations(probe: Stations, region: Region | None) -> Iterator[Problem]:
    if region is None or isinstance(region, Haunch):
        yield Problem(probe, "of", "stations lie along a rectangle or a ring")
    elif isinstance(region, Rectangle):
        low, high = sizing.region_box(region).span(probe.upright)
        for field, position in (("from", probe.positions[0]), ("to", probe.positions[-1])):
            if not low - SLACK <= position <= high + SLACK:
                message = f"`{region.name}` runs from {'xy'[probe.upright]} = {_mm(low)} to {_mm(high)}"
                yield Problem(probe, field, f"{message}, and does not reach {_mm(position)}")
