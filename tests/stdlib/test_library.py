import os
import re
from math import pi
from pathlib import Path

import pytest

from rcm.lang import ProgramError, Session, load, to_json
from rcm.lang.files import standard_modules, standard_path
from rcm.lang.reference import library_page
from rcm.lang.syntax import nodes


def value(text):
    return to_json(Session().feed("use std.tunnel; use std.rebar\n" + text).value)["value"]


@pytest.mark.parametrize("name", standard_modules(private=True))
def test_each_module_checks_as_a_users_copy_and_its_examples_hold(copies, name):
    for node in load(copies / standard_path(name).name).checked.module.statements:
        if isinstance(node, nodes.Function):
            kinds = {type(statement) for statement in node.body.statements}
            assert node.span.doc and nodes.Example in kinds, node.label.name
            assert node.keyword == "template" or nodes.Citation in kinds, node.label.name


def test_the_reference_is_current():
    page = Path(__file__).parents[2] / "docs" / "library.md"
    if os.environ.get("RCM_UPDATE"):
        page.write_text(library_page(), encoding="utf-8", newline="\n")
    assert page.read_text(encoding="utf-8") == library_page()


@pytest.mark.parametrize("size", [4, 5, 6, 8, 10, 13, 16, 19, 22, 25, 29, 32, 35, 38, 41, 51])
def test_bar_areas_are_those_of_their_diameters(size):
    """The standard rounds the diameter to three figures, and the area of that circle to four."""
    diameter = value(f'rebar["D{size}"].diameter')
    assert diameter == pytest.approx(size * 1e-3, abs=0.5e-3)
    assert value(f"rebar.D{size}.area") == pytest.approx(pi * diameter**2 / 4, rel=5e-4)


@pytest.mark.parametrize(
    ("ellipticity", "grade"),
    [
        ("0", "pass"),
        ("0.00999", "pass"),
        ("0.01", "watch"),
        ("tunnel.ellipticity_from_diameters(3000 mm, 2970 mm)", "watch"),
        ("tunnel.ellipticity_from_diameters(4.1 m, 4.059 m)", "watch"),
        ("0.0166", "watch"),
        ("tunnel.ellipticity_from_diameters(5900 mm, 6000 mm)", "act"),
        ("0.01999", "act"),
        ("tunnel.ellipticity_from_diameters(3500 mm, 3430 mm)", "fail"),
        ("0.3", "fail"),
    ],
)
def test_grades_of_aoki_table_2_11_with_boundaries_taking_the_worse(ellipticity, grade):
    assert value(f"tunnel.allowable_ellipticity({ellipticity}).grade") == grade


def test_a_limit_beyond_the_tests_is_no_pass():
    assert value("tunnel.allowable_ellipticity(0.011, limit = 0.05).grade") == "inconclusive"


@pytest.mark.parametrize(
    "text",
    [
        "shear.xyz(1)",
        "shear.xyz",
        "shear.size_and_steel_factors(1)",
        "_size_and_steel_factors(1)",
        "use std.shear (xyz)",
        "use std.xyz",
    ],
)
def test_no_message_suggests_a_private_name(tmp_path, text):
    statement = text if text.startswith("use") else f"let it = {text}"
    (tmp_path / "main.rcm").write_text(f"use std.shear\n{statement}\n", encoding="utf-8")
    with pytest.raises(ProgramError) as caught:
        load(tmp_path / "main.rcm")
    [fix] = [each.fix for each in caught.value.diagnostics]
    assert not re.search(r"[`.(]_", fix or "")
    assert fix or text.startswith("_")


@pytest.mark.parametrize(
    ("statement", "marked", "owner"),
    [
        ("let it = frame._ends([1 m])", "_ends", "`std.frame`"),
        ("use std.frame (storey, _ends)", "_ends", "`std.frame`"),
        ("let it = study(frame._ends, [{ lengths = [1 m] }])", "_ends", "`std.frame`"),
        ("use std._spans", "std._spans", "the standard library"),
        ("let it = mine._factor", "_factor", "`mine.rcm`"),
        ('let it = mine["_factor"]', 'mine["_factor"]', "`mine.rcm`"),
        ("let it = [if n > 500 then mine._twice(n) else n for n in range(1, 600)]", "_twice", "`mine.rcm`"),
    ],
)
def test_a_private_name_is_refused_outside_its_module(tmp_path, statement, marked, owner):
    (tmp_path / "mine.rcm").write_text("let _factor = 2\nfn _twice(x) = _factor * x\nlet four = _twice(2)\n")
    (tmp_path / "main.rcm").write_text(f'use std.frame; use "mine.rcm"; output mine_four = mine.four\n{statement}\n')
    with pytest.raises(ProgramError) as caught:
        load(tmp_path / "main.rcm")
    [fault] = caught.value.diagnostics
    where = fault.location
    assert fault.cause.endswith(f"is private to {owner}")
    assert (where.line, where.source_line[where.column - 1 :][: where.length]) == (2, marked)
