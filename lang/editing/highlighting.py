"""Which stretch of text is what, judged from the words around it."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lark import Token

from ..evaluation.annotations import PLAIN_TYPES
from ..evaluation.expressions import CONSTANTS
from ..kinds import FAMILIES, KINDS
from ..syntax.source import Source
from ..syntax.tokens import CLOSERS, RESERVED_WORDS, STATEMENT_WORDS, end_of, is_name, split_number, start_of
from ..units.dimensions import NAMED
from ..values.core import GRADES
from .nesting import FUNCTION_WORDS, OPENERS, tokens_of

_BY_TYPE = {"TEXT": "text", "UNCLOSED": "text", "STRAY": "error"}
_PUNCTUATION = (*CLOSERS, *OPENERS, ",", ";", ".", ":", "->")


class Stretch(NamedTuple):
    """`category` is comment, doc, keyword, kind, type, function, field, constant, grade, name, number, unit, text,
    operator, punctuation or error."""

    start: int
    end: int
    category: str


def source_of(text: str, name: str = "<input>", folder: Path = Path()) -> Source:
    """A source in which every character has the offset that it has in `text`, whatever the line ends."""
    return Source(name, text.replace("\r\n", " \n"), folder)


def highlight(text: str) -> list[Stretch]:
    """In order, with the spaces between them left out."""
    source = source_of(text)
    tokens, plain = tokens_of(source), source.plain()
    found: list[Stretch] = []
    reached = 0
    for index, token in enumerate(tokens):
        found += _comments(plain, reached, start_of(token))
        reached = end_of(token)
        if token.type == "NUMBER":
            digits, unit = split_number(token)
            found.append(Stretch(start_of(token), start_of(token) + len(digits), "number"))
            found += [Stretch(reached - len(unit), reached, "unit")] if unit else []
        elif token != "\n":
            found.append(Stretch(start_of(token), reached, category_of(tokens, index)))
    return [*found, *_comments(plain, reached, len(plain))]


def _comments(plain: str, start: int, end: int) -> Iterator[Stretch]:
    if comment := re.search(r"#.*", plain[start:end].rstrip()):
        yield Stretch(start + comment.start(), start + comment.end(), "doc" if comment[0][:2] == "##" else "comment")


def category_of(tokens: list[Token], index: int) -> str:
    token = tokens[index]
    if token.type in _BY_TYPE:
        return _BY_TYPE[token.type]
    if token.type != "NAME" and not token.isidentifier():
        return "punctuation" if token in _PUNCTUATION else "operator"
    before = tokens[index - 1].value if index else "\n"
    after = tokens[index + 1] if index + 1 < len(tokens) else Token("_END", "\n")
    if before == ".":
        return "function" if after == "(" and start_of(after) == end_of(token) else "name"
    starts = before in ("\n", ";", "{")
    if token in RESERVED_WORDS or (token == "as" and is_name(after) and not starts):
        return "keyword"
    if starts and token in STATEMENT_WORDS and after not in ("=", ".", ",", "}", ")", "*", "/", "+"):
        return "keyword"
    if before in FUNCTION_WORDS:
        return "function"
    declares = starts and (is_name(after) or after == "{")
    if (token in KINDS or token in FAMILIES) and (declares or before in (":", "->")):
        return "kind"
    if before in (":", "->", "*", "/") and (token in NAMED or token in PLAIN_TYPES):
        return "type"
    if after == "(":
        return "kind" if token in KINDS else "function"
    if after == "=" and (starts or before in ("(", ",")):
        return "field"
    return "grade" if token in GRADES else "constant" if token in CONSTANTS else "name"
