"""Output tables as CSV, for people: each column is in the unit that the report shows it in."""

import json
from collections.abc import Mapping
from typing import Any

from ..lang.units import Unit, display_unit, parse_unit
from .spreadsheet import csv_bytes, file_name, heading, inert

_FIGURES = ".15g"
"""All that a spreadsheet keeps. Any more would show the round-off of converting units."""


def table_files(outputs: Mapping[str, Mapping[str, Any]]) -> dict[str, bytes]:
    return {
        file_name("tables", name, finished=not output.get("partial")): _table_csv(output["columns"])
        for name, output in outputs.items()
        if "columns" in output
    }


def _table_csv(columns: Mapping[str, Mapping[str, Any]]) -> bytes:
    units = {name: _unit(column.get("unit", ""), column["values"]) for name, column in columns.items()}
    cells = (_cells(column["values"], float(units[name].factor)) for name, column in columns.items())
    return csv_bytes([heading(name, unit.text) for name, unit in units.items()], cells)


def _unit(si: str, values: list[Any]) -> Unit:
    largest = max((abs(value) for value in values if type(value) is float), default=0.0) if si else 0.0
    return display_unit(parse_unit(si).dimension, largest)


def _cells(values: list[Any], factor: float) -> list[object]:
    kinds = set(map(type, values)) - {type(None)}
    if kinds == {str}:
        safe: dict[object, object] = {text: _cell(text) for text in set(values)}
        return [safe[text] for text in values]
    return [format(value / factor, _FIGURES) if type(value) is float else _cell(value) for value in values]


def _cell(value: Any) -> object:
    if isinstance(value, str):
        return inert(value)
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, dict):
        return value
    if "rule" in value:
        return inert(": ".join(filter(None, (value["fields"][part]["value"] for part in ("grade", "message")))))
    # In a column of mixed dimensions, each cell states its own unit.
    if isinstance(value.get("value"), float) and value.get("unit"):
        unit = _unit(value["unit"], [value["value"]])
        return inert(f"{value['value'] / unit.factor:{_FIGURES}} {unit.text}")
    return _cell(value["value"]) if "value" in value else inert(json.dumps(value, ensure_ascii=False))
