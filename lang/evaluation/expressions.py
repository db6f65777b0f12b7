"""Every expression but a call and a loop."""

import re
from contextlib import nullcontext
from math import pi

from ..files import standard_modules
from ..functions import BUILTINS
from ..kinds import KINDS
from ..spelling import is_private
from ..syntax import nodes as n
from ..units import ANGLE
from ..units.table import UNITS
from ..values.arithmetic import calculate, negate
from ..values.comparison import alike, compare, contains, difference
from ..values.core import (
    CLEAN,
    GRADES,
    NONE,
    Boolean,
    Container,
    Fault,
    Grade,
    List,
    Missing,
    Quantity,
    Record,
    Series,
    Unknown,
    Value,
    blurred,
    marks_of,
)
from ..values.subjects import Subject
from ..values.words import describe, mismatch
from . import members
from .run import Handler, Mode, Run
from .scope import Module, Scope, Site

_AS_IT_IS = nullcontext()
_QUARTERS = {"right": 0, "up": 1, "left": 2, "down": 3, "horizontal": 0, "vertical": 1}
CONSTANTS: dict[str, Value] = {
    "true": Boolean(True),
    "false": Boolean(False),
    "none": NONE,
    "pi": Quantity(pi),
    **{name: Quantity(quarters * pi / 2, ANGLE) for name, quarters in _QUARTERS.items()},
    **{name: Grade(name) for name in GRADES},
}


def literal(run: Run, node: n.Literal, scope: Scope) -> Value:
    if node.unit and len(node.unit.words) > 1:
        for sign, word, digits in re.findall(r"([*/])([^\W\d]+)(\d*)", node.unit.text):
            if name := next((name for name in (word, word + digits) if scope.find(name)), None):
                spaced, unit = (node.span.text.replace(sign + name, f" {sign} {one}{name}") for one in ("", "1 "))
                cause = f"`{name}` is both a unit and a name here, so `{node.span.text}` could mean either"
                raise Fault(cause, f"use spaces: `{spaced}` for the name, or `{unit}` for the unit")
    return node.value


def _name(run: Run, node: n.Name, scope: Scope) -> Value:
    if (binding := scope.find(node.name)) is not None:
        return binding.value or run.value_of(binding, Site(node, scope))
    if node.name in CONSTANTS:
        return CONSTANTS[node.name]
    name = node.name
    if scope.find_function(name) or name in BUILTINS:
        return run.report(Site(node, scope), f"`{name}` is a function, and not a value", f"call it: `{name}(...)`")
    return run.report(Site(node, scope), f"unknown name `{name}`", _name_fix(run, node, scope))


def _name_fix(run: Run, node: n.Name, scope: Scope) -> str | None:
    name = node.name
    if hint := where_defined(run, node, scope):
        return hint
    if name in KINDS and not KINDS[name].fields:
        return f"call it: `{name}()`"
    if name in UNITS:
        return f"a unit follows a number, with no spaces inside it: `1 {name}`"
    return run.suggest(name, *(outer.names for outer in scope.outwards()), CONSTANTS)


def where_defined(run: Run, node: n.Name, scope: Scope) -> str | None:
    """Where a name that is out of reach can be had."""
    for used in run.modules.values():
        if used and (label := used.local_names.get((node.span.source, node.name))):
            return (
                f"line {label.span.location.line} defines it within a block, "
                "where a name is known from its line to the closing `}`"
            )
    for module in () if is_private(node.name) else standard_modules():
        if node.name == module.removeprefix("std."):
            return f"add `use {module}`"
        if run.files.is_defined_by(module, node.name):
            return f"add `use {module} ({node.name})`"
    return None


def subject(run: Run, node: n.Spanned, scope: Scope) -> Value:
    """What a study is `of`: the one place where a function is named without being called."""
    function = scope.find_function(node.name) if isinstance(node, n.Name) else None
    if isinstance(node, n.Member) and isinstance(node.owner, n.Name):
        binding = scope.find(node.owner.name)
        if binding and isinstance(module := binding.value, Module) and node.label.name in module.exports:
            function = module.scope.find_function(node.label.name)
    if function is None and isinstance(node, n.Name) and not scope.find(node.name) and node.name not in BUILTINS:
        fix = where_defined(run, node, scope) or run.suggest(node.name, scope.top().functions or ())
        return run.report(Site(node, scope), f"unknown function `{node.name}`", fix)
    return Subject(function) if function else run.evaluate(node, scope)


def truth(run: Run, node: n.Spanned, scope: Scope) -> Boolean:
    """A condition. If it has a fault, it is undecided."""
    value = run.evaluate(node, scope)
    if isinstance(value, Boolean):
        return value
    if not isinstance(value, Unknown):
        fault = mismatch(value, f"a condition must be true or false, but this is {describe(value)}", "compare it")
        value = run.fail(fault, Site(node, scope), value.marks)
    return Boolean(None, value.marks)


