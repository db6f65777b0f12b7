"""The rule, the law and the element of docs/extending.md work as they stand."""

import re
import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
from pytest import approx

from rcm.lang import load
from rcm.solver.elements.block import Block

PAGE = (Path(__file__).parents[2] / "docs" / "extending.md").read_text(encoding="utf-8")


@pytest.fixture
def saved(monkeypatch):
    def module(folder, name):
        made = ModuleType(f"rcm.solver.{folder}.{name}")
        made.__package__ = f"rcm.solver.{folder}"
        monkeypatch.setitem(sys.modules, made.__name__, made)
        exec(re.search(rf"`solver/{folder}/{name}.py`:\n\n```python\n(.*?)```", PAGE, re.DOTALL)[1], vars(made))
        return made

    return module


def test_the_rule_grades(tmp_path):
    (tmp_path / "main.rcm").write_text(re.search(r"```rcm\n(.*?)```", PAGE, re.DOTALL)[1], encoding="utf-8")
    assert [each.grade for each in load(tmp_path / "main.rcm").judge({}).verdicts] == ["watch"]


def test_the_brace_yields_and_unloads(saved):
    law, way = saved("materials", "bilinear"), np.array([0.6, 0.8])
    matrix, length = saved("elements", "axial").axial(5 * way, np.array([-1.0, 1.0]))
    constants, weights = law.constants(200e9, 400e6, 1), np.array([[1e-3 * length]])
    block = Block(region="", dofs=np.arange(4)[None], matrix=matrix, weights=weights, law=law.LAW, constants=constants)
    for strain, force in ((0.01, 416e3), (0.009, 216e3)):
        found = np.zeros(4)
        block.trial(np.append([0, 0], strain * length * way), True)
        block.add_forces(block.stress, found, np.zeros(4))
        block.commit()
        assert found == approx(force * np.append(-way, way))
