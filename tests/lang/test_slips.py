"""Habits from other languages and other countries. Each gives one error, whose fix mends it."""

import pytest

JOINT = """use std.joint
let layer = bars(13 mm, steel(345 MPa), count = 4, depth = 30 mm)
section cut { width = 240 mm; depth = 240 mm; concrete = concrete(30 MPa); top = layer; bottom = layer }
structure specimen = joint.subassemblage(cut, cut, 1.4 m, 1.4 m, "corner")
"""


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        ("// A tunnel.\nuse std.tunnel\nlet a = tunnel.safety_factor(1 %)", "a comment starts with `#`"),
        ("let a = 1 // one", "a comment starts with `#`"),
        ("from std import tunnel\nlet a = tunnel.safety_factor(1 %)", "write `use std.tunnel`"),
        ("let a = 1\n  / 2", "end that line with the operator"),
        ("concrete old mix { strength = 30 MPa }", "join its parts with `_`"),
        ("let bar-loss = 1", "join its parts with `_`"),
        ("let a = 5 if true else 3", "the condition comes first"),
        ("concrete mix { strength = 30 MPa; poisson = 0,2 }", "a decimal point"),
        ("let a = 30 y", "`yr`"),
        ("let a = log(2)", "`ln`"),
        ("let a = len([1])", "`count`"),
        ('let a = load(point(0 m, 0 m), "down", 1 kN)', "write `down` without quotes"),
    ],
)
def test_one_error_with_its_fix(faults, text, fix):
    (fault,) = faults(text)
    assert fix in fault.fix


@pytest.mark.parametrize("call", ["push_cycles(specimen, ", 'push_orbit(specimen, "diagonal", '])
def test_drifts_of_which_only_the_last_has_its_percent_sign_are_refused(faults, call):
    (fault,) = faults(f"{JOINT}let a = joint.{call}[0.25, 0.5, 1 %])")
    assert "each drift is a ratio" in fault.cause


def test_curves_with_a_fault_are_not_counted_against_their_labels(faults):
    (fault,) = faults('let a = 1 m + 1\nplot { x = [1, 2]; y = [a, a]; labels = ["one", "two"] }')
    assert fault.location.line == 1
