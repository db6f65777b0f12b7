"""What built-in functions share that do real work on many numbers, and so wait until all of them are known."""

from __future__ import annotations

from collections.abc import Mapping

from ..evaluation.run import Mode
from ..units import Dimension
from ..values.core import NAN, List, Quantity, Record, Series, Text, Unknown, Value
from ..values.expectations import Number, Numbers
from ..values.items import Item, Motion
from ..values.tables import records
from .lists import numbers_in
from .registry import Context

Samples = tuple[float, ...]


class NumbersOf(Numbers):
    """A series or a list, each of whose numbers is as expected."""

    def __init__(self, each: Number) -> None:
        self.each, self.phrase, self.limits = each, f"a list or a series, each entry {each.phrase}", each.limits

    def _accept(self, value: Value, name: str) -> Value:
        super()._accept(value, name)
        if isinstance(value, List):
            entries = [self.each.accept(entry, name) for entry in value.items or (value.sample,)]
            return List(entries, value.marks) if value.items else value
        assert isinstance(value, Series)
        for number in (min(value.values), max(value.values)) if value.values else (NAN,):
            self.each.accept(Quantity(number, value.dimension), name)
        return value


def is_decided(context: Context, *values: Value | None) -> bool:
    """Whether the call is really made, and all that it needs is known."""
    return context.run.mode is Mode.LIVE and all(map(_is_known, values))


def _is_known(value: Value | None) -> bool:
    if isinstance(value, Quantity | Motion):
        return value.known
    if isinstance(value, List):
        return value.items is not None and all(map(_is_known, value.items))
    if isinstance(value, Record):
        return all(map(_is_known, value.fields.values()))
    if isinstance(value, Series | Text):
        return (value.values if isinstance(value, Series) else value.value) is not None
    return value.sound if isinstance(value, Item) else not isinstance(value, Unknown)


def floats(values: Value) -> Samples:
    return tuple(numbers_in(values)[0] or ())


def table_of(dimensions: Mapping[str, Dimension], columns: Mapping[str, Samples] | None) -> List:
    """With no columns, a table whose rows are not known."""
    sample = Record({name: Quantity(NAN, dimension) for name, dimension in dimensions.items()})
    if columns is None:
        return List(None, sample=sample)
    cells = {name: [Quantity(number, unit) for number in columns[name]] for name, unit in dimensions.items()}
    return List(records(Record, cells), sample=sample)
