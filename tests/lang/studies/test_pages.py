"""The examples of each page on studies make one program, which gives what they say."""

import re
from pathlib import Path

import pytest

from rcm.lang import show

SHOWN = re.compile(r"(?m)^(.*)#= (.*)$")


@pytest.mark.parametrize("page", ["studies.md", "back-analysis.md"])
def test_examples(studied, page):
    text = (Path(__file__).parents[3] / "docs" / page).read_text(encoding="utf-8")
    text = "".join(re.findall(r"```rcm\n(.*?)```", text, re.DOTALL))
    outputs = studied(SHOWN.sub(lambda line: f"output shown_{line.start()} = {line[1]}", text)).assessment.outputs
    assert [show(each.value) for each in outputs.values()] == [expected for _, expected in SHOWN.findall(text)]
