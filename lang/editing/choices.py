"""Which words can stand at a place, the likeliest first. Completion offers them, and hover picks the one written."""

from collections.abc import Iterable, Iterator

from lark import Token

from ..evaluation.modules import define
from ..evaluation.run import Abort
from ..evaluation.scope import Module
from ..functions import BUILTINS
from ..kinds import FAMILIES, KINDS, Kind
from ..syntax import nodes as n
from ..units import Dimension
from ..values.core import GRADES
from ..values.expectations import Field, Number, Several, Words
from . import studies, symbols
from .document import Document, Place
from .local_names import parse_stretch
from .members import exports, kind_of, members
from .nesting import FUNCTION_WORDS, Level, ends_in_value
from .symbols import Symbol, keywords

_STEPS = ("let", "require", "for", "if")
_ABOUT = ("source", "valid", "example")
_STATEMENTS = {
    "": ("use", "param", "output", "assess", *FUNCTION_WORDS, *_STEPS),
    "fn": ("let", "require", *_ABOUT),
    "rule": ("let", "require", "grade", *_ABOUT),
    "template": (*_STEPS, "assess", *_ABOUT),
}


def choices(document: Document, place: Place) -> Iterable[Symbol]:
    level, head = place.levels[-1], _head(place.levels)
    entry = level.entry
    if place.levels[0].entry[:1] == ["use"]:
        return _after_use(document, place.levels)
    if entry[-1:] == ["."]:
        return members(document, document.operand(entry[:-1]), place.scope)
    if _in_type(entry):
        return symbols.types()
    if level.opener == "{" and head[:1] == ["grade"] and (not entry or ends_in_value(entry) or entry == ["else"]):
        return [Symbol(name, "grade", "a grade") for name in GRADES] if entry else keywords("else")
    if _names_something(place.levels):
        return ()
    if ends_in_value(entry):
        return keywords("and", "or", "in", "then", "else", "for", "if", "with", *["where"] * (entry[0] == "param"))
    if entry:
        return _values(document, place)
    fields = [each for each in _fields(document, place) if each.name not in level.given]
    if level.opener == "(":
        if studies.names_subject(expected(document, place)):
            return [*fields, *studies.subjects(document, place.scope)]
        by_position = sum(each[1:2] != ["="] for each in level.earlier)
        return [*fields[by_position:], *symbols.values(document, place.scope)]
    if level.opener == "[":
        return symbols.values(document, place.scope)
    if level.opener and not _is_block(head):
        return fields
    if (kind := _declared(_holder(place.levels))) and not kind.holds:
        return [*fields, *keywords(*_STEPS)]
    return [*fields, *_statements(place.levels), *symbols.values(document, place.scope)]


def _values(document: Document, place: Place) -> list[Symbol]:
    field, level = expected(document, place), place.levels[-1]
    if studies.names_subject(field) and len(level.entry) == 2:
        return studies.subjects(document, place.scope)
    texts = _texts(field)
    if field and field.name == "vary" and _is_study(document, place):
        arguments = studies.arguments(document, level, place.scope)
        texts = [each._replace(name=f'"{each.name}"', category="text") for each in arguments]
    return [*texts, *symbols.values(document, place.scope)]


def _is_study(document: Document, place: Place) -> bool:
    return any(studies.names_subject(each.field) for each in _fields(document, place))


def expected(document: Document, place: Place) -> Field | None:
    """The field or argument whose value is being written."""
    level, fields = place.levels[-1], _fields(document, place)
    if level.entry[1:2] == ["="]:
        return next((each.field for each in fields if each.name == level.entry[0]), None)
    return fields[len(level.earlier)].field if level.opener == "(" and len(level.earlier) < len(fields) else None


def dimension_of(field: Field | None) -> Dimension | None:
    expects = field and (field.expects.each if isinstance(field.expects, Several) else field.expects)
    return expects.dimension if isinstance(expects, Number) else None


def _texts(field: Field | None) -> list[Symbol]:
    if field is None or not isinstance(field.expects, Words):
        return []
    return [Symbol(f'"{choice}"', "text", "", field.help) for choice in field.expects.choices]


