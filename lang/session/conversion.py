"""`value -> unit`, which belongs to the prompt and not to the language: it changes only how a value is shown."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..evaluation.passes import Outcome
from ..syntax.source import Source, Span
from ..syntax.tokens import Slip, statements
from ..units import Dimension, Unit, UnitError, describe_dimension, display_unit, parse_unit
from ..values.core import List, Missing, Quantity, Record, Series, Unknown, Value
from ..values.items import Item
from ..values.words import describe
from .refusals import refusal

_BRACKETS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


class Conversion(NamedTuple):
    arrow: Span
    targets: dict[Span, Unit]

    def check(self, outcome: Outcome) -> None:
        """Each unit must suit something in the answer, or in the plot that was asked for."""
        value, plots = outcome.answer, outcome.assessment.plots
        if value is None:
            found = [dimension for plot in plots for dimension in (plot.y_dimension, plot.x_dimension)]
        else:
            found = list(dict.fromkeys(_dimensions(value)))
        if isinstance(value, Unknown) or (value is None and not plots):
            return
        for span, unit in self.targets.items():
            if unit.dimension not in found:
                held = describe(value) if value else "a plot"
                if found and not isinstance(value, Quantity):
                    held += " that holds " + ", ".join(map(describe_dimension, found))
                cause = f"`{unit.text}` measures {describe_dimension(unit.dimension)}, but this is {held}"
                usual = display_unit(found[0], 0).text or "%" if found else None
                raise refusal(span, cause, f"ask for a unit such as `{usual}`" if usual else None)


def arrow_in(source: Source) -> int | None:
    """Where the `->` of a conversion stands in the last statement."""
    try:
        tokens = [token for tokens in list(statements(source))[-1:] for token in tokens]
    except Slip:
        return None
    if not tokens or tokens[0].type in ("FN", "TEMPLATE", "RULE"):
        return None
    depth = 0
    for token in tokens:
        depth += _BRACKETS.get(token.value, 0)
        if not depth and token is not tokens[0] and token.value in ("->", "→"):
            return token.start_pos
    return None


def split_conversion(source: Source) -> tuple[Source, Conversion | None]:
    """The source without its conversion, if it has one."""
    start = arrow_in(source)
    if start is None:
        return source, None
    plain = source.plain()
    arrow = Span(source, start, start + (1 if plain[start] == "→" else 2))
    targets: dict[Span, Unit] = {}
    for word in re.finditer(r"[^,;\s](?:[^,;]*[^,;\s])?", plain[arrow.end :].partition("#")[0]):
        span = Span(source, arrow.end + word.start(), arrow.end + word.end())
        try:
            unit = parse_unit(word[0].strip('"'))
        except UnitError as error:
            raise refusal(span, error.cause, error.fix) from None
        if any(other.dimension is unit.dimension for other in targets.values()):
            raise refusal(span, f"this is a second unit for {describe_dimension(unit.dimension)}", "give one")
        targets[span] = unit
    if not targets:
        raise refusal(arrow, "a unit should follow `->`", "write it as in `30 kN -> tf`")
    return Source(source.name, source.text[:start], source.folder), Conversion(arrow, targets)


def _dimensions(value: Value) -> Iterator[Dimension]:
    if isinstance(value, Quantity | Series | Missing):
        yield from [value.dimension] if value.dimension else []
    elif isinstance(value, List):
        for entry in (value.sample, *(value.items or ())[1:100]):
            yield from _dimensions(entry)
    elif isinstance(value, Record | Item):
        for field in value.fields.values():
            yield from () if isinstance(field, Item) else _dimensions(field)
