"""A jack that lets go unloads what it has pushed, even at or past the peak, where that force could not be held."""

import pytest

from rcm.solver.analysis import solve

from .solved import loaded

BEAM = """
use std.rebar (D10, SD295)
structure it {
  breadth = 150 mm
  rectangle body { x = -415 mm; width = 830 mm; height = 250 mm; material = concrete(19.9 MPa) }
  bars top = bars(D10, SD295, count = 2, cover = 45 mm, along = body.top)
  bars bottom = top with { along = body.bottom }
  support { at = part(body.bottom, window(-385 mm, -345 mm)); directions = vertical; pivots = true }
  support { at = part(body.bottom, window(345 mm, 385 mm)); pivots = true }
}
let jack = part(it.body.top, window(-20 mm, 20 mm))
history life { stage { move(jack, down, by = %s mm, pivots = true) }; stage { release(jack) } }
analysis test {
  model = it; history = life; element_size = 250 mm / %s
  probe load = reaction(jack, down)
  probe travel = displacement(jack, down)
}
"""
COLUMN = """
let layer = bars(20 mm, steel(400 MPa, tensile_strength = 400 MPa), area = 900 mm^2, depth = 50 mm)
section column { width = 300 mm; depth = 500 mm; concrete = concrete(30 MPa); top = layer; bottom = layer }
let jack = point(0 m, 2 m)
structure it { member(point(0 m, 0 m), jack, column, fibres()); support(point(0 m, 0 m)) }
history life { stage { load(jack, down, %s kN) }; stage { move(jack, right, by = %s mm) }; stage { release(jack) } }
analysis test {
  model = it; history = life
  probe load = reaction(jack, right)
  probe travel = displacement(jack, right)
}
"""


def released(tmp_path, text):
    """The result, and its loads and travels from the end of the push on."""
    result = solve(loaded(tmp_path, text).analyses["test"])
    start = (result.stage < result.stage[-1]).sum() - 1
    return result, result.series["load"][start:], result.series["travel"][start:]


@pytest.mark.parametrize(
    "text", [BEAM % (1.9, 8), BEAM % (8, 6), COLUMN % (800, 20)], ids=["at the peak", "past it", "a frame past it"]
)
def test_a_release_only_unloads(tmp_path, text):
    result, load, travel = released(tmp_path, text)
    assert result.finished and abs(load[-1]) < 2e-3 * load[0]
    assert (travel[1:] < travel[:-1]).all()


def test_a_column_that_leans_on_its_jack_collapses_without_it(tmp_path):
    """Its thrust is over twice the Euler load of a cantilever."""
    text = (COLUMN % (2000, 10)).replace("0 m, 2 m", "0 m, 15 m").replace("fibres()", "uncracked()")
    text = text.replace("history life {", "history life { stage { move(jack, right, by = 1 mm) };")
    result = solve(loaded(tmp_path, text).analyses["test"])
    assert result.series["load"][-1] < 0 and "cannot carry the load" in result.stopped
