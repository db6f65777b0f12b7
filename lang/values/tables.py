"""Many records at once, made and compared a column at a time."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from operator import itemgetter
from typing import TypeVar

from .. import limits
from .core import CLEAN, UNKNOWN, ZERO, Boolean, Container, Fault, Missing, Quantity, Record, Row, Text, Value

R = TypeVar("R", bound=Record)


def kinds_in(values: Iterable[object]) -> set[type]:
    return set(map(type, values))


def records(kind: type[R], columns: Mapping[str, Sequence[Value]], nested: Iterable[Sequence[Value]] = ()) -> list[R]:
    """One record for each row of values that bear no marks. Any slots that `kind` adds are left to the caller.

    `nested` are those of the columns that may hold lists or records.
    """
    count, size = len(next(iter(columns.values()))), 1 + len(columns)
    blank: dict[str, Value] = dict.fromkeys(columns, UNKNOWN)
    rows = list(map(dict.copy, repeat(blank, count)))
    for name, column in columns.items():
        for row, value in zip(rows, column, strict=True):
            row[name] = value
    made = list(map(object.__new__, repeat(kind, count)))
    for record, row in zip(made, rows, strict=True):
        record.fields, record.size, record.depth = row, size, 1
        record.marks = record.inner_marks = CLEAN
    for column in nested:
        for record, value in zip(made, column, strict=True):
            if isinstance(value, Container):
                record.size += value.size
                if value.depth >= record.depth:
                    record.depth = value.depth + 1
                if record.size > limits.VALUE_SIZE or record.depth > limits.BRACKETS:
                    raise Fault("a record is too large or too deeply nested", content=True)
    return made


def plainly_alike(values: Sequence[Value]) -> bool:
    """Whether a glance shows that they could be one column as they are. If not, they may still be."""
    kinds = kinds_in(values) - {Missing}
    if kinds == {Quantity}:
        return ZERO not in values and len({each.dimension for each in values if type(each) is Quantity}) == 1
    if kinds and kinds <= {Record, Row}:
        rows = [each.fields for each in values if isinstance(each, Record)]
        names = rows[0].keys()
        try:
            columns = [list(map(itemgetter(name), rows)) for name in names]
        except KeyError:
            return False
        return sum(map(len, rows)) == len(names) * len(rows) and all(map(plainly_alike, columns))
    others = kinds.isdisjoint((Record, Row))
    return others and any(all(issubclass(kind, family) for kind in kinds) for family in (Text, Boolean, Record))
