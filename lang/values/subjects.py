"""A function as a value, which it is only where a study names it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .core import CLEAN, Value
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
