"""Distributions of uncertain inputs. `rcm.lang.uncertainty` draws from them."""

from collections.abc import Callable

from ..units import RATIO, Dimension, describe_dimension
from ..values.core import ZERO, Fault, Quantity
from ..values.expectations import LIST, OPTIONAL, Between, Derived, Field, Number, Numbers, by_name
from ..values.items import Item
from .schema import Kind, refuse

_MEASURED = "mean", "median", "from", "mode", "to", "deviation", "at_least", "at_most"
"""The fields that are in the unit of what is drawn."""


def dimension_of(item: Item) -> Dimension | None:
    """None if it is not known."""
    given = [(name, it) for name in _MEASURED if isinstance(it := item.fields.get(name), Quantity)]
    if not (sized := [(name, it.dimension) for name, it in given if it is not ZERO]):
        return RATIO if given and item.sound else None
    (first, dimension), *others = sized
    for name, other in others:
        if other is not dimension:
            cause = f"`{first}` is {describe_dimension(dimension)}, but `{name}` is {describe_dimension(other)}"
            share = name == "deviation" and other is RATIO
            raise Fault(cause, "give a share of the mean as `variation = ...`" if share else None, argument=name)
    return dimension


def deviation_of(item: Item) -> float:
    variation = item.optional("variation")
    return item.number("deviation") if variation is None else variation * abs(item.number("mean"))


def _check(item: Item) -> None:
    dimension_of(item)
    if (item.optional("deviation") or 0) < 0:
        raise refuse("deviation", "a deviation cannot be negative")
    if "variation" in item.fields and item.optional("mean") == 0:
        raise refuse("variation", "a `variation` is a share of the mean, which is zero", "give the `deviation`")
    for low, high in (("from", "to"), ("at_least", "at_most")):
        if low in item.fields and high in item.fields and item.number(low) >= item.number(high):
            raise refuse(high, f"`{high}` must be above `{low}`")


def _check_positive(item: Item) -> None:
    _check(item)
    centre = "mean" if "mean" in item.fields else "median"
    if item.number(centre) <= 0:
        raise refuse(centre, f"a {item.kind} distribution is of positive values, so its {centre} must be above zero")
    if "deviation" in item.fields and centre == "median":
        raise refuse("deviation", "a `deviation` goes with a `mean`", "give the `dispersion` or the `variation`")
    if (item.optional("deviation") or 0) > _VARIATION.high.value * item.number(centre):
        raise refuse("deviation", "the deviation is over five times the mean", "check the unit")


def _check_triangular(item: Item) -> None:
    _check(item)
    if not item.number("from") <= item.number("mode") <= item.number("to"):
        raise refuse("mode", "the `mode` must lie between `from` and `to`")


def _check_beta(item: Item) -> None:
    _check(item)
    below, above = item.number("mean") - item.number("from"), item.number("to") - item.number("mean")
    if min(below, above) <= 0:
        raise refuse("mean", "the `mean` must lie between `from` and `to`")
    if deviation_of(item) >= below**0.5 * above**0.5:
        spread = "deviation" if "deviation" in item.fields else "variation"
        raise refuse(spread, "nothing between `from` and `to` can scatter so much about this mean")


def _check_discrete(item: Item) -> None:
    values, weights = item.entries("values"), item.numbers("weights")
    if not values:
        raise refuse("values", "`values` is an empty list")
    if "weights" in item.fields and len(weights) != len(values):
        raise refuse("weights", f"there are {len(weights)} weights for {len(values)} values")
    if weights and (min(weights) < 0 or max(weights) == 0):
        raise refuse("weights", "no weight may be negative, and some must be above zero")


_VARIATION = Between("0 %", "500 %")
_MEAN = Field("mean", Number(), "The average.")
_SPREAD = (
    Field("deviation", Number(), "The standard deviation.", OPTIONAL),
    Field("variation", _VARIATION, "The coefficient of variation: the deviation over the mean.", OPTIONAL),
)
_ONE_SPREAD = (("deviation", "variation"),)
_FROM, _TO = Field("from", Number(), "The least value."), Field("to", Number(), "The greatest value.")
_CUTS = (
    Field("at_least", Number(), "Cuts off the lower tail. The other fields describe the uncut whole.", OPTIONAL),
    Field("at_most", Number(), "Cuts off the upper tail.", OPTIONAL),
)


def _by_moments(name: str, help: str, check: Callable[[Item], None]) -> Kind:
    return Kind(name, "distribution", help, by_name(_MEAN, *_SPREAD, *_CUTS), one_of=_ONE_SPREAD, check=check)


KINDS = (
    _by_moments("normal", "The normal distribution, for `samples`.", _check),
    Kind(
        "lognormal",
        "distribution",
        "A distribution of positive values whose logarithm is normal, as of strengths and stiffnesses.",
        by_name(
            _MEAN._replace(default=OPTIONAL),
            *_SPREAD,
            *_CUTS,
            Field("median", Number(), "Half of the values are below it.", OPTIONAL),
            Field("dispersion", Between("0", "3"), "The standard deviation of the natural logarithm.", OPTIONAL),
        ),
        one_of=(("mean", "median"), ("deviation", "variation", "dispersion")),
        check=_check_positive,
    ),
    Kind("uniform", "distribution", "Every value in a range is as likely.", by_name(_FROM, _TO), check=_check),
    Kind(
        "triangular",
        "distribution",
        "A distribution from a least, a likeliest and a greatest value.",
        by_name(_FROM, Field("mode", Number(), "The likeliest value."), _TO),
        check=_check_triangular,
    ),
    _by_moments("weibull", "Weibull's distribution of positive values, as of a weakest link.", _check_positive),
    _by_moments("gumbel", "Gumbel's distribution of greatest values, as of a year's highest load.", _check),
    _by_moments("gamma", "The gamma distribution of positive values, as of a sustained load.", _check_positive),
    Kind(
        "beta",
        "distribution",
        "The beta distribution, for a value with two natural limits, such as a share of a bar that is lost.",
        by_name(_FROM, _TO, _MEAN, *_SPREAD),
        one_of=_ONE_SPREAD,
        check=_check_beta,
    ),
    Kind(
        "discrete",
        "distribution",
        "A choice among values of any one type: numbers, text, materials or motions.",
        by_name(
            Field("values", LIST, "What may be drawn."),
            Field("weights", Numbers(), "How likely each is, beside the others.", Derived("all the same")),
        ),
        check=_check_discrete,
    ),
)
