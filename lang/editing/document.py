"""A text being written. It knows which names are in reach at each place, and evaluates one only when asked."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lark import Token

from ..evaluation.annotations import annotation
from ..evaluation.modules import define
from ..evaluation.passes import HANDLERS
from ..evaluation.planning import plan_analysis
from ..evaluation.run import Abort, Handler, Mode, Run
from ..evaluation.scope import Binding, Function, Module, Scope, Site
from ..files import Files, real_path
from ..studies import Agenda
from ..studies.subjects import OfFunction, OfProgram, subject_of
from ..syntax import nodes as n
from ..syntax.source import Source
from ..syntax.tokens import start_of
from ..values.core import CLEAN, UNKNOWN, Fault, List, Record, Row, Unknown, Value
from ..values.items import Item
from .local_names import local_names, parse_stretch
from .nesting import Level, last_operand, levels_at, pieces, tokens_of

_USUAL: dict[type, Handler] = {**HANDLERS}
_NAMING = n.Field, n.Parameter, n.Let, n.Declaration


class Place(NamedTuple):
    """`levels` run from the top level inwards."""

    levels: list[Level]
    scope: Scope


class _QuietRun(Run):
    """Faults are to be expected here, and must not end the evaluation however many they are."""

    def report(self, site: Site, cause: str, fix: str | None = None, *, follow: bool = False) -> Unknown:
        return UNKNOWN


class Document:
    """`outer` holds names that were defined before the text, as at a prompt."""

    def __init__(self, source: Source, files: Files | None = None, outer: Scope | None = None) -> None:
        self.source = source
        self.tokens = tokens_of(source)
        self._pieces = list(pieces(self.tokens))
        self.statements = [each for piece in self._pieces for each in parse_stretch(self.source, piece)]
        self._makers: dict[int, tuple[Mapping[str, Value], Site]] = {}
        handlers: dict[type, Handler] = {**_USUAL, n.Parameter: self._parameter, n.Clause: _loop_variable}
        handlers |= dict.fromkeys((n.Declaration, n.Call, n.RecordOf), self._noting_maker)
        self.run: Run = _QuietRun(handlers, files or Files(), {}, None)
        self._declare, self.run.studies = Agenda().begin_pass(), self._study
        self._studied: dict[int, tuple[Mapping[str, Value], OfFunction | OfProgram]] = {}
        self.scope = self._top_scope()
        if outer is not None:
            self.scope.names = outer.names | {
                name: binding for name, binding in self.scope.names.items() if binding.value is not UNKNOWN
            }
            self.scope.functions = (outer.functions or {}) | (self.scope.functions or {})
            for binding in outer.names.values():
                self._plan(binding.value)

    def _top_scope(self) -> Scope:
        self.run.modules[real_path(self.source.folder / Path(self.source.name).name)] = None
        try:
            return define(self.run, self.source.name, self.statements).scope
        except Abort:
            # One of the user's modules cannot be read to its end.
            rest = [each for each in self.statements if not (isinstance(each, n.Use) and each.is_file)]
            return define(self.run, self.source.name, rest).scope

    def _plan(self, value: Value | None) -> None:
        """An analysis that another run evaluated must be laid out again before its series can be listed."""
        if isinstance(value, Item) and value.kind == "analysis" and value.identity not in self.run.plans:
            with self.run.under(CLEAN, Mode.UNTAKEN):
                plan_analysis(self.run, value)
        elif isinstance(value, Record) and not isinstance(value, Row):
            for field in value.fields.values():
                self._plan(field)
        elif isinstance(value, List):
            before = len(self.run.plans)
            self._plan(value.sample)
            for entry in value.items or () if len(self.run.plans) > before else ():
                self._plan(entry)

    def operand(self, entry: list[Token]) -> n.Spanned | None:
        """The expression with which the tokens end."""
        return next(
            (each.value for each in parse_stretch(self.source, last_operand(entry)) if isinstance(each, n.Bare)), None
        )

    def evaluate(self, node: n.Spanned | None, scope: Scope) -> Value:
        try:
            return self.run.evaluate(node, scope) if node else UNKNOWN
        except (Abort, RecursionError):
            return UNKNOWN

    def value_of(self, binding: Binding) -> Value:
        if binding.value is not None or binding.statement is None:
            return binding.value or UNKNOWN
        try:
            return self.run.value_of(binding, binding.statement)
        except (Abort, RecursionError):
            return UNKNOWN

    def function(self, callee: n.Spanned | None, scope: Scope) -> Function | None:
        if isinstance(callee, n.Member) and isinstance(owner := self.evaluate(callee.owner, scope), Module):
            return owner.scope.find_function(callee.label.name) if callee.label.name in owner.exports else None
        return scope.find_function(callee.name) if isinstance(callee, n.Name) else None

    def place(self, offset: int) -> Place:
        piece = next((each for each in reversed(self._pieces) if each and start_of(each[0]) <= offset), [])
        levels = levels_at(piece, offset)
        scope = self.scope
        for level, inner in zip(levels, [*levels[1:], None], strict=True):
            for name, node in local_names(self.source, level, inner):
                binding = Binding(None, statement=Site(node, scope))
                scope = Scope(scope)
                scope.names[name] = binding
        return Place(levels, scope)

    def _parameter(self, run: Run, node: n.Parameter, scope: Scope) -> Value:
        """A value of its type or, where the type says too little, what the first call gives it."""
        typed = annotation(run, node.type, scope)[1]
        if not isinstance(typed, Unknown | List):
            return typed
        head = self.place(node.span.start).levels
        if len(head) < 2 or len(head[0].entry) != 2:
            return typed
        name, position = head[0].entry[1].value, len(head[1].earlier)
        for call in (each for statement in self.statements for each in n.walk(statement) if isinstance(each, n.Call)):
            if not (isinstance(call.callee, n.Name) and call.callee.name == name):
                continue
            levels, outside = self.place(call.span.start)
            for index, argument in enumerate(call.arguments if levels[0].entry[:2] != head[0].entry else ()):
                if argument.label.name == node.label.name if argument.label else index == position:
                    return run.evaluate(argument.value, outside)
        return run.evaluate(node.default, scope) if node.default and not node.type else typed

    def _noting_maker(self, run: Run, node: n.Spanned, scope: Scope) -> Value:
        value = _USUAL[type(node)](run, node, scope)
        if isinstance(value, Item | Record):
            members = value.members if isinstance(value, Item) else value.fields
            self._makers.setdefault(id(members), (members, Site(node, scope)))
        return value

    def _study(self, run: Run, item: Item) -> Value:
        """Its findings, with no content. The subject of each of their tables is noted."""
        found = self._declare(run, item)
        with suppress(Fault):
            subject = subject_of(run, item.fields.get("of"))
            for table in found.fields.values() if isinstance(found, Record) else [found]:
                if subject and isinstance(table, List) and isinstance(table.sample, Record):
                    self._studied[id(table.sample.fields)] = table.sample.fields, subject
        return found

    def is_study(self, members: Mapping[str, Value]) -> bool:
        """Whether these are the columns of a study's table."""
        return id(members) in self._studied

    def declaration(self, members: Mapping[str, Value], name: str) -> n.Spanned | None:
        """The statement, field or parameter that gave an item or a record this member."""
        if self.is_study(members):
            named = (each for each in self._studied[id(members)][1].definitions() if isinstance(each, _NAMING))
            return next((each for each in named if each.label and each.label.name == name), None)
        if id(members) not in self._makers:
            return None
        node, scope = self._makers[id(members)][1]
        function = self.function(node.callee, scope) if isinstance(node, n.Call) else None
        if function:
            return _named(function.node.body, name) or _named(function.node, name)
        return _named(node.body if isinstance(node, n.Declaration) else node, name)


def _named(holder: n.Node, name: str) -> n.Spanned | None:
    for node in holder.children():
        if isinstance(node, n.Loop | n.Choice | n.Block) and (found := _named(node, name)):
            return found
        if isinstance(node, n.Field) and not isinstance(holder, n.RecordOf):
            continue
        if isinstance(node, _NAMING) and node.label and node.label.name == name:
            return node
    return None


def _loop_variable(run: Run, node: n.Clause, scope: Scope) -> Value:
    entries = run.evaluate(node.over, scope)
    return entries.sample if isinstance(entries, List) else UNKNOWN
