"""The transcripts of docs/commands.md. A line of three dots stands for any lines."""

import re
from pathlib import Path

import pytest

from rcm.repl.commands import COMMANDS

PAGE = (Path(__file__).parents[3] / "docs" / "commands.md").read_text(encoding="utf-8")
TYPED = re.compile(r"(?m)^(?:rcm|\.\.\.)> (.*)\n")


@pytest.mark.parametrize("transcript", re.findall(r"(?s)```transcript\n(.*?)```", PAGE), ids=lambda text: text[5:20])
def test_transcript(piped, write, transcript):
    write(re.search(r"(?s)```rcm\n(.*?)```", PAGE)[1], "ring.rcm")
    shown = piped(*TYPED.findall(transcript), mixed=True).out
    # A pipe's lines are numbered from its start, and a terminal's from that of the entry.
    shown = re.sub(r"(?m)(?<=^<input>:)\d+|(?<=^  )\d+(?= \|)", "1", shown)
    lines = TYPED.sub("", transcript).splitlines(keepends=True)
    assert re.fullmatch("".join(r"(.*\n)+?" if line.strip() == "..." else re.escape(line) for line in lines), shown), (
        shown
    )


def test_every_command_is_listed():
    listed = re.findall(r"`:(.*?)`", "".join(line for line in PAGE.splitlines() if line.startswith("|")))
    assert set(listed) - {"help"} == {f"{name} {each.takes}".strip() for name, each in COMMANDS.items()}
