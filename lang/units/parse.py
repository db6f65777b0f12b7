"""Reading a unit such as `kN/m^3`, `N/mm2` or `kN·m`."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..spelling import nearest
from .dimensions import LENGTH, RATIO, Dimension
from .table import REFUSED, UNITS

_FACTOR = re.compile(r"([^\W\d]+|[%‰°])(?:\^?(-?\d{1,2}(?:\.\d{1,4})?)|\^\((-?\d{1,2}(?:/[1-9]\d?)?)\))?")
_OPERATOR = re.compile(r"([*/])(?![^(]*\))")
_SPELLINGS = str.maketrans({"·": "*", "・": "*", "⋅": "*", "\u2212": "-", "\u2215": "/"})
_LONGEST = 60


class UnitError(ValueError):
    """`word` is the part of the unit that is not known, if that is the cause."""

    def __init__(self, cause: str, fix: str | None = None, word: str | None = None) -> None:
        super().__init__(cause)
        self.cause, self.fix, self.word = cause, fix, word


class Unit(NamedTuple):
    """`size` is one of the unit in SI, exactly. `words` are the names that it is made of."""

    text: str
    size: Fraction
    dimension: Dimension
    words: tuple[str, ...] = ()

    @property
    def factor(self) -> float:
        return float(self.size)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that `text` spells, or a `UnitError`. Empty text, `1` and `-` are a plain ratio."""
    plain = unicodedata.normalize("NFKC", text).translate(_SPELLINGS).replace("**", "^").strip()
    if plain in ("", "1", "-"):
        return Unit("", Fraction(1), RATIO)
    if len(plain) > _LONGEST:
        raise UnitError(f"a unit has at most {_LONGEST} characters")
    pieces = ["*", *_OPERATOR.split(plain)]
    if pieces[1] in ("", "1") and pieces[2:3] == ["/"]:
        del pieces[:2]
    if "/*" in "".join(pieces[::2]):
        raise UnitError(f"`{text}` does not show what is under the line", "put every `*` before the first `/`")
    size, dimension, words = Fraction(1), RATIO, tuple[str, ...]()
    for operator, piece in zip(pieces[::2], pieces[1::2], strict=True):
        factor, sign = _factor(piece.strip(), text), 1 if operator == "*" else -1
        if words == ("g",) and sign < 0 and factor.dimension in (LENGTH**2, LENGTH**3):
            raise UnitError("`g` is standard gravity, not the gram", f"write `gram{plain[1:]}`")
        size, dimension, words = size * factor.size**sign, dimension * factor.dimension**sign, words + factor.words
    if not Fraction(1, 10**100) < size < 10**100:
        raise UnitError(f"the unit `{text}` is too large or too small to compute with")
    return Unit(text, size, dimension, words)


def _factor(piece: str, whole: str) -> Unit:
    if piece.startswith("(") and piece.endswith(")") and piece[1:-1].strip():
        return parse_unit(piece[1:-1])
    match = _FACTOR.fullmatch(piece)
    if match is None:
        raise UnitError(f"`{whole}` is not a unit", "write it without spaces, like `kN/m^2`")
    word, power = match[1], Fraction(match[2] or match[3] or 1)
    if word in REFUSED:
        raise UnitError(f"`{word}` can mean a mass or a force, of several sizes", REFUSED[word])
    if word not in UNITS:
        guess = "yr" if word == "y" else nearest(word, UNITS)
        raise UnitError(f"unknown unit `{word}`", f"did you mean `{guess}`?" if guess else None, word)
    size, dimension = UNITS[word]
    return Unit(piece, Fraction(size**power), dimension**power, (word,))
