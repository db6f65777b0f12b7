from math import isnan

import pytest

from rcm import figures
from rcm.console.charts import draw
from rcm.console.colour import Painter
from rcm.lang import ProgramError, Session


def plot(fields):
    (declared,) = Session().feed(f"plot {{ {fields} }}").assessment.plots
    return declared


def chart(fields):
    return draw(plot(fields), 60, Painter(False), braille=False)


def test_by_gives_a_curve_for_each_value_and_a_colour_that_points_share():
    both = plot(
        'x = [1, 1, 2, 2]; y = [[1, 5, 2, 6], [0, 4, 3, 7]]; by = ["a", "b", "a", "b"]; labels = ["fit", "seen"]\n'
        'style = ["lines", "points"]'
    )
    assert [(each.label, each.y, each.style, each.colour) for each in both.curves] == [
        ("fit, a", (1, 2), "lines", 0),
        ("fit, b", (5, 6), "lines", 1),
        ("seen, a", (0, 3), "points", 0),
        ("seen, b", (4, 7), "points", 1),
    ]


def test_a_missing_value_leaves_a_gap_and_is_counted():
    fields = "x = [0, 1, 2, 3, 4] * 1 m; y = [none, 2 kN, none, 2 kN, 2 kN]"
    declared = plot(fields)
    assert list(map(isnan, declared.curves[0].y)) == [True, False, True, False, False]
    assert declared.left_out == ("2 of 5 points are left out, for want of a value",)
    assert declared.left_out[0] in [text.get_text() for text in figures.plot(declared).texts]
    lines = chart(fields)
    assert (lines[0][-4:], lines[-1]) == ("[kN]", declared.left_out[0])
    (row,) = (line.partition("+")[2] for line in lines if line.lstrip().startswith("2 +"))
    assert len(row.split()) == 2


def test_logarithmic_axes_leave_out_what_is_not_above_zero():
    fields = 'x = [0, 1, 10, 100]; y = [1, 1, 10, 100]; x_scale = "log"; y_scale = "log"; style = "points"'
    lines = chart(fields)
    assert lines[-3].split() == ["1", "10", "100"]
    assert lines[-1].startswith("1 of 4 points is left out, since a logarithmic axis")
    (middle,) = (line for line in lines if line.startswith(" 10 +"))
    assert middle.index("*") == lines[-3].index("10") + 1
    assert figures.plot(plot(fields)).axes[0].get_xscale() == "log"


def test_a_band_is_within_the_axes():
    fields = "x = [0, 1]; y = [5, 5]; low = [0, 4]; high = [10, 6]"
    bottom, top = figures.plot(plot(fields)).axes[0].get_ylim()
    assert bottom <= 0 < 10 <= top
    assert chart(fields)[1].startswith("10 +.")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ("low = [1, 2]", "`low` and `high` go together"),
        ("low = [1, 2] * 1 m; high = [1, 2]", "each `low` is a length"),
        ("low = [1]; high = [1, 2]", "`x` has 2 values and `low` has 1"),
        ('by = ["a"]', "`x` has 2 values and `by` has 1"),
        ('style = ["lines", "points"]', "there are 2 `style` for 1 `y`"),
        ('style = "dots"', '`style` is "dots", but must be'),
    ],
)
def test_fields_that_disagree_are_refused(fields, cause):
    with pytest.raises(ProgramError, match=cause):
        plot(f"x = [1, 2]; y = [1, 2]; {fields}")
