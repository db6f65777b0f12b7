"""The shape of text that may not parse: its top-level pieces, and the brackets that are open at a place."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from lark import Token

from .. import limits
from ..syntax.source import Source
from ..syntax.tokens import (
    CLOSERS,
    RESUMING_WORDS,
    STATEMENT_WORDS,
    continues,
    end_of,
    is_name,
    lex,
    start_of,
)

FUNCTION_WORDS = ("fn", "template", "rule")
OPENERS = {closer: opener for opener, closer in CLOSERS.items()}
_TOP_ONLY = ("use", "param", "output", *FUNCTION_WORDS)


def tokens_of(source: Source) -> list[Token]:
    """Text with no closing quote is one token, UNCLOSED, to the end of its line."""
    tokens: list[Token] = []
    for token in lex(source):
        if token.type == "STRAY" and token in '"“”＂' and not (tokens and tokens[-1].type == "UNCLOSED"):
            end = source.text.find("\n", start_of(token))
            token.type, token.end_pos = "UNCLOSED", len(source.text) if end < 0 else end
        if not tokens or start_of(token) >= end_of(tokens[-1]):
            tokens.append(token)
    return tokens


def ends_in_value(entry: list[Token]) -> bool:
    if not entry or (len(entry) == 1 and entry[0] in STATEMENT_WORDS):
        return False
    last = entry[-1]
    return is_name(last) or last in OPENERS or last.type in ("NUMBER", "TEXT") or entry[-2:-1] == ["."]


def last_operand(entry: list[Token]) -> list[Token]:
    """What a `.`, `(` or `with` after these tokens would apply to, such as `runs[1].test`."""
    start, depth = len(entry), 0
    while start:
        start -= 1
        token, earlier = entry[start], entry[max(start - 3, 0) : start]
        depth += (token in OPENERS) - (token in CLOSERS)
        joined = token in (".", "with") or earlier[-1:] in (["."], ["with"])
        if not (depth or joined or (token in ("(", "[") and ends_in_value(earlier))):
            break
    return entry[start:]


def pieces(tokens: list[Token]) -> Iterator[list[Token]]:
    """Cuts the text where a top-level statement plainly starts, so that what is unfinished does not swallow it."""
    balanced = _balanced(tokens)
    opened: list[Token] = []
    start = 0
    for index, token in enumerate(tokens):
        if index > start and token.column == 1 and _starts_statement(tokens[index : index + 3]):
            last = next((tokens[back] for back in range(index - 1, -1, -1) if tokens[back] != "\n"), token)
            apart = (token.line or 0) - (last.line or 0) > 1
            if not opened or (not balanced and (opened[-1] != "{" or apart or token in _TOP_ONLY)):
                yield tokens[start:index]
                start, opened = index, []
        if token in CLOSERS:
            opened.append(token)
        elif token in OPENERS and opened:
            opened.pop()
    yield tokens[start:]


def _balanced(tokens: list[Token]) -> bool:
    return sum(token in CLOSERS for token in tokens) == sum(token in OPENERS for token in tokens)


def _starts_statement(tokens: list[Token]) -> bool:
    if len(tokens) < 2 or not is_name(tokens[0]):
        return False
    named = is_name(tokens[1]) or tokens[1].type == "TEXT"
    return named and (tokens[0] in STATEMENT_WORDS or tokens[2:] in (["{"], ["="]))


@dataclass
class Level:
    """What one pair of brackets holds, or with no `opener`, the top level. An entry is a statement, argument or item.

    `entry` runs as far as the place asked about, and `rest` is what follows it in the same entry.
    """

    opener: str = ""
    earlier: list[list[Token]] = field(default_factory=list)
    entry: list[Token] = field(default_factory=list)
    rest: list[Token] = field(default_factory=list)
    later: list[list[Token]] = field(default_factory=list)

    @property
    def given(self) -> set[str]:
        """The fields or arguments that its other entries name."""
        return {entry[0].value for entry in self.earlier + self.later if entry[1:2] == ["="]}


def levels_at(piece: list[Token], offset: int) -> list[Level]:
    """From the top level inwards. A token that starts at the offset counts as coming after it."""
    opened: list[int] = []
    count = sum(start_of(token) < offset for token in piece)
    for index, token in enumerate(piece[:count]):
        if token in CLOSERS:
            opened.append(index)
        elif token in OPENERS and opened:
            opened.pop()
    del opened[limits.BRACKETS :]
    return [
        _level(piece[first].value if first >= 0 else "", piece[first + 1 :], place - first - 1)
        for first, place in zip([-1, *opened], [*opened, count], strict=True)
    ]


def _level(opener: str, tokens: list[Token], place: int) -> Level:
    entries: list[list[int]] = [[]]
    depth = here = 0
    for index, token in enumerate(tokens):
        depth += (token in CLOSERS) - (token in OPENERS)
        if depth < 0 and opener:
            break
        depth = max(depth, 0)
        if depth or token not in ("\n", ";", ","):
            entries[-1].append(index)
        elif not entries[-1]:
            if index >= place and here == len(entries) - 1:
                entries.append([])
        elif token != "\n" or not _goes_on(opener, tokens, entries[-1][-1], index):
            entries.append([])
            here += index < place
    whole = [[tokens[index] for index in entry] for entry in entries]
    cut = sum(index < place for index in entries[here])
    return Level(opener, whole[:here], whole[here][:cut], whole[here][cut:], whole[here + 1 :])


def _goes_on(opener: str, tokens: list[Token], last: int, line_end: int) -> bool:
    following = next((tokens[index] for index in range(line_end, len(tokens)) if tokens[index] != "\n"), None)
    return opener in ("(", "[") or continues(tokens[last]) or following in RESUMING_WORDS
