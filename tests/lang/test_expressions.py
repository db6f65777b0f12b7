from math import pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcm.lang import ProgramError, Session, to_json


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3 m / 4 m", 0.75),
        ("3m/4m", 0.75),
        ("2 + 3 * 4 - 6 / 3", 12),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("10 - 4 - 3", 3),
        ("(2 m)^2", 4),
        ("2 m^2", 2),
        ("(27 m^3)^(1/3)", 3),
        ("sqrt(16 mm^2)", 0.004),
        ("(27 MPa / 1 MPa)^(1/3)", 3),
        ("1 tf", 9806.65),
        ("100 gal + 1 g", 10.80665),
        ("25 %", 0.25),
        ("2 ㎜ * 3 N/㎡", 0.006),
        ("1_000 kN·m", 1e6),
        (".5e1 kine", 0.05),
        ("let m = 5 kg; let N = 2; 3 m * N * m", 30),
        ("let d = 2 mm; 10 mm / d", 5),
        ("864 mm/d", 1e-5),
        ("6 mm/min", 1e-4),
        ("sin(30 deg) + cos(0)", 1.5),
        ("atan2(1 m, -1 m)", 0.75 * pi),
        ("ln(exp(2)) + log10(1000)", 5),
        ("floor(0.3 m / 0.1 m)", 3),
        ("ceil(101 mm, to = 25 mm)", 0.125),
        ("round(-2.5)", -3),
        ("mod(0.3 m, 0.1 m)", 0),
        ("mod(-1, 3)", 2),
        ("max(0, -3 kN)", 0),
        ("fn tension(x) = max(x, 0) + min(0, x) + 1 kN\ntension(2 kN)", 3000),
        ("min([3 m, 20 cm])", 0.2),
        ("peak([1, -7, 3])", 7),
        ("mean([1, 2, 6]) + sum([1, 2])", 6),
        ("standard_deviation([2, 4, 6])", 2),
        ("[10, 20, 30][2]", 20),
        ("range(0 mm, 0.3 m, step = 0.1 m)", [0, 0.1, 0.2, 0.3]),
        ("[1, 2] * 10 mm + [0, 1 m]", [0.01, 1.02]),
        ("[a * b for a in [1, 2] for b in [10, 20] if a * b != 20]", [10, 40]),
        ("join([1], reverse([2, 3]), [])", [1, 3, 2]),
        ("sum([x for x in [1 m] if x > 2 m]) + 1 m", 1),
        ("interpolate([0 m, 2 m, 4 m], [0 kN, 10 kN, 0 kN], at = 3 m)", 5000),
        ("({ a = 1, b = 2 } with { b = 5 }).b", 5),
        ('or_else(get({ a = 1 m }, "b"), 2 m)', 2),
        ('stage wait { duration = 1 s; let gap = 3 m }; or_else(get(wait, "gap"), 2 m)', 3),
        ("fn factorial(n) = if n <= 1 then 1 else n * factorial(n - 1); factorial(10)", 3628800),
        ("fn area(b, h = 2 * b) = b * h; area(3) + area(h = 1, b = 2)", 20),
        ("fn inverse(x) = if x == 0 then 0 else 1 / x; inverse(0)", 0),
        ("let load = 2; let peak = peak([load, 3]); peak", 3),
        ("let grade = 1; let source = 2; let as = 3; grade + source + as", 6),
        ("let a = 1 +\n 2\nif a > 2\n then 10\n else 20", 10),
    ],
)
def test_numbers(value, text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2 == 0.3", True),
        ("0.1 + 0.2 > 0.3", False),
        ("1 + 1e-8 > 1", True),
        ("0 < 30 cm <= 0.3 m", True),
        ("1 < 3 < 2", False),
        ("not true or 1 ≦ 2 and 1 != 1", False),
        ("false and 1 / 0 > 1", False),
        ('"b" in ["a", "b"]', True),
        ("all([true, false]) or not any([false, true])", False),
        ("near(101 kN, 100 kN, within = 2 %) and not near(101 kN, 100 kN, within = 500 N)", True),
        ('"径 " + text(0.25 m) + ", " + text(0.25 m, unit = "cm")', "径 250 mm, 25 cm"),
        (r'"C:\data\new.csv"', r"C:\data\new.csv"),
        ('"＃１　a"', "＃１　a"),
        ('sort([{ id = "a", x = 2 }, { id = "b", x = none }, { id = "c", x = 3 }], "x", true).id', ["c", "a", "b"]),
    ],
)
def test_exact(value, text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    "text",
    ["0 / 0", "0^-1", "10^400", "ln(0)", "exp(1000)", "tan(90 deg)", "sum([1e308 * 1, 1e308 * 1])", "max([])"],
)
def test_no_result_that_is_not_a_real_number(value, text):
    with pytest.raises(ProgramError):
        value(text.replace("1e308", "1e300 * 1e8"))


def test_one_length_in_any_unit_is_one_float(value):
    assert value("4.35 m") == value("435 cm") == value("4350 mm") == 4.35


_SUMS = st.recursive(
    st.integers(1, 9).map(str),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*"), inner).map(" ".join)
        | inner.map("({})".format)
        | inner.map("-{}".format)
    ),
    max_leaves=10,
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(_SUMS)
def test_precedence_is_pythons(value, text):
    assert value(text) == eval(text)


@pytest.mark.parametrize("rows", [1, 30])
@pytest.mark.parametrize("function", ["fn f(n, x: Time = none) = x", "fn f(n) -> Time = none"])
def test_a_column_of_nothing_but_missing_values_keeps_its_declared_unit(function, rows):
    column = to_json(Session().feed(f"{function}\n[f(n) for n in range(1, {rows})]").value)
    assert (column["unit"], column["values"]) == ("s", [None] * rows)
