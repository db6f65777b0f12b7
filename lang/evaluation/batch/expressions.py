"""Expressions, and calls of functions and rules, on columns. Each mirrors its namesake in the ordinary evaluator."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from operator import and_, not_
from typing import Any

from ... import limits
from ...functions import BUILTINS
from ...syntax import nodes as n
from ...values.comparison import alike, contains
from ...values.core import Boolean, Fault, List, Quantity, Record, Value
from ...values.items import Instance, Item
from ..annotations import resolve
from ..arguments import Pairing, are_gathered, pair_with_builtin, pair_with_function, takes_missing
from ..expressions import CONSTANTS, literal
from ..scope import Binding, Frame, Function, Module, Scope, Site
from . import operations
from .columns import Batch, Column, Declined, Truths, same_for_all
from .grading import graded

_MINUS_ONE, _ONE = Quantity(-1.0), Quantity(1.0)


def evaluate(batch: Batch, node: n.Spanned, scope: Scope) -> Value:
    if type(node) not in _HANDLERS:
        raise Declined
    batch.spend(batch.count)
    return _HANDLERS[type(node)](batch, node, scope)


def truths(batch: Batch, node: n.Spanned, scope: Scope) -> Sequence[bool]:
    return batch.truths(evaluate(batch, node, scope))


def part_taking(batch: Batch, chosen: Sequence[bool], node: n.Spanned, scope: Scope) -> Batch | None:
    """The rows that run `node`, if any. The first time that it is passed over it is checked, which is not done here."""
    if batch.run.is_untried(node, scope):
        batch.set_aside(map(not_, chosen))
    return batch.part(chosen) if any(chosen) else None


def _branch(batch: Batch, chosen: Sequence[bool], node: n.Spanned, scope: Scope) -> Value | None:
    if (part := part_taking(batch, chosen, node, scope)) is None:
        return None
    try:
        return evaluate(part, node, scope)
    except Fault:
        batch.aside.update(part.positions)
        return None


def _either(batch: Batch, chosen: Sequence[bool], first: Value | None, second: Value | None) -> Value:
    """A branch is None if it has no rows, or if they were set aside."""
    if first and second:
        return batch.merged(chosen, first, second)
    if (only := first or second) is None:
        raise Declined
    if isinstance(only, Column) and len(only.cells) < batch.count:
        stand_in = only.like([only.cells[0]] * batch.count)
        return batch.merged(chosen, first or stand_in, second or stand_in)
    return only


def _conditional(batch: Batch, node: n.Conditional, scope: Scope) -> Value:
    chosen = truths(batch, node.condition, scope)
    first = _branch(batch, chosen, node.then, scope)
    return _either(batch, chosen, first, _branch(batch, list(map(not_, chosen)), node.otherwise, scope))


def _logic(batch: Batch, node: n.Binary, scope: Scope) -> Value:
    decisive = node.operator == "or"
    left = truths(batch, node.left, scope)
    undecided = list(map(not_, left)) if decisive else left
    if (part := part_taking(batch, undecided, node.right, scope)) is None:
        return Boolean(decisive)
    right = truths(part, node.right, scope)
    if part is batch:
        return Truths(right)
    answers = iter(right)
    return Truths([next(answers) if asked else decisive for asked in undecided])


def _name(batch: Batch, node: n.Name, scope: Scope) -> Value:
    binding = scope.find(node.name)
    if (value := binding.value if binding else CONSTANTS.get(node.name)) is None:
        raise Declined
    return batch.narrowed(value) if isinstance(value, Column) else same_for_all(value)


def _unary(batch: Batch, node: n.Unary, scope: Scope) -> Value:
    if node.operator == "not":
        return Truths(list(map(not_, truths(batch, node.operand, scope))))
    factor = _MINUS_ONE if node.operator == "-" else _ONE
    return operations.arithmetic(batch, "*", evaluate(batch, node.operand, scope), factor)


def _binary(batch: Batch, node: n.Binary, scope: Scope) -> Value:
    if node.operator in ("and", "or"):
        return _logic(batch, node, scope)
    left, right = evaluate(batch, node.left, scope), evaluate(batch, node.right, scope)
    if node.operator != "in":
        return operations.arithmetic(batch, node.operator, left, right)
    operations.spend_on(batch, left, right)
    return batch.apply(lambda wanted, entries: Boolean(contains(entries, wanted)), left, right)


def _compare(batch: Batch, node: n.Compare, scope: Scope) -> Value:
    pairs = pairwise([evaluate(batch, operand, scope) for operand in node.operands])
    holds, *others = [
        operations.comparison(batch, sign, *pair) for sign, pair in zip(node.operators, pairs, strict=True)
    ]
    for other in others:
        holds = list(map(and_, holds, other))
    return Truths(holds)


def _record(batch: Batch, node: n.RecordOf, scope: Scope) -> Value:
    fields = {field.label.name: evaluate(batch, field.value, scope) for field in node.fields}
    if not fields or len(fields) < len(node.fields):
        raise Declined
    return Column(batch.records(Record, fields))


def _amend(batch: Batch, node: n.Amend, scope: Scope) -> Value:
    def amended(original: Value, changes: Record) -> Value:
        if not isinstance(original, Record) or isinstance(original, Instance):
            raise Declined
        return Record({**original.fields, **changes.fields})

    return batch.apply(amended, evaluate(batch, node.original, scope), evaluate(batch, node.changes, scope))


def _paired(pairing: Pairing, node: n.Call) -> dict[str, n.Spanned]:
    if pairing.slips:
        raise Declined
    return {name: node.arguments[position].value for name, position in pairing.positions.items()}


def _call(batch: Batch, node: n.Call, scope: Scope) -> Value:
    callee, function = node.callee, None
    if isinstance(callee, n.Name):
        function = scope.find_function(callee.name)
        if function is None and (builtin := BUILTINS.get(callee.name)):
            if are_gathered(node, builtin):
                return operations.gathered(
                    batch, builtin, [evaluate(batch, each.value, scope) for each in node.arguments]
                )
            given = _paired(pair_with_builtin(node, builtin.name), node)
            return operations.computed(batch, builtin, {name: evaluate(batch, given[name], scope) for name in given})
    elif isinstance(callee, n.Member):
        owner = evaluate(batch, callee.owner, scope)
        if isinstance(owner, Module) and callee.label.name in owner.exports:
            function = owner.scope.find_function(callee.label.name)
    if function is None or function.node.keyword == "template":
        raise Declined
    if function in batch.calls or len(batch.calls) >= limits.CALL_DEPTH:
        raise Declined
    parameters = _bind(batch, function, Site(node, scope), _paired(pair_with_function(node, function.node), node))
    batch.calls.append(function)
    try:
        return _run_body(batch, function, Scope(parameters))
    finally:
        batch.calls.pop()


def _bind(batch: Batch, function: Function, site: Site, given: dict[str, n.Spanned]) -> Scope:
    scope = Scope(function.scope, Frame(function, site))
    for parameter in function.node.parameters:
        name = parameter.label.name
        argument = Site(given[name], site.scope) if name in given else Site(parameter.default or parameter, scope)
        value = _typed(batch, parameter.type, name, evaluate(batch, *argument), or_missing=takes_missing(parameter))
        scope.names[name] = Binding(value, argument)
    return scope


def _typed(batch: Batch, stated: n.Spanned | None, name: str, value: Value, *, or_missing: bool = False) -> Value:
    return operations.accepted(batch, resolve(stated)[0], name, value, or_missing=or_missing) if stated else value


def execute(batch: Batch, statement: n.Let | n.Valid | n.Require, scope: Scope) -> None:
    if not isinstance(statement, n.Let):
        if not all(holds := truths(batch, statement.condition, scope)):
            batch.set_aside(map(not_, holds))
        return
    name = statement.label.name
    batch.spend(batch.count)
    value = _typed(batch, statement.type, name, evaluate(batch, statement.value, scope))
    # An item takes its name from the `let`.
    if name in scope.names or type(value) is Item or (type(value) is Column and Item in value.kinds):
        raise Declined
    scope.names[name] = Binding(value, Site(statement.value, scope))


def _run_body(batch: Batch, function: Function, scope: Scope) -> Value:
    node = function.node
    for statement in node.body.statements:
        if isinstance(statement, n.Let | n.Valid | n.Require):
            execute(batch, statement, scope)
    last = node.body.statements[-1] if node.body.statements else None
    if node.keyword == "rule" and isinstance(last, n.Grading):
        return graded(batch, function, last, scope, lambda part: evaluate(batch, part, scope))
    if node.keyword == "rule" or not isinstance(last, n.Bare):
        raise Declined
    return _typed(batch, node.returns, function.name, evaluate(batch, last.value, scope), or_missing=True)


_HANDLERS: dict[type, Callable[[Batch, Any, Scope], Value]] = {
    n.Literal: lambda batch, node, scope: same_for_all(literal(batch.run, node, scope)),
    n.Name: _name,
    n.Group: lambda batch, node, scope: evaluate(batch, node.inner, scope),
    n.Unary: _unary,
    n.Binary: _binary,
    n.Compare: _compare,
    n.Conditional: _conditional,
    n.Member: lambda batch, node, scope: operations.member(
        batch, evaluate(batch, node.owner, scope), node.label.name, Site(node, scope)
    ),
    n.Index: lambda batch, node, scope: operations.entry(
        batch, evaluate(batch, node.owner, scope), evaluate(batch, node.index, scope), Site(node, scope)
    ),
    n.Listing: lambda batch, node, scope: batch.apply(
        lambda *entries: List(alike(entries)), *(evaluate(batch, item, scope) for item in node.items)
    ),
    n.RecordOf: _record,
    n.Amend: _amend,
    n.Call: _call,
}
