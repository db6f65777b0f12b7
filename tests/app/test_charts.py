import pytest

from rcm.console.charts import draw
from rcm.console.colour import Painter
from rcm.console.columns import blocks
from rcm.lang import Session


def chart(fields, braille=False, room=60):
    (plot,) = Session().feed(f"plot {{ {fields} }}").assessment.plots
    return draw(plot, room, Painter(False), braille=braille)


@pytest.mark.parametrize("braille", [True, False])
def test_a_point_lies_at_its_ticks(braille):
    lines = chart('x = [0, 20, 40] * 1 mm; y = [-10, 30, 0] * 1 kN; x_label = "沈下"; y_label = "load"', braille)
    assert (lines[0], lines[-1].strip()) == ("load [kN]", "沈下 [mm]")
    ticks = [column for column, mark in enumerate(lines[-3]) if mark == "+"]
    columns = dict(zip(lines[-2].split(), ticks, strict=True))
    rows = {line.split()[0]: line.ljust(60) for line in lines[1:-3] if "+" in line}
    for x, y in [("0", "-10"), ("20", "30"), ("40", "0")]:
        assert rows[y][columns[x]] != " "
    assert rows["30"][columns["0"]] == rows["30"][columns["40"]] == " "
    assert "".join(lines[:-1]).isascii() is not braille
    assert max(map(len, lines)) <= 60


def test_without_colour_each_curve_has_its_own_marker():
    lines = chart('x = [[0, 1]]; y = [[0, 1], [1, 0]]; labels = ["up", "down"]', braille=True)
    assert lines[-2:] == ["** up", "oo down"]
    assert lines[1].startswith("  1 +o")
    assert lines[1].endswith("*")


@pytest.mark.parametrize("values", ["[0]", "[5, 5]", "[1000, 1000.001]", "[-1e-30, 1e-30]", "[-1e300, 1e300]"])
def test_any_range_gets_ticks_that_differ(values):
    figures = chart(f"x = {values}; y = {values}", room=30)[-2].split()
    assert len(set(figures)) == len(figures) > 1


def test_a_wide_table_comes_in_blocks_that_repeat_its_first_column():
    assert blocks(["id", "alpha", "beta"], [["北", "1", "2"]], room=12) == [
        ["id  alpha", "北      1"],
        ["id  beta", "北     2"],
    ]
