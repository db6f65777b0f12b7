"""`param`, and the settings that replace its default."""

import re
from pathlib import Path

from ..functions import BUILTINS
from ..syntax import nodes as n
from ..syntax.parser import parse_expression
from ..syntax.source import Source, Span
from ..syntax.tokens import Slip
from ..values import expectations as expect
from ..values.comparison import difference
from ..values.core import CLEAN, Boolean, Fault, Grade, List, Quantity, Record, Text, Unknown, Value
from ..values.dates import Date
from ..values.items import Item, Motion
from ..values.words import describe, show
from .annotations import annotation
from .calls import call_builtin
from .expressions import truth
from .making import accepted, is_none
from .run import Mode, Run
from .scope import Binding, Given, Scope, Site

_READERS = ("read_table", "read_motion", "read_motions")
_CALL = re.compile(r"\s*[\w.]+\(.*\)\s*$")
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


def evaluate_param(run: Run, node: n.Param, scope: Scope) -> Value:
    name = node.label.name
    if scope.parent is not None:
        return Unknown()
    expects, _ = annotation(run, node.type, scope)
    run.path.append(name)
    if scope is run.program and name in run.arguments:
        with run.under(CLEAN, Mode.UNTAKEN):
            model = run.evaluate(node.value, scope)
        given = Given(_like(run, model, run.arguments[name], node), run.arguments[name].site)
    elif name in run.settings:
        given = _setting(run, node, run.settings[name], scope)
    else:
        given = Given(run.evaluate(node.value, scope), Site(node.value, scope))
    run.path.pop()
    scope.names[name].site = given.site
    if is_none(given.value):
        return given.value
    value = accepted(run, expect.Field(name, expects), given)
    if node.condition is not None:
        inner = Scope(scope)
        inner.names[name] = Binding(value)
        if (holds := truth(run, node.condition, inner)).value is False:
            shown = given.site.node.span.text if isinstance(value, Quantity) and not run.outer else show(value, 1)
            where = node.condition.span.location
            fault = Fault(
                f"`{name}` cannot be {shown}", f"line {where.line} allows only {node.condition.span.text}", content=True
            )
            return run.fail(fault, given.site, holds.marks)
    return value.named(name) if isinstance(value, Item) else value


def _setting(run: Run, node: n.Param, text: str, scope: Scope) -> Given:
    name, default = node.label.name, node.value
    source = Source(f"--set {name}", text, Path())
    site = Site(n.Spanned(Span(source, 0, len(source.text))), scope)
    quoted = len(text) > 1 and text[0] == text[-1] == '"'
    try:
        as_text = Text(text[1:-1] if quoted else text, folder=Path())
    except Fault as fault:
        return Given(run.fail(fault, site), site)
    # The default file need not exist, so only its reader's other arguments are evaluated.
    reader = default.callee.name if isinstance(default, n.Call) and isinstance(default.callee, n.Name) else ""
    if (
        isinstance(default, n.Call)
        and reader in _READERS
        and not text.lstrip().startswith(("read_motion(", "read_motions("))
    ):
        arguments = [
            Given(as_text, site)
            if (each.label.name == "path" if each.label else each is default.arguments[0])
            else Given(run.evaluate(each.value, scope), Site(each.value, scope))
            for each in default.arguments
        ]
        return Given(call_builtin(run, BUILTINS[reader], default, arguments, site), site)
    with run.under(CLEAN, Mode.UNTAKEN):
        model = run.evaluate(default, scope)
    type_name = node.type.name if isinstance(node.type, n.Name) else None
    if type_name == "Date" or isinstance(model, Date):
        return _read_with(run, "date", Given(as_text, site))
    if type_name == "Text" or (isinstance(model, Text) and not isinstance(model, Grade)):
        return Given(as_text, site)
    is_table = type_name == "Table" or (isinstance(model, List) and isinstance(model.sample, Record))
    if is_table and not text.lstrip().startswith("["):
        return _read_with(run, "read_table", Given(as_text, site))
    if (type_name == "Motion" or isinstance(model, Motion)) and not is_call(text):
        return _read_with(run, "read_motion", Given(as_text, site))
    if not text.strip():
        return Given(run.report(site, f"`{name}` is set to nothing", f"its default is {default.span.text}"), site)
    if type_name == "Boolean" or isinstance(model, Boolean):
        truth_value = _TRUTHS.get(source.plain().strip().lower())
        if truth_value is None:
            return Given(run.report(site, f"`{name}` must be `true` or `false`"), site)
        return Given(Boolean(truth_value), site)
    try:
        site = Site(parse_expression(source), scope)
    except Slip as slip:
        return Given(run.report(Site(n.Spanned(slip.span), scope), slip.cause, slip.fix), site)
    return Given(_like(run, model, Given(run.evaluate(site.node, scope), site), node), site)


def is_call(setting: str) -> bool:
    """Otherwise the setting of a motion is a path."""
    return bool(_CALL.match(setting))


def _read_with(run: Run, builtin: str, text: Given) -> Given:
    node = text.site.node
    call = n.Call(node.span, node, [n.Argument(node.span, None, node)])
    return Given(call_builtin(run, BUILTINS[builtin], call, [text], text.site), text.site)


def _like(run: Run, model: Value, given: Given, node: n.Param) -> Value:
    """A setting must be of the same type and dimension as the default, unless the parameter states its type."""
    name, value = node.label.name, given.value
    if node.type is not None and not (isinstance(model, List) and isinstance(value, List)):
        return value
    if isinstance(model, Quantity) and isinstance(value, Quantity):
        try:
            return expect.Number(model.dimension).accept(value, name)
        except Fault as fault:
            return run.report(given.site, fault.cause, f"its default is {node.value.span.text}")
    if isinstance(model, Item):
        return accepted(run, expect.Field(name, expect.Made(model.kind)), given)
    if is_none(value) and not is_none(model) and not isinstance(model, Unknown):
        return run.report(given.site, f"`{name}` must be {describe(model)}, and cannot be `none`")
    if found := difference(model, value):
        cause = f"`{name}` must be like its default, but {found.replace('another', 'the setting')}"
        return run.report(given.site, cause.replace("but one is", "which is"), f"its default is {node.value.span.text}")
    return value
