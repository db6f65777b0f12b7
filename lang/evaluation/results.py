"""The results of an analysis, as values of the language."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from rcm.solver import ir
from rcm.solver.ir.voxels import Voxels

from ..kinds.probes import positions_of, probe_dimension
from ..kinds.shaking import SHAKES
from ..lowering.analysis import COLLAPSED, STATUS, Plan
from ..units import ANGLE, LENGTH, RATIO, TIME, Dimension, parse_unit
from ..values.core import (
    CLEAN,
    NAN,
    Boolean,
    List,
    Mark,
    Marks,
    Missing,
    Quantity,
    Record,
    Series,
    Steps,
    Unknown,
    Value,
    texts_of,
)
from ..values.items import Item
from .run import Awaited, Run
from .voxels import member_table

if TYPE_CHECKING:
    from rcm.solver.results import Result

_SERIES_ALLOWANCE = 10
"""This many steps of results earn as much work as one row of a table."""
_OF_DAMAGE = "bar_strain", "crushed_width", "sealed_depth", "strain_index", "energy_index"


class Readings(Value):
    """The results of the probes of one structure, as in `service.lining`."""

    __slots__ = ("plan", "structure")

    def __init__(self, plan: Plan, structure: Item) -> None:
        self.plan, self.structure, self.marks = plan, structure, CLEAN


def _result(run: Run, plan: Plan) -> tuple[Result | None, Marks]:
    if plan.analysis is None:
        return None, CLEAN
    try:
        if run.results is None:
            raise Awaited
        result = run.results(plan.name, plan.analysis)
    except Awaited:
        return None, frozenset({Mark("pending", plan.name)})
    if result is None:
        return None, frozenset({Mark("unfinished", plan.name)})
    return result, marks_on(plan.name, result.finished, result.collapsed, result.fields)


def marks_on(name: str, finished: bool, collapsed: str | None, fields: Mapping[str, Any]) -> Marks:
    """Those on all that is read from an analysis."""
    if collapsed or not finished:
        return frozenset({Mark("collapsed" if collapsed else "unfinished", name)})
    return frozenset(Mark("invalid", f"in `{name}`, {it}") for it in fields.get("beyond_range", ()))


def _series(run: Run, plan: Plan, name: str, dimension: Dimension) -> Series:
    result, marks = _result(run, plan)
    names = {stage.identity: name for name, stage in plan.layout.stages.items()}
    stages = dict.fromkeys(() if plan.item.opaque else plan.layout.stages, range(0))
    if result is None or not len(result.stage):
        return Series(None, dimension, Steps(plan.name, range(0), stages, names), marks)
    run.allow((plan.name, "results"), len(result.stage) // _SERIES_ALLOWANCE)
    for index, stage in enumerate(plan.layout.stages):
        # Entry 0 is the state before the first stage. Each stage's entries start with the state that it found.
        before, own = int((result.stage[1:] < index).sum()), int((result.stage[1:] == index).sum())
        stages[stage] = range(before, before + own + 1) if own or result.finished else range(0)
    steps_held = Steps(plan.name, range(len(result.stage)), stages, names)
    return Series(tuple(result.series[name].tolist()), dimension, steps_held, marks)


def _not_followed(name: str, dimension: Dimension) -> Missing:
    return Missing(f"`{name}` depends on cracks, which `equivalent_linear` does not follow", dimension)


def _members(run: Run, plan: Plan, name: str) -> Value:
    probe = next((each for each in plan.analysis.probes if each.name == name), None) if plan.analysis else None
    if not isinstance(probe, Voxels):
        return Unknown()
    result, marks = _result(run, plan)
    run.allow((plan.name, name), len(probe.members) + len(result.fields.get("scan_plate", ()) if result else ()))
    return member_table(probe, result, marks, partial(_series, run, plan))


def _reading(run: Run, plan: Plan, name: str, probe: Item) -> Value:
    """A series or, for stations and voxels, a table of them."""
    linear = "equivalent_linear" in plan.layout.actions
    if linear and probe.kind in _OF_DAMAGE:
        return _not_followed(name, probe_dimension(probe))
    if probe.kind == "voxels":
        return _members(run, plan, name)
    if probe.kind != "stations":
        return _series(run, plan, name, probe_dimension(probe))
    if not probe.sound:
        return Unknown()
    positions, in_ring = positions_of(probe), probe.item("of").kind == "ring"
    run.allow((plan.name, name), len(positions))
    rows = []
    for index, at in enumerate(positions):
        row: dict[str, Value] = (
            {"angle": Quantity(at, ANGLE)} if in_ring else {"position": Quantity(at - positions[0], LENGTH)}
        )
        for quantity, unit in ir.STATION_SERIES.items():
            if linear and quantity in ir.STATION_STRAINS:
                row[quantity] = _not_followed(quantity, parse_unit(unit).dimension)
            else:
                row[quantity] = _series(run, plan, ir.station_series(name, quantity, index), parse_unit(unit).dimension)
        rows.append(Record(row))
    return List(rows)


def _is_to_come(run: Run, plan: Plan, marks: Marks) -> bool:
    return run.results is None or bool(texts_of(marks | plan.item.marks, "pending"))


def _finished(run: Run, plan: Plan) -> Boolean:
    result, marks = _result(run, plan)
    return Boolean(None if _is_to_come(run, plan, marks) else bool(result and result.finished), marks)


def _collapsed(run: Run, plan: Plan) -> Boolean:
    result, marks = _result(run, plan)
    return Boolean(None if _is_to_come(run, plan, marks) else bool(result and result.collapsed), marks)


def _modes(run: Run, plan: Plan) -> List:
    def row(period: float, horizontal: float, vertical: float, sideways: float = 0.0) -> Record:
        ways = {"horizontal": horizontal, "vertical": vertical, "sideways": sideways}
        shares = {f"{way}_mass_share": Quantity(share) for way, share in ways.items()}
        return Record({"period": Quantity(period, TIME), "frequency": Quantity(1 / period, RATIO / TIME), **shares})

    result, marks = _result(run, plan)
    if result is None or "mode_period" not in result.fields:
        return List(None, marks, sample=row(NAN, NAN, NAN))
    periods, shares = (result.fields[name].tolist() for name in ("mode_period", "mode_mass_share"))
    return List([row(period, *share) for period, share in zip(periods, shares, strict=True)], marks)


def results_of(run: Run, item: Item) -> dict[str, Callable[[], Value]]:
    """What can be read from an analysis."""
    if (plan := run.plans.get(item.identity)) is None:
        return {}
    found: dict[str, Callable[[], Value]] = {}
    if structure := plan.layout.structure:
        burials = item.item("model").parts_in("bury")
        site = burials[0].item.site_of("structure") if burials else item.site_of("model")
        written = site.node.span.text.rpartition(".")[2]
        for name in filter(str.isidentifier, (structure.name or "", written)):
            found[name] = partial(Readings, plan, structure)
    for name, probe in plan.layout.probes.items():
        if name.isidentifier():
            found[name] = partial(_reading, run, plan, name, probe)
    for owner in filter(None, (item, structure)):
        found |= {name: reader for name, reader in readings_of(run, Readings(plan, owner)).items() if name not in found}
    own = dict(ir.BUILT_IN_SERIES)
    if shakes := SHAKES & plan.layout.actions:
        own |= ir.DYNAMIC_SERIES if "shake" in shakes else ir.GROUND_SERIES
    if item.kind == "analysis":
        found[COLLAPSED] = partial(_collapsed, run, plan)
    if "modes" in item.sites:
        found["modes"] = partial(_modes, run, plan)
    for name, unit in (ir.SECTION_SERIES if item.kind == "moment_curvature" else own).items():
        found[name] = partial(_series, run, plan, name, parse_unit(unit).dimension)
    return {**found, STATUS: partial(_finished, run, plan)}


def readings_of(run: Run, readings: Readings) -> dict[str, Callable[[], Value]]:
    """Each member that holds a probe, however deep in lists and records, with its results in the probe's place."""
    plan = readings.plan
    names = {probe.identity: name for name, probe in plan.layout.probes.items()}

    def recorded(member: Value) -> bool:
        member = member.sample if isinstance(member, List) else member
        if isinstance(member, Record):
            return any(map(recorded, member.fields.values()))
        return isinstance(member, Item) and (member.identity in names or member.kind == "structure")

    def read(member: Value) -> Value:
        if isinstance(member, List):
            return List([read(entry) for entry in member.items or () if recorded(entry)])
        if isinstance(member, Record):
            return Record({name: read(each) if recorded(each) else each for name, each in member.fields.items()})
        assert isinstance(member, Item)
        if member.kind == "structure":
            return Readings(plan, member)
        return _reading(run, plan, names[member.identity], member)

    return {name: partial(read, member) for name, member in readings.structure.members.items() if recorded(member)}
