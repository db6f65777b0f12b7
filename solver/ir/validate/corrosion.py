"""Faults in what makes bars rust."""

from collections.abc import Iterator

from ..analysis import Analysis
from ..behaviours import Fibres
from ..corrosion import (
    Chloride,
    CorrosionProbe,
    Electrochemistry,
    Electrode,
    Exposure,
    Lasting,
    MeasuredLoss,
    OfBars,
    Prescribed,
    SolvedProbe,
    StrayField,
)
from ..frames import Frame
from ..history import Stage
from ..materials import Concrete
from ..model import Model, host_of
from ..places import Face, Point
from ..problems import Problem
from .places import place_faults


def corrosion_faults(stage: Stage, model: Model, absent: set[str]) -> Iterator[Problem]:
    """`absent` are the regions that have not been built by this stage."""
    known = {bars.name: bars for bars in model.structure.bars} if model.structure else {}
    for action in stage.actions:
        for name in action.bars if isinstance(action, Prescribed | Electrode) else ():
            if name not in known:
                yield Problem(action, "bars", f"the bars `{name}` are not part of the model")
            elif host_of(known[name]) in absent:
                yield Problem(action, "bars", f"the bars `{name}` have not been added yet")
        if isinstance(action, Exposure):
            if all(host_of(bars) in absent for bars in known.values()):
                yield Problem(action, None, "there are no bars to corrode in this stage")
            yield from _exposure(action, model, absent)
    yield from _of_any_stage(stage)


def _of_any_stage(stage: Stage) -> Iterator[Problem]:
    yield from (fault for action in stage.actions for fault in _timeless(action, stage))
    for constants in list(dict.fromkeys(it for it in stage.actions if isinstance(it, Electrochemistry)))[1:]:
        yield Problem(constants, None, f"stage `{stage.name}` has two different sets of constants")
    yield from _circuit(stage)


def _timeless(action: object, stage: Stage) -> Iterator[Problem]:
    if not stage.duration and (isinstance(action, Lasting) or (isinstance(action, MeasuredLoss) and action.times)):
        message = f"this acts over time, but stage `{stage.name}` takes none"
        yield Problem(action, None, message, "say how long, as in `corrode(..., over = 50 yr)`")


def frame_corrosion_faults(frame: Frame, analysis: Analysis) -> Iterator[Problem]:
    others = {bars.name: it for it in frame.members if not isinstance(it.behaviour, Fibres) for bars in it.section.bars}
    users: list[tuple[object, str]] = [(probe, "of") for probe in analysis.probes]
    for stage in analysis.stages:
        users += [(action, "bars") for action in stage.actions]
        yield from (fault for action in stage.actions for fault in _timeless(action, stage))
    for user, field in users:
        for name in [name for name in user.bars if name in others][:1] if isinstance(user, Prescribed | OfBars) else ():
            message = f"these bars are in `{others[name].name}`, whose behaviour cannot follow their rusting"
            yield Problem(user, field, message, "make that member of `fibres`, or give it bars of its own")


def solid_corrosion_faults(analysis: Analysis) -> Iterator[Problem]:
    """Places are checked with all the others of solids."""
    solid = analysis.model.solid
    assert solid is not None
    concrete = {part.name for part in solid.parts if isinstance(part.material, Concrete)}
    for stage in analysis.stages:
        for action in (each for each in stage.actions if isinstance(each, Exposure)):
            if not solid.bars:
                yield Problem(action, None, "there are no bars to corrode in this stage")
            yield from _misplaced(action, analysis.model, concrete | {""})
        yield from _of_any_stage(stage)
    yield from (fault for probe in analysis.probes for fault in _unstarted(probe, analysis))


def _misplaced(action: Exposure, model: Model, concrete: set[str]) -> Iterator[Problem]:
    if isinstance(action, StrayField) and model.ground is None:
        yield Problem(action, None, "a stray field runs through the ground, and the model has none", "use electrodes")
    if isinstance(action, Chloride) and action.on.region not in concrete:
        yield Problem(action, "on", "chloride is followed only in concrete", "name a face of the concrete")


def _exposure(action: Exposure, model: Model, absent: set[str]) -> Iterator[Problem]:
    if isinstance(action, Chloride | Electrode):
        field, place = ("on", action.on) if isinstance(action, Chloride) else ("at", action.at)
        yield from place_faults(action, field, place, model) if isinstance(place, Face | Point) else ()
        if isinstance(place, Face) and place.region in absent:
            yield Problem(action, field, f"`{place.region}` has not been added yet")
    regions = model.structure.regions if model.structure else ()
    yield from _misplaced(action, model, {it.name for it in regions if isinstance(it.material, Concrete)})


def _circuit(stage: Stage) -> Iterator[Problem]:
    electrodes = [action for action in stage.actions if isinstance(action, Electrode)]
    if not electrodes or any(isinstance(action, StrayField) for action in stage.actions):
        return
    currents = [each.current for each in electrodes if each.current is not None]
    if len(electrodes) == 1:
        yield Problem(electrodes[0], None, "no current can flow through a lone electrode", "add a second one")
    elif len(currents) == len(electrodes) and abs(sum(currents)) > 1e-9 * max(map(abs, currents)):
        fix = "make them sum to zero, or give one electrode a `potential`"
        yield Problem(electrodes[-1], "current", "the currents that are fed in have no way out", fix)


def corrosion_probe_faults(probe: CorrosionProbe, analysis: Analysis) -> Iterator[Problem]:
    known = {bars.name for bars in analysis.model.structure.bars} if analysis.model.structure else set()
    for name in set(probe.bars) - known if isinstance(probe, OfBars) else ():
        yield Problem(probe, "of", f"the bars `{name}` are not part of the model")
    yield from _unstarted(probe, analysis)


def _unstarted(probe: object, analysis: Analysis) -> Iterator[Problem]:
    actions = (action for stage in analysis.stages for action in stage.actions)
    if isinstance(probe, SolvedProbe) and not any(isinstance(action, Exposure) for action in actions):
        message = f"`{probe.name}` reads the corrosion solver, which nothing in this history starts"
        yield Problem(probe, None, message, "give `corrode` chloride, electrodes or a stray field")
