from types import SimpleNamespace

import numpy as np

from rcm.solver import ir
from rcm.solver.analysis.stops import Watch


def test_jitter_about_zero_under_a_heavy_thrust_is_no_peak():
    watch = Watch(ir.Falls(probe="load", fraction=0.8), [0.0], True, [], True)
    balance = SimpleNamespace(scales=np.array([20e6, 0.0]))
    steps = (SimpleNamespace(progress=n / 10, balance=balance, advancing=True) for n in range(1, 6))
    met = [watch.is_met(load, step, False) for load, step in zip([11e3, 7e3, 500e3, 900e3, 700e3], steps, strict=True)]
    assert met == [False, False, False, False, True]
