"""Everything that a word can stand for, with its help and where it is defined."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..evaluation.annotations import PLAIN_TYPES, annotation
from ..evaluation.expressions import CONSTANTS
from ..evaluation.scope import Binding, Module, Scope
from ..files import standard_modules, standard_path
from ..functions import BUILTINS
from ..kinds import FAMILIES, KINDS, Kind
from ..reference import about, accepts, default_of, facts, head, module_summary, signature
from ..syntax import nodes as n
from ..syntax.source import Source, Span
from ..units import Dimension, describe_dimension, si_unit
from ..units.dimensions import NAMED
from ..units.table import UNITS
from ..values.core import GRADES, UNKNOWN, Value
from ..values.expectations import Field
from ..values.words import describe, show
from .document import Document

KEYWORDS = {
    "use": 'Imports a module: `use std.NAME` or `use "file.rcm"`.',
    "param": "An input that `--set` can replace.",
    "let": "Names a value.",
    "output": "Reports a value.",
    "assess": "Makes a verdict count towards the exit status.",
    "fn": "Defines a function.",
    "template": "Defines a function whose body holds declarations.",
    "rule": "Defines a function that gives a verdict.",
    "source": "Where the formula comes from.",
    "valid": "The range in which the formula holds.",
    "require": "An error unless the condition holds.",
    "example": "A condition that is tested whenever the file is checked.",
    "grade": "Grades a value by the first band that holds.",
    "for": "Repeats, for each entry of a list.",
    "if": "Chooses: `if a then b else c`, or `if a { ... } else { ... }`.",
    "then": "The value if the condition holds.",
    "else": "What applies otherwise.",
    "in": "Whether a list holds a value; or what a `for` goes through.",
    "and": "True if both are.",
    "or": "True if either is.",
    "not": "True if the condition is false.",
    "with": "A copy with some fields changed.",
    "where": "The values that a parameter may be given.",
    "as": "Gives a module another name.",
}
_WIDEST = 100


class Symbol(NamedTuple):
    """`detail` is one line. `value` evaluates it, and is `general` if it stands for many, as a parameter's does."""

    name: str
    category: str
    detail: str = ""
    help: str = ""
    facts: tuple[str, ...] = ()
    span: Span | None = None
    value: Callable[[], Value] | None = None
    general: bool = False
    field: Field | None = None


def keywords(*words: str) -> list[Symbol]:
    return [Symbol(word, "keyword", "", KEYWORDS[word]) for word in words]


def of_kind(kind: Kind) -> Symbol:
    fields = tuple(f"`{each.name}`: {of_field(each, kind).detail}" for each in kind.fields.values())
    return Symbol(kind.name, "kind", f"{kind.name}({', '.join(kind.fields)})", about(kind), fields)


def of_field(field: Field, kind: Kind | None = None) -> Symbol:
    detail = f"{accepts(field)} ({default_of(field, kind)})" if kind else accepts(field)
    return Symbol(field.name, "field", detail, field.help, field=field)


def of_parameter(document: Document, node: n.Parameter) -> Symbol:
    field = Field(node.label.name, annotation(document.run, node.type, document.scope)[0])
    return Symbol(field.name, "field", node.span.text, node.span.doc, span=node.label.span, field=field)


def of_function(node: n.Function) -> Symbol:
    return Symbol(node.label.name, "function", head(node), node.span.doc, tuple(facts(node)), node.label.span)


def of_definition(name: str, node: n.Spanned) -> Symbol:
    if isinstance(node, n.Function):
        return of_function(node)
    source, start, end = node.span
    first, more, _ = source.text[start:end].partition("\n")
    detail = first.strip()[:_WIDEST] + " …" * bool(more or len(first) > _WIDEST)
    label: n.Label | None = getattr(node, "label", None)
    return Symbol(name, "name", detail, node.span.doc, span=(label or node).span)


def of_binding(document: Document, name: str, binding: Binding) -> Symbol:
    if isinstance(module := binding.value, Module):
        standard = module.name in standard_modules(private=True)
        span = module.statements[0].span._replace(start=0, end=0) if module.statements else None
        return Symbol(name, "module", module.name, module_summary(module.name) if standard else "", span=span)
    value = partial(document.value_of, binding)
    if binding.statement is None:
        return Symbol(name, "name", value=value)
    node, scope = binding.statement
    around = (each.statement for outer in scope.outwards() if outer.parent for each in outer.names.values())
    general = any(site and isinstance(site.node, n.Parameter | n.Clause) for site in (binding.statement, *around))
    return of_definition(name, node)._replace(value=value, general=general)


def modules() -> Iterator[Symbol]:
    for name in standard_modules():
        path = standard_path(name)
        yield Symbol(
            name, "module", name, module_summary(name), span=Span(Source(name, "", path.parent, builtin=True), 0, 0)
        )


def values(document: Document, scope: Scope) -> Iterator[Symbol]:
    """Whatever can start an expression, the nearest first."""
    for outer in scope.outwards():
        for name, binding in outer.names.items():
            if binding.statement or binding.value is not UNKNOWN:
                yield of_binding(document, name, binding)
    yield from (of_function(function.node) for function in (scope.top().functions or {}).values())
    yield from (Symbol(name, "function", signature(each), each.help) for name, each in BUILTINS.items())
    yield from map(of_kind, KINDS.values())
    for name, value in CONSTANTS.items():
        yield Symbol(name, "grade", "a grade") if name in GRADES else Symbol(name, "constant", show(value))
    yield from keywords("if", "not")


def types() -> Iterator[Symbol]:
    yield from (Symbol(name, "type", describe_dimension(dimension)) for name, dimension in NAMED.items())
    yield from (Symbol(name, "type", expects.phrase) for name, (expects, _) in PLAIN_TYPES.items())
    yield from map(of_kind, KINDS.values())
    yield from families()


def families() -> Iterator[Symbol]:
    for family in sorted(FAMILIES - set(KINDS)):
        yield Symbol(family, "kind", ", ".join(kind.name for kind in KINDS.values() if kind.family == family))


def of_unit(name: str, size: float, dimension: Dimension) -> Symbol:
    return Symbol(name, "unit", describe_dimension(dimension), f"1 {name} is {size:.10g} {si_unit(dimension)}".strip())


def units(wanted: Dimension | None) -> Iterator[Symbol]:
    """Those of the dimension that is wanted come first."""
    for name, (size, dimension) in sorted(UNITS.items(), key=lambda unit: unit[1][1] != wanted):
        yield of_unit(name, float(size), dimension)


def of_value(name: str, value: Value) -> Symbol:
    return Symbol(name, "member", describe(value), value=lambda: value)