def _head(levels: list[Level]) -> list[Token]:
    """What stands before the innermost bracket, in its entry."""
    return levels[-2].entry if len(levels) > 1 else []


def _in_type(entry: list[Token]) -> bool:
    marks = [token for token in entry if token in (":", "->", "=", ")")]
    return marks[-1:] in ([":"], ["->"]) and entry[-1] in (":", "->", "*", "/")


def _names_something(levels: list[Level]) -> bool:
    """Whether a new name comes next, which nothing can complete."""
    level, head = levels[-1], _head(levels)
    if level.opener == "(" and len(head) == 2 and head[0] in FUNCTION_WORDS:
        return not level.entry
    if len(level.entry) == 1 and level.opener in ("", "{"):
        return level.entry[0] in ("let", "param", "for", "source", *FUNCTION_WORDS, *KINDS, *FAMILIES)
    return level.entry[-1:] == ["for"]


def _after_use(document: Document, levels: list[Level]) -> Iterator[Symbol]:
    entry = levels[0].entry
    if len(levels) > 1:
        taken = {each[0] for each in levels[1].earlier + levels[1].later if each}
        if module := module_used(document, entry):
            yield from (each for each in exports(document, module) if each.name not in taken)
    elif len(entry) == 1:
        yield from symbols.modules()
    elif entry[1:] == ["std", "."]:
        yield from (each._replace(name=each.name.removeprefix("std.")) for each in symbols.modules())
    elif entry[-1] not in (".", "as"):
        yield from keywords("as")


def module_used(document: Document, use: list[Token]) -> Module | None:
    """`use` is the tokens of such a statement, as far as its target."""
    try:
        names = define(document.run, "", parse_stretch(document.source, use)).scope.names
    except Abort:
        return None
    return next((each.value for each in names.values() if isinstance(each.value, Module)), None)


def _is_block(head: list[Token]) -> bool:
    """As opposed to a record."""
    return ends_in_value(head) or (head[-1:] == ["else"] and head[0] == "if" and "then" not in head)


def _holder(levels: list[Level]) -> list[Token]:
    """The head of the declaration or function whose body this is, through any `for` and `if`."""
    heads = (level.entry for level in reversed(levels[:-1]))
    return next((head for head in heads if head[:1] not in (["for"], ["if"])), [])


def _declared(head: list[Token]) -> Kind | None:
    if head[:1] == ["template"]:
        return KINDS.get(head[-1]) if head[-2:-1] == ["->"] else None
    return KINDS.get(head[0]) if 0 < len(head) <= 2 else None


def _fields(document: Document, place: Place) -> list[Symbol]:
    """Those of the block, or the arguments of the call, that the place is directly in."""
    opener, head = place.levels[-1].opener, _head(place.levels)
    kind = None
    if opener == "{" and head[-1:] == ["with"]:
        kind = kind_of(document, original := document.operand(head[:-1]), place.scope)
        if kind is None:
            return [each._replace(category="field") for each in members(document, original, place.scope)]
    elif opener == "{" and head == ["given", "="] and _is_study(document, place._replace(levels=place.levels[:-1])):
        return list(studies.arguments(document, place.levels[-2], place.scope))
    elif opener == "{" and _is_block(head):
        kind = _declared(_holder(place.levels))
    elif opener == "(" and ends_in_value(head):
        callee = document.operand(head)
        if function := document.function(callee, place.scope):
            return [symbols.of_parameter(document, each) for each in function.node.parameters]
        if isinstance(callee, n.Name) and callee.name in BUILTINS:
            return [symbols.of_field(each) for each in BUILTINS[callee.name].fields.values()]
        kind = KINDS.get(callee.name) if isinstance(callee, n.Name) else None
    return [symbols.of_field(each, kind) for each in kind.fields.values()] if kind else []


def _statements(levels: list[Level]) -> Iterator[Symbol]:
    head = _holder(levels)
    kind, word = _declared(head), head[0].value if head else ""
    if kind:
        yield from (symbols.of_kind(each) for each in KINDS.values() if each.family in kind.holds)
    yield from keywords(*_STATEMENTS.get(word, _STEPS))
    if word not in ("fn", "rule"):
        yield from symbols.families()
