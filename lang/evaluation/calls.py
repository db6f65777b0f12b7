"""Calls: of the program's functions, templates and rules; of built-in functions; and of kinds."""

from collections.abc import Mapping

from .. import limits
from ..functions import BUILTINS, Builtin, Context
from ..kinds import KINDS
from ..syntax import nodes as n
from ..values.core import CLEAN, Fault, List, Missing, Record, Unknown, Value, marks_of
from ..values.expectations import Field
from ..values.items import Instance, Item
from ..values.words import describe, mismatch
from .annotations import annotation
from .arguments import Pairing, are_gathered, pair, pair_with_builtin, pair_with_function, takes_missing
from .blocks import Body
from .expressions import bulk, subject, where_defined
from .making import Draft, accepted, amended, is_none, make
from .run import Handler, Mode, Run
from .scope import Binding, Frame, Function, Given, Module, Scope, Site
from .verdicts import judge

STUDY_KINDS = frozenset(name for name, kind in KINDS.items() if kind.family == "study")
_ELSEWHERE = {
    "log": "write `ln` for the natural logarithm, or `log10`",
    "print": "write `output name = ...`; at the prompt, type the value alone",
    "len": "write `count`",
}
"""Functions of other languages, whose nearest names here would mislead."""


def _subject_in(node: n.Call, scope: Scope) -> n.Argument | None:
    """The argument that gives a study its `of`."""
    if isinstance(node.callee, n.Name) and scope.find_function(node.callee.name):
        return None
    return next((each for each in node.arguments if each.label is None or each.label.name == "of"), None)


def _call(run: Run, node: n.Call, scope: Scope) -> Value:
    callee, site = node.callee, Site(node, scope)
    named = _subject_in(node, scope) if type(callee) is n.Name and callee.name in STUDY_KINDS else None
    arguments = [
        Given(
            subject(run, each.value, scope) if each is named else run.evaluate(each.value, scope),
            Site(each.value, scope),
        )
        for each in node.arguments
    ]
    function = None
    if isinstance(callee, n.Name):
        function = scope.find_function(callee.name)
        if function is None and callee.name in BUILTINS:
            return call_builtin(run, BUILTINS[callee.name], node, arguments, site)
        if function is None and callee.name in KINDS:
            return _call_kind(run, callee.name, node, arguments, site)
        if function is None:
            _unknown_function(run, callee, scope)
    else:
        function = _of_module(run, callee, scope)
    if function is None:
        return Unknown(marks_of(argument.value for argument in arguments))
    given = _match(run, pair_with_function(node, function.node), arguments, scope)
    return Unknown() if given is None else call(run, function, given, site)


def _unknown_function(run: Run, callee: n.Name, scope: Scope) -> None:
    name, site = callee.name, Site(callee, scope)
    if binding := scope.find(name):
        if not isinstance(value := run.value_of(binding, site), Unknown):
            run.report(site, f"`{name}` is {describe(value)}, and cannot be called", "to multiply, write `*`")
        return
    fix = (
        _ELSEWHERE.get(name)
        or where_defined(run, callee, scope)
        or run.suggest(name, scope.top().functions or (), BUILTINS, KINDS)
    )
    run.report(site, f"unknown function `{name}`", fix)


def _of_module(run: Run, callee: n.Spanned, scope: Scope) -> Function | None:
    owner = run.evaluate(callee.owner if isinstance(callee, n.Member) else callee, scope)
    if isinstance(owner, Module) and isinstance(callee, n.Member):
        name, site = callee.label.name, Site(callee.label, scope)
        if name in owner.exports and (function := owner.scope.find_function(name)):
            return function
        if not isinstance(owner.exports.get(name), n.Broken):
            run.fail(owner.lacks(name, functions=True), site)
    elif not isinstance(owner, Unknown):
        method = isinstance(callee, n.Member) and callee.label.name in BUILTINS and callee.label.name
        fix = f"write `{method}(...)` around the value" if method else "to multiply, write `*`"
        run.report(Site(callee, scope), "this is not a function", fix)
    return None


def _match(run: Run, pairing: Pairing, arguments: list[Given], scope: Scope) -> dict[str, Given] | None:
    """The argument for each parameter, unless there are slips to report."""
    for where, cause, fix in pairing.slips:
        run.report(Site(where, scope), cause, fix)
    return None if pairing.slips else {name: arguments[position] for name, position in pairing.positions.items()}


def _call_kind(run: Run, name: str, node: n.Call, arguments: list[Given], site: Site) -> Value:
    given = _match(run, pair(node, name, list(KINDS[name].fields), ()), arguments, site.scope)
    if given is None:
        return Unknown()
    draft = Draft(KINDS[name], site)
    draft.given = given
    return make(run, draft)


