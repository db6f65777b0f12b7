import hashlib
import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats


@pytest.fixture
def table(value):
    return lambda text: {name: np.array(each["values"]) for name, each in value(text)["columns"].items()}


def test_a_grid_has_every_combination_and_feeds_a_study(studied):
    run = studied("fn area(a, b) = a * b\noutput found = study(area, grid({ a = [1 m, 2 m]; b = [3 m, 4 m, 5 m] }))")
    assert run["found"]["a"] == [1, 1, 1, 2, 2, 2]
    assert run["found"]["area"] == [3, 4, 5, 6, 8, 10]


@pytest.mark.parametrize(
    ("text", "mean", "deviation", "skew"),
    [
        ("normal(30 MPa, 3 MPa)", 30e6, 3e6, 0),
        ("normal(-2 m, variation = 10 %)", -2, 0.2, 0),
        ("normal(0, 1 m, at_least = 0)", math.sqrt(2 / math.pi), math.sqrt(1 - 2 / math.pi), 0.995),
        ("lognormal(10 kN, variation = 20 %)", 1e4, 2e3, 3 * 0.2 + 0.2**3),
        ("lognormal(median = 1, dispersion = 0.2)", math.exp(0.02), math.exp(0.02) * math.expm1(0.04) ** 0.5, 0.614),
        ("uniform(1 m, 4 m)", 2.5, 3 / math.sqrt(12), 0),
        ("triangular(0, 0, 3 m)", 1, 3 / math.sqrt(18), 0.566),
        ("weibull(2 m, variation = sqrt(4 / pi - 1))", 2, 2 * math.sqrt(4 / math.pi - 1), 0.631),
        ("gumbel(5 kN, 1 kN)", 5e3, 1e3, 1.14),
        ("gamma(4 s, 1 s)", 4, 1, 0.5),
        ("beta(0, 7 m, mean = 2 m, deviation = sqrt(1.25) * 1 m)", 2, math.sqrt(1.25), 0.596),
        ("discrete([0 m, 1 m], weights = [3, 1])", 0.25, math.sqrt(3) / 4, 2 / math.sqrt(3)),
    ],
)
def test_distributions_have_their_moments(table, text, mean, deviation, skew):
    drawn = table(f"samples({{ x = {text} }}, 4000)")["x"]
    assert (drawn.mean(), drawn.std()) == approx((mean, deviation), rel=5e-3)
    assert stats.skew(drawn) == approx(skew, abs=0.05)


def test_a_hypercube_has_one_value_in_each_stratum(table):
    drawn = table("samples({ a = uniform(0, 50); b = uniform(0, 50) }, 50, seed = 3)")
    assert sorted(drawn["a"].astype(int)) == sorted(drawn["b"].astype(int)) == list(range(50))
    assert abs(np.corrcoef(drawn["a"], drawn["b"])[0, 1]) < 0.4


def test_the_numbers_follow_from_the_seed_and_the_name_alone(table):
    stream = hashlib.shake_256(b"7\nvalue\nx").digest(24)
    expected = [int.from_bytes(stream[at : at + 8], "little") / 2**64 for at in (0, 8, 16)]
    drawn = table('samples({ w = normal(0, 1); x = uniform(0, 1) }, 5, 7, "random")')
    assert drawn["x"][:3] == approx(expected, rel=1e-11)


@pytest.mark.parametrize("method", ["latin_hypercube", "random"])
def test_correlation_in_any_order_of_declaration(table, method):
    inputs = ["a = normal(0, 1)", "b = lognormal(1, 1)", "c = normal(0, 1)"]
    pairs = ['{ between = ["a", "b"]; coefficient = 0.7 }', '{ between = ["c", "a"]; coefficient = -0.4 }']
    one, other = (
        table(f'samples({{ {"; ".join(inputs[::way])} }}, 3000, 2, "{method}", [{", ".join(pairs[::way])}])')
        for way in (1, -1)
    )
    assert all((one[name] == other[name]).all() for name in "abc")
    found = np.corrcoef([one["a"], np.log(one["b"]), one["c"]])
    assert [found[0, 1], found[0, 2], found[1, 2]] == approx([0.7, -0.4, 0], abs=0.05 if method == "random" else 0.005)


def test_no_scatter_and_choices_of_any_type(table):
    drawn = table('samples({ a = weibull(2 m, variation = 0); b = discrete(["x", "y"]) }, 4)')
    assert list(drawn["a"]) == [2] * 4 and sorted(drawn["b"]) == ["x", "x", "y", "y"]


def test_a_distribution_may_rest_on_an_analysis(studied, bar):
    text = "let drawn = samples({ x = normal(prism(1 MN).shortening, variation = 1 %) }, 50)\noutput x = mean(drawn.x)"
    assert studied(bar + text)["x"] == approx(1e-3, rel=1e-3)
    with pytest.raises(Exception, match="cannot add"):
        studied(bar + text + " + 1 kN")


THREE = "samples({ a = normal(0, 1); b = normal(0, 1); c = normal(0, 1) }, 9, correlation = [%s])"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("grid({ a = 1 m })", "`a` must be a list"),
        ("grid({ a = range(1, 1000); b = range(1, 1000); c = range(1, 1000) })", "more rows than the limit"),
        ("samples({ a = normal(1, 1) }, 1e9)", "more rows than the limit"),
        ("samples({ " + "; ".join(f"a{n} = normal(1, 1)" for n in range(11)) + " }, 1e5)", "more cells"),
        ("samples({ a = 3 m }, 5)", "`a` must be a distribution"),
        ("normal(30 MPa, 10 %)", "variation = "),
        ("normal(30 MPa)", "`deviation` or `variation`"),
        ("normal(30 MPa, variation = 15)", "did you mean `15 %`"),
        ("normal(0, variation = 15 %)", "share of the mean"),
        ("normal(1 m, -1 m)", "cannot be negative"),
        ("lognormal(-1 m, 1 m)", "above zero"),
        ("uniform(2 m, 1 m)", "must be above `from`"),
        ("triangular(0, 3 m, 2 m)", "must lie between"),
        ("beta(0, 1, 0.5, 0.6)", "scatter so much"),
        ("discrete([1, 2], [1])", "1 weights for 2"),
        ("samples({ a = normal(30 MPa, 3 MPa, at_least = 20 GPa) }, 5)", "bounds of `a` leave next to nothing"),
        (THREE % '{ between = ["a", "d"]; coefficient = 0.5 }', "no input `d`"),
        (THREE % '{ between = ["a", "a"]; coefficient = 0.5 }', "two different"),
        (THREE % '{ between = ["a", name]; coefficient = 0.9 } for name in ["b", "c"]', "cannot all hold"),
    ],
)
def test_faults(faults, text, cause):
    (fault,) = faults(f"let it = {text}")
    assert cause in f"{fault.cause} {fault.fix}" and fault.location.line == 1
