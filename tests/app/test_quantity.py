import pickle

import numpy as np
import pint
import pytest

import rcm
from rcm import Quantity

LENGTHS = Quantity([1, np.nan, 3], "cm")


@pytest.mark.parametrize(
    ("quantity", "unit", "expected"),
    [
        (Quantity("30 cm"), "mm", 300),
        (Quantity("３０ｃｍ"), "m", 0.3),
        (Quantity(25, "%"), "", 0.25),
        (Quantity(1, "tf"), "kN", 9.80665),
        (Quantity(1, "m") + Quantity(5, "mm"), "mm", 1005),
        (Quantity(30, "kN") / Quantity(150, "cm^2"), "MPa", 2),
        (np.array([1, 2]) * Quantity(3, "kN") * Quantity(2, "m"), "kN*m", [6, 12]),
        (1 / Quantity(2, "s"), "Hz", 0.5),
        (np.sqrt(Quantity(3, "m") ** 2 + Quantity(4, "m") ** 2), "m", 5),
        (abs(-Quantity([1, 4], "mm")).max(), "mm", 4),
        (np.nanmean(LENGTHS), "cm", 2),
        (np.diff(Quantity([1, 4], "mm")), "mm", [3]),
        (Quantity([Quantity("1 m"), 0, Quantity("5 mm")]), "mm", [1000, 0, 5]),
        (sum(Quantity([1, 4], "mm")), "mm", 5),
        (LENGTHS[Quantity(2, "cm") < LENGTHS], "cm", [3]),
    ],
)
def test_conversion_and_arithmetic(quantity, unit, expected):
    assert quantity.to(unit) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: LENGTHS.to("kN"),
        lambda: LENGTHS.to(""),
        lambda: LENGTHS.to("mmm"),
        lambda: LENGTHS + 1,
        lambda: LENGTHS > 5,
        lambda: LENGTHS[0] == 0.01,
        lambda: LENGTHS - Quantity(1, "s"),
        lambda: float(LENGTHS[0]),
        lambda: np.asarray(LENGTHS),
        lambda: np.array([LENGTHS[0], LENGTHS[2]]),
        lambda: np.concatenate([LENGTHS, LENGTHS]),
        lambda: np.interp(0.5, LENGTHS, LENGTHS),
        lambda: np.max(LENGTHS, initial=5),
        lambda: np.log(LENGTHS),
        lambda: np.round(LENGTHS),
        lambda: Quantity(LENGTHS, "mm"),
        lambda: Quantity(Quantity(25, "%"), "%"),
        lambda: Quantity(pint.Quantity(3.0, "mm"), "m"),
        lambda: Quantity(np.ma.array([1, 0], mask=[False, True]), "m"),
        lambda: LENGTHS * pint.Quantity(3.0, "mm"),
        lambda: Quantity([Quantity(25, "%")], "%"),
        lambda: Quantity([Quantity("1 m"), 5]),
        lambda: Quantity("1,200 mm"),
        lambda: Quantity("30 cm", "mm"),
    ],
)
def test_a_unit_is_never_dropped_or_mixed(misuse):
    with pytest.raises(rcm.Error):
        misuse()


def test_ratios_and_angles_go_where_numbers_do():
    assert float(Quantity(25, "%")) == 0.25
    assert list(np.concatenate([Quantity([1], "%"), [2]])) == [0.01, 2]
    assert np.sin(Quantity(30, "deg")) == pytest.approx(0.5)


def test_missing_is_never_zero():
    assert list(LENGTHS.missing) == [False, True, False]
    assert list(Quantity([None, Quantity("1 m")]).missing) == [True, False]
    assert LENGTHS.max().missing
    assert LENGTHS.sum().missing
    assert repr(LENGTHS) == "[1, missing, 3] cm"


def test_a_result_cannot_be_changed_through_its_numbers():
    lengths = same = Quantity([1, 2], "m")
    lengths.to("m")[0] = 9
    lengths += Quantity(1, "m")
    assert (list(same.to("m")), list(lengths.to("m"))) == ([1, 2], [2, 3])


def test_it_formats_and_travels_to_other_processes():
    assert f"{Quantity(2, 'kN') / 3:.1f}" == "666.7 N"
    assert pickle.loads(pickle.dumps(Quantity("2 kN"))) == Quantity(2000, "N")
