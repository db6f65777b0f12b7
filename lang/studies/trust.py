"""What a back-analysis has and has not settled, in words, and as marks that keep a rule from passing on it."""

from collections.abc import Sequence

from ..spelling import listing
from ..uncertainty.diagnosis import Diagnosis, diagnose
from ..uncertainty.fitting import Fit
from ..values.core import CLEAN, Mark, Marks, texts_of
from .ranges import Range

_FALLEN = "the structure collapsed in the case that fits the readings best"


def _marks(*reasons: str | None) -> Marks:
    return frozenset(Mark("invalid", reason) for reason in reasons if reason)


class Trust:
    """`of_all` are the marks on every estimate and forecast, and `of_best` those on what the best case forecasts.

    `of_estimate` has those on each argument's `value`, `low` and `high`. `in_best` and `in_fitting` are the marks on
    what the best case, and all that fit, predict for the readings. They bear on whatever is drawn from the fit.
    """

    def __init__(self, fit: Fit, ranges: Sequence[Range], readings: int, in_best: Marks, in_fitting: Marks) -> None:
        self._fit, self._ranges, self._readings = fit, ranges, readings
        found = diagnose(fit)
        self.states = [each.state for each in found]
        self.of_all, self.of_best = _marks(None if fit.plausible else self._goodness()), CLEAN
        self.of_estimate: list[dict[str, Marks]] = []
        notes = [self._goodness()]
        if texts_of(in_best, "collapsed"):
            notes.append(_FALLEN)
            self.of_all |= _marks(_FALLEN)
        self.of_all |= _marks(*texts_of(in_best, "invalid"))
        self._of_ends = CLEAN if texts_of(in_best, "invalid") else _marks(*texts_of(in_fitting, "invalid")[:1])
        for index, each in enumerate(found):
            own, place = ranges[index], float(fit.best.point.place[index])
            doubt = self._doubt(index, each)
            # Zero is as a rule a limit of nature. Any other end is the user's guess, and the truth may be beyond it.
            low, high = (
                f"the interval of `{own.name}` is cut off by its range, at {own.text(end)}"
                if cut and not doubt and own.at(end).value
                else None
                for end, cut in enumerate(each.cut)
            )
            if each.state == "on its bound":
                self.of_all |= _marks(doubt if own.at(round(place)).value else None)
            else:
                self.of_best |= _marks(doubt)
            ends = {name: self._of_ends | _marks(doubt, why) for name, why in (("low", low), ("high", high))}
            self.of_estimate.append({"value": _marks(doubt), **ends})
            notes += filter(None, (doubt, low, high))
        if {"inseparable", "undetermined"} & set(self.states):
            notes.append("the bands cover every fit within the given ranges, so they rest on those ranges")
        if fit.lost:
            notes.append("the end of an interval was not reached")
        self.summary = " ".join(f"{note[0].upper()}{note[1:]}." for note in dict.fromkeys(notes))

    def _goodness(self) -> str:
        fit = self._fit
        readings = f"the {self._readings:,} readings" if self._readings > 1 else "the reading"
        size = f"χ² is {fit.best.point.chi_square:.3g} where about {max(fit.freedom, 0)} is expected"
        if not fit.plausible:
            return f"the model does not fit {readings} within the stated error ({size})"
        if fit.freedom < 1:
            return f"the model matches {readings}, but none is left over to test it"
        return f"the model fits {readings} within the stated error ({size})"

    def _doubt(self, index: int, found: Diagnosis) -> str | None:
        own, place = self._ranges[index], float(self._fit.best.point.place[index])
        if found.state == "inseparable":
            names = [self._ranges[each].name for each in sorted({index, *found.partners})]
            return f"the readings cannot tell {listing(names)} apart"
        if found.state == "ambiguous":
            other = max((float(rival[index]) for rival in self._fit.rivals), key=lambda it: abs(it - place))
            return f"the readings fit `{own.name}` near {own.text(place)}, and also near {own.text(other)}"
        if found.state == "undetermined":
            return f"the readings say next to nothing of `{own.name}`"
        if found.state == "on its bound":
            return f"`{own.name}` sits on its bound of {own.text(round(place))}"
        return f"the interval of `{own.name}` may be wider than was found" if index in self._fit.lost else None

    def of_band(self, target: int, name: str, absent: bool, of_cases: Marks) -> Marks:
        """From the marks on a forecast in the cases that fit, of whose ranges of validity one stands for all."""
        outside = sorted(mark for mark in of_cases if mark.kind == "invalid")
        short = self._fit.lost & {target, *range(len(self._ranges))}
        return (
            self._of_ends
            | of_cases.difference(outside[1:])
            | _marks(
                f"`{name}` is missing in some cases that fit the readings" if absent else None,
                f"the band of `{name}` may be wider than was found" if short else None,
            )
        )
