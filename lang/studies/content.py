"""A hash of all that a value holds, by which a study is known again in the next pass."""

import hashlib
from collections.abc import Iterator

from ..evaluation.results import Readings
from ..values.core import Boolean, List, Missing, Quantity, Record, Series, Text, Value
from ..values.items import Item, Motion
from ..values.subjects import Subject


def content_of(value: Value, seen: dict[int, bytes] | None = None) -> bytes:
    """Declarations refer to one another many times over, so each is gone through once."""
    seen = {} if seen is None else seen
    if id(value) not in seen:
        digest = hashlib.sha256(repr((type(value).__name__, sorted(value.marks))).encode())
        for part in _parts(value):
            digest.update(content_of(part, seen) if isinstance(part, Value) else f"{part!r};".encode())
        seen[id(value)] = digest.digest()
    return seen[id(value)]


def _parts(value: Value) -> Iterator[object]:
    if isinstance(value, Motion):
        yield value.samples
    if isinstance(value, Quantity):
        yield from (value.value, id(value.dimension))
    elif isinstance(value, Text):
        yield from (value.value, value.folder)
    elif isinstance(value, Boolean | Missing):
        yield value.value if isinstance(value, Boolean) else value.why
    elif isinstance(value, Series):
        yield from (value.values, id(value.dimension))
    elif isinstance(value, List):
        yield from value.items or ()
    elif isinstance(value, Subject):
        yield id(value.function.node)
    elif isinstance(value, Readings):
        yield from (value.plan.item, value.structure)
    elif isinstance(value, Record | Item):
        yield from (part for pair in value.fields.items() for part in pair)
    if isinstance(value, Item):
        yield from (value.kind, value.name)
        yield from (each for part in value.parts for each in (part.name, part.item))
        yield from (part for pair in value.members.items() for part in pair)
