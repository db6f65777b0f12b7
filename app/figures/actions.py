"""A model's actions in words, and the colours of their arrows."""

from collections.abc import Iterator
from math import asin, atan2, degrees

from ..lang.units import format_number, format_quantity, parse_unit
from .legends import Entry, stroke
from .panels import Fields
from .style import ALARM, COLOURS

_IN_WORDS = {
    "equivalentlinear": "equivalent-linear shaking",
    "shearstress": "shear stress",
    "corrosionrate": "corrode at",
    "measuredloss": "measured loss up to",
    "initialchloride": "initial chloride",
    "strayfield": "stray field",
}
"""Actions whose kind does not read as words."""
_COLOURS = (ALARM, COLOURS[0], COLOURS[2], COLOURS[6], COLOURS[3])


def percent(share: float) -> str:
    return f"{format_number(100 * share)} %"


def _way(x: float, y: float, z: float) -> str:
    """Of an action on a frame."""
    if not x and not z:
        return "" if not y else "up" if y > 0 else "down"
    heading, rise = (format_number(degrees(each), 3) for each in (atan2(z, x), asin(y)))
    level = f"at a heading of {heading}°" if x and z else f"along {'−' * (x + z < 0)}{'x' if x else 'z'}"
    return level + f", rising at {rise}°" * bool(y)


def in_words(fields: Fields) -> Iterator[tuple[str, str]]:
    """Each action in words, and its colour. Those that read the same share one or, with too many, those of a stage."""
    texts, stages = list(_texts(fields)), fields["action_stage"].tolist()
    drawn = [index for index in range(len(texts)) if index in fields["arrow_action"]]
    groups = texts if len({texts[index] for index in drawn}) <= len(_COLOURS) else stages
    order = list(dict.fromkeys(groups[index] for index in drawn))
    colours = {texts[index]: _COLOURS[order.index(groups[index]) % len(_COLOURS)] for index in drawn}
    return ((text, colours.get(text, "none")) for text in texts)


def share_of_greatest(fields: Fields, index: int) -> float:
    """Of an action's size, among those of its kind in its stage, so that their arrows are to one scale."""
    stage, kind, size = (fields[f"action_{name}"] for name in ("stage", "kind", "size"))
    greatest = abs(size[(stage == stage[index]) & (kind == kind[index])]).max()
    return float(abs(size[index]) / greatest) if size[index] else 1.0


def _texts(fields: Fields) -> Iterator[str]:
    columns = (fields[f"action_{name}"].tolist() for name in ("stage", "kind", "subject", "size", "unit", "reverses"))
    for index, (stage, kind, name, size, unit, reverses) in enumerate(zip(*columns, strict=True)):
        amount = (
            format_quantity(size, parse_unit(unit).dimension)
            if unit
            else percent(size) * (kind in ("corrode", "measuredloss", "rack"))
        )
        way = _way(*fields["action_vector"][index].tolist()) if "action_vector" in fields else ""
        words = [f"{_IN_WORDS.get(kind, kind)} {amount} {way}".strip().replace("  ", " "), "reversing" * reverses, name]
        if kind in ("shake", "equivalentlinear"):
            words = [_IN_WORDS.get(kind, kind), f"{name} peak {amount} {way * (name != 'vertical')}".strip()]
        yield f"{fields['stage_name'][stage]}: {', '.join(filter(None, words))}"


def key(fields: Fields) -> Iterator[Entry]:
    for text, colour in dict(in_words(fields)).items():
        yield Entry(stroke(colour, 1, marker=">", markersize=3.5), text)
