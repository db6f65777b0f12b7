"""RCM_TIGHTEN, by which an answer is checked against the tolerance."""

import pytest

from rcm.cli import main
from rcm.solver.tolerance import tightening
from rcm.solver.version import solver_version


def test_results_of_another_tolerance_are_not_reused(monkeypatch):
    versions = []
    for given in ("", "1", "10"):
        monkeypatch.setenv("RCM_TIGHTEN", given)
        versions.append(solver_version.__wrapped__())
    assert tightening() == 10
    assert versions[0] == versions[1] != versions[2]


@pytest.mark.parametrize("given", ["0", "0.1", "-10", "ten", "1001"])
def test_a_bad_value_is_wrong_input(monkeypatch, capsys, given):
    monkeypatch.setenv("RCM_TIGHTEN", given)
    assert main(["--version"]) == 2
    assert "RCM_TIGHTEN must be a whole number" in capsys.readouterr().err
