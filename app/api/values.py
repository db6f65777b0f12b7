"""A program's values as Python's. They are made from the JSON data, so the two cannot disagree."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..console.summary import counted
from ..errors import refusal
from ..lang.units import parse_unit
from ..quantity import Quantity, from_si
from .display import PARTIAL, Grid, Shown

_ROWS_SHOWN = 10


class Table(Shown):
    """`table["id"]` is a column, `table[0]` a row as a dict, and a slice or a mask gives those rows as a table.

    A column of numbers is a `Quantity`. Any other is a numpy array, with None where a cell is missing.
    """

    def __init__(self, columns: Mapping[str, Any], partial: bool = False) -> None:
        self.columns, self.partial = columns, partial

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return self.columns[key]
        chosen = {name: column[key] for name, column in self.columns.items()}
        if isinstance(key, int | np.integer):
            return {name: _cell(cell) for name, cell in chosen.items()}
        return Table(chosen, self.partial)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self[row] for row in range(len(self)))

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def to(self, /, **units: str) -> dict[str, Any]:
        """Bare arrays under headings that state their units, as for `pandas.DataFrame`. SI unless a unit is given."""
        measured = {name: column.unit for name, column in self.columns.items() if isinstance(column, Quantity)}
        if unknown := sorted(units.keys() - measured.keys()):
            raise refusal(f"the table has no column of numbers `{unknown[0]}`", f"it has {', '.join(measured)}")
        measured |= units
        return {
            f"{name} [{measured[name]}]" if measured.get(name) else name: (
                column.to(measured[name]) if name in measured else column
            )
            for name, column in self.columns.items()
        }

    def _grids(self) -> list[Grid]:
        shown = f", of which the first {_ROWS_SHOWN}" if len(self) > _ROWS_SHOWN else ""
        rows = [list(map(_text, row.values())) for row in self[:_ROWS_SHOWN]]
        title = f"A table of {counted(len(self), 'row', 'rows')}{shown}"
        return [Grid(f"{title} {PARTIAL}" if self.partial else title, [list(self.columns), *rows])]


def _text(cell: Any) -> str:
    if isinstance(cell, dict) and cell.keys() >= {"grade", "message"}:
        return ": ".join(str(cell[part]) for part in ("grade", "message") if cell[part])
    return "" if cell is None else str(cell)


def _cell(cell: Any) -> Any:
    if isinstance(cell, Quantity) and not cell.shape and cell.missing:
        return None
    return cell.item() if isinstance(cell, np.generic) else cell


def python_value(data: Mapping[str, Any], partial: bool = False) -> Any:
    """A value that is missing is None, or NaN within an array of numbers."""
    if "columns" in data:
        return Table({name: python_value(column, partial) for name, column in data["columns"].items()}, partial)
    if "fields" in data:
        return {name: python_value(field, partial) for name, field in data["fields"].items()}
    if "kind" in data:
        return data["name"] or data["kind"]
    content = data.get("values", data.get("value"))
    entries = content if isinstance(content, list) else [content]
    kinds = set(map(type, entries))
    if "unit" in data and content is not None and kinds <= {float, int, type(None)}:
        return from_si(content, parse_unit(data["unit"]).dimension, partial)
    if not isinstance(content, list):
        return content
    if kinds in ({str}, {bool}):
        return np.array(content)
    mixed = np.empty(len(content), dtype=object)
    for index, entry in enumerate(content):
        alone = entry if isinstance(entry, dict) else {"value": entry, "unit": data.get("unit", "")}
        mixed[index] = python_value(alone, partial)
    return mixed
