"""The names that functions, loops and blocks define, found by parsing only the stretches that are finished."""

from collections.abc import Iterator

from lark import Token

from ..syntax import nodes as n
from ..syntax.parser import parse
from ..syntax.source import Source
from ..syntax.tokens import CLOSERS
from .nesting import FUNCTION_WORDS, OPENERS, Level


def parse_stretch(source: Source, tokens: list[Token], ending: str = "") -> list[n.Spanned]:
    """`ending` is brackets to add, which make a whole statement of the head of one."""
    types = {"{": "LBRACE", "}": "RBRACE", ")": "RPAR"}
    added = [Token.new_borrow_pos(types[bracket], bracket, tokens[-1]) for bracket in ending if tokens]
    return parse(source, tokens + added).statements


def local_names(source: Source, level: Level, inner: Level | None) -> Iterator[tuple[str, n.Spanned]]:
    """What a level defines for the place within it, in order."""
    for entry in level.earlier if level.opener == "{" else ():
        for statement in parse_stretch(source, entry) if entry[1:2] != ["="] else ():
            if label := n.defined_by(statement):
                yield label.name, statement
    entry = level.entry
    if entry and entry[0] in FUNCTION_WORDS:
        for parameter in _parameters(source, entry, inner):
            yield parameter.label.name, parameter
    elif level.opener == "[":
        yield from _clauses(source, level)
    elif entry[:1] == ["for"] and inner and inner.opener == "{":
        yield from _loop(source, entry)


def _parameters(source: Source, head: list[Token], inner: Level | None) -> list[n.Parameter]:
    if len(head) == 2 and inner:
        # Within the list itself, a default may use the parameters before it.
        opener = Token.new_borrow_pos("LPAR", "(", head[-1])
        lists = [parse_stretch(source, [*head, opener, *entry], "){}") for entry in inner.earlier]
    else:
        depths = _depths(head)
        end = next((index for index, token in enumerate(head) if token == ")" and not depths[index]), 0)
        lists = [parse_stretch(source, head[: end + 1], "{}")]
    return [each for found in lists for node in found if isinstance(node, n.Function) for each in node.parameters]


def _clauses(source: Source, level: Level) -> Iterator[tuple[str, n.Spanned]]:
    """The item of a comprehension sees every `for`, and a clause sees those before it."""
    whole = level.entry + level.rest
    depths = _depths(whole)
    marks = [index for index, token in enumerate(whole) if token in ("for", "if") and not depths[index]]
    clauses = [pair for pair in zip(marks, [*marks[1:], len(whole)], strict=False) if whole[pair[0]] == "for"]
    for start, end in clauses:
        if len(level.entry) <= clauses[0][0] or end < len(level.entry):
            yield from _loop(source, whole[start:end])


def _loop(source: Source, head: list[Token]) -> Iterator[tuple[str, n.Spanned]]:
    for loop in parse_stretch(source, [token for token in head if token != "\n"], "{}"):
        if isinstance(loop, n.Loop):
            yield loop.label.name, n.Clause(loop.span._replace(end=loop.over.span.end), loop.label, loop.over, None)


def _depths(tokens: list[Token]) -> list[int]:
    """How many brackets are open after each token."""
    depths, depth = [], 0
    for token in tokens:
        depth += (token in CLOSERS) - (token in OPENERS)
        depths.append(depth)
    return depths
