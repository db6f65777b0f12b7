"""The library reference, made from the schemas, the built-ins and the standard library. Help shares its words."""

import re
from collections.abc import Iterator
from functools import cache

from .files import Files, standard_modules, standard_path
from .functions import BUILTINS, GROUPS, Builtin
from .kinds import KINDS, Kind
from .spelling import is_private, listing
from .syntax import nodes as n
from .values.expectations import Derived, Field
from .values.words import show

_INTRODUCTION = """\
# Library

Every kind, built-in function and standard module. [The language](language.md) says how they are written.

This page is generated from the source, by `RCM_UPDATE=1 pytest tests/stdlib`.

## Kinds

A kind is written as a block, `load { at = ...; force = ... }`, or called with its fields in the order listed,
`load(slab.top, down, 10 kN)`. A field with no default must be given. Every field can be read back, as in
`segment.modulus`."""
_PRIVATE = re.compile(r"\b_[a-z]")
"""An example that rests on a private name is tested, but is of no use to a reader."""


def default_of(field: Field, kind: Kind) -> str:
    if field.default is None:
        return "required"
    if not isinstance(field.default, Derived):
        return show(field.default, 1)
    group = next((group for group in kind.one_of if field.name in group), None)
    return f"give one of {listing(group, 'or')}" if group else field.default.text or "optional"


def accepts(field: Field) -> str:
    return "; ".join(filter(None, (field.expects.phrase, field.expects.limits)))


def about(kind: Kind) -> str:
    inner = [other.name for other in KINDS.values() if other.family in kind.holds]
    holds = f" It holds {listing(inner, most=20)}." if inner else ""
    gives = f" It works out {listing(kind.gives, most=20)}." if kind.gives else ""
    return kind.help + holds + gives + (f" Faces: {listing(kind.faces)}." if kind.faces else "")


def signature(builtin: Builtin) -> str:
    parameters = (
        name
        if field.default is None
        else f"{name} = {'…' if isinstance(field.default, Derived) else show(field.default, 1)}"
        for name, field in builtin.fields.items()
    )
    return f"{builtin.name}({', '.join(parameters)})"


def head(node: n.Function) -> str:
    parameters = ", ".join(parameter.span.text for parameter in node.parameters)
    return f"{node.keyword} {node.label.name}({parameters})" + (f" -> {node.returns.span.text}" if node.returns else "")


def facts(node: n.Function) -> Iterator[str]:
    for statement in node.body.statements:
        if isinstance(statement, n.Citation):
            yield f"Source: {statement.text}"
        elif isinstance(statement, n.Valid):
            yield f"Valid for `{statement.condition.span.text}`"
        elif isinstance(statement, n.Example):
            if not (statement.span.source.builtin and _PRIVATE.search(statement.condition.span.text)):
                yield f"Example: `{statement.condition.span.text}`"
        elif isinstance(statement, n.Grading):
            for band in statement.bands:
                test = (
                    f"`{statement.measure.span.text} {band.operator} {band.threshold.span.text}`"
                    if band.threshold
                    else "otherwise"
                )
                yield f"`{band.grade.name}`, {'if ' * bool(band.threshold)}{test}: {band.message}"


@cache
def standard_definitions(name: str) -> dict[str, n.Spanned]:
    return n.definitions(Files().program(standard_path(name)).statements)


def public_definitions(name: str) -> dict[str, n.Spanned]:
    return {own: node for own, node in standard_definitions(name).items() if not is_private(own)}


def module_summary(name: str) -> str:
    """A module's opening comment."""
    opening = standard_path(name).read_text(encoding="utf-8").partition("\n\n")[0]
    return " ".join(line.lstrip("# ") for line in opening.splitlines() if line.startswith("#"))


def _table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _sections() -> Iterator[str]:
    yield _INTRODUCTION
    for kind in KINDS.values():
        yield f"### {kind.name}\n\n{about(kind)}"
        if kind.fields:
            rows = [
                [f"`{each.name}`", accepts(each), default_of(each, kind), each.help] for each in kind.fields.values()
            ]
            yield _table(["Field", "Takes", "Default", "Meaning"], rows)
    yield "## Built-in functions"
    for title, group in GROUPS.items():
        members = [each for each in BUILTINS.values() if each.compute.__module__ == group.__name__]
        yield f"### {title}\n\n" + _table(
            ["Function", "Gives"], [[f"`{signature(each)}`", each.help] for each in members]
        )
    yield "## Standard library"
    for module in standard_modules():
        yield f"### {module}\n\n{module_summary(module)}"
        nodes = public_definitions(module).values()
        if values := [node for node in nodes if not isinstance(node, n.Function)]:
            yield _table(["Definition", "Note"], [[f"`{node.span.text}`", node.span.doc] for node in values])
        for node in nodes:
            if isinstance(node, n.Function):
                yield f"#### {module.removeprefix('std.')}.{node.label.name}\n\n`{head(node)}`\n\n{node.span.doc}"
                yield "\n".join(f"- {fact}" for fact in facts(node))


def library_page() -> str:
    """The Markdown of `docs/library.md`."""
    return "\n\n".join(filter(None, _sections())) + "\n"