def call_builtin(run: Run, builtin: Builtin, node: n.Call, arguments: list[Given], site: Site) -> Value:
    fields = builtin.fields
    if are_gathered(node, builtin):
        given: dict[str, Given] | None = {next(iter(fields)): Given(List(each.value for each in arguments), site)}
    else:
        given = _match(run, pair_with_builtin(node, builtin.name), arguments, site.scope)
    if given is None:
        return Unknown()
    values = {
        name: accepted(run, fields[name], each)
        for name, each in given.items()
        if fields[name].default is None or not is_none(each.value)
    }
    marks = marks_of(each.value for each in given.values())
    if not builtin.tolerant and any(isinstance(value, Unknown) for value in values.values()):
        return Unknown(marks | run.control)
    ordered = builtin.in_order(values)
    try:
        result = builtin.compute(Context(run, site), *ordered) if builtin.in_context else builtin.compute(*ordered)
    except Fault as fault:
        return run.fail(fault, given[fault.argument].site if fault.argument in given else site, marks)
    run.spend(sum(map(bulk, values.values())) // 4 * builtin.thorough, site)
    return result if builtin.keeps_marks else result.marked(marks)


def call(run: Run, function: Function, given: Mapping[str, Given], site: Site | None) -> Value:
    """With no site, the function is only being checked, and its parameters stand for any value of their types."""
    if run.mode is not Mode.LIVE and function in run.calls:
        return Unknown(marks_of(each.value for each in given.values()) | run.control)
    if site and len(run.calls) >= limits.CALL_DEPTH:
        cause = f"calls are nested deeper than the limit of {limits.CALL_DEPTH}"
        raise run.abort(site, cause, f"does `{function.name}` call itself without end?")
    parameters = Scope(function.scope, Frame(function, site))
    inputs = bind(run, function, given, parameters)
    run.calls.append(function)
    try:
        return _run_body(run, function, inputs, Scope(parameters), site)
    finally:
        run.calls.pop()


def bind(run: Run, function: Function, given: Mapping[str, Given], scope: Scope) -> dict[str, Value]:
    inputs = {}
    checking = scope.frame is not None and scope.frame.site is None
    for parameter in function.node.parameters:
        name, default = parameter.label.name, parameter.default
        expects, anything = annotation(run, parameter.type, function.scope)
        argument = given.get(name)
        if argument is None and default is not None:
            argument = Given(run.evaluate(default, scope), Site(default, scope))
        value = anything
        if argument is not None:
            if isinstance(argument.value, Missing) and takes_missing(parameter):
                value = expects.absent(argument.value)
            else:
                value = accepted(run, Field(name, expects), argument)
            if checking or (isinstance(value, Unknown) and not isinstance(anything, Unknown)):
                value = anything.marked(value.marks)
        scope.names[name] = Binding(value, argument and argument.site)
        inputs[name] = value
    return inputs


def _run_body(run: Run, function: Function, inputs: dict[str, Value], scope: Scope, site: Site | None) -> Value:
    node = function.node
    if node.keyword == "template":
        kind = KINDS.get(node.returns.name) if isinstance(node.returns, n.Name) else None
        body = Body(scope, kind and Draft(kind, site or Site(node.label, scope)))
        body.members.update(inputs)
        body.run(run, node.body, scope)
        if body.refused or (node.returns and not kind):
            return Unknown(body.marks)
        return body.item(run) if kind else Instance(body.members, body.marks)
    body = Body(scope)
    for statement in node.body.statements:
        if isinstance(statement, n.Let | n.Valid | n.Require) and not body.refused:
            body.execute(run, statement, scope)
    if node.keyword == "rule":
        return judge(run, function, inputs, body.members, body.marks, None if body.refused else scope)
    expects, anything = annotation(run, node.returns, function.scope)
    last = node.body.statements[-1] if node.body.statements else None
    if body.refused or not isinstance(last, n.Bare):
        return anything.marked(body.marks)
    value = run.evaluate(last.value, scope)
    if isinstance(value, Missing):
        value = expects.absent(value)
    elif node.returns:
        value = accepted(run, Field(f"{function.name}(...)", expects), Given(value, Site(last.value, scope)))
        value = anything.marked(value.marks) if isinstance(value, Unknown) else value
    return value.marked(body.marks)


def _amend(run: Run, node: n.Amend, scope: Scope) -> Value:
    original, changes = run.evaluate(node.original, scope), run.evaluate(node.changes, scope)
    if isinstance(original, Unknown) or is_none(original) or not isinstance(changes, Record):
        return original.marked(changes.all_marks if isinstance(original, Unknown) else CLEAN)
    if isinstance(original, Item) and original.kind in KINDS:
        draft = amended(run, original, KINDS[original.kind], Site(node, scope))
        for field in node.changes.fields:
            name = field.label.name
            draft.give(run, Site(field.label, scope), name, Given(changes.fields[name], Site(field.value, scope)))
        return make(run, draft)
    if isinstance(original, Record) and not isinstance(original, Instance):
        return Record({**original.fields, **changes.fields}, original.marks)
    fault = mismatch(original, f"`with` changes a record or a declaration, but this is {describe(original)}")
    return run.fail(fault, Site(node.original, scope), original.marks)


HANDLERS: dict[type, Handler] = {n.Call: _call, n.Amend: _amend}
