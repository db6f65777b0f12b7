"""`owner.name` and `owner[index]`."""

from collections.abc import Iterable

from ..kinds import KINDS
from ..spelling import suggest
from ..values.core import NAN, Fault, List, Missing, Quantity, Record, Row, Text, Unknown, Value, blurred
from ..values.expectations import Number
from ..values.items import Item, Motion
from ..values.motions import SERIES, series_of
from ..values.words import describe, mismatch
from .results import Readings, readings_of, results_of
from .run import Run
from .scope import Module, Site

_POSITION = Number(Quantity(0).dimension, whole=True)


def member(run: Run, owner: Value, name: str, site: Site) -> Value:
    return _member(run, owner, name, site).marked(owner.marks)


def _member(run: Run, owner: Value, name: str, site: Site) -> Value:
    if isinstance(owner, Record):
        if (found := owner.find(name)) is not None:
            return found
        if isinstance(owner, Motion):
            if name in SERIES:
                return series_of(owner, name)
            raise _absent("this motion has no", name, [*owner.fields, *SERIES])
        if isinstance(owner, Row):
            raise _absent(f"{owner.file} has no column", name, owner.fields)
        raise _absent(f"this {describe(owner).partition(' ')[2]} has no", name, owner.fields)
    if isinstance(owner, Module):
        if name in owner.exports and name in owner.scope.names:
            return run.value_of(owner.scope.names[name], site)
        if name in owner.exports:
            raise Fault(f"`{name}` is a function, and not a value", f"call it: `{name}(...)`")
        raise owner.lacks(name)
    if isinstance(owner, Item):
        return _of_item(run, owner, name, site)
    if isinstance(owner, Readings):
        if name in (readers := readings_of(run, owner)):
            return readers[name]()
        if owner.structure.opaque or isinstance(owner.structure.members.get(name), Unknown):
            return Unknown()
        raise _absent(f"{owner.structure.title} has no probe", name, readers)
    if isinstance(owner, List) and not isinstance(owner.sample, Quantity | Text):
        if not owner.items:
            return List(owner.items, sample=member(run, owner.sample, name, site))
        run.spend(len(owner.items) // 4, site)
        return List([member(run, entry, name, site) for entry in owner.items])
    if isinstance(owner, Unknown):
        return owner
    fix = f"write `{name}(...)` around it" if name in ("max", "min", "last", "first", "peak", "count") else None
    raise mismatch(owner, f"this is {describe(owner)}, which has no `{name}`", fix)


def _absent(lead: str, name: str, known: Iterable[str]) -> Fault:
    return Fault(f"{lead} `{name}`", suggest(name, known, "it has"))


def _of_item(run: Run, item: Item, name: str, site: Site) -> Value:
    readers = results_of(run, item) if item.family == "analysis" else {}
    if name in readers:
        return readers[name]()
    kind = KINDS.get(item.kind)
    faces, fields = (kind.faces, kind.fields) if kind else ((), {})
    if name in faces:
        face = Item("face", "face", site, {"region": item, "side": Text(name)}, item.marks)
        face.sound = item.sound
        return face
    if kind and (given := kind.gives.get(name)):
        return Quantity(given.rule(item) if item.sound else NAN, given.dimension)
    if (found := item.fields.get(name) or item.members.get(name)) is not None:
        return found
    if item.opaque or (name in fields and not item.sound):
        return Unknown()
    if name in fields:
        return Missing(f"{item.title} was not given `{name}`")
    raise _absent(
        f"{item.title} has no", name, [*readers] or [*faces, *item.members, *item.fields, *(kind.gives if kind else ())]
    )


def entry(run: Run, owner: Value, index: Value, site: Site) -> Value:
    """Lists count from 1. Text picks a member, as in `rebar[row.bar]`."""
    if isinstance(index, Text) and index.value is not None:
        return member(run, owner, index.value, site).marked(index.marks)
    if isinstance(owner, Unknown) or isinstance(index, Unknown | Text):
        return Unknown(owner.all_marks | index.marks)
    if isinstance(index, Missing):
        raise mismatch(index, "an index cannot be `none`")
    if not isinstance(owner, List):
        raise mismatch(owner, f"only a list has numbered entries, and this is {describe(owner)}")
    position = _POSITION.accept(index, "index")
    assert isinstance(position, Quantity)
    if owner.items is None or not position.known:
        return blurred(owner.sample, owner.all_marks | index.marks)
    if not 1 <= position.value <= len(owner.items):
        fix = "entries count from 1; the last is `last(...)`" if position.value < 1 else None
        raise Fault(f"there is no entry {position.value:.0f} in a list of {len(owner.items)}", fix, content=True)
    return owner.items[int(position.value) - 1].marked(owner.marks | index.marks)
