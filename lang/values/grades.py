"""The grades that a value holds, as its marks leave them."""

from collections.abc import Iterable, Iterator

from .core import CLEAN, Grade, List, Marks, Record, Value
from .items import Judgement
from .words import text_of


def grades_in(values: Iterable[Value], marks: Marks = CLEAN) -> Iterator[str | None]:
    """None for one that is not known."""
    for value in values:
        if isinstance(value, Judgement):
            yield from grades_in([value.fields["grade"]], marks | value.marks)
        elif isinstance(value, Grade):
            yield text_of(value.marked(marks))
        elif isinstance(value, List):
            yield from grades_in([value.sample] if value.items is None else value.items, marks | value.marks)
        elif isinstance(value, Record):
            yield from grades_in(value.fields.values(), marks | value.marks)
