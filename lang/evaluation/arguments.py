"""Pairs the arguments of a call with the parameters of what it calls."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..functions import BUILTINS, Builtin
from ..spelling import listing, suggest
from ..syntax import nodes as n


class Pairing(NamedTuple):
    """`positions` says which argument gives each parameter. A slip is where, why and how to mend it."""

    positions: dict[str, int]
    slips: list[tuple[n.Spanned, str, str | None]]


def pair(node: n.Call, title: str, names: Sequence[str], required: Collection[str]) -> Pairing:
    positions, slips = pairing = Pairing({}, [])
    by_name = False
    for position, argument in enumerate(node.arguments):
        label = argument.label
        by_name = by_name or label is not None
        if label is None and by_name:
            slips.append((argument, "an argument without a name follows one with a name", "name this one too"))
        elif label is None and position >= len(names):
            fix = f"it takes {listing(names)}" if names else None
            slips.append(
                (argument, f"`{title}` takes {len(names)} argument{'s' * (len(names) != 1)}, and this is one more", fix)
            )
            break
        elif label is None:
            positions[names[position]] = position
        elif label.name not in names:
            slips.append((label, f"`{title}` has no argument `{label.name}`", suggest(label.name, names, "it takes")))
        elif label.name in positions:
            slips.append((label, f"`{label.name}` is given twice", "remove one"))
        else:
            positions[label.name] = position
    if not slips and (missing := [name for name in required if name not in positions]):
        slips.append((node.callee, f"`{title}` needs {listing(missing)}", f"add `{missing[0]} = ...`"))
    return pairing


@lru_cache(maxsize=4096)
def pair_with_function(node: n.Call, function: n.Function) -> Pairing:
    names = [parameter.label.name for parameter in function.parameters]
    required = [parameter.label.name for parameter in function.parameters if parameter.default is None]
    return pair(node, function.label.name, names, required)


@lru_cache(maxsize=4096)
def pair_with_builtin(node: n.Call, name: str) -> Pairing:
    fields = BUILTINS[name].fields
    pairing = pair(node, name, list(fields), [field.name for field in fields.values() if field.default is None])
    if name == "grid" and pairing.slips and (label := node.arguments and node.arguments[0].label):
        where, cause, _ = pairing.slips[0]
        return Pairing({}, [(where, cause, f"put the columns in braces: `grid({{ {label.name} = [...] }})`")])
    return pairing


def are_gathered(node: n.Call, builtin: Builtin) -> bool:
    """Whether the arguments are taken as one list, as by `max(a, b)`."""
    return builtin.gathers and len(node.arguments) > 1 and not any(argument.label for argument in node.arguments)


def takes_missing(parameter: n.Parameter) -> bool:
    return isinstance(parameter.default, n.Name) and parameter.default.name == "none"
