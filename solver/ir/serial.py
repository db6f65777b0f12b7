"""The IR as plain JSON data, and the hash that keys stored results."""

import dataclasses
import hashlib
import json
from typing import Any


def to_data(node: object) -> Any:
    """Dictionaries, lists and scalars. Each dictionary names its type under "kind"."""
    if dataclasses.is_dataclass(node):
        fields = {field.name: to_data(getattr(node, field.name)) for field in dataclasses.fields(node)}
        return {"kind": type(node).__name__, **fields}
    if isinstance(node, tuple):
        return [to_data(item) for item in node]
    if isinstance(node, int | float) and not isinstance(node, bool):
        return float(node)
    return node


def digest(node: object) -> str:
    """A hash of the content."""
    return hashlib.sha256(json.dumps(to_data(node), sort_keys=True, allow_nan=False).encode()).hexdigest()
