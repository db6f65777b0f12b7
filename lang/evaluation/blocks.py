"""Runs the statements between braces: those of a declaration, a template, a function or a rule."""

from __future__ import annotations

import re

from .. import limits
from ..kinds import FAMILIES, KINDS, Kind
from ..spelling import listing, suggest
from ..syntax import nodes as n
from ..values.core import CLEAN, Fault, List, Mark, Marks, Unknown, Value
from ..values.expectations import Field, Made
from ..values.items import Item, Judgement, Part
from ..values.words import describe, key_of, mismatch, show, with_article
from .annotations import annotation
from .assessing import assess_all
from .batch.loops import assessing
from .expressions import subject, truth
from .loops import Turns
from .making import Draft, accepted, is_none, make
from .run import Handler, Mode, Run
from .scope import Binding, Given, Scope, Site

_FREE_STANDING = frozenset({"material", "bar", "point", "zone", "face", "corrosion", "stop"})
"""What may be declared within another declaration only to be referred to. Anything else would be silently unused."""


class Body:
    """What the statements of one block add up to. With a `draft`, the block declares an item."""

    def __init__(self, root: Scope, draft: Draft | None = None) -> None:
        self.draft = draft
        self._root = root
        self.members: dict[str, Value] = {}
        self.marks: Marks = CLEAN
        self.refused = False
        self._turns: list[tuple[Value, int]] = []
        self._gathered: dict[str, list[Value]] = {}
        self._part_names: set[str] = set()

    def run(self, run: Run, block: n.Block, scope: Scope) -> None:
        for statement in block.statements:
            if not self.refused:
                self.execute(run, statement, scope)

    def execute(self, run: Run, statement: n.Spanned, scope: Scope) -> None:
        """Statements that are out of place were reported when the file was read, and are passed over here."""
        site = Site(statement, scope)
        match statement:
            case n.Let():
                self._bind(run, statement.label, run.evaluate(statement, scope), Site(statement.value, scope))
            case n.Declaration():
                value = run.evaluate(statement, scope)
                if statement.label:
                    self._bind(run, statement.label, value, site)
                if statement.kind.name != "plot":
                    self._include(run, value, statement.label, Site(_head(statement), scope))
            case n.Bare():
                self._include(run, run.evaluate(statement.value, scope), None, Site(statement.value, scope))
            case n.Field() if self.draft:
                name = statement.label.name
                if name in self.draft.given and not isinstance(self.draft.given[name].value, Unknown):
                    run.report(Site(statement.label, scope), f"`{name}` is given twice", "remove one")
                names_subject = name == "of" and self.draft.kind.family == "study"
                value = subject(run, statement.value, scope) if names_subject else run.evaluate(statement.value, scope)
                given = Given(value, Site(statement.value, scope))
                self.draft.give(run, Site(statement.label, scope), name, given)
            case n.Assess():
                assess_all(run, run.evaluate(statement.value, scope), Site(statement.value, scope))
            case n.Valid():
                self._valid(run, statement, scope)
            case n.Require():
                self._require(run, statement, scope)
            case n.Loop():
                self._loop(run, statement, scope)
            case n.Choice():
                self._choose(run, statement, scope)

    def _bind(self, run: Run, label: n.Label, value: Value, site: Site) -> None:
        scope, name = site.scope, label.name
        if name in scope.names:
            run.report(Site(label, scope), f"`{name}` is already defined in this block", "choose another name")
        elif scope is not self._root and self._is_taken(name, scope):
            cause = f"`{name}` is already defined outside this `for` or `if`, and a name never changes its value"
            run.report(Site(label, scope), cause, "write `if a then b else c` or `sum([...])`, or choose another name")
        scope.names[name] = Binding(value, site)
        if not self._turns:
            self.members[name] = value
        elif isinstance(site.node, n.Declaration):
            self._gathered.setdefault(name, []).append(value)

    def _is_taken(self, name: str, scope: Scope) -> bool:
        """Hiding a name of the same block would look like assigning to it, and then silently do nothing."""
        holder = next((outer for outer in scope.outwards() if name in outer.names), None)
        beyond = list(self._root.outwards())[1:]
        is_parameter = holder is self._root.parent and self._root.frame is not None and len(beyond) == 2
        return holder is not None and (holder not in beyond or is_parameter)

    def _include(self, run: Run, value: Value, label: n.Label | None, site: Site) -> None:
        draft = self.draft
        if isinstance(value, Unknown) or (isinstance(value, List) and value.items is None):
            self._doubt(value.all_marks, known=False)
        elif draft is None:
            if label is None:
                fix = "put `assess` before it" if isinstance(value, Judgement) else "give it a name, with `let`"
                if site.node.span.text[0] in "+-":
                    fix = "to continue the line before, end that line with the operator"
                run.report(site, f"this makes {describe(value)}, but nothing uses it", fix)
        elif isinstance(value, List) and label is None:
            self._doubt(value.marks)
            for entry in value.items or ():
                self._include(run, entry, None, site)
        elif isinstance(value, Item) and value.family in draft.kind.holds:
            name = label.name if label else value.name or value.kind
            if label is None and value.kind == draft.kind.name:
                self.members.update(value.members)
            elif label is None and value.name and not self._turns:
                self.members.setdefault(value.name, value)
            draft.parts.append(Part(self._part_name(name), value, site))
            if len(draft.parts) > limits.FRAME_PARTS:
                # Past either limit on parts. Making it now says which, and spares the rest of a long loop.
                self.item(run)
        elif is_none(value):
            self._doubt(value.marks)
        elif not (label and isinstance(value, Item) and value.family in _FREE_STANDING):
            self._doubt(CLEAN, known=False)
            cause = f"{with_article(draft.kind.name)} cannot hold {describe(value)}"
            source, start, _ = site.node.span
            comma = re.fullmatch(r"\d,\d", source.plain()[max(start - 2, 0) : start + 1])
            remedy = "write numbers with a decimal point and no commas" if comma else _where_it_goes(value, draft.kind)
            run.fail(mismatch(value, cause, remedy), site, follow=False)

    def _part_name(self, stem: str) -> str:
        name = stem = stem + "".join(f"[{key_of(*turn)}]" for turn in self._turns)
        if name in self._part_names:
            name = f"{stem} {len(self._part_names) + 1}"
        self._part_names.add(name)
        return name

    def _doubt(self, marks: Marks, known: bool = True) -> None:
        """What the block holds hangs on a value with these marks."""
        self.marks |= marks
        if self.draft and not known:
            self.draft.opaque = True

    def _valid(self, run: Run, statement: n.Valid, scope: Scope) -> None:
        holds = truth(run, statement.condition, scope)
        self.marks |= holds.marks
        if holds.value is False and scope.frame:
            values = _values_in(statement.condition, scope)
            text = f"`{scope.frame.function.name}` holds for {statement.condition.span.text}"
            self.marks |= {Mark("invalid", f"{text}, but {values}" if values else text)}

    def _require(self, run: Run, statement: n.Require, scope: Scope) -> None:
        holds = truth(run, statement.condition, scope)
        self.marks |= holds.marks
        if holds.value is False:
            cause = statement.message or f"this must hold: {statement.condition.span.text}"
            values = _values_in(statement.condition, scope)
            fault = Fault(f"{cause} ({values})" if values else cause, content=True)
            run.fail(fault, Site(statement.condition, scope), holds.marks, follow=True)
            self.refused = run.mode is Mode.LIVE
            self._doubt(CLEAN, known=False)

    def _loop(self, run: Run, statement: n.Loop, scope: Scope) -> None:
        turns = Turns(run, statement.label, statement.over, scope)
        self._doubt(turns.marks, turns.known)
        for inner in turns.scopes(assessing(statement, turns.entries)):
            if inner.turn is None:
                self._try(run, statement.body, inner)
            else:
                self._turns.append(inner.turn[1:])
                self.run(run, statement.body, inner)
                self._turns.pop()
        if not self._turns:
            self.members.update({name: List(values) for name, values in self._gathered.items()})
            self._gathered = {}

    def _choose(self, run: Run, statement: n.Choice, scope: Scope) -> None:
        condition = truth(run, statement.condition, scope)
        self._doubt(condition.marks, condition.value is not None)
        for block, when in ((statement.then, True), (statement.otherwise, False)):
            if block is None:
                continue
            if condition.value is when:
                with run.under(condition.marks):
                    self.run(run, block, Scope(scope))
            elif condition.value is None:
                with run.under(condition.marks, Mode.UNDECIDED):
                    self.members.update(dict.fromkeys(self._try(run, block, Scope(scope)), Unknown(condition.marks)))
            elif run.untried(block, scope):
                with run.under(CLEAN, Mode.UNTAKEN):
                    self._try(run, block, Scope(scope))

    def _try(self, run: Run, block: n.Block, scope: Scope) -> dict[str, Value]:
        """Checks a block without taking in what it holds."""
        trial = Body(self._root, self.draft and Draft(self.draft.kind, self.draft.site))
        trial.run(run, block, scope)
        return trial.members

    def item(self, run: Run) -> Value:
        assert self.draft is not None
        self.draft.members, self.draft.marks = self.members, self.marks
        return make(run, self.draft)


