"""What may follow a dot."""

from collections.abc import Iterator, Mapping

from ..evaluation.members import member
from ..evaluation.results import Readings, readings_of, results_of
from ..evaluation.run import Abort
from ..evaluation.scope import Module, Scope, Site
from ..kinds import KINDS, Kind
from ..studies.cases import OUTCOME
from ..syntax import nodes as n
from ..values.core import UNKNOWN, Fault, List, Record, Value
from ..values.items import Item, Motion
from ..values.motions import SERIES
from . import symbols
from .document import Document
from .symbols import Symbol

_OUTCOMES = 'How the case ended: "finished", "collapsed", "unfinished" or "error".'


def kind_of(document: Document, node: n.Spanned | None, scope: Scope) -> Kind | None:
    """A parameter's kind is known from its type, even if nothing calls its function."""
    binding = scope.find(node.name) if isinstance(node, n.Name) else None
    parameter = binding.statement.node if binding and binding.statement else None
    if isinstance(parameter, n.Parameter) and isinstance(parameter.type, n.Name) and parameter.type.name in KINDS:
        return KINDS.get(parameter.type.name)
    value = document.evaluate(node, scope)
    return KINDS.get(value.kind) if isinstance(value, Item) else None


def exports(document: Document, module: Module) -> Iterator[Symbol]:
    for name in module.exports:
        if function := module.scope.find_function(name):
            yield symbols.of_function(function.node)
        if binding := module.scope.names.get(name):
            yield symbols.of_binding(document, name, binding)


def members(document: Document, node: n.Spanned | None, scope: Scope) -> Iterator[Symbol]:
    if node is None:
        return
    owner = whole = document.evaluate(node, scope)
    while isinstance(owner, List):
        owner = owner.sample
    if isinstance(owner, Module):
        yield from exports(document, owner)
        return
    kind = KINDS.get(owner.kind) if isinstance(owner, Item) else kind_of(document, node, scope)
    names, holders = _names(document, owner)
    bindings = [binding for name in n.names_in(node) if (binding := scope.find(name.name))]
    general = owner is not whole or any(symbols.of_binding(document, "", each).general for each in bindings)
    for name in dict.fromkeys([*names, *((*kind.faces, *kind.fields) if kind else ())]):
        try:
            value = member(document.run, owner, name, Site(node, scope))
        except (Fault, Abort):
            value = UNKNOWN
        symbol = symbols.of_value(name, value)._replace(general=general)
        if kind and name in kind.fields:
            field = symbols.of_field(kind.fields[name], kind)
            site = owner.sites.get(name) if isinstance(owner, Item) else None
            yield symbol._replace(detail=field.detail, help=field.help, span=site.node.span if site else None)
        elif name == OUTCOME and any(map(document.is_study, holders)):
            yield symbol._replace(help=_OUTCOMES)
        elif found := next(filter(None, (document.declaration(holder, name) for holder in holders)), None):
            defined = symbols.of_definition(name, found)
            yield symbol._replace(help=defined.help or f"`{defined.detail}`", span=defined.span)
        else:
            made = value.structure if isinstance(value, Readings) else value
            yield symbol._replace(span=made.site.node.span if isinstance(made, Item) and not general else None)


def _names(document: Document, owner: Value) -> tuple[list[str], list[Mapping[str, Value]]]:
    """Besides the fields of its kind; and the members among which they may have been declared."""
    if isinstance(owner, Record):
        return [*owner.fields, *(SERIES if isinstance(owner, Motion) else ())], [owner.fields]
    if isinstance(owner, Readings):
        return list(readings_of(document.run, owner)), [owner.structure.members]
    if not isinstance(owner, Item):
        return [], []
    if plan := document.run.plans.get(owner.identity):
        holders = (owner, plan.layout.structure, owner.fields.get("history"))
        return list(results_of(document.run, owner)), [each.members for each in holders if isinstance(each, Item)]
    return list(owner.members), [owner.members]
