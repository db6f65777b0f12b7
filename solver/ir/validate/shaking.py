"""Faults in what needs the model's mass."""

from collections.abc import Iterator
from math import cos

from ..analysis import Analysis
from ..burial import model_counts
from ..estimate import estimated_elements
from ..history import Add, Inertia, Reaches, Shift, Stage
from ..links import Bedding, Mass
from ..model import Model
from ..probes import OF_DAMAGE
from ..problems import Problem
from ..shaking import (
    MAX_LINEAR_STEPS,
    MAX_SNAPSHOT_ELEMENTS,
    MAX_SNAPSHOTS,
    MAX_STEPS,
    EquivalentLinear,
    Shake,
    Shaking,
)

_PER_MEMBER = 12
"""A snapshot of a member is as large as that of so many elements."""
_NO_MASS = "the model has no mass", "give its materials a `unit_weight`, or add a `mass`"


def _elements(model: Model) -> float:
    """As many plane ones as make a snapshot of the same size."""
    if model.solid:
        return 2 * model_counts(model)[0]
    return _PER_MEMBER * len(model.frame.members) if model.frame else estimated_elements(model)


def _has_mass(model: Model) -> bool:
    if frame := model.frame:
        return bool(frame.masses) or any(member.section.concrete.unit_weight for member in frame.members)
    if (solid := model.solid) and not model.ground:
        return bool(solid.masses) or any(getattr(part.material, "unit_weight", 1) for part in solid.parts)
    structure = model.structure
    materials = [part.material for part in structure.parts] if structure else []
    masses = any(isinstance(link, Mass) for link in (structure.links if structure else ()))
    return masses or any(getattr(each, "unit_weight", 1) for each in materials) or model.ground is not None


def _shift_faults(shift: Shift, model: Model, absent: set[str]) -> Iterator[Problem]:
    links = model.structure.links if model.structure else ()
    bedding = next((link for link in links if link.name == shift.bedding), None)
    if not isinstance(bedding, Bedding):
        yield Problem(shift, "bedding", f"`{shift.bedding}` is not bedding of this structure")
    elif bedding.on.region in absent:
        yield Problem(shift, "bedding", f"`{bedding.on.region}`, which rests on it, has not been added yet")
    elif bedding.name in absent:
        yield Problem(shift, "bedding", f"`{bedding.name}` has not been added yet")


def _linear_faults(shake: EquivalentLinear, stage: Stage, analysis: Analysis) -> Iterator[Problem]:
    model = analysis.model
    if stage is not analysis.stages[-1]:
        message = "equivalent-linear shaking leaves no damage for a later stage to start from"
        yield Problem(shake, None, message, "make it the last stage, or use `shake`")
    elif any(isinstance(each.shake, Shake) for each in analysis.stages):
        message = "equivalent-linear shaking would forget the damage that the earlier `shake` did"
        yield Problem(shake, None, message, "use `shake` for both")
    if model.ground and model.ground.far_field != "tied":
        message = "equivalent-linear shaking needs tied sides"
        yield Problem(model.ground, "far_field", message, "leave this out and widen the ground, or use `shake`")
    turning = [beam for beam in (model.structure.beams if model.structure else ()) if beam.large_displacements]
    for subject in [model] * model.large_displacements + turning:
        message = "equivalent-linear shaking takes equilibrium in the first shape"
        yield Problem(subject, "large_displacements", message, "set `large_displacements = false`, or use `shake`")
    if 2 * shake.fades_by * shake.time_step > 1 + 1e-9:
        message = f"steps this long cannot show waves of up to {shake.fades_by:g} Hz"
        yield Problem(shake, "time_step", message, "shorten them, or lower `highest_frequency`")
    of_damage = {probe.name for probe in analysis.probes if isinstance(probe, OF_DAMAGE)}
    for stop in (stop for stop in stage.until if stop.probe in of_damage):
        message = f"`{stop.probe}` depends on cracks, which equivalent-linear shaking does not follow"
        yield Problem(stop, "probe", message, "use `shake`")


def shaking_faults(analysis: Analysis) -> Iterator[Problem]:
    model = analysis.model
    users: list[tuple[object, str | None]] = [(analysis, "modes")] if analysis.modes else []
    absent = {action.region for stage in analysis.stages for action in stage.actions if isinstance(action, Add)}
    for stage in analysis.stages:
        absent -= {action.region for action in stage.actions if isinstance(action, Add)}
        for action in stage.actions:
            yield from _shift_faults(action, model, absent) if isinstance(action, Shift) else ()
            users += [(action, None)] if isinstance(action, Shaking | Inertia) else []
            if isinstance(action, Inertia) and model.ground and abs(cos(action.direction)) > 1e-9:
                yield Problem(
                    action, "direction", "the sides of the ground would take this force", "use `rack` or `shake`"
                )
            if not isinstance(action, Shaking):
                continue
            yield from _linear_faults(action, stage, analysis) if isinstance(action, EquivalentLinear) else ()
            if len(stage.actions) > 1:
                yield Problem(
                    action, None, "a stage that shakes does nothing else", "put the rest in a stage before it"
                )
            for stop in (stop for stop in stage.until if not isinstance(stop, Reaches)):
                yield Problem(stop, None, "under shaking every reading rises and falls", "use `reaches`")
            if action.steps > (limit := MAX_STEPS if isinstance(action, Shake) else MAX_LINEAR_STEPS):
                message = f"that makes {action.steps:,} steps, and the limit is {limit:,}"
                yield Problem(action, "time_step", message, "trim the record, or take longer steps")
            most = min(MAX_SNAPSHOTS, MAX_SNAPSHOT_ELEMENTS // max(_elements(model), 1))
            if action.snapshots_every and (count := action.duration / action.snapshots_every) > most:
                message = f"that makes {count:,.0f} snapshots, and the limit for this model is {most:,.0f}"
                yield Problem(action, "snapshots_every", message, "take them less often")
    if users and not _has_mass(model):
        yield Problem(*users[0], *_NO_MASS)
    for number, layer in enumerate(model.ground.layers if users and model.ground else (), start=1):
        if not layer.soil.unit_weight:
            yield Problem(layer, "soil", f"layer {number} has no mass", "give it a `unit_weight`")