def execute_at_top(run: Run, statement: n.Spanned, scope: Scope) -> None:
    """A top-level statement, unless it defines a name: those are evaluated when they are needed."""
    if not n.defined_by(statement) and not isinstance(statement, n.Output):
        try:
            Body(scope).execute(run, statement, scope)
        except Fault as fault:
            run.fail(fault, Site(statement, scope))


def _values_in(condition: n.Spanned, scope: Scope) -> str:
    bindings = {name.name: scope.find(name.name) for name in n.names_in(condition)}
    values = {name: binding.value for name, binding in bindings.items() if binding and binding.value}
    return " and ".join(f"{name} is {show(value, 2)}" for name, value in values.items())


def _where_it_goes(value: Value, kind: Kind) -> str | None:
    homes = [other.name for other in KINDS.values() if isinstance(value, Item) and value.family in other.holds]
    if homes:
        return f"put it in {with_article(homes[-1] if homes[0] == 'history' else homes[0])}"
    if isinstance(value, Item) and value.kind == "corrosion" and kind.name == "stage":
        return f"write `corrode({value.name or '...'})`"
    if isinstance(value, Item) and value.family == "stop":
        return "write `until =` before it"
    return f"it holds {listing(kind.holds)}" if kind.holds else "write each field as `name = value`"


