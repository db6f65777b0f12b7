"""Which statements may stand where. The grammar allows any anywhere, so that the messages can be about meaning."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..spelling import suggest
from ..values.core import GRADES
from . import nodes as n
from .source import Span
from .tokens import Slip


class Place(NamedTuple):
    name: str
    allowed: tuple[type, ...]


_STEPS = (n.Let, n.Require, n.Loop, n.Choice, n.Declaration, n.Bare)
_ABOUT = (n.Citation, n.Valid, n.Example)
PROGRAM = Place("at the top level", (*_STEPS, n.Use, n.Param, n.Output, n.Assess, n.Function, n.Broken))
MODULE = Place("in a module", (n.Use, n.Let, n.Function, n.Declaration, n.Broken))
_NESTED = Place("inside `for` or `if`", (*_STEPS, n.Assess))
_DECLARATION = Place("inside a declaration", (*_STEPS, n.Field))
_BODIES = {
    "fn": Place("in a function", (n.Let, n.Require, n.Bare, *_ABOUT)),
    "rule": Place("in a rule", (n.Let, n.Require, n.Grading, *_ABOUT)),
    "template": Place("in a template", (*_STEPS, n.Assess, *_ABOUT)),
}
_KIND_TEMPLATE = Place("in a template that makes one declaration", (*_DECLARATION.allowed, *_ABOUT))

_RUN = "analysis", "moment_curvature", "plot", "study", "search", "back_analysis", "incremental"
"""Kinds that do something by being declared."""
_TOP_ONLY = "move it to the top level of the program"
_IN_FUNCTIONS = "it belongs directly in a function, template or rule"
_WORDS: dict[type, tuple[str, str]] = {
    n.Use: ("`use`", _TOP_ONLY),
    n.Param: ("`param`", _TOP_ONLY),
    n.Output: ("`output`", f"{_TOP_ONLY}; for one value from each turn of a loop, write `[... for x in xs]`"),
    n.Function: ("a definition of a function", "move it to the top level"),
    n.Assess: ("`assess`", _TOP_ONLY),
    n.Citation: ("`source`", _IN_FUNCTIONS),
    n.Valid: ("`valid`", _IN_FUNCTIONS),
    n.Example: ("`example`", _IN_FUNCTIONS),
    n.Grading: ("`grade`", "it is the last statement of a `rule`"),
    n.Require: ("`require`", "move it into a function"),
    n.Loop: ("a `for` block", "for a list, write `[... for x in xs]`"),
    n.Choice: ("an `if` block", "for a value, write `if a then b else c`"),
    n.Declaration: ("a declaration", "make this a `template`"),
    n.Bare: ("a value by itself", "give it a name, with `let`"),
}


def misplaced(statements: list[n.Spanned], place: Place) -> Iterator[Slip]:
    for statement in statements:
        if isinstance(statement, n.Field) and n.Field not in place.allowed:
            name = statement.label.name
            yield Slip(statement.label.span, f"`{name} = ...` needs a word before it", f"write `let {name} = ...`")
        elif type(statement) not in place.allowed:
            what, fix = _WORDS[type(statement)]
            if isinstance(statement, n.Output) and place is _BODIES["template"]:
                fix = "write `let`: what a template names can be read from outside, and makes the columns of a study"
            yield Slip(_head(statement), f"{what} cannot stand {place.name}", fix)
        elif isinstance(statement, n.Function):
            yield from _function(statement)
        elif isinstance(statement, n.Declaration):
            if place is MODULE and statement.kind.name in _RUN:
                yield Slip(
                    _head(statement), f"`{statement.kind.name}` cannot stand {place.name}", "put it in a template"
                )
            elif isinstance(statement.body, n.Block):
                yield from misplaced(statement.body.statements, _DECLARATION)
        elif isinstance(statement, n.Loop | n.Choice):
            inner = _DECLARATION if n.Field in place.allowed else _NESTED
            for block in statement.children():
                if isinstance(block, n.Block):
                    yield from misplaced(block.statements, inner)


def _head(statement: n.Spanned) -> Span:
    """Its first word, unless it is only a value."""
    source, start, end = statement.span
    word = re.match(r"\w+", source.text[start:end])
    return Span(source, start, start + word.end()) if word and not isinstance(statement, n.Bare) else statement.span


def _function(function: n.Function) -> Iterator[Slip]:
    statements, label = function.body.statements, function.label
    makes_kind = function.keyword == "template" and function.returns is not None
    yield from misplaced(statements, _KIND_TEMPLATE if makes_kind else _BODIES[function.keyword])
    seen: set[str] = set()
    for parameter in function.parameters:
        if parameter.label.name in seen:
            yield Slip(parameter.label.span, f"`{parameter.label.name}` is a parameter twice", "rename one")
        seen.add(parameter.label.name)
    if function.keyword == "template":
        return
    ending, what = (n.Bare, "its value") if function.keyword == "fn" else (n.Grading, "`grade`")
    for early, following in pairwise(statements):
        if isinstance(early, ending):
            fix = "to continue a line, end it with the operator" if following.span.text[0] in "+-" else None
            yield Slip(early.span, f"only the last statement of `{label.name}` may be {what}", fix)
    if not any(isinstance(each, (ending, n.Choice)) for each in statements):
        yield Slip(label.span, f"`{label.name}` does not end with {what}", "add it as the last line")
    if function.keyword == "rule" and function.returns:
        yield Slip(function.returns.span, "a rule gives a verdict, so it has no `->`", "remove it")
    for grading in (each for each in statements if isinstance(each, n.Grading)):
        yield from _bands(grading)


def _bands(grading: n.Grading) -> Iterator[Slip]:
    for band in grading.bands:
        if (name := band.grade.name) not in GRADES:
            yield Slip(band.grade.span, f"unknown grade `{name}`", suggest(name, GRADES, "the grades are"))
        if band.operator is None and band is not grading.bands[-1]:
            yield Slip(band.span, "`else` must be the last band", "move it down")
    if all(band.operator for band in grading.bands):
        yield Slip(grading.bands[-1].span, "some values fall in no band", 'end with a band such as `else fail "..."`')
