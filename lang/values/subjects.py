"""What a study is of, and what it finds. A function is a value only where a study names it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .core import CLEAN, Container, Record, Value
from .items import Instance

if TYPE_CHECKING:
    from ..evaluation.scope import Function


class Subject(Value):
    __slots__ = ("function",)

    def __init__(self, function: Function) -> None:
        self.function, self.marks = function, CLEAN


class Findings(Instance):
    """What a search or the like has found."""

    __slots__ = ()

    def parts(self) -> dict[str, Value]:
        """What to show, each under the name that a program reads it by, such as `estimates.rate`."""
        return dict(_parts(self, ""))


def _parts(record: Record, lead: str) -> Iterator[tuple[str, Value]]:
    for name, field in record.fields.items():
        value = field.marked(record.marks)
        if type(value) is Record and all(isinstance(each, Container) for each in value.fields.values()):
            yield from _parts(value, f"{lead}{name}.")
        else:
            yield lead + name, value