def _head(node: n.Declaration) -> n.Label:
    """`KIND name`: what to underline for the declaration as a whole."""
    return n.Label(node.kind.span._replace(end=(node.label or node.kind).span.end), node.kind.name)


def _declare(run: Run, node: n.Declaration, scope: Scope) -> Value:
    name = node.kind.name
    is_block = isinstance(node.body, n.Block)
    if name not in KINDS and (is_block or name not in FAMILIES):
        if name in FAMILIES:
            kinds = listing((kind.name for kind in KINDS.values() if kind.family == name), "or")
            return run.report(Site(node.kind, scope), f"a block must say which kind of {name} it is", f"write {kinds}")
        fix = suggest(name, [*KINDS, *(() if is_block else (*FAMILIES, "let", "param", "output"))])
        return run.report(
            Site(node.kind, scope), f"unknown kind `{name}`", fix or "the library reference lists the kinds"
        )
    run.path += [node.label.name] if node.label else []
    if isinstance(node.body, n.Block):
        body = Body(inner := Scope(scope), Draft(KINDS[name], Site(_head(node), scope)))
        body.run(run, node.body, inner)
        value = body.item(run)
    else:
        assert node.label is not None
        value = run.evaluate(node.body, scope)
        if not is_none(value) and not (name in KINDS and KINDS[name].family == "study"):
            value = accepted(run, Field(node.label.name, Made(name)), Given(value, Site(node.body, scope)))
    if node.label:
        run.path.pop()
    return value.named(node.label.name) if isinstance(value, Item) and node.label else value


def _let(run: Run, node: n.Let, scope: Scope) -> Value:
    run.path.append(node.label.name)
    value = run.evaluate(node.value, scope)
    run.path.pop()
    if node.type:
        field = Field(node.label.name, annotation(run, node.type, scope)[0])
        value = accepted(run, field, Given(value, Site(node.value, scope)))
    return value.named(node.label.name) if isinstance(value, Item) else value


HANDLERS: dict[type, Handler] = {
    n.Declaration: _declare,
    n.Let: _let,
    n.Output: _let,
    n.Broken: lambda run, node, scope: Unknown(),
}
