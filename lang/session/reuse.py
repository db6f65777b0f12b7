"""Cuts a session's program down to what must run, by putting values from earlier passes in place of the rest."""

from collections.abc import Collection, Mapping, Sequence

from ..syntax import nodes as n
from ..values.core import Boolean, List, Missing, Quantity, Record, Series, Text, Value, texts_of
from .entries import Dependencies, Entry

_ALWAYS_RUN = (n.Function, n.Use, n.Param)
"""If they are needed at all. A parameter's setting may be a file to read."""


def statements_to_run(
    entries: Sequence[Entry], dependencies: Dependencies, affected: Collection[Entry], values: Mapping[str, Value]
) -> list[n.Spanned]:
    """Every name stays defined, even where nothing needs it, so that hints and completion know it."""
    needed = dependencies.needed_by(
        [*affected, *(each for each in entries if isinstance(each.node, n.Function | n.Use))]
    )
    # A table raises the limit on work as it is read, so readers run again. The file itself is not read again.
    readers = dependencies.reading_files()
    statements = []
    for entry in entries:
        node, label = entry.node, n.defined_by(entry.node)
        value = values.get(label.name) if label else None
        if entry in affected or (
            entry in needed and (entry in readers or isinstance(node, _ALWAYS_RUN) or not _reusable(value))
        ):
            statements.append(node)
        elif label:
            statements.append(holding(label, value) if value is not None else n.Broken(node.span, label))
    return statements


def holding(label: n.Label, value: Value) -> n.Let:
    """A statement that gives the name a value which is already known."""
    return n.Let(label.span, label, None, n.Literal(label.span, value))


def _reusable(value: Value | None) -> bool:
    return value is not None and not texts_of(value.all_marks, "pending") and _is_data(value)


def _is_data(value: Value) -> bool:
    """A declaration is not: it has an identity, which holds only within one pass."""
    if isinstance(value, Record):
        return all(map(_is_data, value.fields.values()))
    if isinstance(value, List):
        return _is_data(value.sample) if _tells_type(value.sample) else all(map(_is_data, value.items or ()))
    return isinstance(value, Quantity | Text | Boolean | Missing | Series)


def _tells_type(sample: Value) -> bool:
    """Whether the other entries of a list must be data if this one is."""
    if isinstance(sample, Record):
        return all(map(_tells_type, sample.fields.values()))
    return isinstance(sample, Quantity | Text | Boolean) or (isinstance(sample, Missing) and bool(sample.dimension))
