"""Parses a source, and says in plain words what is wrong with each statement that does not parse."""

import unicodedata
from pathlib import Path
from typing import NamedTuple

from lark import Token, UnexpectedToken

from .. import limits
from ..diagnostics import Diagnostic
from ..spelling import listing, nearest
from . import nodes as n
from .builder import Builder
from .source import Source, Span
from .tables import parser
from .tokens import RESERVED_WORDS, STATEMENT_WORDS, Slip, Unfinished, span_of, start_of, statements

_STRAYS = {
    "'": 'write text in double quotes: "text"',
    "%": "`%` is a unit and follows a number; for a remainder use `mod(a, b)`",
    "&": "write `and`",
    "|": "write `or`",
    "!": "write `not`",
    "、": "write a comma",
    "。": "write a full stop, or start a comment with `#`",
    "ー": "write a minus sign",
    "\\": "to continue a line, end it with an operator or put brackets around it",
}
_PUNCTUATION = {"EQUAL": "=", "LBRACE": "{", "THEN": "then", "ELSE": "else", "COMMA": ",", "RPAR": ")", "RSQB": "]"}
_FOREIGN = {"import": "use", "def": "fn", "function": "fn", "var": "let", "const": "let", "print": "output"}


class Parsed(NamedTuple):
    """Unless `whole`, some definitions may be lost, and checking the rest would report faults that are not there."""

    statements: list[n.Spanned]
    diagnostics: list[Diagnostic]
    whole: bool


def parse(source: Source, stretch: list[Token] | None = None) -> Parsed:
    """The whole source, or only a stretch of its tokens."""
    found: list[n.Spanned] = []
    slips: list[Slip] = []
    whole = True
    try:
        for tokens in statements(source, stretch):
            if tokens[0] == "{" and found and isinstance(found[-1], n.Broken):
                continue
            try:
                found.append(_parse(source, tokens, "statement"))
            except Slip as slip:
                slips.append(slip)
                whole = whole and not {"use", "import"}.intersection(tokens) and len(slips) < limits.DIAGNOSTICS
                found += _salvage(source, tokens)
                if len(slips) >= limits.DIAGNOSTICS:
                    break
    except Slip as slip:
        slips.append(slip)
        whole = False
    return Parsed(found, [Diagnostic(slip.span.location, slip.cause, slip.fix) for slip in slips], whole)


def parse_expression(source: Source) -> n.Spanned:
    """Raises a `Slip` unless the source is one expression."""
    pieces = list(statements(source))
    if len(pieces) != 1:
        raise Slip(Span(source, 0, len(source.text)), "expected one value")
    return _parse(source, pieces[0], "expression")


def is_complete(text: str) -> bool:
    """False if the text stops part of the way through a statement, so that a prompt should ask for another line."""
    source = Source("", text, Path())
    try:
        for tokens in list(statements(source))[-1:]:
            _parse(source, tokens, "statement")
    except Slip as slip:
        return not isinstance(slip, Unfinished)
    return True


def _parse(source: Source, tokens: list[Token], start: str) -> n.Spanned:
    state = parser().parse_interactive(start=start)
    for index, token in enumerate([*tokens, Token.new_borrow_pos("$END", "", tokens[-1])]):
        try:
            tree = state.feed_token(token)
        except UnexpectedToken as error:
            raise _explain(source, tokens, index, error.expected) from None
    node: n.Spanned = Builder(source).build(tree)
    return node


def _salvage(source: Source, tokens: list[Token]) -> list[n.Broken]:
    """The names that a faulty statement may have been meant to define."""
    named = [token for token in tokens[1:2] if token.type == "NAME"] or tokens[:1]
    labels = [n.Label(span_of(source, token), unicodedata.normalize("NFKC", token.value)) for token in named]
    return [n.Broken(label.span, label) for label in labels]


