"""What the API's objects look like at Python's prompt and in a notebook. The user's text stays text in both."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from ..console.columns import aligned
from ..lang.diagnostics import printable

PARTIAL = "(PARTIAL)"


class Grid(NamedTuple):
    title: str
    rows: Sequence[Sequence[str]] = ()


class Shown:
    """Whatever shows itself as grids."""

    def _grids(self) -> list[Grid]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return _as_text(self._grids())

    def _repr_html_(self) -> str:
        return _as_html(self._grids())


def _as_text(grids: Iterable[Grid]) -> str:
    lines = []
    for title, rows in grids:
        lines += [printable(title), *(f"  {line}".rstrip() for line in aligned(rows))]
    return "\n".join(lines)


def _as_html(grids: Iterable[Grid]) -> str:
    def safe(text: str) -> str:
        return escape(printable(text.replace("\n", " ")))

    parts = []
    for title, rows in grids:
        cells = ("".join(f'<td style="text-align:left">{safe(cell)}</td>' for cell in row) for row in rows)
        parts.append(f"<p><b>{safe(title)}</b></p><table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>")
    # These classes keep a notebook from reading text between dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
