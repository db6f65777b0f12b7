"""What the word at a place stands for."""

import unicodedata

from lark import Token

from ..evaluation.scope import Binding, Site
from ..syntax import nodes as n
from ..syntax.source import Span
from ..syntax.tokens import end_of, is_name, span_of, start_of
from ..units import describe_dimension, si_unit
from ..values.core import Missing, Quantity, Series, Unknown, texts_of
from ..values.words import describe, show
from . import studies, symbols
from .choices import choices, module_used
from .document import Document, Place
from .highlighting import category_of
from .symbols import Symbol

_LONGEST_VALUE = 600


def symbol_at(document: Document, offset: int) -> tuple[Span, Symbol] | None:
    """The word that the offset is in or just after, and its meaning."""
    for index, token in reversed(list(enumerate(document.tokens))):
        if start_of(token) <= offset <= end_of(token) and (token.isidentifier() or token.type in ("NUMBER", "TEXT")):
            symbol = _meaning(document, index)
            return symbol and (span_of(document.source, token), symbol)
    return None


def _meaning(document: Document, index: int) -> Symbol | None:
    token = document.tokens[index]
    place = document.place(start_of(token))
    entry, rest = place.levels[-1].entry, place.levels[-1].rest
    if token.type == "NUMBER":
        return _number(document, token)
    if token.type == "TEXT" and entry == ["of", "="]:
        return studies.program_at(document, place)
    if token.type == "TEXT":
        module = module_used(document, [*entry, token]) if entry == ["use"] else None
        return symbols.of_binding(document, module.name, Binding(module)) if module else None
    if category_of(document.tokens, index) == "keyword":
        return symbols.keywords(token.value)[0]
    if defined := _defined(document, token, place):
        return defined
    name = unicodedata.normalize("NFKC", token.value)
    known = list(choices(document, place))
    # A table's columns are found whatever their case.
    named = [each for each in known if each.name == name] or [
        each for each in known if each.category == "member" and each.name == name.lower()
    ]
    following = rest[1] if len(rest) > 1 else None
    wanted: tuple[str, ...]
    if following == "=" and not entry:
        wanted = ("field",)
    elif following == "(" and entry[:1] != ["use"]:
        wanted = ("function", "kind")
    elif not entry and following is not None and (following == "{" or is_name(following)):
        wanted = ("kind",)
    else:
        return min(named, key=lambda each: each.category in ("field", "function", "kind"), default=None)
    return next((each for each in named if each.category in wanted), None)


def _number(document: Document, token: Token) -> Symbol | None:
    node = document.operand([token])
    if not (isinstance(node, n.Literal) and node.unit and isinstance(value := node.value, Quantity)):
        return None
    in_si = f"{value.value:.10g} {si_unit(value.dimension)}".strip()
    return Symbol(token.value, "unit", f"{token.value} = {in_si}", describe_dimension(value.dimension))


def _defined(document: Document, token: Token, place: Place) -> Symbol | None:
    """If this is the very place where the name is given its meaning."""
    for statement in document.statements:
        for node in n.walk(statement) if statement.span.start <= start_of(token) < statement.span.end else ():
            if isinstance(node, n.Loop):
                node = n.Clause(node.span._replace(end=node.over.span.end), node.label, node.over, None)
            label = node.label if isinstance(node, n.Parameter | n.Clause) else None
            label = label or (n.defined_by(node) if isinstance(node, n.Let | n.Function | n.Declaration) else None)
            if label and label.span.start == start_of(token) and isinstance(node, n.Spanned):
                if isinstance(node, n.Function):
                    return symbols.of_function(node)
                return symbols.of_binding(document, label.name, Binding(None, statement=Site(node, place.scope)))
    return None


def value_text(symbol: Symbol) -> str:
    """Its type or dimension, and its value if it has just one that is known without solving."""
    value = symbol.value() if symbol.value else None
    if value is None or isinstance(value, Unknown):
        return ""
    if isinstance(value, Missing) and value.dimension and symbol.general:
        return describe_dimension(value.dimension)
    if texts_of(value.all_marks, "pending") or isinstance(value, Series):
        return f"{describe(value)}, known once solved"
    shown = "" if symbol.general else show(value)
    if shown in ("", "not known", describe(value)):
        return describe(value)
    shown = shown if len(shown) <= _LONGEST_VALUE else f"{shown[:_LONGEST_VALUE]} …"
    return f"{shown} ({describe(value)})" if isinstance(value, Quantity) else shown