def _explain(source: Source, tokens: list[Token], index: int, expected: set[str]) -> Slip:
    before = tokens[index - 1] if index else None
    if index == len(tokens) or (tokens[index].type == "_END" and before is not None):
        assert before is not None
        kind = Unfinished if index == len(tokens) and "NUMBER" in expected else Slip
        cause = f"the statement stops after `{before}`, where {_wanted(expected)} should follow"
        return kind(span_of(source, before), cause, _fix_at_end(tokens[:index], expected))
    token = tokens[index]
    span = span_of(source, token)
    if token.type == "STRAY":
        if token in '"“”＂':
            return Slip(span, "this text has no closing quote", 'end it with `"` on the same line')
        shown = f"`{token}`" if token.isprintable() else f"U+{ord(token):04X}"
        return Slip(span, f"the character {shown} has no meaning here", _STRAYS.get(token))
    if token in RESERVED_WORDS and (expected == {"NAME"} or tokens[index + 1 : index + 2] == ["="]):
        return Slip(span, f"`{token}` is a word of the language, and cannot be a name", "choose another name")
    cause = f"expected {_wanted(expected)}, but found `{span.text}`"
    return Slip(span, cause, _fix(source, tokens[: index + 1], expected))


def _after_value(expected: set[str]) -> bool:
    return {"STAR", "DOT"} <= expected or {"RPAR", "RSQB"} <= expected


def _wanted(expected: set[str]) -> str:
    if "NUMBER" in expected:
        return "a value"
    if _after_value(expected):
        return "an operator or the end of the value"
    marks = [text for name, text in _PUNCTUATION.items() if name in expected]
    words = [text for name, text in {"NAME": "a name", "TEXT": "text in quotes"}.items() if name in expected]
    if "LPAR" in expected and not marks:
        marks = ["("]
    return " or ".join(words + [listing(marks, "or")] * bool(marks)) or "the end of the statement"


def _fix_at_end(tokens: list[Token], expected: set[str]) -> str | None:
    words = [token.value for token in tokens]
    if words[0] in _FOREIGN:
        return f"write `{_FOREIGN[words[0]]}`"
    if words.count("then") > words.count("else"):
        return "a value needs both branches: `if a then b else c`"
    if "LBRACE" in expected and "NUMBER" not in expected:
        return "a `{` goes on the line of the statement that it belongs to"
    return None


def _fix(source: Source, tokens: list[Token], expected: set[str]) -> str | None:
    *earlier, token = tokens
    before = earlier[-1] if earlier else None
    first = tokens[0].value
    if first == "from" and token == "import":
        return "write `use std.tunnel`, or `use std.rebar (D13, SD345)` for some names alone"
    if first in _FOREIGN:
        return f"write `{_FOREIGN[first]}`"
    if tokens[0].type == "NAME" and len(tokens) <= 4 and (word := nearest(first, STATEMENT_WORDS)):
        return f"did you mean `{word}`?"
    if source.plain().startswith(("//", "/*"), start_of(token)):
        return "a comment starts with `#`"
    if token in ("*", "/", "^", ".") and (before is None or before.type == "_END"):
        return "to continue the line before, end that line with the operator"
    if before is None:
        return None
    if "EQUAL" in expected and before.type == "NAME" and (token.type == "NAME" or token == "-"):
        return "a name is one word: join its parts with `_`"
    if token == "if" and _after_value(expected):
        return "the condition comes first: `if a then b else c`"
    if before == token and token in ("*", "/"):
        return "write a power with `^`" if token == "*" else "a comment starts with `#`"
    if token == "->" and _after_value(expected):
        return '`->` converts only at the prompt; in a program, write `text(value, unit = "tf")`'
    if token == ":":
        return "give a value with `=`, as in `strength = 42 MPa`"
    if token == "=" and ("if" in earlier or "valid" in earlier or "require" in earlier):
        return "compare with `==`"
    if token == "," and before.type == "NUMBER":
        return "write numbers with a decimal point and no commas"
    if token.type in ("NAME", "NUMBER") and _after_value(expected):
        if before.endswith("%") and token.type == "NUMBER":
            return _STRAYS["%"]
        if (token.line or 0) > (before.line or 0):
            return "is a comma missing from the end of the line before?"
        if token.type == "NAME" and before.type != "NUMBER":
            return "a unit follows a number only: multiply by `1 mm`, or put a `,` or `;` between entries"
        return "put an operator, a `,` or a `;` before it; a unit holds no spaces"
    return None
