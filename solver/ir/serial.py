"""The IR as plain JSON data, and the hash that keys stored results."""

import dataclasses
import hashlib
import json
from typing import Any


def to_data(node: object) -> Any:
    """Dictionaries, lists and scalars. Each dictionary names its type under "kind". A shared node's is shared too."""
    made: dict[int, dict[str, Any]] = {}

    def convert(node: object) -> Any:
        if isinstance(node, int | float) and not isinstance(node, bool):
            return float(node)
        if isinstance(node, tuple):
            return list(map(convert, node))
        if not dataclasses.is_dataclass(node):
            return node
        if id(node) not in made:
            fields = {field.name: convert(getattr(node, field.name)) for field in dataclasses.fields(node)}
            made[id(node)] = {"kind": type(node).__name__, **fields}
        return made[id(node)]

    return convert(node)


def digest(node: object) -> str:
    """A hash of the content."""
    return hashlib.sha256(json.dumps(to_data(node), sort_keys=True, allow_nan=False).encode()).hexdigest()
