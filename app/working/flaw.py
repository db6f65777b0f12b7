"""A fault that the solver found in a model, in a form that outlasts the model's own objects."""

import dataclasses
from collections.abc import Iterator
from itertools import chain, islice

from ..solver import ir


@dataclasses.dataclass(frozen=True)
class Flaw:
    """The language finds a problem's source by the identity of its subject. `part` is its place in any equal model."""

    part: int | None
    field: str | None
    message: str
    fix: str | None

    def problem_in(self, analysis: ir.Analysis) -> ir.Problem:
        subject = None if self.part is None else next(islice(_parts(analysis), self.part, None), None)
        return ir.Problem(subject, self.field, self.message, self.fix)


def flaw_of(problem: ir.Problem, analysis: ir.Analysis) -> Flaw:
    same = (index for index, each in enumerate(_parts(analysis)) if each is problem.subject)
    equal = (index for index, each in enumerate(_parts(analysis)) if each == problem.subject)
    return Flaw(next(chain(same, equal), None), problem.field, problem.message, problem.fix)


def _parts(node: object) -> Iterator[object]:
    """Every IR object within one, in a fixed order."""
    if dataclasses.is_dataclass(node):
        yield node
        node = tuple(getattr(node, field.name) for field in dataclasses.fields(node))
    if isinstance(node, tuple):
        for item in node:
            yield from _parts(item)
