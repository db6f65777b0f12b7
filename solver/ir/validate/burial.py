"""Faults in solids that are buried, extruded or propped."""

from collections.abc import Iterator
from dataclasses import replace
from math import sin

from ..analysis import Analysis
from ..burial import breadth_of, ground_cuboid, model_counts, runs_through, side_view, span_of
from ..frames import Nodes
from ..history import Gravity, Rack, Settle
from ..memory import memory_faults
from ..model import Band, Model, Ring
from ..places import Point
from ..probes import Ellipticity
from ..problems import Problem
from ..shaking import Shake
from ..solids import NodeRacking, Solid
from ..voxels import Voxels, fault_in_ring
from .corrosion import solid_corrosion_faults
from .frames import holding_faults
from .ground import ground_faults
from .history import history_faults
from .places import SLACK, length, place_faults
from .probes import probe_faults
from .props import prop_faults
from .solid_footings import footing_history_faults, solid_footing_faults
from .solids import solid_history_faults, validate_solid
from .structure import validate_structure


def _places(subject: object) -> Iterator[tuple[str, Nodes]]:
    for field in ("at", "on", "to", "relative_to"):
        if isinstance(place := getattr(subject, field, None), Nodes):
            yield field, place
    yield from (("at", place) for place in getattr(subject, "also_at", ()))
    yield from (("start", place) for place in (subject.corners if isinstance(subject, NodeRacking) else ()))


def _swept_place_faults(subject: object, model: Model) -> Iterator[Problem]:
    assert model.solid is not None
    back, front = span_of(model.solid, 2)
    for field, place in _places(subject):
        for x, y, z in place.at:
            yield from place_faults(subject, field, Point(x=x, y=y), model)
            if not back - SLACK <= z <= front + SLACK:
                yield Problem(subject, field, f"the extruded model runs from z = {length(back)} to {length(front)}")


def model_faults(model: Model) -> list[Problem]:
    """Of a model that has solids."""
    solid = model.solid
    assert solid is not None
    if model.structure is None:
        found = validate_solid(solid)
    elif not (found := validate_structure(model.structure)):
        bare = replace(model, ground=None)
        found += [
            it for each in (*solid.supports, *solid.masses, *solid.springs) for it in _swept_place_faults(each, bare)
        ]
        found += solid_footing_faults(solid)
        if len({region.breadth for region in model.structure.regions}) > 1:
            found.append(Problem(solid, None, "regions that are extruded with a haunch must have the same breadth"))
    return found or list(_ground_faults(model, solid))


def _ground_faults(model: Model, solid: Solid) -> Iterator[Problem]:
    if (ground := model.ground) is None or ground.breadth is None:
        return
    if found := list(ground_faults(ground, side_view(model).structure)):
        yield from found
        return
    breadth, through = breadth_of(solid), f"give it the structure's breadth, {length(breadth_of(solid))}"
    if splayed := [part.name for part in solid.parts if part.splay]:
        yield Problem(ground.burial, "structure", f"the ground cannot be meshed about `{splayed[0]}`, which is splayed")
    if span_of(solid, 1)[0] < ground_cuboid(model).low[1] + SLACK:
        yield Problem(ground.burial, "cover", "solids need some ground beneath them", "thicken the layers")
    if ground.breadth < breadth - SLACK or breadth + SLACK < ground.breadth < 1.1 * breadth - SLACK:
        yield Problem(ground, "breadth", "the ground must be as broad as the structure, or a tenth broader", through)
    elif model.structure and not runs_through(model):
        yield Problem(ground, "breadth", "a ring, a band or a haunched box runs right through its ground", through)
    elif model.extrusion and model.extrusion.plane == "strain" and not runs_through(model):
        message = "a structure in plane strain runs right through its ground"
        yield Problem(ground, "breadth", message, f'{through}, or free its ends with `plane = "stress"`')


def _ground_history_faults(analysis: Analysis) -> Iterator[Problem]:
    model = analysis.model
    own = [tuple(it for it in stage.actions if isinstance(it, Gravity | Rack | Settle)) for stage in analysis.stages]
    stages = tuple(replace(it, actions=actions, until=()) for it, actions in zip(analysis.stages, own, strict=True))
    yield from history_faults(Analysis(model=side_view(model), stages=stages)) if stages else ()
    held = runs_through(model) or (model.extrusion is not None and model.extrusion.plane == "strain")
    for shake in (stage.shake for stage in analysis.stages if isinstance(stage.shake, Shake)):
        if held and (shake.sideways or abs(sin(shake.heading)) > 1e-9):
            message = "the back and front of this model are held, so it cannot be shaken along z"
            yield Problem(shake, "sideways" if shake.sideways else "heading", message)


def _swept_voxel_faults(analysis: Analysis) -> Iterator[Problem]:
    solid, structure = analysis.model.solid, analysis.model.structure
    assert solid is not None and structure is not None
    for probe in (each for each in analysis.probes if isinstance(each, Voxels)):
        if isinstance(region := structure.regions[0], Band):
            yield Problem(probe, None, f"no voxels can be laid on `{region.name}`, which is a band")
        elif fault := solid.fault_in_members(probe.members):
            yield Problem(probe, "of", fault)
        elif isinstance(region, Ring) and (fault := fault_in_ring(region)):
            yield Problem(probe, "of", f"no voxels can be laid on `{region.name}`: {fault}")


def analysis_faults(analysis: Analysis) -> list[Problem]:
    """Of the history and the probes of solids whose model has no fault."""
    model = analysis.model
    solid = model.solid
    assert solid is not None
    if model.structure is None:
        with_ground = replace(solid, parts=(*solid.parts, ground_cuboid(model))) if model.ground else solid
        found = list(solid_history_faults(with_ground, analysis))
    else:
        found = list(holding_faults(solid.supports, analysis))
        for subject in (*(action for stage in analysis.stages for action in stage.actions), *analysis.probes):
            found += _swept_place_faults(subject, model)
        found += [*footing_history_faults(solid, analysis), *_swept_voxel_faults(analysis)]
        found += [*solid_corrosion_faults(analysis), *memory_faults(model, *model_counts(model))]
    found += prop_faults(solid, analysis)
    rings = tuple(probe for probe in analysis.probes if isinstance(probe, Ellipticity))
    found += probe_faults(replace(analysis, model=side_view(model), probes=rings))
    return found + [fault for fault in _ground_history_faults(analysis) if fault not in found]
