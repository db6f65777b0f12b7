"""Lays a program out in the standard style. The author's line breaks stay; only spaces and blank lines change."""

from dataclasses import dataclass, field
from itertools import groupby

from lark import Token

from ..diagnostics import width
from . import nodes as n
from .source import Source
from .tokens import CLOSERS, end_of, lex, split_number, start_of, statements

_INDENT = 2
_CLOSING = tuple(CLOSERS.values())


@dataclass
class _Line:
    tokens: list[Token] = field(default_factory=list)
    comment: str = ""
    indent: int = 0
    code: str = ""


@dataclass
class _Bracket:
    """`entry` is the indent of the line on which its current statement or argument began."""

    opener: str
    indent: int
    entry: int = 0
    named: bool = False


class _Roles:
    """What the tokens alone do not show. Each is known by the offset at which it starts or ends."""

    def __init__(self, source: Source, tree: list[n.Spanned]) -> None:
        self.entries: set[int] = set()
        self.named: set[int] = set()
        self.records: set[int] = set()
        self.tight_after: set[int] = set()
        self.bands: dict[int, tuple[n.Grading, n.Band]] = {}
        self.block_ends: set[int] = set()
        self.first_ifs: dict[int, int] = {}
        """For the end of each condition and `then` branch, the start of the chain of `if` and `else if`."""
        for tokens in statements(source):
            for before, token in zip([None, *tokens], tokens, strict=False):
                if before is None or before.type == "_END" or before in ("(", "[", "{", ","):
                    self.entries.add(start_of(token))
                if before is not None and token in ("(", "[") and _can_be_called(before) and tokens[0].type != "USE":
                    self.tight_after.add(end_of(before))
        for node in (node for statement in tree for node in n.walk(statement)):
            self._note(node)

    def _note(self, node: n.Node) -> None:
        match node:
            case n.Unary(operator="-" | "+"):
                self.tight_after.add(node.span.start + 1)
            case n.Binary(operator="^"):
                self._note_exponent(node.right)
            case n.RecordOf():
                self.records.add(node.span.start)
            case n.Argument(label=n.Label()) | n.Parameter():
                self.named.add(node.span.start)
            case n.Conditional():
                link: n.Spanned = node
                while isinstance(link, n.Conditional):
                    for part in (link.condition, link.then):
                        self.first_ifs.setdefault(part.span.end, node.span.start)
                    link = link.otherwise
            case n.Choice():
                self.block_ends.add(node.then.span.end)
            case n.Grading():
                self.bands |= {band.span.start: (node, band) for band in node.bands}
                self.entries.update(band.span.start for band in node.bands)

    def _note_exponent(self, node: n.Spanned) -> None:
        """A fraction there reads as one number: `x^(1/3)`."""
        if isinstance(node, n.Group) and isinstance(ratio := node.inner, n.Binary) and ratio.operator == "/":
            above = ratio.left.operand if isinstance(ratio.left, n.Unary) else ratio.left
            if all(isinstance(each, n.Literal) and not each.unit for each in (above, ratio.right)):
                source, end = node.span.source, ratio.left.span.end
                self.tight_after |= {end, source.plain().find("/", end) + 1}


def _can_be_called(token: Token) -> bool:
    return token.type in ("NAME", "NUMBER", "TEXT") or token in _CLOSING


def lay_out(source: Source, tree: list[n.Spanned]) -> str:
    """`tree` is that of the source, which must have no fault of syntax."""
    roles, lines = _Roles(source, tree), _lines(source)
    _indent(lines, roles)
    for line in lines:
        line.code = _joined(line.tokens, source, roles)
    _align_bands(lines, source, roles)
    written = []
    for commented, group in groupby(_without_spare_blanks(lines), lambda line: bool(line.code and line.comment)):
        run = list(group)
        column = max(line.indent + width(line.code) for line in run) + 2
        for line in run:
            gap = column - line.indent - width(line.code) if commented else 0
            written.append(" " * line.indent + line.code + " " * gap + line.comment if _holds_text(line) else "")
    return "".join(f"{line}\n" for line in written)


def _lines(source: Source) -> list[_Line]:
    lines, plain = [_Line()], source.plain()
    reached = 0
    for token in [*lex(source), Token("_END", "\n", len(plain), end_pos=len(plain))]:
        if token == "\n":
            mark = plain.find("#", reached, start_of(token))
            lines[-1].comment = source.text[mark : start_of(token)].rstrip() if mark >= 0 else ""
            lines.append(_Line())
        else:
            lines[-1].tokens.append(token)
        reached = end_of(token)
    return lines


