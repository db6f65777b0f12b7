"""Names and what they mean. Functions have names of their own, so `param load` does not hide `load(...)`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..spelling import is_private, suggest
from ..syntax import nodes as n
from ..syntax.source import Source
from ..values.core import CLEAN, Fault, Value


class Site(NamedTuple):
    """An expression, with the scope that explains its names."""

    node: n.Spanned
    scope: Scope


class Given(NamedTuple):
    """An argument or a field."""

    value: Value
    site: Site


class Frame(NamedTuple):
    """One call. `site` is None while a function is checked by itself."""

    function: Function
    site: Site | None


class Function(NamedTuple):
    node: n.Function
    scope: Scope

    @property
    def name(self) -> str:
        return self.node.label.name


class Binding:
    """`site` gave the value. A top-level name has a `statement` instead of a value until it is first needed."""

    __slots__ = ("site", "statement", "value")

    def __init__(self, value: Value | None, site: Site | None = None, statement: Site | None = None) -> None:
        self.value, self.site, self.statement = value, site, statement


class Scope:
    """`turn` is the loop variable, its value and its position, if this is the scope of one turn of a loop."""

    __slots__ = ("frame", "functions", "names", "parent", "turn")

    def __init__(self, parent: Scope | None = None, frame: Frame | None = None) -> None:
        self.parent = parent
        self.frame: Frame | None = frame or (parent.frame if parent else None)
        self.names: dict[str, Binding] = {}
        self.functions: dict[str, Function] | None = None
        self.turn: tuple[str, Value, int] | None = None

    def outwards(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope is not None:
            yield scope
            scope = scope.parent

    def find(self, name: str) -> Binding | None:
        scope: Scope | None = self
        while scope is not None:
            if name in scope.names:
                return scope.names[name]
            scope = scope.parent
        return None

    def top(self) -> Scope:
        scope = self
        while scope.parent is not None:
            scope = scope.parent
        return scope

    def find_function(self, name: str) -> Function | None:
        return (self.top().functions or {}).get(name)


class Module(Value):
    """`exports` are the names that the file itself defines, but for those that are private."""

    __slots__ = ("_local_names", "exports", "name", "scope", "statements")

    def __init__(self, name: str, scope: Scope, statements: list[n.Spanned]) -> None:
        self.name, self.scope, self.statements, self.marks = name, scope, statements, CLEAN
        self.exports = {own: node for own, node in n.definitions(statements).items() if not is_private(own)}
        self._local_names: dict[tuple[Source, str], n.Label] | None = None

    @property
    def local_names(self) -> dict[tuple[Source, str], n.Label]:
        """Where each name is first defined within a block."""
        if self._local_names is None:
            self._local_names = {}
            for statement in self.statements:
                for inner in () if isinstance(statement, n.Let) else n.walk(statement):
                    if isinstance(inner, n.Spanned) and inner is not statement and (label := n.defined_by(inner)):
                        self._local_names.setdefault((label.span.source, label.name), label)
        return self._local_names

    def lacks(self, name: str, functions: bool = False) -> Fault:
        """Why a name, or a function of that name, cannot be had from it."""
        if is_private(name) and name in n.definitions(self.statements):
            builtin = self.statements[0].span.source.builtin
            fix = "it may change, so copy it into your program" if builtin else "take the `_` from its name"
            return Fault(f"`{name}` is private to `{self.name}`", fix)
        known = [each for each in self.exports if not functions or self.scope.find_function(each)]
        return Fault(f"`{self.name}` has no {'function ' * functions}`{name}`", suggest(name, known, "it has"))
