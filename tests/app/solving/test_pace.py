"""The time left, on a clock that the tests turn."""

import pytest

from rcm.console import progress
from rcm.solving import Pace


class Timed:
    def __init__(self, expected):
        self.now, self.expected = 0.0, expected
        self.pace = Pace(lambda: self.now)
        self.pace.progressed(0, expected)

    def case_ends(self):
        self.pace.progressed(self.pace.done + 1, self.expected)

    def reuse(self):
        self.pace.submitted(to_solve=False)
        self.now += 0.01
        self.pace.answered(new=False)
        self.case_ends()

    def begin(self, name, compiling=0):
        self.pace.submitted(to_solve=True)
        self.now += compiling
        self.pace.stepped(name)

    def end(self, name, after):
        self.now += after
        self.pace.ended(name)
        self.pace.answered(new=True)
        self.case_ends()


def test_neither_reused_cases_nor_compiling_skew_it():
    study = Timed(1000)
    for _ in range(900):
        study.reuse()
    assert study.pace.seconds_left is None
    study.begin("a", compiling=60)
    study.end("a", after=10)
    assert progress.pace_in_words(study.pace) == "901 of 1,000 done (900 reused), about 16 min left"
    assert study.pace.seconds_left == pytest.approx(990)


def test_cases_under_way_count_for_what_they_have_done():
    study = Timed(40)
    for name in "abcd":
        study.begin(name)
    study.end("a", after=10)
    assert study.pace.seconds_left == pytest.approx(90)
    study.begin("e")
    study.now += 1
    assert study.pace.seconds_left == pytest.approx(89)


def test_closed_form_cases_go_by_their_own_speed():
    study = Timed(100)
    for _ in range(20):
        study.now += 0.1
        study.case_ends()
    assert study.pace.seconds_left == pytest.approx(8)


def test_without_a_terminal_a_line_comes_now_and_then(monkeypatch, capsys):
    study, watcher = Timed(1000), progress.progress_watcher()
    monkeypatch.setattr(progress.time, "monotonic", lambda: study.now)
    watcher.studied(study.pace)
    for _ in range(10):
        study.begin("a")
        study.end("a", after=4)
        watcher.studied(study.pace)
    assert capsys.readouterr().err.splitlines() == [
        "Cases: 2 of 1,000 done, about 1 h 7 min left",
        "Cases: 5 of 1,000 done, about 1 h 6 min left",
        "Cases: 10 of 1,000 done, about 1 h 6 min left",
    ]


def test_a_terminal_shows_the_cases_and_the_time_left(terminal, study):
    child = terminal("run", study(100, (1, "endless"), 200), "--workers", 1, "--json")
    child.expect(r"cases[^\n]*1 of 3 done, about \d+ s left")
    child.expect(r"sweep\[c2\]\.test[^\n]*shake, step")
    child.sendintr()
    assert "Traceback" not in child.read()
    assert child.wait() == 3
