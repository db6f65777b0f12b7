"""What the editor knows of a study from what it is `of`: its arguments, and where its columns come from."""

from collections.abc import Iterator

from ..evaluation.expressions import subject
from ..evaluation.run import Abort
from ..evaluation.scope import Scope
from ..kinds import KINDS
from ..spelling import listing
from ..studies.subjects import OfFunction, OfProgram, subject_of
from ..syntax import nodes as n
from ..values.core import Fault
from ..values.expectations import Field
from . import symbols
from .document import Document, Place
from .nesting import Level
from .symbols import Symbol

_OF = KINDS["study"].fields["of"]


def names_subject(field: Field | None) -> bool:
    return field is not None and field.expects is _OF.expects


def subjects(document: Document, scope: Scope) -> list[Symbol]:
    """Functions that are written in the language, and then names, which may be modules or hold a path."""
    functions = scope.top().functions or {}
    names = (each for each in symbols.values(document, scope) if each.category in ("name", "module"))
    return [
        *(symbols.of_function(each.node)._replace(name=name) for name, each in functions.items()),
        *(each for each in names if each.name not in functions),
    ]


def subject_in(document: Document, level: Level, scope: Scope) -> OfFunction | OfProgram | None:
    """Of the study whose fields this level holds."""
    entries = [*level.earlier, level.entry + level.rest, *level.later]
    written = next((each[2:] for each in entries if each[:2] == ["of", "="]), entries[0])
    if (node := document.operand(written)) is None:
        return None
    try:
        return subject_of(document.run, subject(document.run, node, scope))
    except (Fault, Abort, RecursionError):
        return None


def program_at(document: Document, place: Place) -> Symbol | None:
    found = subject_in(document, place.levels[-1], place.scope)
    first = next(found.definitions(), None) if isinstance(found, OfProgram) else None
    if not (found and isinstance(first, n.Spanned)):
        return None
    takes = f"It takes {listing(found.parameters)}." if found.parameters else ""
    return Symbol(found.name, "module", found.name, takes, span=first.span._replace(start=0, end=0))


def arguments(document: Document, level: Level, scope: Scope) -> Iterator[Symbol]:
    found = subject_in(document, level, scope)
    for node in found.declared if found else ():
        yield symbols.of_definition(node.label.name, node)._replace(category="field")