def _unary(run: Run, node: n.Unary, scope: Scope) -> Value:
    if node.operator == "not":
        operand = truth(run, node.operand, scope)
        return Boolean(None if operand.value is None else not operand.value, operand.marks)
    value = run.evaluate(node.operand, scope)
    try:
        return negate(value) if node.operator == "-" else negate(negate(value))
    except Fault as fault:
        return run.fail(fault, Site(node, scope), value.all_marks)


def _binary(run: Run, node: n.Binary, scope: Scope) -> Value:
    sign = node.operator
    if sign in ("and", "or"):
        return _logic(run, node, scope)
    left, right = run.evaluate(node.left, scope), run.evaluate(node.right, scope)
    try:
        if type(left) is not Quantity or type(right) is not Quantity:
            run.spend(bulk(left) + bulk(right), Site(node, scope))
        if sign == "in":
            return Boolean(contains(right, left), left.all_marks | right.all_marks)
        return calculate(sign, left, right)
    except Fault as fault:
        return run.fail(fault, Site(node, scope), left.all_marks | right.all_marks)


def bulk(value: Value) -> int:
    """The work of going once through a value."""
    return (
        value.size if isinstance(value, Container) else len(value.values or ()) // 8 if isinstance(value, Series) else 0
    )


def _logic(run: Run, node: n.Binary, scope: Scope) -> Value:
    decisive = node.operator == "or"
    left = truth(run, node.left, scope)
    if left.value is decisive:
        if run.untried(node.right, scope):
            with run.under(CLEAN, Mode.UNTAKEN):
                truth(run, node.right, scope)
        return left
    with run.under(left.marks, Mode.UNDECIDED if left.value is None else Mode.LIVE):
        right = truth(run, node.right, scope)
    return Boolean(None if left.value is None else right.value, left.marks | right.marks)


def _compare(run: Run, node: n.Compare, scope: Scope) -> Value:
    values = [run.evaluate(operand, scope) for operand in node.operands]
    marks = marks_of(values)
    run.work -= sum(map(bulk, values))
    try:
        answers = [compare(sign, a, b) for sign, a, b in zip(node.operators, values, values[1:], strict=False)]
    except Fault as fault:
        return run.fail(fault, Site(node, scope), marks)
    return Boolean(None if None in answers else all(answers), marks)


def _conditional(run: Run, node: n.Conditional, scope: Scope) -> Value:
    condition = truth(run, node.condition, scope)
    if condition.value is None:
        with run.under(condition.marks, Mode.UNDECIDED):
            value, other = run.evaluate(node.then, scope), run.evaluate(node.otherwise, scope)
        shape = other if isinstance(value, Unknown | Missing) else value
        result = blurred(shape, condition.marks | value.all_marks | other.all_marks)
    else:
        taken, passed = (node.then, node.otherwise) if condition.value else (node.otherwise, node.then)
        with run.under(condition.marks) if condition.marks else _AS_IT_IS:
            other = value = run.evaluate(taken, scope)
        if run.untried(passed, scope):
            with run.under(CLEAN, Mode.UNTAKEN):
                other = run.evaluate(passed, scope)
        result = value.marked(condition.marks)
    if other is not value and (found := difference(value, other)):
        raise Fault(f"the branches of an `if` must be alike, but {found.replace('another', 'the other')}")
    return result


def _member(run: Run, node: n.Member, scope: Scope) -> Value:
    owner, site = run.evaluate(node.owner, scope), Site(node, scope)
    try:
        return members.member(run, owner, node.label.name, site)
    except Fault as fault:
        return run.fail(fault, site if fault.content else Site(node.label, scope), owner.marks, follow=False)


def _index(run: Run, node: n.Index, scope: Scope) -> Value:
    owner, index = run.evaluate(node.owner, scope), run.evaluate(node.index, scope)
    try:
        return members.entry(run, owner, index, Site(node, scope))
    except Fault as fault:
        return run.fail(fault, Site(node, scope), owner.all_marks | index.marks)


def _listing(run: Run, node: n.Listing, scope: Scope) -> Value:
    entries = []
    for position, item in enumerate(node.items, 1):
        run.path.append((NONE, position))
        entries.append(run.evaluate(item, scope))
        run.path.pop()
    return List(alike(entries))


def _record(run: Run, node: n.RecordOf, scope: Scope) -> Value:
    fields: dict[str, Value] = {}
    for field in node.fields:
        if field.label.name in fields:
            run.report(Site(field.label, scope), f"`{field.label.name}` is given twice", "remove one")
        run.path.append(field.label.name)
        fields[field.label.name] = run.evaluate(field.value, scope)
        run.path.pop()
    return Record(fields)


HANDLERS: dict[type, Handler] = {
    n.Literal: literal,
    n.Name: _name,
    n.Group: lambda run, node, scope: run.evaluate(node.inner, scope),
    n.Unary: _unary,
    n.Binary: _binary,
    n.Compare: _compare,
    n.Conditional: _conditional,
    n.Member: _member,
    n.Index: _index,
    n.Listing: _listing,
    n.RecordOf: _record,
}
