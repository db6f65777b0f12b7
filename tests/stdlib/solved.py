"""Solves a program in this process."""

from rcm.lang import load
from rcm.lang.values.core import List, Record
from rcm.solver.analysis import solve


def loaded(folder, text):
    (folder / "main.rcm").write_text(text, encoding="utf-8")
    return load(folder / "main.rcm")


def _plain(value):
    if isinstance(value, Record):
        return {name: _plain(field) for name, field in value.fields.items()}
    if not isinstance(value, List):
        return value.value
    rows = [_plain(entry) for entry in value.items]
    return {name: [row[name] for row in rows] for name in rows[0]} if isinstance(value.sample, Record) else rows


def outputs(folder, text):
    """Each output as numbers in SI, with a table as its columns. Every analysis must finish."""
    program = loaded(folder, text)
    results = {name: solve(analysis) for name, analysis in program.analyses.items()}
    assert all(result.finished for result in results.values()), [result.stopped for result in results.values()]
    return {name: _plain(output.value) for name, output in program.judge(results).outputs.items()}
