"""Lanes give what numpy does, and touch nothing past the end of a span."""

import numpy as np
from numpy.testing import assert_allclose

from rcm.solver.kernels import kernel_in_place
from rcm.solver.lanes import WIDTH, exponential, logarithm, read, write


@kernel_in_place
def _both(values, count):
    for first in range(0, count, WIDTH):
        span = first, count
        write(values, 0, span, exponential(read(values, 0, span)))
        write(values, 1, span, logarithm(read(values, 1, span)))


def test_exponentials_and_logarithms_over_their_whole_range():
    given = np.array([np.linspace(-700, 700, 1010), np.geomspace(1e-300, 1e300, 1010)])
    found = given.copy()
    _both(found, 1003)
    assert_allclose(found[:, :1003], [np.exp(given[0, :1003]), np.log(given[1, :1003])], rtol=2e-13)
    assert (found[:, 1003:] == given[:, 1003:]).all()
