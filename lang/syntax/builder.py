"""Turns Lark's tree into nodes. There is one method for each rule of the grammar."""

import re
import unicodedata
from fractions import Fraction
from math import isfinite
from typing import Any

from lark import Token, Tree

from .. import limits
from ..units import UnitError, parse_unit
from ..values.core import ZERO, Fault, Quantity, Text
from . import nodes as n
from .source import Source, Span
from .tokens import Slip, span_of, too_deep

_NUMBER = re.compile(r"([0-9_.]+)(?:[eE]([-+]?[0-9]+))?[ \t]*(.*)")
_SIGNS = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "≠": "!="}
_LONGEST_NUMBER = 100


class Builder:
    def __init__(self, source: Source) -> None:
        self._source = source

    def build(self, tree: Tree[Token], depth: int = 0) -> Any:
        meta = tree.meta
        span = Span(self._source, meta.start_pos, meta.end_pos)
        if depth > limits.EXPRESSION_DEPTH:
            raise too_deep(span)
        parts = [self.build(child, depth + 1) if isinstance(child, Tree) else child for child in tree.children]
        return getattr(self, tree.data)(span, *parts)

    def _label(self, token: Token) -> n.Label:
        span = span_of(self._source, token)
        if any(unicodedata.category(character) == "No" for character in token):
            raise Slip(span, f"`{token}` is not a name", "write a power with `^`, as in `x^2`")
        return n.Label(span, unicodedata.normalize("NFKC", token.value))

    def _text(self, token: Token | None) -> str:
        """Only `\\"` is an escape, so that a Windows path can be pasted as it is."""
        if token is None:
            return ""
        span = span_of(self._source, token)
        return self._source.text[span.start + 1 : span.end - 1].replace('\\"', '"')

    def number(self, span: Span, token: Token) -> n.Literal:
        match = _NUMBER.fullmatch(token.value)
        assert match is not None
        digits, exponent, unit_text = match.groups()
        if re.match("0[0-9]", digits):
            raise Slip(span, f"`{digits}` starts with a zero", "write thousands without commas, as in `12000`")
        try:
            unit = parse_unit(unit_text)
        except UnitError as error:
            fix = error.fix
            if error.word and re.search(f"[*/]{re.escape(error.word)}", unit_text):
                fix = fix or f"if `{error.word}` is a name, put spaces around the operator before it"
            elif error.word:
                fix = fix or f"write a symbol such as `m` or `kN`; if `{error.word}` is a name, multiply with `*`"
            raise Slip(Span(span.source, span.end - len(unit_text), span.end), error.cause, fix) from None
        if len(digits) + len(exponent or "") > _LONGEST_NUMBER or abs(int(exponent or 0)) > 300:
            raise Slip(span, "the number is too large, too small or too long to compute with")
        exact = Fraction(digits.replace("_", "")) * Fraction(10) ** int(exponent or 0) * unit.size
        if exact > 10**308 or not isfinite(value := float(exact)):
            raise Slip(span, "the number is too large to compute with")
        if not unit_text:
            return n.Literal(span, Quantity(value) if value else ZERO)
        return n.Literal(span, Quantity(value, unit.dimension), unit)

    def text(self, span: Span, token: Token) -> n.Literal:
        try:
            return n.Literal(span, Text(self._text(token), folder=self._source.folder))
        except Fault as fault:
            raise Slip(span, fault.cause) from None

    def name(self, span: Span, token: Token) -> n.Name:
        return n.Name(span, self._label(token).name)

    def unary(self, span: Span, operator: Token, operand: n.Spanned) -> n.Unary:
        return n.Unary(span, operator.value, operand)

    def binary(self, span: Span, left: n.Spanned, operator: Token, right: n.Spanned) -> n.Binary:
        if operator == "^" and isinstance(left, n.Literal) and left.unit:
            fix = f"write `({left.span.text})^{right.span.text}`, or put a number straight after the unit, as in `m^2`"
            raise Slip(span, "the power could apply to the unit alone, or to the whole quantity", fix)
        return n.Binary(span, operator.value, left, right)

    def compare(self, span: Span, *parts: Any) -> n.Compare:
        return n.Compare(span, [_SIGNS.get(sign, sign.value) for sign in parts[1::2]], list(parts[::2]))

    def member(self, span: Span, owner: n.Spanned, name: Token) -> n.Member:
        return n.Member(span, owner, self._label(name))

    def call(self, span: Span, callee: n.Spanned, *arguments: n.Argument) -> n.Call:
        return n.Call(span, callee, list(arguments))

    def argument(self, span: Span, value: n.Spanned) -> n.Argument:
        return n.Argument(span, None, value)

    def named_argument(self, span: Span, name: Token, value: n.Spanned) -> n.Argument:
        return n.Argument(span, self._label(name), value)

    def listing(self, span: Span, *items: n.Spanned) -> n.Listing:
        return n.Listing(span, list(items))

    def comprehension(self, span: Span, item: n.Spanned, *clauses: n.Clause) -> n.Comprehension:
        return n.Comprehension(span, item, list(clauses))

    def clause(self, span: Span, name: Token, over: n.Spanned, condition: n.Spanned | None) -> n.Clause:
        return n.Clause(span, self._label(name), over, condition)

    def record(self, span: Span, *fields: n.Field) -> n.RecordOf:
        return n.RecordOf(span, list(fields))

    def field(self, span: Span, name: Token, value: n.Spanned) -> n.Field:
        return n.Field(span, self._label(name), value)

    def block(self, span: Span, *statements: n.Spanned) -> n.Block:
        return n.Block(span, list(statements))

    def dotted(self, span: Span, *names: Token) -> n.Label:
        return n.Label(span, ".".join(names))

    def selection(self, span: Span, *names: Token) -> list[n.Label]:
        return [self._label(name) for name in names]

    def use(self, span: Span, target: n.Label | Token, selection: list[n.Label] | None, alias: Token | None) -> n.Use:
        label = n.Label(span_of(self._source, target), self._text(target)) if isinstance(target, Token) else target
        return n.Use(span, label, isinstance(target, Token), selection, self._label(alias) if alias else None)

    def param(self, span: Span, name: Token, *parts: Any) -> n.Param:
        return n.Param(span, self._label(name), *parts)

    def let(self, span: Span, name: Token, type: n.Spanned | None, value: n.Spanned) -> n.Let:
        return n.Let(span, self._label(name), type, value)

    def output(self, span: Span, name: Token, value: n.Spanned | None) -> n.Output:
        label = self._label(name)
        return n.Output(span, label, None, value or n.Name(label.span, label.name), value is not None)

    def function(
        self, span: Span, keyword: Token, name: Token, parameters: list[n.Parameter], returns: Any, body: n.Spanned
    ) -> n.Function:
        block = body if isinstance(body, n.Block) else n.Block(body.span, [n.Bare(body.span, body)])
        return n.Function(span, self._label(name), keyword.value, parameters, returns, block)

    def parameters(self, span: Span, *parameters: n.Parameter) -> list[n.Parameter]:
        return list(parameters)

    def parameter(self, span: Span, name: Token, type: n.Spanned | None, default: n.Spanned | None) -> n.Parameter:
        return n.Parameter(span, self._label(name), type, default)

    def source(self, span: Span, text: Token) -> n.Citation:
        return n.Citation(span, self._text(text))

    def require(self, span: Span, condition: n.Spanned, message: Token | None) -> n.Require:
        return n.Require(span, condition, self._text(message) or None)

    def grading(self, span: Span, measure: n.Spanned, *bands: n.Band) -> n.Grading:
        return n.Grading(span, measure, list(bands))

    def band(self, span: Span, sign: Token, threshold: n.Spanned, grade: Token, message: Token | None) -> n.Band:
        return n.Band(span, _SIGNS.get(sign, sign.value), threshold, self._label(grade), self._text(message))

    def last_band(self, span: Span, grade: Token, message: Token | None) -> n.Band:
        return n.Band(span, None, None, self._label(grade), self._text(message))

    def declaration(self, span: Span, kind: Token, name: Token, body: n.Spanned) -> n.Declaration:
        return n.Declaration(span, self._label(kind), self._label(name), body)

    def unnamed(self, span: Span, kind: Token, body: n.Block) -> n.Declaration:
        return n.Declaration(span, self._label(kind), None, body)

    def loop(self, span: Span, name: Token, over: n.Spanned, body: n.Block) -> n.Loop:
        return n.Loop(span, self._label(name), over, body)

    def choice(self, span: Span, condition: n.Spanned, then: n.Block, other: n.Block | n.Choice | None) -> n.Choice:
        return n.Choice(span, condition, then, n.Block(other.span, [other]) if isinstance(other, n.Choice) else other)

    group = n.Group
    conditional = n.Conditional
    index = n.Index
    amend = n.Amend
    assess = n.Assess
    valid = n.Valid
    example = n.Example
    bare = n.Bare
