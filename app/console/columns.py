"""Text in columns that line up, though Japanese characters take two places each."""

from collections.abc import Collection, Sequence

from ..lang.diagnostics import printable, width

_GAP = "  "
_ROWS_THAT_TELL = 200
"""These show whether a column holds figures."""


def aligned(rows: Sequence[Sequence[str]], gap: str = _GAP) -> list[str]:
    return _joined([_padded(column, right=False) for column in zip(*rows, strict=True)], gap)


def blocks(headings: Sequence[str], rows: Sequence[Sequence[str]], room: int | None) -> list[list[str]]:
    """The lines of a table, headings first. One wider than `room` comes in blocks, each led by the first column."""
    columns = [
        _padded(column, right=all(map(_is_figure, column[1:_ROWS_THAT_TELL])))
        for column in zip(headings, *rows, strict=True)
    ]
    groups = [columns[:2]]
    for column in columns[2:]:
        if room is not None and sum(width(each[0] + _GAP) for each in groups[-1]) + width(column[0]) > room:
            groups.append(columns[:1])
        groups[-1].append(column)
    return [_joined(group, _GAP) or [""] for group in groups]


def _is_figure(cell: str) -> bool:
    return cell.lstrip("-")[:1].isdigit() or cell in ("", "-", "missing", "not known")


def _padded(column: Collection[str], right: bool) -> list[str]:
    """Plain ASCII, the usual case in a long table, skips the slow measuring. Any other cell is measured once."""
    whole = "".join(column)
    if whole.isascii() and whole.isprintable():
        most = max(map(len, column))
        return [cell.rjust(most) for cell in column] if right else [cell.ljust(most) for cell in column]
    safe = {cell: cell if cell.isprintable() else printable(cell.replace("\n", " ")) for cell in set(column)}
    sizes = {cell: len(text) if text.isascii() else width(text) for cell, text in safe.items()}
    most = max(sizes.values())
    spaces = {cell: " " * (most - size) for cell, size in sizes.items()}
    return [spaces[cell] + safe[cell] if right else safe[cell] + spaces[cell] for cell in column]


def _joined(columns: Sequence[Sequence[str]], gap: str) -> list[str]:
    return [gap.join(row).rstrip() for row in zip(*columns, strict=True)]
