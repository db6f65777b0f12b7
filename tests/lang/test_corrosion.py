"""The causes and probes of corrosion, as a program writes them."""

import pytest
from pytest import approx

from rcm.lang import ProgramError, load
from rcm.solver.ir import corrosion

SLAB = """
use std.concrete (Fc27)
use std.rebar (D16, SD345)
structure slab {
  rectangle body { width = 1 m; height = 300 mm; material = Fc27 }
  bars main { size = D16; steel = SD345; spacing = 100 mm; cover = 40 mm; along = body.bottom }
  support { at = body.top }
}
"""


@pytest.fixture
def actions(tmp_path):
    def lowered(arguments):
        text = f"{SLAB}history life {{ stage {{ corrode({arguments}) }} }}\n"
        (path := tmp_path / "slab.rcm").write_text(text + "analysis it { model = slab; history = life }\n")
        return load(path).analyses["it"].stages[0].actions

    return lowered


def test_a_microamp_is_11_6_micrometres_a_year(actions):
    [rate] = actions("corrosion_rate(slab.main, current_density = 1 uA/cm^2), over = 1 yr")
    assert rate.penetration * corrosion.YEAR == approx(11.6e-6, rel=1e-3)


def test_an_impressed_current_returns_by_its_counter_electrode(actions):
    bars, counter = actions("impressed_current(slab.main, slab.body.bottom, 2 mA), over = 1 yr")
    assert (bars.bars, bars.current, counter.at.side, counter.current) == (("main",), 2e-3, "bottom", -2e-3)


def test_constants_that_are_not_given_are_the_solvers_own(actions):
    _, given = actions("chloride(slab.body.bottom, 9 kg/m^3), 1 yr, electrochemistry(threshold = 2 kg/m^3)")
    assert given == corrosion.Electrochemistry(threshold=2.0)


def test_measured_losses_take_columns(actions):
    [found] = actions("measured_loss(slab.main, [5 %, 9 %], x = [0 m, 1 m], time = [1 yr, 1 yr]), over = 2 yr")
    assert (found.along, found.positions, found.losses) == ("x", (0, 1), (0.05, 0.09))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("measured_loss(slab.main, [5 %, 9 %], x = [0 m])", "`x` has 1 values"),
        ("chloride(slab.body.bottom, 9 kg/m^3)", "takes none"),
        ("electrode(slab.body.bottom, 1 V, radius = 1 mm), over = 1 d", "only an electrode at a point"),
        ("corrosion_rate(slab.main), over = 1 d", "`penetration_rate` or `current_density`"),
    ],
)
def test_faults_name_their_cause(actions, arguments, words):
    with pytest.raises(ProgramError, match=words):
        actions(arguments)
