"""Output tables as CSV, in SI like the JSON that they are made from."""

import json
from collections.abc import Mapping
from typing import Any

from .spreadsheet import csv_bytes, file_name, heading, inert


def table_files(outputs: Mapping[str, Mapping[str, Any]]) -> dict[str, bytes]:
    return {
        file_name("tables", name, finished=not output.get("partial")): _table_csv(output["columns"])
        for name, output in outputs.items()
        if "columns" in output
    }


def _table_csv(columns: Mapping[str, Mapping[str, Any]]) -> bytes:
    headings = [heading(name, column.get("unit", "")) for name, column in columns.items()]
    return csv_bytes(headings, map(_cells, columns.values()))


def _cells(column: Mapping[str, Any]) -> list[object]:
    values: list[object] = column["values"]
    kinds = set(map(type, values)) - {type(None)}
    if kinds == {str}:
        safe: dict[object, object] = {text: _cell(text) for text in set(values)}
        return [safe[text] for text in values]
    return values if kinds <= {float} else list(map(_cell, values))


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
        return inert(f"{value['value']} {value['unit']}")
    return _cell(value["value"]) if "value" in value else inert(json.dumps(value, ensure_ascii=False))
