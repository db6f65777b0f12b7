"""The examples of the pages on modelling check, and those that show a result give it."""

import re
from pathlib import Path

import pytest

from rcm.lang import show
from rcm.solver.analysis import solve

DOCS = Path(__file__).parents[2] / "docs"
PAGE = "".join(
    (DOCS / f"{name}.md").read_text(encoding="utf-8")
    for name in ("modelling", "tunnels", "culverts", "corrosion", "earthquakes", "frames", "joints", "solids")
)
EXAMPLES = re.findall(r"```rcm\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize(
    "example",
    [*EXAMPLES, *(pytest.param(text + "#= solved", marks=pytest.mark.slow) for text in EXAMPLES if "#=" not in text)],
    ids=lambda text: text[:16],
)
def test_example(program, example):
    loaded = program(example)
    assert not loaded.warnings
    if "#=" in example:
        results = {name: solve(analysis) for name, analysis in loaded.analyses.items()}
        assert all(result.finished for result in results.values())
        outputs = loaded.judge(results).outputs
        for name, expected in re.findall(r"^output (\w+).*#= (.*)$", example, re.MULTILINE):
            assert show(outputs[name].value) == expected
