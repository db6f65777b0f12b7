"""The commands that write the session to a file, or bring stored results into it."""

from __future__ import annotations

import os
import re
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING

from .. import lang
from ..console.streams import answer
from ..console.summary import counted
from ..errors import refusal
from ..lang.diagnostics import printable
from ..lang.evaluation.results import marks_on
from ..lang.session.saving import as_program
from ..lang.syntax.tokens import is_name
from ..lang.units import parse_unit
from ..lang.values.core import Boolean, Record, Series, Steps, Value
from ..publishing import save_report
from .conversation import Conversation

if TYPE_CHECKING:
    from ..store.analysis import Analysis

_GATHERED = "stored"


def path_in(argument: str) -> Path:
    """Quotes are optional: Windows puts them around a path that is copied."""
    quoted = len(argument) > 1 and argument[0] in "\"'“" and argument[-1] in "\"'”"
    text = argument[1:-1] if quoted else argument
    if not text or "\0" in text:
        raise refusal("this is not the name of a file")
    return Path(os.path.expanduser(text))


def save(talk: Conversation, argument: str, replace: bool = False) -> lang.Reply:
    path = _target(":save", argument, ".rcm", replace)
    saved = as_program(talk.session.state, path)
    _write(path, saved.text)
    answer(printable(f"Wrote {path}"))
    if not saved.left_out:
        return lang.Reply()
    count = counted(saved.left_out, "statement rests", "statements rest")
    return lang.Reply(notes=(f"{count} on stored results, which a program cannot open: see the comments",))


def report(talk: Conversation, argument: str, replace: bool = False) -> None:
    """A report quotes its program and gives its hash. So what was typed is written beside it, and run from there."""
    session = talk.session
    path = _target(":report", argument or (session.path.stem if session.path else "report") + ".html", ".html", replace)
    if path.suffix.lower() not in (".html", ".htm"):
        raise refusal("a report is an HTML file", "end its name in .html", path)
    if session.path and session.is_as_loaded():
        program = lang.load(session.path, session.state.settings)
    else:
        beside = path.with_suffix(".report.rcm")
        if os.path.lexists(beside) and not replace:
            raise refusal("the file exists", f"choose another name, or overwrite it with `:report! {path}`", beside)
        saved = as_program(session.state, beside)
        if saved.left_out:
            raise refusal("a report cannot rest on stored results", "`:drop` what uses them, or load their program")
        _write(beside, saved.text)
        answer(printable(f"Wrote {beside}"))
        program = lang.load(beside)
    save_report(talk.run(program), path)
    answer(printable(f"Wrote {path}"))


def _target(command: str, argument: str, suffix: str, replace: bool) -> Path:
    path = path_in(argument)
    if os.path.isdir(path) or argument.endswith(("/", os.sep)):
        raise refusal("this is a folder", f"add a file name, as in {path / f'tunnel{suffix}'}", path)
    path = path if path.suffix else path.with_name(path.name + suffix)
    if os.path.lexists(path) and not replace:
        raise refusal("the file exists", f"choose another name, or overwrite it with `{command}! {path}`", path)
    if os.path.exists(path) and not (os.path.isfile(path) and os.access(path, os.W_OK)):
        raise refusal("the file cannot be overwritten", "choose another name", path)
    return path


def _write(path: Path, text: str) -> None:
    from ..store.atomic import write_atomically

    try:
        write_atomically(Path(os.path.realpath(path)), text.encode())
    except (OSError, UnicodeError) as error:
        raise refusal(f"the file was not written: {getattr(error, 'strerror', None) or error}", None, path) from None


def open_stored(talk: Conversation, argument: str) -> lang.Reply:
    """Each analysis gets its own name, unless one of them cannot: then they are all fields of one record."""
    from ..store import open_results
    from ..store.analysis import state_of

    named = re.fullmatch(r"(.+)\sas\s+(\S+)", argument)
    path, alias = (
        (path_in(named[1].strip()), unicodedata.normalize("NFKC", named[2])) if named else (path_in(argument), "")
    )
    stored = open_results(path)
    analyses = dict(stored.analyses)
    if not analyses and len(stored.others) == 1:
        analyses = dict(open_results(stored.others[0]).analyses)
    if not analyses:
        fix = f"open one of the files in {path / 'results'}" if stored.others else None
        raise refusal("no run has left its results here", fix, path)
    taken = {name for entry in talk.session.state.entries if not entry.stored for name in entry.defines}
    if not alias and not all(is_name(name) and name not in taken for name in analyses):
        alias = _GATHERED
    if alias and (alias in taken or not is_name(alias)):
        raise refusal(f"the results cannot be called `{alias}`", f"choose a free name: `:open {path} as NAME`")
    titles = {
        name: name if not alias else f"{alias}.{name}" if is_name(name) else f'{alias}["{name}"]' for name in analyses
    }
    records = {name: _record(analysis, titles[name]) for name, analysis in analyses.items()}
    reply = talk.session.adopt({alias: Record(records)} if alias else records, argument)
    lines = [f"From a run of {stored.program}"] if stored.program else []
    lines += [f"  {name} = {text}" for name, text in stored.settings.items()]
    for name, analysis in analyses.items():
        lines.append(f"{titles[name]}: {state_of(analysis)}, {counted(analysis.steps, 'step', 'steps')}")
        lines += [f"  series: {', '.join(analysis.series)}", f"  stages: {', '.join(analysis.stages)}"] * bool(
            analysis.series
        )
        lines += [f"  note: {note}" for note in analysis.notes]
    answer("\n".join(map(printable, lines)))
    return reply


def _record(analysis: Analysis, title: str) -> Value:
    """Its series, with the marks that they had in their own program."""
    marks = marks_on(title, analysis.finished, analysis.collapsed, analysis.fields)
    stages, start = {}, 0
    for stage in analysis.stages:
        # Each stage's entries start with the state that it found.
        own = int((analysis.stage[1:] == stage).sum())
        stages[stage] = range(start, start + own + 1) if own or analysis.finished else range(0)
        start += own
    steps = Steps(title, range(len(analysis.stage)), stages, {})
    fields: dict[str, Value] = {
        name: Series(tuple(series.to(series.unit).tolist()), parse_unit(series.unit).dimension, steps, marks)
        for name, series in analysis.series.items()
    }
    ending = {"finished": analysis.finished, "collapsed": bool(analysis.collapsed)}
    return Record(fields | {name: Boolean(value, marks) for name, value in ending.items()})