def _indent(lines: list[_Line], roles: _Roles) -> None:
    opened = [_Bracket("", -_INDENT)]
    comments: list[_Line] = []
    indents: dict[int | None, int] = {}
    reached = 0
    for line in lines:
        if not line.tokens:
            comments.append(line)
            continue
        first, inside = line.tokens[0], opened[-1]
        line.indent = inside.indent + _INDENT
        # In ( ) and [ ], the lines of one value stand level unless it has a name to hang from.
        goes_on = start_of(first) not in roles.entries and (inside.named or inside.opener in ("", "{"))
        if goes_on and first not in (*_CLOSING, ";", ",") and not (first == "else" and reached in roles.block_ends):
            line.indent += _INDENT
        if first in ("then", "else") and (first_if := roles.first_ifs.get(reached)) in indents:
            line.indent = indents[first_if]
        indents[start_of(first)] = line.indent
        for comment in comments:
            comment.indent = line.indent
        comments = []
        if first in _CLOSING:
            line.indent = inside.indent
        for token in line.tokens:
            start = start_of(token)
            if start in roles.entries:
                opened[-1].entry, opened[-1].named = line.indent, start in roles.named
            if token in CLOSERS:
                is_block = token == "{" and start not in roles.records
                opened.append(_Bracket(token.value, opened[-1].entry if is_block else line.indent))
            elif token in _CLOSING:
                opened.pop()
        reached = end_of(line.tokens[-1])


def _joined(tokens: list[Token], source: Source, roles: _Roles) -> str:
    words = []
    for before, token in zip([None, *tokens], tokens, strict=False):
        words += [" "] if before is not None and _apart(before, token, roles) else []
        words.append(_spelt(token, source))
    return "".join(words)


def _apart(before: Token, token: Token, roles: _Roles) -> bool:
    if before.type == "NUMBER" and token in (".", "^"):
        # Written together, the sign could become part of the number or of its unit.
        return token == "." or bool(split_number(before)[1])
    if end_of(before) in roles.tight_after or (before, token) == ("{", "}"):
        return False
    return before not in ("(", "[", ".", "^") and token not in (")", "]", ",", ";", ":", ".", "^")


def _spelt(token: Token, source: Source) -> str:
    if token.type == "TEXT":
        return source.text[start_of(token) : end_of(token)]
    if token.type != "NUMBER":
        return str(token)
    digits, unit = split_number(token)
    return digits + " " * (unit not in ("", "°")) + unit


def _align_bands(lines: list[_Line], source: Source, roles: _Roles) -> None:
    """Bands that have a line each stand in three columns."""
    tables: dict[n.Grading, list[tuple[_Line, list[str]]]] = {}
    for line in lines:
        if line.tokens and start_of(line.tokens[0]) in roles.bands:
            grading, band = roles.bands[start_of(line.tokens[0])]
            words = [token for token in line.tokens if token not in (",", ";")]
            if end_of(words[-1]) == band.span.end:
                at = next((i for i, token in enumerate(line.tokens) if start_of(token) == band.grade.span.start), 0)
                cut = at + 1 + (line.tokens[at + 1 : at + 2] in ([","], [";"]))
                cells = (line.tokens[:at], line.tokens[at:cut], line.tokens[cut:])
                tables.setdefault(grading, []).append((line, [_joined(cell, source, roles) for cell in cells]))
    for rows in tables.values():
        tests, grades = (max(width(cells[column]) for _, cells in rows) for column in (0, 1))
        for line, (test, grade, message) in rows:
            line.code = f"{test}{' ' * (tests - width(test))}  {grade}{' ' * (grades - width(grade))} {message}".strip()


def _holds_text(line: _Line) -> bool:
    return bool(line.tokens or line.comment)


def _without_spare_blanks(lines: list[_Line]) -> list[_Line]:
    """At most one in a row, and none just inside a bracket or at either end."""
    kept: list[_Line] = []
    blank = False
    for line in lines:
        if _holds_text(line):
            opens = not kept or any(token in CLOSERS for token in kept[-1].tokens[-1:])
            if blank and not opens and not any(token in _CLOSING for token in line.tokens[:1]):
                kept.append(_Line())
            kept.append(line)
        blank = not _holds_text(line)
    return kept
