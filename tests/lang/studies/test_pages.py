"""The examples of the page on studies make one program, which gives what they say. Fragility has its own test."""

import re
from pathlib import Path

from rcm.lang import show

SHOWN = re.compile(r"(?m)^(.*)#= (.*)$")


def test_examples(studied):
    text = (Path(__file__).parents[3] / "docs" / "studies.md").read_text(encoding="utf-8").partition("## Fragility")[0]
    text = "".join(re.findall(r"```rcm\n(.*?)```", text, re.DOTALL))
    outputs = studied(SHOWN.sub(lambda line: f"output shown_{line.start()} = {line[1]}", text)).assessment.outputs
    assert [show(each.value) for each in outputs.values()] == [expected for _, expected in SHOWN.findall(text)]
