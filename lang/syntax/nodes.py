"""The syntax tree. Nodes compare by identity."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import dataclass_transform

from ..units import Unit
from ..values.core import Value
from .source import Span


@dataclass_transform(eq_default=False)
class Node:
    """Every subclass is a dataclass of the fields that it lists."""

    def __init_subclass__(cls) -> None:
        dataclass(eq=False, repr=False)(cls)

    def children(self) -> Iterator[Node]:
        for part in vars(self).values():
            if isinstance(part, Node):
                yield part
            elif isinstance(part, list):
                yield from (entry for entry in part if isinstance(entry, Node))


class Spanned(Node):
    span: Span


class Name(Spanned):
    name: str


class Literal(Spanned):
    value: Value
    unit: Unit | None = None


class Group(Spanned):
    inner: Spanned


class Unary(Spanned):
    operator: str
    operand: Spanned


class Binary(Spanned):
    operator: str
    left: Spanned
    right: Spanned


class Compare(Spanned):
    """`a < b <= c`, with one operator fewer than operands."""

    operators: list[str]
    operands: list[Spanned]


class Conditional(Spanned):
    condition: Spanned
    then: Spanned
    otherwise: Spanned


class Label(Spanned):
    """A name that is not looked up in scope: that of a member, field, argument, kind or new definition."""

    name: str


class Member(Spanned):
    owner: Spanned
    label: Label


class Index(Spanned):
    owner: Spanned
    index: Spanned


class Argument(Spanned):
    label: Label | None
    value: Spanned


class Call(Spanned):
    callee: Spanned
    arguments: list[Argument]


class Listing(Spanned):
    items: list[Spanned]


class Clause(Spanned):
    label: Label
    over: Spanned
    condition: Spanned | None


class Comprehension(Spanned):
    item: Spanned
    clauses: list[Clause]


class Field(Spanned):
    label: Label
    value: Spanned


class RecordOf(Spanned):
    fields: list[Field]


class Amend(Spanned):
    original: Spanned
    changes: RecordOf


class Block(Spanned):
    statements: list[Spanned]


class Use(Spanned):
    """`target` is `std.NAME` as written, or a path if `is_file`."""

    target: Label
    is_file: bool
    selection: list[Label] | None
    alias: Label | None

    @property
    def module_name(self) -> str | None:
        """What the module as a whole is called here, unless only a selection is taken from it."""
        if self.alias or self.selection is not None:
            return self.alias.name if self.alias else None
        name = self.target.name
        return PurePath(name.replace("\\", "/")).stem if self.is_file else name.rpartition(".")[2]


class Definition(Spanned):
    """A statement that gives a name its meaning."""

    label: Label


class Let(Definition):
    type: Spanned | None
    value: Spanned


class Param(Let):
    condition: Spanned | None


class Output(Let):
    """`output x` alone shows a name that is defined elsewhere, and is not `defining`."""

    defining: bool


class Broken(Definition):
    """A definition that could not be parsed. Its name still exists, so that its uses are not reported too."""


class Parameter(Spanned):
    label: Label
    type: Spanned | None
    default: Spanned | None


class Function(Definition):
    """`keyword` is fn, template or rule."""

    keyword: str
    parameters: list[Parameter]
    returns: Spanned | None
    body: Block


class Declaration(Spanned):
    """`KIND name { ... }`, `KIND { ... }` or `KIND name = ...`."""

    kind: Label
    label: Label | None
    body: Spanned


class Assess(Spanned):
    value: Spanned


class Citation(Spanned):
    text: str


class Valid(Spanned):
    condition: Spanned


class Require(Spanned):
    condition: Spanned
    message: str | None


class Example(Spanned):
    condition: Spanned


class Band(Spanned):
    """The `else` band has no operator and no threshold."""

    operator: str | None
    threshold: Spanned | None
    grade: Label
    message: str


class Grading(Spanned):
    measure: Spanned
    bands: list[Band]


class Loop(Spanned):
    label: Label
    over: Spanned
    body: Block


class Choice(Spanned):
    condition: Spanned
    then: Block
    otherwise: Block | None


class Bare(Spanned):
    value: Spanned


def walk(root: Node) -> Iterator[Node]:
    """The node and all within it, in the order of the source."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(list(node.children()))


def names_in(root: Node) -> list[Name]:
    return [node for node in walk(root) if isinstance(node, Name)]


def defined_by(statement: Spanned) -> Label | None:
    """The name that a statement defines, if any."""
    if isinstance(statement, Definition):
        return None if isinstance(statement, Output) and not statement.defining else statement.label
    return statement.label if isinstance(statement, Declaration) else None


def definitions(statements: list[Spanned]) -> dict[str, Spanned]:
    return {label.name: statement for statement in statements if (label := defined_by(statement))}
