"""What expressions evaluate to.

A program is evaluated twice: before solving, to check it and find its analyses, and again with their results. The first
time, a value that depends on a result has its type and dimension but no content: NaN for a number, otherwise None.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from pathlib import Path
from typing import Literal, NamedTuple, Self

from .. import limits
from ..units import RATIO, Dimension


class Mark(NamedTuple):
    """A reason to doubt a value, which passes to everything computed from it.

    `pending`, `unfinished` and `collapsed` name an analysis; `invalid` says which range of validity was left.
    A case of a study that ends in an `error` is as doubtful as an unfinished one: only the words differ.
    """

    kind: Literal["pending", "unfinished", "collapsed", "invalid"]
    text: str
    error: bool = False


Marks = frozenset[Mark]
CLEAN: Marks = frozenset()


def texts_of(marks: Marks, kind: str) -> tuple[str, ...]:
    return tuple(sorted(mark.text for mark in marks if mark.kind == kind))


def why_partial(marks: Marks) -> str:
    """What a partial value is from, or nothing if it is not partial."""
    found = {mark.error for mark in marks if mark.kind == "unfinished"}
    causes = {False: "an analysis that did not finish", True: "a case with an error"}
    return " and ".join(cause for error, cause in causes.items() if error in found)


class Fault(Exception):
    """An operation cannot be done. Whoever evaluates it knows where it is, and reports it.

    A fault of `content` depends on what the operands hold, and not only on their types, so an `if` can guard it.
    `argument` names the argument to blame.
    """

    def __init__(self, cause: str, fix: str | None = None, *, content: bool = False, argument: str | None = None):
        super().__init__(cause)
        self.cause, self.fix, self.content, self.argument = cause, fix, content, argument


class Value:
    __slots__ = ("marks",)
    marks: Marks

    @property
    def all_marks(self) -> Marks:
        """The marks on the value and on anything within it."""
        return self.marks

    def marked(self, marks: Marks) -> Self:
        if marks <= self.marks:
            return self
        twin = copy(self)
        twin.marks = self.marks | marks
        return twin


def marks_of(values: Iterable[Value]) -> Marks:
    found = [marks for value in values if (marks := value.all_marks)]
    return CLEAN.union(*found) if found else CLEAN


class Unknown(Value):
    """A value of which not even the type is known. Every operation accepts it, so one fault causes no others."""

    __slots__ = ()

    def __init__(self, marks: Marks = CLEAN) -> None:
        self.marks = marks


class Quantity(Value):
    """A number in SI, with its dimension."""

    __slots__ = ("dimension", "value")

    def __init__(self, value: float, dimension: Dimension = RATIO, marks: Marks = CLEAN) -> None:
        self.value, self.dimension, self.marks = value, dimension, marks

    @property
    def known(self) -> bool:
        return self.value == self.value


class Text(Value):
    """As a path it starts from `folder`, where it was written. `why` says why a table's cell is not a number."""

    __slots__ = ("folder", "value", "why")

    def __init__(
        self, value: str | None, marks: Marks = CLEAN, *, folder: Path | None = None, why: str | None = None
    ) -> None:
        if value is not None and len(value) > limits.TEXT_LENGTH:
            raise Fault(f"the text is longer than the limit of {limits.TEXT_LENGTH:,} characters", content=True)
        self.value, self.marks, self.folder, self.why = value, marks, folder, why


class Grade(Text):
    """One of `GRADES`."""

    __slots__ = ()


GRADES = ("pass", "watch", "act", "fail", "inconclusive")


class Boolean(Value):
    __slots__ = ("value",)

    def __init__(self, value: bool | None, marks: Marks = CLEAN) -> None:
        self.value, self.marks = value, marks


class Missing(Value):
    """No value: a blank cell or a level never reached, with `why`; or `none`, written on purpose, without."""

    __slots__ = ("dimension", "why")

    def __init__(self, why: str | None = None, dimension: Dimension | None = None, marks: Marks = CLEAN) -> None:
        self.why, self.dimension, self.marks = why, dimension, marks


class Steps(NamedTuple):
    """Which steps of which analysis a series covers. `stages` gives the entries that belong to each stage, and
    `stage_names` the name of each stage by its identity.

    `cuts` says how the whole was cut down to `entries`, which is known before the entries themselves are.
    """

    analysis: str
    entries: range
    stages: Mapping[str, range]
    stage_names: Mapping[object, str]
    cuts: tuple[str, ...] = ()


