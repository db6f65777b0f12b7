"""What the API's objects look like at Python's prompt and in a notebook. The user's text stays text in both."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from ..lang.diagnostics import printable, width

PARTIAL = "(PARTIAL)"


class Grid(NamedTuple):
    title: str
    rows: Sequence[Sequence[str]] = ()


def as_text(grids: Iterable[Grid]) -> str:
    lines = []
    for title, rows in grids:
        cells = [[printable(cell.replace("\n", " ")) for cell in row] for row in rows]
        widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
        lines.append(printable(title))
        for row in cells:
            padded = (f"  {cell}{' ' * (most - width(cell))}" for cell, most in zip(row, widths, strict=True))
            lines.append("".join(padded).rstrip())
    return "\n".join(lines)


def as_html(grids: Iterable[Grid]) -> str:
    def safe(text: str) -> str:
        return escape(printable(text.replace("\n", " ")))

    parts = []
    for title, rows in grids:
        cells = ("".join(f'<td style="text-align:left">{safe(cell)}</td>' for cell in row) for row in rows)
        parts.append(f"<p><b>{safe(title)}</b></p><table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>")
    # These classes keep a notebook from reading text between dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
