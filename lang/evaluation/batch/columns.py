"""The rows that are evaluated together, and the values that differ from row to row."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import compress, repeat
from math import isfinite
from operator import attrgetter
from typing import Any, TypeVar

from ...units import Dimension
from ...values.core import CLEAN, Boolean, Container, Fault, Quantity, Record, Unknown, Value
from ...values.tables import R, kinds_in, records
from ..run import Run
from ..scope import Function

T = TypeVar("T")
_TRUTHS = {True: Boolean(True), False: Boolean(False)}


class Declined(Fault):
    """None of these rows can be done here. Any other `Fault` that escapes means the same."""

    def __init__(self) -> None:
        super().__init__("this must be evaluated turn by turn")


class Column(Value):
    """One value for each row, none of them marked. What is the same for every row stays an ordinary value."""

    __slots__ = ("_kinds", "cells", "members")

    def __init__(self, cells: Sequence[Any]) -> None:
        self.cells, self.marks = cells, CLEAN
        self._kinds: set[type] = set()
        self.members: dict[str, Column] = {}

    @property
    def kinds(self) -> set[type]:
        self._kinds = self._kinds or kinds_in(self.cells)
        return self._kinds

    @property
    def is_nested(self) -> bool:
        return any(issubclass(kind, Container) for kind in self.kinds)

    def member(self, name: str) -> Column | None:
        """That field of each row, if every row is a record in which it is known."""
        if name not in self.members and all(issubclass(kind, Record) for kind in self.kinds):
            with suppress(KeyError):
                found = Column([record.fields[name] for record in self.cells])
                if Unknown not in found.kinds:
                    self.members[name] = found
        return self.members.get(name)

    def like(self, cells: Sequence[Any]) -> Column:
        return type(self)(cells)

    def values(self) -> Sequence[Value]:
        return self.cells


class Truths(Column):
    """Its cells are bools."""

    __slots__ = ()

    def values(self) -> Sequence[Value]:
        return [_TRUTHS[cell] for cell in self.cells]


class Numbers(Column):
    """Its cells are finite floats."""

    __slots__ = ("_ends", "_values", "dimension")

    def __init__(self, cells: Sequence[float], dimension: Dimension) -> None:
        super().__init__(cells)
        self.dimension = dimension
        self._values: Sequence[Value] = ()
        self._ends: tuple[float, float] | None = None

    @property
    def ends(self) -> tuple[float, float]:
        """The least and the greatest, which settle a check that every row passes."""
        self._ends = self._ends or (min(self.cells), max(self.cells))
        return self._ends

    def like(self, cells: Sequence[float]) -> Column:
        return Numbers(cells, self.dimension)

    def values(self) -> Sequence[Value]:
        self._values = self._values or list(map(Quantity, self.cells, repeat(self.dimension)))
        return self._values


def same_for_all(value: Value) -> Value:
    if value.all_marks or isinstance(value, Unknown):
        raise Declined
    return value


class Batch:
    """Some rows of a loop, by their `positions` in it. The rows that take one branch of an `if` are a `part`.

    A row that is set `aside` stays in the columns, with a neighbour's values, and what comes of it is ignored.
    """

    def __init__(self, run: Run, positions: Sequence[int], whole: Batch | None = None) -> None:
        self.run, self.positions, self.count = run, positions, len(positions)
        self._whole = whole
        self._top: Batch = whole._top if whole else self
        self._chosen: Sequence[bool] = ()
        self._narrowed: dict[Column, Column] = {}
        self.aside: set[int] = whole.aside if whole else set()
        self.calls: list[Function] = whole.calls if whole else list(run.calls)
        self.work = 0

    def part(self, chosen: Sequence[bool]) -> Batch:
        if all(chosen):
            return self
        part = Batch(self.run, list(compress(self.positions, chosen)), self)
        part._chosen = chosen
        return part

    def narrowed(self, column: Column) -> Column:
        """A column of an enclosing batch, for these rows. A part is always shorter than its whole."""
        if len(column.cells) == self.count:
            return column
        assert self._whole is not None
        if column not in self._narrowed:
            self._narrowed[column] = column.like(list(compress(self._whole.narrowed(column).cells, self._chosen)))
        return self._narrowed[column]

    def set_aside(self, chosen: Iterable[object]) -> None:
        self.aside.update(compress(self.positions, chosen))

    def spend(self, steps: int) -> None:
        self._top.work += steps
        if self._top.work > self.run.work:
            raise Declined

    def patched(self, cells: list[T | None]) -> list[T]:
        """Sets aside the rows that have None."""
        stand_in = next((cell for cell in cells if cell is not None), None)
        if stand_in is None:
            raise Declined
        self.set_aside(cell is None for cell in cells)
        return [stand_in if cell is None else cell for cell in cells]

    def each(self, rule: Callable[..., T], *operands: Sequence[Any]) -> list[T]:
        """The rule's result for each row. Those on which it fails are set aside."""

        def attempt(*cells: Any) -> T | None:
            try:
                return rule(*cells)
            except (Fault, ZeroDivisionError):
                return None

        try:
            return list(map(rule, *operands))
        except (Fault, ZeroDivisionError):
            return self.patched(list(map(attempt, *operands)))

    def column(self, values: Sequence[Value]) -> Column:
        column = Column(values)
        if Unknown in column.kinds or any(map(attrgetter("all_marks" if column.is_nested else "marks"), values)):
            return Column(self.patched([None if each.all_marks or type(each) is Unknown else each for each in values]))
        return column

    def records(self, kind: type[R], fields: Mapping[str, Value]) -> list[R]:
        nested = [
            self.values(each)
            for each in fields.values()
            if isinstance(each, Container) or (type(each) is Column and each.is_nested)
        ]
        return records(kind, {name: self.values(each) for name, each in fields.items()}, nested)

    def apply(self, rule: Callable[..., Value], *operands: Value) -> Value:
        """Any operation on ordinary values, row by row, or only once if no operand is a column."""
        if not any(isinstance(operand, Column) for operand in operands):
            return same_for_all(rule(*operands))
        return self.column(self.each(rule, *map(self.values, operands)))

    def values(self, value: Value) -> Sequence[Value]:
        return value.values() if isinstance(value, Column) else [value] * self.count

    def finite(self, cells: list[float], dimension: Dimension) -> Numbers:
        if not isfinite(sum(cells)):
            cells = self.patched([cell if isfinite(cell) else None for cell in cells])
        return Numbers(cells, dimension)

    def numbers(self, value: Value) -> Numbers | None:
        """None unless some row has a number. Rows that have none, or one of another dimension, are set aside."""
        if isinstance(value, Numbers):
            return value
        values = self.values(value)
        dimension = next((each.dimension for each in values if type(each) is Quantity), None)
        if dimension is None:
            return None
        nan = float("nan")
        return self.finite(
            [each.value if type(each) is Quantity and each.dimension is dimension else nan for each in values],
            dimension,
        )

    def truths(self, value: Value) -> Sequence[bool]:
        if isinstance(value, Truths):
            return value.cells
        if isinstance(value, Boolean) and value.value is not None:
            return [value.value] * self.count
        return self.patched([each.value if isinstance(each, Boolean) else None for each in self.values(value)])

    def merged(self, chosen: Sequence[bool], first: Value, second: Value) -> Column:
        """The rows of two parts, back in their order."""
        if isinstance(first, Numbers) and isinstance(second, Numbers) and first.dimension is second.dimension:
            return Numbers(_interleaved(chosen, first.cells, second.cells), first.dimension)
        return Column(_interleaved(chosen, self.values(first), self.values(second)))


def _interleaved(chosen: Sequence[bool], first: Sequence[T], second: Sequence[T]) -> list[T]:
    sources = iter(second), iter(first)
    return [next(sources[choice]) for choice in chosen]
