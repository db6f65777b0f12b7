"""A list of verdicts as JSON text. Those that follow one leader are written by filling in the leader's text."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import repeat
from json.encoder import encode_basestring_ascii
from typing import Any

from ..assessment import Verdict
from ..units import si_unit
from .core import Quantity, Value
from .export import to_json, verdict_json
from .following import Follower

_GAP = "\0"
"""No program can hold a NUL, so nothing else is written as this is."""
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def verdicts_text(verdicts: Sequence[Verdict]) -> str:
    """What `json.dumps` would make of the list of each one's `verdict_json`, in a fraction of the time."""
    groups: dict[type[Verdict], list[Any]] = defaultdict(list)
    for verdict in verdicts:
        groups[type(verdict)].append(verdict)
    texts = {
        kind: _filled(group) if issubclass(kind, Follower) else map(_encode, map(verdict_json, group))
        for kind, group in groups.items()
    }
    return f"[{', '.join([next(texts[type(verdict)]) for verdict in verdicts])}]"


def _filled(followers: list[Follower]) -> Iterator[str]:
    form = verdict_json(followers[0].leader)
    form["subject"] = _GAP
    rows = [follower.judgement.fields for follower in followers]
    columns = [[encode_basestring_ascii(follower.subject or "") for follower in followers]]
    for part in form["inputs"], form["workings"]:
        for name in part:
            values = [row[name] for row in rows]
            part[name], texts = _gap_for(values)
            columns += [texts] if texts else []
    first, *pieces = _encode(form).split(_encode(_GAP))
    woven = [each for column, piece in zip(columns, pieces, strict=True) for each in (column, repeat(piece))]
    return map("".join, zip(repeat(first), *woven, strict=False))


def _gap_for(values: list[Value]) -> tuple[object, list[str]]:
    """What stands for these values in the form, and the text that fills its gap in each row, if it has one."""
    first = values[0]
    if values.count(first) == len(values):
        return to_json(first), []
    if type(first) is Quantity:
        numbers = [each.value for each in values if type(each) is Quantity and each.dimension is first.dimension]
        if len(numbers) == len(values):
            texts = _encode([number if number == number else None for number in numbers])[1:-1].split(", ")
            return {"value": _GAP, "unit": si_unit(first.dimension)}, texts
    return _GAP, list(map(_encode, map(to_json, values)))
