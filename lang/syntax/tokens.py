"""Splits a program into statements, so that a slip in one does not hide those in the others."""

import re
from collections.abc import Iterable, Iterator

from lark import Token

from .. import limits
from .source import Source, Span
from .tables import parser

STATEMENT_WORDS = frozenset(
    {"use", "param", "let", "output", "assess", "fn", "template", "rule", "source", "valid", "require", "example"}
    | {"grade"}
)
RESERVED_WORDS = frozenset({"if", "then", "else", "for", "in", "and", "or", "not", "with", "where"})
CLOSERS = {"(": ")", "[": "]", "{": "}"}
_BRACKETS = frozenset({*CLOSERS, *CLOSERS.values()})
_SOMETIMES_NAMES = STATEMENT_WORDS | RESERVED_WORDS | {"as"}
_CONTINUES = frozenset({"+", "-", "*", "/", "^", "=", "->", ".", "and", "or", "not", "then", "else", "in", "with"})
RESUMING_WORDS = frozenset({"then", "else", "and", "or", "where"})
_LONGEST_RUN = 40 * limits.EXPRESSION_DEPTH
"""Tokens with no separator among them. So many are refused before they are parsed."""
_DIGITS = re.compile(r"[0-9]*(?:_[0-9]{3})*(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?")


class Slip(Exception):
    """A fault of syntax."""

    def __init__(self, span: Span, cause: str, fix: str | None = None) -> None:
        super().__init__(cause)
        self.span, self.cause, self.fix = span, cause, fix


class Unfinished(Slip):
    """More text could mend it."""


def too_deep(span: Span) -> Slip:
    cause = f"the expression is deeper than the limit of {limits.EXPRESSION_DEPTH} operations"
    return Slip(span, cause, "split it with `let`, or use `sum` on a list")


def is_name(text: str) -> bool:
    return text.isidentifier() and text not in RESERVED_WORDS


def start_of(token: Token) -> int:
    return token.start_pos or 0


def end_of(token: Token) -> int:
    return token.end_pos or 0


def span_of(source: Source, token: Token) -> Span:
    return Span(source, start_of(token), end_of(token))


def lex(source: Source) -> Iterator[Token]:
    """Everything but spaces and comments. It never fails: a wrong character is a STRAY."""
    return parser().lex(source.plain())


def split_number(token: Token) -> tuple[str, str]:
    """The digits of a NUMBER, and its unit, which may be empty."""
    unit = _DIGITS.sub("", token.value, count=1)
    return token.value[: len(token.value) - len(unit)], unit.strip()


def continues(last: Token) -> bool:
    """Whether a line that ends with this token goes on."""
    return last.value in _CONTINUES or last.type == "COMPARISON"


def statements(source: Source, stretch: Iterable[Token] | None = None) -> Iterator[list[Token]]:
    """The tokens of each statement of the source, or of a stretch. A bracket that does not match raises a `Slip`."""
    current: list[Token] = []
    opened: list[Token] = []
    run = 0
    # The tokens' types are changed below, so those of a stretch are copied.
    for token in lex(source) if stretch is None else (each.update() for each in stretch):
        inside = opened[-1].value if opened else None
        if token.value == "," and inside == "{":
            token.type = "_END"
        last = current[-1] if current else None
        run = 0 if token.type == "_END" or token.value == "," else run + 1
        if run > _LONGEST_RUN:
            raise too_deep(span_of(source, token))
        if token.type == "_END":
            waiting = last is not None and continues(last)
            if token.value == "\n" and (waiting or inside in ("(", "[")):
                continue
            if last is None or last.type == "_END" or last.value == "{":
                continue
        elif last is not None and last.type == "_END":
            if token.value == "}" or (token.value in RESUMING_WORDS and last.value == "\n"):
                current.pop()
            elif not opened:
                yield _with_names(current[:-1])
                current = []
        if token.value in _BRACKETS:
            _match_bracket(source, token, opened)
        current.append(token)
    if opened:
        bracket = opened[-1].value
        raise Unfinished(span_of(source, opened[-1]), f"this `{bracket}` is never closed", f"add `{CLOSERS[bracket]}`")
    if current:
        yield _with_names(current[:-1] if current[-1].type == "_END" else current)


def _match_bracket(source: Source, token: Token, opened: list[Token]) -> None:
    if token.value in CLOSERS:
        opened.append(token)
        if len(opened) > limits.BRACKETS:
            raise Slip(span_of(source, token), f"brackets are nested deeper than the limit of {limits.BRACKETS}")
    else:
        if not opened:
            raise Slip(span_of(source, token), f"this `{token}` closes nothing", "remove it")
        opener = opened.pop()
        if CLOSERS[opener.value] != token.value:
            cause = f"this `{opener}` is not closed before the `{token}` on line {token.line}"
            raise Slip(span_of(source, opener), cause, f"add `{CLOSERS[opener.value]}`")


def _with_names(tokens: list[Token]) -> list[Token]:
    """Makes a name of each keyword that does not stand where it has its special meaning."""
    for index, token in enumerate(tokens):
        if (word := token.value) not in _SOMETIMES_NAMES:
            continue
        before = tokens[index - 1] if index else None
        after = tokens[index + 1] if index + 1 < len(tokens) else None
        if word in STATEMENT_WORDS:
            starts = before is None or before.type == "_END" or before.value == "{"
            if not starts or after is None or after.type == "_END" or after.value in ("=", ".", "}", "*", "/", "+"):
                token.type = "NAME"
        elif (word == "as" and tokens[0].type != "USE") or (word in RESERVED_WORDS and before == "."):
            token.type = "NAME"
    return tokens
