"""How the prompt shows a reply: values, tables and curves, and what a change has done."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace

from .. import lang
from ..console.charts import draw, shows_braille
from ..console.summary import PARTIAL, Summary, counted
from ..lang.assessment import Curve, Plot
from ..lang.diagnostics import Location, printable
from ..lang.evaluation.results import Readings
from ..lang.units import RATIO
from ..lang.units.display import preferring
from ..lang.values.core import List, Quantity, Record, Series, Text, Value
from ..lang.values.items import Item, Judgement
from ..running import Run

_WIDEST_CHART = 78
_NAMED = 6
"""How many changes are named before the rest are counted."""


class Answers:
    """Made afresh for each reply, since the terminal may have been resized. `whole` shows every row of a table."""

    def __init__(self, *, whole: bool = False) -> None:
        self._summary = Summary(cut=False if whole else None)
        self._summary.way_to_all = "`:table` shows"
        self._paint = self._summary.paint

    def of_reply(self, reply: lang.Reply, work: Run) -> str:
        """`work` has what was solved for it."""
        with preferring(reply.units):
            parts = [self._summary.of_run(replace(work, assessment=reply.assessment), sign_off=False)]
            parts += ["\n".join(self._plot(plot)) for plot in reply.assessment.plots]
            parts.append("\n".join(self._changes(reply)))
            if reply.value is not None and not (reply.assessment.plots and isinstance(reply.value, Item)):
                parts.append("\n".join(self._value(reply.value) + self._summary.doubts(reply.value.all_marks)))
        return "\n\n".join(filter(None, parts))

    def of_rows(self, reply: lang.Reply) -> str:
        """A series, a list or a record of series, an entry to a row."""
        assert reply.value is not None
        with preferring(reply.units):
            lines = self._summary.table(_as_table(reply.value)) or self._value(reply.value)
        return "\n".join(lines + self._summary.doubts(reply.value.all_marks))

    def _changes(self, reply: lang.Reply) -> list[str]:
        lines = [f"Before: {_few(reply.before)}"] if reply.before else []
        if reply.withdrawn:
            lines.append(self._paint(f"No longer standing: {_few(reply.withdrawn)}", "yellow"))
        if reply.revised and reply.unchanged:
            lines.append(
                f"Unchanged: {counted(reply.unchanged, 'output, verdict or plot', 'outputs, verdicts and plots')}"
            )
        return lines

    def _plot(self, plot: Plot) -> list[str]:
        partial = self._paint(PARTIAL.format(plot.why_partial), "bold red")
        title = self._paint(printable(plot.title), "bold") + f"  {partial}" * plot.partial
        return [title, *self._chart(plot)]

    def _chart(self, plot: Plot, by_step: bool = False) -> list[str]:
        room = min(self._summary.room or _WIDEST_CHART, _WIDEST_CHART) - 2
        return ["  " + line for line in draw(plot, room, self._paint, braille=shows_braille(), by_step=by_step)]

    def _value(self, value: Value) -> list[str]:
        if isinstance(value, Series) and value.values:
            return [printable(lang.show(value)), *self._chart(_by_step(value, value.values), by_step=True)]
        if isinstance(value, Readings):
            names = [name for name, member in value.structure.members.items() if _is_probe(member)]
            return [printable(f"the series of {value.structure.title}: {', '.join(names) or 'it has no probe'}")]
        if isinstance(value, List) and isinstance(value.sample, Judgement):
            columns = (
                {name: each.fields[name] for name in ("grade", "message")} | {**each.fields} for each in _records(value)
            )
            value = List(
                [Record(row, each.marks) for row, each in zip(columns, _records(value), strict=True)], value.marks
            )
        if block := self._summary.block(value):
            return block
        line = printable(lang.show(value, most=self._summary.most_rows))
        if isinstance(value, Record | Item) and not isinstance(value, Judgement) and len(line) > _WIDEST_CHART:
            return self._fields(value)
        if isinstance(value, List) and (room := self._summary.room):
            # A number must stay on one line with its unit.
            entries = line.replace(" ", "\0").replace(",\0", ", ")
            lines = textwrap.wrap(entries, room, subsequent_indent=" ", break_long_words=False, break_on_hyphens=False)
            return [each.replace("\0", " ") for each in lines]
        return [line]

    def _fields(self, value: Record | Item) -> list[str]:
        lines = [f"{name} = {lang.show(field.marked(value.marks), 1)}" for name, field in value.fields.items()]
        lines += [f"{part.item.kind} {part.name}" for part in value.parts] if isinstance(value, Item) else []
        return [
            f"{value.kind} {{" if isinstance(value, Item) else "{",
            *(printable(f"  {each}") for each in lines),
            "}",
        ]


def _records(value: List) -> list[Record]:
    return [each for each in value.items or () if isinstance(each, Record)]


def _is_probe(value: Value) -> bool:
    return isinstance(value, Item) and value.family == "probe"


def _few(texts: Sequence[str]) -> str:
    more = [f"and {len(texts) - _NAMED:,} more"] if len(texts) > _NAMED else []
    return printable("; ".join([*texts[:_NAMED], *more]))


def _steps(series: Series) -> range:
    return series.steps.entries if series.steps else range(len(series.values or ()))


def _by_step(series: Series, values: tuple[float, ...]) -> Plot:
    return Plot(
        title="",
        x_label="step",
        y_label="value",
        x_dimension=RATIO,
        y_dimension=series.dimension,
        curves=(Curve(label="", x=tuple(_steps(series)), y=values),),
        location=Location(file=""),
    )


def _as_table(value: Value) -> Value:
    if isinstance(value, List) and not isinstance(value.sample, Record):
        return List(Record({"entry": Text(str(at)), "value": each}) for at, each in enumerate(value.items or (), 1))
    fields = value.fields if isinstance(value, Record) else {"value": value}
    series = {name: each for name, each in fields.items() if isinstance(each, Series) and each.values}
    if len({(each.steps and each.steps.analysis, _steps(each)) for each in series.values()}) != 1:
        return value
    return List(
        Record(
            {"step": Text(str(step))}
            | {name: Quantity((each.values or ())[index], each.dimension) for name, each in series.items()}
        )
        for index, step in enumerate(_steps(next(iter(series.values()))))
    )
