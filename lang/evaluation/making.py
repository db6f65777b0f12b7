"""Makes an item from its fields and parts, and checks it against the schema of its kind."""

from collections.abc import Mapping

from .. import limits
from ..kinds import Kind
from ..lowering.analysis import misfits_of
from ..lowering.frames import is_frame
from ..spelling import listing, nearest, suggest
from ..values.core import CLEAN, Boolean, Fault, List, Marks, Missing, Quantity, Text, Unknown, Value, marks_of
from ..values.expectations import Between, Derived, Field, Several
from ..values.items import Item, Motion, Part
from ..values.words import with_article
from .planning import plan_analysis
from .plots import draw
from .run import Run
from .scope import Given, Site

_NESTING = ("structure", "ground", "bury", "history")
"""The kinds whose members are among an analysis's results."""


def is_none(value: Value) -> bool:
    return isinstance(value, Missing) and value.why is None


def is_known(value: Value) -> bool:
    if isinstance(value, List):
        return value.items is not None and all(map(is_known, value.items))
    if isinstance(value, Text | Boolean):
        return value.value is not None
    if isinstance(value, Quantity | Item):
        return value.known if isinstance(value, Quantity) else value.sound
    return value.known if isinstance(value, Motion) else not isinstance(value, Unknown)


def accepted(run: Run, field: Field, given: Given) -> Value:
    try:
        return field.expects.accept(given.value, field.name)
    except Fault as fault:
        return run.fail(fault, given.site, given.value.all_marks)


class Draft:
    """What an item is made from. It is `opaque` if some field or part may have been lost to a fault."""

    def __init__(self, kind: Kind, site: Site) -> None:
        self.kind, self.site = kind, site
        self.given: dict[str, Given] = {}
        self.parts: list[Part] = []
        self.members: Mapping[str, Value] = {}
        self.marks: Marks = CLEAN
        self.opaque = False

    def give(self, run: Run, label: Site, name: str, given: Given) -> None:
        if name not in self.kind.fields:
            self.opaque = self.opaque or not self.kind.fields
            fix = suggest(name, self.kind.fields, "its fields are")
            run.report(label, f"{with_article(self.kind.name)} has no field `{name}`", fix)
            # The field that was meant counts as given, so that it is not reported as missing too.
            if guess := nearest(name, self.kind.fields):
                self.given.setdefault(guess, Given(Unknown(), given.site))
            else:
                self.opaque = True
        else:
            self.given[name] = given


def make(run: Run, draft: Draft) -> Value:
    """The item or, for a study, what it finds."""
    kind = draft.kind
    given = {name: each for name, each in draft.given.items() if not is_none(each.value)}
    fields = {name: accepted(run, field, given[name]) for name, field in kind.fields.items() if name in given}
    gone_through = (each for name, each in fields.items() if isinstance(kind.fields[name].expects, Several))
    run.spend(sum(len(each.items or ()) for each in gone_through if isinstance(each, List)), draft.site)
    marks = draft.marks | marks_of(each.value for each in draft.given.values()) | marks_of(p.item for p in draft.parts)
    item = Item(kind.name, kind.family, draft.site, fields, marks)
    item.sites, item.parts, item.members = (
        {name: given[name].site for name in fields},
        tuple(draft.parts),
        draft.members,
    )
    item.size = sum(1 + part.item.size * (part.item.kind == kind.name) for part in draft.parts)
    framed = kind.name == "structure" and is_frame(item)
    if item.size > (most := limits.FRAME_PARTS if framed else limits.PARTS):
        raise run.abort(item.site, f"{item.title} has more than the limit of {most:,} parts")
    within = [*fields.values(), *(part.item for part in draft.parts)]
    nested = [*map(fields.get, ("model", "history", "structure")), *(part.item for part in draft.parts)]
    item.opaque = draft.opaque or any(map(_hides_members, nested))
    item.sound = _complete(run, item, draft) and not draft.opaque and all(map(is_known, within))
    _fill_in(run, item, kind)
    if kind.family == "study":
        return run.studies(run, item)
    if kind.family == "analysis":
        plan_analysis(run, item)
    elif kind.name == "plot":
        draw(run, item)
    elif item.sound:
        run.spend(10 * item.size if framed else item.size**2 // 4, item.site)
        for misfit in misfits_of(item):
            item.sound = False
            run.fail(Fault(misfit.cause, misfit.fix, content=True), misfit.site, marks)
    return item


def _hides_members(value: Value | None) -> bool:
    return isinstance(value, Unknown) or (isinstance(value, Item) and value.opaque and value.kind in _NESTING)


def _complete(run: Run, item: Item, draft: Draft) -> bool:
    kind, faults = draft.kind, list[tuple[Site, str, str | None]]()
    missing = [field for field in kind.fields.values() if field.default is None and field.name not in item.fields]
    for field in missing:
        if field.name in draft.given:
            faults.append((draft.given[field.name].site, f"`{field.name}` is needed, but this is `none`", None))
    if absent := [field for field in missing if field.name not in draft.given]:
        fix = f"add `{absent[0].name} = ...`. {absent[0].help}"
        faults.append((item.site, f"nothing gives the {listing(each.name for each in absent)} of {item.title}", fix))
    for group in kind.one_of:
        chosen = [name for name in group if name in item.fields]
        if not chosen:
            faults.append((item.site, f"nothing gives the {listing(group, 'or')} of {item.title}", "give one of them"))
        elif len(chosen) > 1:
            faults.append((item.sites[chosen[-1]], f"{listing(chosen)} say the same thing", "give only one of them"))
    # A field that is `none` only in code that does not run is no fault.
    guarded = any(is_none(each.value) for each in draft.given.values())
    for site, cause, fix_text in faults if not draft.opaque else ():
        run.fail(Fault(cause, fix_text, content=guarded), site)
    return not faults


def _fill_in(run: Run, item: Item, kind: Kind) -> None:
    try:
        for name, field in kind.fields.items():
            if name in item.fields or field.default is None:
                continue
            if not isinstance(field.default, Derived):
                item.fields[name] = field.default
            elif field.default.rule and isinstance(field.expects, Between):
                number = field.default.rule(item) if item.sound else float("nan")
                if number is not None:
                    item.fields[name] = Quantity(number, field.expects.high.dimension)
        if item.sound and kind.check:
            kind.check(item)
    except Fault as fault:
        item.sound = False
        run.fail(fault, item.site_of(fault.argument), item.marks)


def amended(run: Run, item: Item, kind: Kind, site: Site) -> Draft:
    """A draft of a new item that is like this one."""
    draft = Draft(kind, site)
    draft.given = {name: Given(item.fields[name], where) for name, where in item.sites.items()}
    draft.parts, draft.members, draft.marks = list(item.parts), item.members, item.marks
    draft.opaque = item.opaque or not item.sound
    return draft
