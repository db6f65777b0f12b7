"""Values as JSON data in SI, and as tables of text in engineers' units."""

from collections.abc import Sequence
from itertools import filterfalse
from math import isnan
from typing import Any

from ..assessment import Output, Verdict
from ..units import Dimension, display_unit, format_number, si_unit
from .core import NAN, UNKNOWN, Boolean, Grade, List, Missing, Quantity, Record, Series, Text, Unknown, Value
from .items import Item, Judgement
from .words import describe, show, text_of

Json = dict[str, Any]
_MEASURED = Quantity, Missing
_AS_THEY_ARE = frozenset({Quantity, Text, Grade})


def _cells_of(value: Value, most: int | None = None) -> dict[str, tuple[list[Value], Value]] | None:
    """The entries and the sample of each column of a table, or of its first rows. None for any other value."""
    if not isinstance(value, List):
        return None
    rows = (value.items or ())[:most]
    sample = next((row for row in rows if isinstance(row, Record)), value.sample)
    if not isinstance(sample, Record):
        return None
    fields = [row.fields if isinstance(row, Record) else {} for row in rows]
    marked = [index for index, row in enumerate(rows) if row.marks or value.marks]

    def column(name: str) -> list[Value]:
        cells = [row.get(name, UNKNOWN) for row in fields]
        for index in marked:
            cells[index] = cells[index].marked(rows[index].marks | value.marks)
        return cells

    columns = {name: column(name) for name in sample.fields}
    return {name: (cells, cells[0] if cells else sample.fields[name]) for name, cells in columns.items()}


def _dimensions(entries: Sequence[Value]) -> list[Dimension]:
    """More than one is rare, but then no one unit may be put over them all."""
    found = [entry.dimension for entry in entries if isinstance(entry, _MEASURED) and entry.dimension]
    return list(dict.fromkeys(found))


def to_json(value: Value) -> Json:
    """Anything missing or not known is null."""
    if type(value) is Quantity:
        return {"value": value.value if value.known else None, "unit": si_unit(value.dimension)}
    if (columns := _cells_of(value)) is not None:
        return {"columns": {name: _list_json(*column) for name, column in columns.items()}}
    if isinstance(value, List):
        return _list_json([entry.marked(value.marks) for entry in value.items or ()], value.sample)
    if isinstance(value, Series):
        return {"unit": si_unit(value.dimension), "values": list(value.values or ())}
    if isinstance(value, Item):
        fields = {name: _field_json(field) for name, field in value.fields.items()}
        return {"kind": value.kind, "name": value.name, "fields": fields}
    if isinstance(value, Record):
        rule = {"rule": value.model.rule} if isinstance(value, Judgement) else {}
        return {**rule, "fields": {name: to_json(field.marked(value.marks)) for name, field in value.fields.items()}}
    data = {"value": _plain(value)}
    for dimension in _dimensions([value]):
        data["unit"] = si_unit(dimension)
    if isinstance(value, Missing) and value.why:
        data["missing"] = value.why
    return data


def _field_json(field: Value) -> Json:
    """An item within an item is only named, since items refer to one another many times over."""
    if isinstance(field, List) and isinstance(field.sample, Item):
        return {"values": [_field_json(entry) for entry in field.items or ()]}
    return {"kind": field.kind, "name": field.name} if isinstance(field, Item) else to_json(field)


def _list_json(entries: Sequence[Value], sample: Value) -> Json:
    dimensions = _dimensions([*entries, sample])
    if len(dimensions) > 1:
        return {"values": list(map(to_json, entries))}
    unit = {"unit": si_unit(dimensions[0])} if dimensions else {}
    plain = [
        entry.value if type(entry) in _AS_THEY_ARE and not entry.marks and entry.value == entry.value else _plain(entry)  # type: ignore[attr-defined]
        for entry in entries
    ]
    return {**unit, "values": plain}


def _plain(value: Value) -> Any:
    if isinstance(value, Quantity):
        return value.value if value.known else None
    if isinstance(value, Text):
        return text_of(value)
    if isinstance(value, Boolean):
        return value.value
    if isinstance(value, List | Series | Item | Record):
        return to_json(value)
    return None if isinstance(value, Missing | Unknown) else describe(value)


def output_json(output: Output) -> Json:
    doubts: Json = {name: True for name in ("partial", "collapsed") if getattr(output, name)}
    return to_json(output.value) | doubts | ({"outside": list(output.outside)} if output.outside else {})


def verdict_json(verdict: Verdict) -> Json:
    return {
        "rule": verdict.rule,
        "grade": verdict.grade,
        "message": verdict.message,
        "subject": verdict.subject,
        "source": verdict.source,
        "valid": verdict.valid,
        "inputs": {name: to_json(value) for name, value in verdict.inputs.items()},
        "workings": {working.name: to_json(working.value) for working in verdict.workings},
        "criterion": verdict.criterion,
        "location": str(verdict.location),
    }


def tabulate(value: Value, rows: int | None = None) -> tuple[list[str], list[list[str]]] | None:
    """Headings, and all or the first `rows`, with one unit for each column, or None if the value is not a table."""
    if (columns := _cells_of(value, rows)) is None:
        return None
    headings, cells = [], []
    for name, (entries, sample) in columns.items():
        unit, texts = _column_text(entries, sample)
        headings.append(f"{name} [{unit}]" if unit else name)
        cells.append(texts)
    return headings, list(map(list, zip(*cells, strict=True)))


def _column_text(entries: Sequence[Value], sample: Value) -> tuple[str, list[str]]:
    """The unit of a column, if it has just one, and its cells."""
    dimensions = [] if isinstance(sample, Text) else _dimensions([*entries, sample])
    if len(dimensions) != 1:
        return "", [each.value if type(each) is Text and each.value else _cell(each) for each in entries]
    numbers = [each.value if type(each) is Quantity else NAN for each in entries]
    unit = display_unit(dimensions[0], max(map(abs, filterfalse(isnan, numbers)), default=0))
    factor = unit.factor
    return unit.text, [
        format_number(number / factor) if number == number else _cell(each)
        for number, each in zip(numbers, entries, strict=True)
    ]


def _cell(entry: Value) -> str:
    if type(entry) is Grade and entry.value and not entry.marks:
        return entry.value
    return "" if isinstance(entry, Missing) else show(entry)
