"""Against the fib Model Code 2010, table 6.1-1, for fc = 36 MPa: 7.5 MPa at 1.8 mm, and an exponent of 0.4."""

import numpy as np
import pytest

from rcm.solver.materials import bond

from .specimens import of_bond


@pytest.mark.parametrize(("slip", "stress"), [(0.1e-3, 2.360e6), (0.9e-3, 5.684e6), (1.8e-3, 7.5e6), (-3e-3, -7.5e6)])
def test_first_loading_follows_the_code(slip, stress):
    assert of_bond().go([slip])[0] == pytest.approx(stress, rel=1e-3)


def test_a_bar_slides_back_on_friction_and_bears_again_where_it_left_off():
    bar = of_bond()
    reached = bar.go([0.9e-3])[0]
    assert bar.go([0.0])[0] == pytest.approx(-reached / 4)
    assert bar.go([0.3e-3])[0] == pytest.approx(reached / 4)
    assert bar.go([0.9e-3])[0] == pytest.approx(reached)


def test_yielding_leaves_15_percent_at_the_ultimate_strain():
    assert bond.after_yield(np.array([-0.01, 0.0, 1.0])) == pytest.approx([1, 1, 0.156], abs=1e-3)
