"""Functions of tables: their columns, their order and their groups."""

from collections.abc import Sequence

from ..spelling import suggest
from ..values.comparison import alike
from ..values.core import Boolean, Fault, List, Missing, Quantity, Record, Text, Unknown, Value, blurred, marks_of
from ..values.expectations import LIST, OPTIONAL, TABLE, TRUTH, Field, Typed, Words
from ..values.items import Item
from ..values.words import describe, mismatch, text_of
from .registry import builtin

_KEYS = Typed("the name of a column, or a list", lambda value: isinstance(value, Text | List))
_HOLDER = Typed("a record", lambda value: isinstance(value, Record | Item))
_ORDERED = Quantity, Text, Missing, Unknown


def _field(record: Value, name: str) -> Value | None:
    if not isinstance(record, Record):
        return record if isinstance(record, Unknown) else None
    return record.find(name)


@builtin("get", Field("record", _HOLDER), Field("name", Words()), keeps_marks=True, thorough=False)
def _get(record: Record | Item, name: Text) -> Value:
    """A field or column that need not exist, of a record or a declaration. If it does not, the result is missing."""
    if isinstance(record, Item):
        known = record.sound and name.value is not None
        own = (record.fields.get(name.value or "") or record.members.get(name.value or "")) if known else Unknown()
        return (own or Missing(f"{record.title} has no `{name.value}`")).marked(record.marks | name.marks)
    found = Unknown() if name.value is None else _field(record, name.value)
    return (found or Missing(f"there is no column `{name.value}`")).marked(record.marks | name.marks)


def _column(rows: Sequence[Value], by: Text) -> list[Value]:
    keys = []
    for row in rows:
        if (key := Unknown() if by.value is None else _field(row, by.value)) is None:
            fix = suggest(by.value or "", row.fields, "it has") if isinstance(row, Record) else None
            raise Fault(f"there is no column `{by.value}`", fix, argument="by")
        keys.append(key.marked(row.marks) if row.marks else key)
    return keys


def _keys(values: List, by: Text | List | None) -> list[Value]:
    """What each entry is sorted or grouped by."""
    keys = values.items or (values.sample,)
    if isinstance(by, List):
        if values.items is not None and by.items is not None and len(values.items) != len(by.items):
            cause = f"there are {len(values.items)} entries, but {len(by.items)} to go by"
            raise Fault(cause, content=True, argument="by")
        keys = by.items or (by.sample,)
    entries = _column(keys, by) if isinstance(by, Text) else keys
    if odd := next((key for key in entries if not isinstance(key, _ORDERED)), None):
        cause = f"only numbers, dates and text have an order, and this is {describe(odd)}"
        raise mismatch(odd, cause, 'name a column: `by = "id"`')
    return alike(entries)


@builtin(
    "sort",
    Field("values", LIST),
    Field("by", _KEYS, default=OPTIONAL),
    Field("descending", TRUTH, default=Boolean(False)),
    keeps_marks=True,
)
def _sort(values: List, by: Text | List | None, descending: Boolean) -> Value:
    """A list in order. `by` names a column, or is a list with a value for each entry.

    Equal entries keep their order, and missing ones go last.
    """
    keys = _keys(values, by)
    marks = values.marks | descending.marks | (by.all_marks if by else values.marks) | marks_of(keys)
    if not values.items:
        return values.marked(marks)
    unknown = descending.value is None or (isinstance(by, List) and by.items is None)
    if unknown or any(mark.kind == "pending" for mark in marks):
        return blurred(values, marks | values.all_marks)
    present = {
        index: key.value
        for index, key in enumerate(keys)
        if isinstance(key, (Quantity, Text)) and key.value == key.value and key.value is not None
    }
    ranked = sorted(present, key=present.__getitem__, reverse=bool(descending.value))
    ranked += [index for index in range(len(keys)) if index not in present]
    return values.reordered(ranked, marks)


@builtin("group", Field("table", TABLE), Field("by", Words()), keeps_marks=True)
def _group(table: List, by: Text) -> Value:
    """A record for each value in the column `by`, in order of appearance: that column, and the `rows` with it."""
    keys = _keys(table, by)
    marks = table.marks | by.marks | marks_of(keys)
    if by.value is None or by.value == "rows":
        raise Fault("rows are grouped by a column with a fixed name, other than `rows`", argument="by")
    groups: dict[object, tuple[Value, list[Value]]] = {}
    for key, row in zip(keys, table.items or (), strict=False):
        if isinstance(key, Missing):
            raise Fault(key.why or f"`{by.value}` is `none` in one row", "give every row one", content=True)
        groups.setdefault(_identity(key), (key, []))[1].append(row)
    sample = blurred(Record({by.value: keys[0], "rows": table}))
    if table.items is None or None in groups:
        return List(None, marks | table.all_marks, sample)
    return List([Record({by.value: key, "rows": List(rows)}) for key, rows in groups.values()], marks, sample)


def _identity(key: Value) -> str | None:
    """Numbers that agree to ten figures are one."""
    if isinstance(key, Quantity) and key.known:
        return f"{key.value + 0.0:.10g}"
    return text_of(key) if isinstance(key, Text) else None
