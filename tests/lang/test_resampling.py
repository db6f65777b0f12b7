import numpy as np
import pytest

JUMP = "[0 m, 2 m, 2 m, 4 m], [0 kN, 4 kN, -2 kN, -2 kN]"


def test_resampling_follows_the_lines_and_halves_a_jump(value):
    assert value(f"resample({JUMP}, at = [4, 0.5, 2, 3, 0] * 1 m)") == [-2000, 1000, 1000, -2000, 0]


def test_an_integral_is_exact_between_the_points_and_across_a_jump(value):
    assert value(f"integrate({JUMP}, to = [0, 1, 2, 3, 4] * 1 m) / 1 kNm") == [0, 1, 4, 2, 0]


@pytest.mark.parametrize("weights", [[2], [1, -1], [3, 1, 4, 1, 5, 9, 2]])
def test_convolution_agrees_with_numpy(value, weights):
    values = [2, 7, -1, 8, 3]
    assert value(f"convolve({values} * 1 m, {weights} * 1 N) / 1 Nm") == list(np.convolve(values, weights)[:5])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (f"resample({JUMP}, [5 m])", "5 m is outside the points"),
        (f"integrate({JUMP}, [-1 m])", "-1 m is outside the points"),
        (f"resample({JUMP}, [1 s])", "must be alike"),
        ("resample([2, 1], [0, 0], [1.5])", "must never fall"),
        ("integrate([1, 2], [0], [1.5])", "as many of each"),
        ("convolve([1e308, 1e308], [1, 1])", "too large"),
        ("convolve(range(1, 50000), range(1, 50000))", "more than the limit"),
    ],
)
def test_refusals(faults, call, cause):
    assert cause in faults(f"output x = {call}")[0].cause


def test_dimensions_are_checked_before_solving(faults, tunnel):
    line = "output x = integrate(service.time, service.settlement, [1 s])[1] + 1 m"
    assert "cannot add" in faults(tunnel + line)[0].cause
