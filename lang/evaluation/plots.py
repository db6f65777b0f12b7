"""Turns a `plot` declaration into curves."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..assessment import Curve, Plot
from ..syntax import nodes as n
from ..units import RATIO, Dimension, describe_dimension, format_quantity
from ..values.arithmetic import same_steps
from ..values.core import (
    NAN,
    ZERO,
    Boolean,
    Fault,
    List,
    Missing,
    Quantity,
    Series,
    Text,
    Unknown,
    Value,
    texts_of,
    why_partial,
)
from ..values.items import Item
from ..values.words import show, text_of
from .run import Mode, Run

_BLANK, _NOT_POSITIVE = "for want of a value", "since a logarithmic axis shows only what is above zero"


class _Trace(NamedTuple):
    """One `y` and what goes with it, before `by` splits it."""

    label: str
    style: str
    columns: dict[str, Value]


def _numbers(value: Value) -> tuple[float, ...] | None:
    if isinstance(value, Series):
        return value.values
    if not isinstance(value, List) or value.items is None:
        return None
    return tuple(entry.value if isinstance(entry, Quantity) and entry.known else NAN for entry in value.items)


def _dimension(columns: Sequence[Value]) -> Dimension | None:
    entries = (it for each in columns for it in (each.items or (each.sample,) if isinstance(each, List) else (each,)))
    measured = (entry for entry in entries if isinstance(entry, Quantity | Series | Missing) and entry is not ZERO)
    return next((entry.dimension for entry in measured if entry.dimension), None)


def _labels(item: Item, ys: tuple[Value, ...]) -> list[str]:
    if "labels" in item.fields:
        labels = [label.value or "" for label in item.entries("labels") if isinstance(label, Text)]
        if len(ys) == 1 and isinstance(ys[0], List) and isinstance(ys[0].sample, Unknown):
            # It may as well be a list of curves as one of points.
            return labels[:1] or [""]
        if len(labels) != len(ys):
            raise Fault(f"there are {len(labels)} labels for {len(ys)} curves", content=True, argument="labels")
        return labels
    node = item.sites["y"].node
    if len(ys) == 1:
        return ["" if "by" in item.fields else node.span.text]
    if isinstance(node, n.Listing):
        return [entry.span.text for entry in node.items]
    return [y.steps.analysis if isinstance(y, Series) and y.steps else str(count) for count, y in enumerate(ys, 1)]


def _for_each(item: Item, field: str, count: int) -> tuple[Value, ...]:
    entries = item.entries(field)
    if len(entries) not in (0, 1, count):
        cause, fix = f"there are {len(entries)} `{field}` for {count} `y`", f"give one `{field}`, or one for each"
        raise Fault(cause, fix, content=True, argument=None if field == "x" else field)
    return entries * count if len(entries) == 1 else entries


def _check_band(item: Item) -> None:
    if len(given := [edge for edge in ("low", "high") if edge in item.fields]) == 1:
        raise Fault("`low` and `high` go together", "give both, or neither", argument=given[0])
    wanted = _dimension(item.entries("y"))
    for edge in given:
        if wanted and (found := _dimension(item.entries(edge))) not in (None, wanted):
            assert found
            cause = f"each `y` is {describe_dimension(wanted)}, but each `{edge}` is {describe_dimension(found)}"
            raise Fault(cause, argument=edge)
    lows, highs, ys = (len(item.entries(field)) for field in ("low", "high", "y"))
    if lows and highs and ys and (lows != highs or lows > ys):
        raise Fault(f"there are {lows} `low` and {highs} `high` for {ys} `y`", content=True, argument="high")


def _traces(item: Item) -> Iterator[_Trace]:
    _check_band(item)
    ys = item.entries("y")
    if not item.entries("x") or not ys or all(isinstance(each, Unknown) for each in ys):
        return
    fields = {name: _for_each(item, name, len(ys)) for name in ("x", "by")}
    fields |= {name: item.entries(name) for name in ("y", "low", "high")}
    styles = _for_each(item, "style", len(ys)) or (Text(None),) * len(ys)
    for index, (label, style) in enumerate(zip(_labels(item, ys), styles, strict=True)):
        columns = {name: entries[index] for name, entries in fields.items() if index < len(entries)}
        series = [each for each in columns.values() if isinstance(each, Series)]
        for other in series[1:]:
            same_steps(series[0], other)
        yield _Trace(label, (isinstance(style, Text) and style.value) or "lines", columns)


def _group(entry: Value, name: str) -> str | None:
    """What to call the curve that an entry of `by` belongs to."""
    if isinstance(entry, Quantity) and entry.known:
        return f"{name} = {format_quantity(entry.value, entry.dimension, digits=6)}"
    if isinstance(entry, Boolean) and entry.value is not None:
        return f"{name} = {show(entry)}"
    return text_of(entry) if isinstance(entry, Text) else None


def _groups(by: Value, name: str) -> list[str | None]:
    if isinstance(by, Series):
        return [_group(Quantity(value, by.dimension), name) for value in by.values or ()]
    return [_group(entry.marked(by.marks), name) for entry in by.items or ()] if isinstance(by, List) else []


def _collapsed(column: Value) -> set[int]:
    entries = column.items or () if isinstance(column, List) else ()
    return {index for index, entry in enumerate(entries) if entry.marks and texts_of(entry.marks, "collapsed")}


class _Curves:
    """Those of one plot, and a count of what could not be drawn."""

    def __init__(self, item: Item, logs: dict[str, bool]) -> None:
        self._logs, self._by = logs, item.site_of("by").node.span.text.rstrip("] ").rpartition(".")[2]
        self._colours: dict[str | int, int] = {}
        self._left_out: Counter[str] = Counter()
        self._points = self._lost = 0
        self._traces = list(_traces(item))
        self.drawn = tuple(curve for index, trace in enumerate(self._traces) for curve in self._split(index, trace))

    def _split(self, index: int, trace: _Trace) -> Iterator[Curve]:
        found = {name: _numbers(column) for name, column in trace.columns.items()}
        numbers = {name: each for name, each in found.items() if each is not None}
        if not numbers.keys() >= found.keys() - {"low", "high"}:
            self._lost += 1
            return
        count = len(numbers["x"])
        for name, each in numbers.items():
            if len(each) != count:
                raise Fault(f"`x` has {count} values and `{name}` has {len(each)}", content=True, argument=name)
        groups = _groups(trace.columns["by"], self._by) if "by" in numbers else [""] * count
        shown = self._shown(numbers, groups)
        fallen = _collapsed(trace.columns["x"]) | _collapsed(trace.columns["y"])
        rows: dict[str, list[int]] = {} if "by" in numbers else {"": []}
        for row, group in enumerate(groups):
            if group is not None:
                rows.setdefault(group, []).append(row)
        banded = numbers.keys() >= {"low", "high"}
        for group, own in rows.items():
            x, y = (tuple(numbers[axis][row] if shown[row] else NAN for row in own) for axis in "xy")
            low, high = (tuple(numbers[edge][row] for row in own) if banded else () for edge in ("low", "high"))
            earlier = sum(each.style == trace.style for each in self._traces[:index])
            yield Curve(
                label=", ".join(filter(None, (trace.label, group))),
                x=x,
                y=y,
                style=trace.style,
                low=low,
                high=high,
                collapsed=tuple(place for place, row in enumerate(own) if row in fallen and shown[row]),
                colour=self._colours.setdefault(group or index, len(self._colours)),
                variant=earlier if group else 0,
            )

    def _shown(self, numbers: dict[str, tuple[float, ...]], groups: Sequence[str | None]) -> list[bool]:
        def why_not(x: float, y: float, group: str | None) -> str | None:
            if x != x or y != y or group is None:
                return _BLANK
            return _NOT_POSITIVE if (self._logs["x"] and x <= 0) or (self._logs["y"] and y <= 0) else None

        reasons = list(map(why_not, numbers["x"], numbers["y"], groups))
        self._points += len(reasons)
        self._left_out.update(filter(None, reasons))
        return [reason is None for reason in reasons]

    def notes(self) -> Iterator[str]:
        lost = [(self._lost, f"{len(self._traces):,} curves", _BLANK)] if 0 < self._lost < len(self._traces) else []
        points = [(count, f"{self._points:,} points", why) for why, count in self._left_out.items()]
        for count, whole, why in lost + points:
            yield f"{count:,} of {whole} {'is' if count == 1 else 'are'} left out, {why}"


def draw(run: Run, item: Item) -> None:
    if "x" not in item.sites or "y" not in item.sites:
        return
    texts = {name: value.value for name, value in item.fields.items() if isinstance(value, Text)}
    logs = {axis: texts.get(f"{axis}_scale") == "log" for axis in "xy"}
    try:
        curves = _Curves(item, logs)
    except Fault as fault:
        run.fail(fault, item.site_of(fault.argument or "y"), item.marks, follow=False)
        return
    if run.mode is Mode.UNTAKEN:
        return
    x_label, y_label = (texts.get(f"{axis}_label") or item.sites[axis].node.span.text for axis in "xy")
    marks = item.marks | run.control
    run.shown[run.position] |= marks
    plot = Plot(
        title=texts.get("title") or f"{y_label} against {x_label}",
        x_label=x_label,
        y_label=y_label,
        x_dimension=_dimension(item.entries("x")) or RATIO,
        y_dimension=_dimension(item.entries("y")) or RATIO,
        x_log=logs["x"],
        y_log=logs["y"],
        curves=curves.drawn,
        left_out=tuple(curves.notes()),
        why_partial=why_partial(marks),
        location=item.site.node.span.location,
    )
    run.plots.append((run.position, plot))