class Series(Value):
    """One number for each step of an analysis."""

    __slots__ = ("dimension", "steps", "values")

    def __init__(
        self, values: tuple[float, ...] | None, dimension: Dimension, steps: Steps | None, marks: Marks = CLEAN
    ) -> None:
        self.values, self.dimension, self.steps, self.marks = values, dimension, steps, marks


class Container(Value):
    """`marks` are on the container's make-up, such as which rows a filter kept. Each entry has its own as well."""

    __slots__ = ("depth", "inner_marks", "size")

    def _hold(self, entries: Iterable[Value], marks: Marks) -> None:
        inner: list[Marks] = []
        size, depth = 1, 0
        for entry in entries:
            size += 1
            if entry.marks:
                inner.append(entry.marks)
            if isinstance(entry, Container):
                size += entry.size
                if entry.depth > depth:
                    depth = entry.depth
                if entry.inner_marks:
                    inner.append(entry.inner_marks)
        if size > limits.VALUE_SIZE:
            raise Fault(f"the value would hold more than the limit of {limits.VALUE_SIZE:,} entries", content=True)
        if depth >= limits.BRACKETS:
            raise Fault(f"lists and records are nested deeper than the limit of {limits.BRACKETS}", content=True)
        self.marks = marks
        self.inner_marks: Marks = CLEAN.union(*inner) if inner else CLEAN
        self.size: int = size
        self.depth: int = depth + 1

    @property
    def all_marks(self) -> Marks:
        return self.marks | self.inner_marks if self.marks else self.inner_marks


class List(Container):
    """A list of records is a table. `sample` stands for any entry, even if the `items` are none or not known."""

    __slots__ = ("items", "sample")

    def __init__(self, items: Iterable[Value] | None, marks: Marks = CLEAN, sample: Value | None = None) -> None:
        self.items = None if items is None else tuple(items)
        self.sample: Value = self.items[0] if self.items else sample or UNKNOWN
        self._hold([self.sample] if self.items is None else self.items, marks)

    def reordered(self, order: Iterable[int], marks: Marks) -> List:
        """The same entries, each once, so they need not be gone through again."""
        assert self.items
        twin = copy(self)
        twin.items = tuple(map(self.items.__getitem__, order))
        twin.sample, twin.marks = twin.items[0], marks
        return twin


class Record(Container):
    __slots__ = ("fields",)

    def __init__(self, fields: Mapping[str, Value], marks: Marks = CLEAN) -> None:
        self.fields = fields
        self._hold(fields.values(), marks)

    def find(self, name: str) -> Value | None:
        return self.fields.get(name)


class Row(Record):
    """A row of a file. Its columns are found whatever their case."""

    __slots__ = ("file", "line")

    def __init__(self, fields: Mapping[str, Value], file: str, line: int) -> None:
        super().__init__(fields)
        self.file, self.line = file, line

    def find(self, name: str) -> Value | None:
        return self.fields.get(name) or self.fields.get(name.lower())


NAN = float("nan")
UNKNOWN = Unknown()
NONE = Missing()
ZERO = Quantity(0.0)
"""A `0` written without a unit. It may be compared with any quantity, or given where any is expected."""


def blurred(value: Value, marks: Marks = CLEAN) -> Value:
    """A value of the same type and dimension, whose content is not known. It keeps its marks, and gains these."""
    if isinstance(value, Quantity | Missing | Text | Boolean | Series | Container):
        return emptied(value, marks | value.marks, blurred)
    return value.marked(marks)


def emptied(value: Value, marks: Marks, within: Callable[[Value], Value]) -> Value:
    """The shape of a value, with these marks in place of its own. `within` empties what it holds."""
    if isinstance(value, Quantity | Missing) and value.dimension is not None:
        return Quantity(NAN, value.dimension, marks)
    if isinstance(value, Text | Boolean):
        return type(value)(None, marks)
    if isinstance(value, Series):
        return Series(None, value.dimension, None, marks)
    if isinstance(value, List):
        return List(None, marks, within(value.sample))
    if isinstance(value, Record):
        twin = copy(value)
        Record.__init__(twin, {name: within(field) for name, field in value.fields.items()}, marks)
        return twin
    return Unknown(marks)
