"""How a built-in function is declared."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ..values.core import Value
from ..values.expectations import Derived, Field, by_name

if TYPE_CHECKING:
    from ..evaluation.run import Run
    from ..evaluation.scope import Site

Compute = Callable[..., Value]


class Context(NamedTuple):
    run: Run
    site: Site


class Builtin(NamedTuple):
    """`compute` takes the arguments in the order of `fields`, already checked, with None for one not given."""

    name: str
    fields: Mapping[str, Field]
    help: str
    compute: Compute
    gathers: bool = False
    """Several arguments are taken as one list, as by `max(a, b)`."""
    tolerant: bool = False
    """It is called even with an argument of unknown type."""
    keeps_marks: bool = False
    """It passes marks on by itself, so that one doubtful entry does not put all the others in doubt."""
    thorough: bool = True
    """It goes through every entry of its arguments, which counts as work."""
    in_context: bool = False
    """Its first argument is a `Context`."""

    def in_order(self, given: Mapping[str, Value]) -> list[Value | None]:
        return [
            given.get(name) or (None if isinstance(field.default, Derived) else field.default)
            for name, field in self.fields.items()
        ]


BUILTINS: dict[str, Builtin] = {}


def builtin(name: str, *fields: Field, help: str = "", **options: bool) -> Callable[[Compute], Compute]:
    """The function's docstring is its help."""

    def register(compute: Compute) -> Compute:
        text = help or " ".join((compute.__doc__ or "").split())
        BUILTINS[name] = Builtin(name, by_name(*fields), text, compute, **options)
        return compute

    return register
