"""Made-up loops, read by eye."""

import pytest

from rcm.lang import Session, to_json

# Two cycles at 2 mm and one at 4 mm. On the way to 6 mm the load peaks at 5 mm, and then falls to half.
SWAY = "[0, 2, -2, 2, -2, 4, -4, 5, 6] * 1 mm"
LOAD = "[0, 90, -90, 60, -60, 100, -95, 104, 50] * 1 kN"


def value(text, load=LOAD, sway=SWAY):
    return to_json(Session().feed(f"use std.cyclic\nlet load = {load}\nlet sway = {sway}\n{text}").value)


def test_repeats_at_an_amplitude_are_no_loss_of_strength():
    assert value("cyclic.losses(load, sway).number")["values"] == [7]
    assert value("cyclic.limit_amplitude(load, sway)")["value"] == pytest.approx(4e-3)
    assert value("cyclic.limit_sway(load, sway)")["value"] == pytest.approx(4.5e-3)


def test_a_mirrored_test_has_the_same_limit():
    assert value("cyclic.limit_sway(-load, -sway)")["value"] == pytest.approx(4.5e-3)


def test_a_dip_at_cracking_is_no_loss_and_no_loss_gives_no_limit():
    load, sway = "[0, 40, 20, -40, 100, -100] * 1 kN", "[0, 0.5, 1, -1, 4, -4] * 1 mm"
    assert value("cyclic.limit_sway(load, sway)", load, sway)["value"] is None


def test_a_tremor_is_no_turn():
    assert value("count(half_cycles(sway, of = sway))", sway="[0, 5, 4.999, 10, -10] * 1 mm")["value"] == 2
