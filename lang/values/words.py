"""Values and their types in words, for messages and for the terminal."""

from ..units import RATIO, describe_dimension, format_quantity, si_unit
from .core import Boolean, Fault, Grade, List, Missing, Quantity, Record, Row, Series, Text, Unknown, Value, texts_of
from .items import Item, Judgement, Motion

_SHOWN = 8
_UNCOUNTED = ("bars", "smeared bars", "concrete", "steel", "soil", "ground", "corrosion", "gravity", "cycles")


def with_article(noun: str) -> str:
    noun = noun.replace("_", " ")
    noun = f"{noun} material" if noun == "elastic" else noun
    return noun if noun in _UNCOUNTED else f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def describe(value: Value) -> str:
    """The type, as in `a length` or `a series of forces`."""
    if isinstance(value, Quantity):
        return describe_dimension(value.dimension)
    if isinstance(value, Series):
        return "a series" if value.dimension is RATIO else f"a series in {si_unit(value.dimension)}"
    if isinstance(value, Item):
        return with_article("probe" if value.family == "probe" else value.kind)
    if isinstance(value, List):
        return "a table" if isinstance(value.sample, Record) else "a list"
    if isinstance(value, Missing):
        return "missing" if value.why else "`none`"
    words: dict[type, str] = {Text: "text", Boolean: "true or false", Judgement: "a verdict", Unknown: "not known"}
    noun = type(value).__name__.lower()
    nouns = {
        "instance": "record",
        "findings": "record",
        "subject": "function",
        "readings": "group of series",
        "siteresponse": "site response",
    }
    return words.get(type(value)) or with_article(nouns.get(noun, noun))


def mismatch(value: Value, cause: str, fix: str | None = None) -> Fault:
    """The fault for a value of the wrong type. Where the value knows why it is not a number, that is the cause."""
    if isinstance(value, Missing):
        if value.why is None:
            return Fault(cause, fix, content=True)
        return Fault(value.why, "test it with `is_missing`, or give a fallback with `or_else`", content=True)
    if isinstance(value, Text) and value.why:
        return Fault(f"{cause}: {value.why}")
    if isinstance(value, Item) and value.family == "probe" and fix is None:
        fix = "a probe's readings come from an analysis: put the analysis's name and a `.` before it"
    return Fault(cause, fix)


def text_of(text: Text) -> str | None:
    """However a grade was come by, it is inconclusive if an unfinished analysis feeds it."""
    if not (isinstance(text, Grade) and text.marks):
        return text.value
    if texts_of(text.marks, "collapsed") and not texts_of(text.marks, "unfinished"):
        return "fail"
    doubtful = texts_of(text.marks, "unfinished") or (text.value == "pass" and texts_of(text.marks, "invalid"))
    return "inconclusive" if doubtful else text.value


def show(value: Value, depth: int = 0, most: int | None = _SHOWN) -> str:
    """The value on one line, in engineers' units. A list shows its first `most` entries."""
    if isinstance(value, Quantity):
        return format_quantity(value.value, value.dimension) if value.known else "not known"
    if isinstance(value, Text):
        text = text_of(value)
        return "not known" if text is None else f'"{text}"' if depth and not isinstance(value, Grade) else text
    if isinstance(value, Boolean):
        return "not known" if value.value is None else str(value.value).lower()
    if isinstance(value, Missing):
        return "none" if value.why is None else "missing" if depth else f"missing: {value.why}"
    if isinstance(value, Series) and value.values:
        first, last = (format_quantity(value.values[end], value.dimension) for end in (0, -1))
        return f"a series of {len(value.values)} values, from {first} to {last}"
    if isinstance(value, Motion) and value.known and depth < 2:
        duration, dt, pga, pgv = (show(value.fields[name]) for name in ("duration", "dt", "pga", "pgv"))
        label = f' ("{value.component}")' if value.component else ""
        return f"a motion{label} of {duration} in steps of {dt}, peaking at {pga} and {pgv}"
    if isinstance(value, Judgement):
        return ": ".join(show(value.fields[name].marked(value.marks)) for name in ("grade", "message")).removesuffix(
            ": "
        )
    if depth > 1 or isinstance(value, Motion) or (depth and isinstance(value, Item)):
        return value.name or describe(value) if isinstance(value, Item) else describe(value)
    if isinstance(value, List) and value.items is not None and type(value.sample) in (Record, Row):
        assert isinstance(value.sample, Record)
        return f"a table of {len(value.items):,} row{'s' * (len(value.items) != 1)}: {', '.join(value.sample.fields)}"
    if isinstance(value, List) and value.items is not None:
        shown = value.items[:most]
        more = f", and {len(value.items) - len(shown):,} more" if len(value.items) > len(shown) else ""
        return f"[{', '.join(show(entry.marked(value.marks), depth + 1) for entry in shown)}{more}]"
    if isinstance(value, Record | Item):
        fields = [f"{name} = {show(field.marked(value.marks), depth + 1)}" for name, field in value.fields.items()]
        fields += [f"{part.item.kind} {part.name}" for part in value.parts] if isinstance(value, Item) else []
        lead = f"{value.kind} " if isinstance(value, Item) else ""
        return f"{lead}{{ {'; '.join(fields)} }}"
    return describe(value)


def key_of(entry: Value, position: int) -> str:
    """What to call one turn of a loop: a row's id, a short value, or else its position."""
    if isinstance(entry, Judgement) and entry.model.subject:
        return entry.model.subject
    if isinstance(entry, Record):
        inner = (field for field in entry.fields.values() if isinstance(field, Row))
        entry = entry.fields.get("id") or next(inner, entry).fields.get("id") or entry
    if isinstance(entry, Item) and entry.name:
        return entry.name
    if isinstance(entry, Quantity) and entry.known:
        return format_quantity(entry.value, entry.dimension, digits=6)
    return entry.value[:60] if isinstance(entry, Text) and entry.value else str(position)
