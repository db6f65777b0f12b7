"""The parts of a hand calculation, as text that is ready to show."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Input:
    name: str
    value: str
    is_default: bool


@dataclass(frozen=True, kw_only=True)
class Line:
    """A formula, or a condition, which then `holds` or not. `calls` opens up the functions that it uses."""

    name: str
    formula: str
    numbers: str
    result: str
    holds: bool | None
    calls: tuple[Calculation, ...]


@dataclass(frozen=True, kw_only=True)
class Band:
    """`condition` and `numbers` are empty for the `else` band."""

    condition: str
    numbers: str
    grade: str
    message: str
    applied: bool
    calls: tuple[Calculation, ...]


@dataclass(frozen=True, kw_only=True)
class Calculation:
    """One call of a rule or a function. The last line is what a function gives or, unless named, what a rule grades."""

    name: str
    source: str | None
    inputs: tuple[Input, ...]
    lines: tuple[Line, ...]
    validity: tuple[Line, ...]
    bands: tuple[Band, ...]
