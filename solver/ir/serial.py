"""The IR as plain JSON data, and the hash that keys stored results."""

import dataclasses
import hashlib
import json
import weakref
from typing import Any

_NUMBER = int, float
_digests: dict[int, str] = {}
"""By the identity of each living node that has been hashed. A run asks for that of an analysis many times."""


def to_data(node: object) -> Any:
    """Dictionaries, lists and scalars. Each dictionary names its type under "kind". A shared node's is shared too."""
    made: dict[int, dict[str, Any]] = {}

    def convert(node: object) -> Any:
        if isinstance(node, _NUMBER) and not isinstance(node, bool):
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
    if found := _digests.get(id(node)):
        return found
    found = hashlib.sha256(json.dumps(to_data(node), sort_keys=True, allow_nan=False).encode()).hexdigest()
    if dataclasses.is_dataclass(node):
        _digests[id(node)] = found
        weakref.finalize(node, _digests.pop, id(node))
    return found
