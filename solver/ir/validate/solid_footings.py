"""Faults in the footings and junctions of solids, and in what holds or reads their faces."""

from collections.abc import Iterator

from ..analysis import Analysis
from ..frames import AXES, AtNodes, NodeMove, NodeSupport, Vector
from ..materials import Concrete
from ..problems import Problem
from ..solids import SIDES, Solid, Surface
from .junctions import junction_faults, junction_reading_faults


def _pulls(place: object, directions: tuple[Vector, ...], face: Surface) -> bool:
    on = isinstance(place, Surface) and (place.region, place.side) == (face.region, face.side)
    return on and any(abs(way[SIDES.index(face.side) // 2]) > 1e-9 for way in directions)


def _holding_faults(support: NodeSupport | NodeMove, face: Surface) -> Iterator[Problem]:
    ways = (support.direction,) if isinstance(support, NodeMove) else AXES if support.rotations else support.directions
    if _pulls(support.at, ways, face):
        yield Problem(
            support, "at", "this keeps the face from pulling out of its footing", "hold it only along the face"
        )


def solid_footing_faults(solid: Solid) -> Iterator[Problem]:
    yield from junction_faults(solid)
    for link in solid.footings:
        face = link.at
        part = next((it for it in solid.parts if it.name == face.region and face.side in SIDES), None)
        if part is None or face.within or not isinstance(part.material, Concrete):
            yield Problem(link, "at", "a footing lies against a whole face of a wall, a slab or a block of concrete")
        elif part.splay and face.side not in ("bottom", "top"):
            yield Problem(link, "at", "the footing of a splayed part lies under or over it")
        elif next(it for it in solid.footings if it.at == face) is not link:
            yield Problem(link, "at", "this face already has a footing")
        else:
            yield from (fault for support in solid.supports for fault in _holding_faults(support, face))


def footing_history_faults(solid: Solid, analysis: Analysis) -> Iterator[Problem]:
    yield from junction_reading_faults(solid, analysis)
    for link, face in ((it, it.at) for it in solid.footings):
        if analysis.model.ground:
            yield Problem(link, None, "a footing does not move with the ground", "model it as a `block` or a `slab`")
        for action in (it for stage in analysis.stages for it in stage.actions if isinstance(it, NodeMove)):
            yield from _holding_faults(action, face)
        for probe in (it for it in analysis.probes if isinstance(it, AtNodes) and it.quantity == "reaction"):
            if any(_pulls(place, (probe.direction,), face) for place in (probe.at, *probe.also_at)):
                message = "the footing carries the force across this face, and a reaction does not count it"
                yield Problem(probe, "direction", message)
