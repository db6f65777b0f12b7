"""What can be done to a session. After a `ProgramError` or an interrupt, everything is as it was."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..diagnostics import ProgramError
from ..evaluation.passes import Script
from ..files import Files
from ..program import Program, read_program
from ..spelling import listing, plain_name, suggest
from ..syntax import nodes as n
from ..syntax.parser import Parsed, parse
from ..syntax.source import Source, Span
from ..values.core import Value
from .conversion import split_conversion
from .entries import Dependencies, Entry, entries_in, merged
from .findings import Reply, compare
from .pieces import resumes
from .refusals import check_typed, refusal, the_statement
from .reuse import holding
from .solutions import Solutions, Solve, Studying
from .state import PROMPT, Change, State, advance


class Session:
    """`solve` is called when something to be shown needs results, with the analyses that have none yet.

    `studying` gives what solves the cases of any study that it needs.
    """

    def __init__(self, solve: Solve | None = None, studying: Studying | None = None) -> None:
        self.state = State()
        self.path: Path | None = None
        """The program that is loaded."""
        self._files = Files()
        self._solutions = Solutions(solve, studying)
        self._previous: tuple[str, list[n.Spanned]] = "", []
        """The text last fed and the statements kept from it, which the next may carry on."""
        self._before: tuple[State, Path | None] = self.state, self.path

    def feed(self, text: str, line: int = 1) -> Reply:
        """Takes statements, and an expression to answer. A name defined again replaces the old one.

        Text that starts with a word such as `else` carries on the text before it. `line` is for messages.
        """
        kept, (before, amended) = self.state.entries, self._previous
        if before and resumes(text):
            text, kept = f"{before}\n{text}", tuple(entry for entry in kept if entry.node not in amended)
        else:
            remarks, amended = self.state.remarks, []
            text = "\n" * (line - 1 - remarks.count("\n")) + remarks + text
        self._previous = text, amended
        source, conversion = split_conversion(Source(PROMPT, text, Path()))
        parsed = _whole(parse(source))
        check_typed(parsed.statements, self.state.parameters, conversion.arrow if conversion else None)
        fresh, remarks = entries_in(source, parsed.statements)
        # The empty lines that give it its number were not typed.
        if fresh and line > 1 and not text.startswith("\n" * line):
            fresh[0] = replace(fresh[0], above=fresh[0].above.lstrip("\n"))
        entries = merged(kept, fresh)
        redefined = {name for entry in fresh for space, name in entry.places if space == "value"}
        reply = self._advance(
            Change(
                entries,
                {name: text for name, text in self.state.settings.items() if name not in redefined},
                shown=[entry for entry in entries if entry.node.span.source is source],
                asked=[node for node in parsed.statements if isinstance(node, n.Bare)],
                conversion=conversion,
                slips=parsed.diagnostics,
            )
        )
        self.state = self.state._replace(remarks=remarks)
        self._previous = text, parsed.statements
        return reply

    def ask(self, text: str) -> Reply:
        """Like `feed`, for an expression and nothing else."""
        source = split_conversion(Source(PROMPT, text, Path()))[0]
        parsed = parse(source)
        if not parsed.diagnostics and [type(node) for node in parsed.statements] != [n.Bare]:
            raise refusal(Span(source, 0, len(text)), "expected one expression")
        self._previous = "", []
        return self.feed(text)

    def load(self, path: str | PathLike[str], settings: Mapping[str, str] | None = None) -> Reply:
        """Takes the place of any program loaded before, and of what was typed under its names.

        Loading the same file again keeps its settings, and shows only what has changed.
        """
        path, again = Path(path), Path(path) == self.path
        self._notice_changes()
        parsed = _whole(read_program(self._files, path))
        given = {plain_name(name): text for name, text in (settings or {}).items()}
        if not parsed.statements or any(isinstance(node, n.Bare) for node in parsed.statements):
            # In a file, a value that nothing uses is a fault. At the prompt it would pass for a question.
            Program(Script(path, parsed, given, self._files))
        fresh, ending = entries_in(parsed.statements[0].span.source, parsed.statements, loaded=True)
        if ending:
            fresh[-1] = replace(fresh[-1], beside=f"{fresh[-1].beside}\n\n{ending.rstrip()}")
        typed = [entry for entry in self.state.entries if not entry.loaded]
        survivors = [entry for entry in merged(typed, fresh) if not entry.loaded]
        entries = (*fresh, *survivors)
        parameters = State(entries).parameters
        carried = {
            name: text
            for name, text in self.state.settings.items()
            if name in parameters and (again or parameters[name] is self.state.parameters[name])
        }
        reply = self._advance(Change(entries, carried | given, shown=() if again else fresh, slips=parsed.diagnostics))
        self.path = path
        lost = {name for entry in typed if not isinstance(entry.node, n.Use) for name in entry.defines}
        lost -= {name for entry in survivors for name in entry.defines}
        notes = [f"{path} replaces the {listing(sorted(lost))} defined here"] if lost else []
        notes += [f"`{name}` is still set to {text}" for name, text in carried.items() if name not in given]
        return reply._replace(notes=tuple(notes))

    def set(self, settings: Mapping[str, str | None]) -> Reply:
        """Each value is text, as typed after `--set NAME=`. None gives a parameter back its default."""
        given = {plain_name(name): text for name, text in settings.items()}
        known = self.state.parameters
        for name in given:
            if name not in known:
                fix = "type its definition again" if name in self.names() else None
                fix = fix or suggest(name, known, "the parameters are") or "declare it with `param`"
                raise refusal(None, f"there is no parameter `{name}`", fix)
        chosen = {name: text for name, text in {**self.state.settings, **given}.items() if text is not None}
        return self._advance(Change(self.state.entries, chosen))._replace(revised=True)

    def drop(self, what: str) -> Reply:
        """Takes away a name, or a statement that is known by how it starts."""
        what, entries = " ".join(what.split()), self.state.entries
        name = plain_name(what)
        if any(name in entry.defines for entry in entries):
            kept = tuple(filter(None, (each.without({name}) if name in each.defines else each for each in entries)))
        else:
            chosen = the_statement(what, entries)
            kept = tuple(entry for entry in entries if entry is not chosen)
        parameters = State(kept).parameters
        settings = {name: text for name, text in self.state.settings.items() if name in parameters}
        try:
            return self._advance(Change(kept, settings))
        except ProgramError as error:
            note = f"`{what}` was not dropped, since this needs it"
            raise ProgramError(replace(each, fix=None, notes=(note,)) for each in error.diagnostics) from None

    def adopt(self, values: Mapping[str, Value], stored: str) -> Reply:
        """Gives names to results that were read from the path `stored`."""
        spans = {name: Span(Source(stored, name, Path()), 0, len(name)) for name in values}
        fresh = [Entry(holding(n.Label(spans[name], name), value), stored=stored) for name, value in values.items()]
        return self._advance(Change(merged(self.state.entries, fresh), self.state.settings))

    def undo(self) -> None:
        """Takes back the latest change."""
        self.state, self.path = self._before
        self._previous = "", []

    def reset(self) -> None:
        """Only the results are kept, in case the same analyses are asked for again."""
        self.state, self.path, self._files, self._previous = State(), None, Files(), ("", [])
        self._solutions.studies.forget_files()

    def show_all(self) -> Reply:
        """Every output, verdict and plot that stands."""
        return self._advance(Change(self.state.entries, self.state.settings, shown=self.state.entries))

    def refresh(self) -> tuple[Reply, ProgramError | None]:
        """Runs again what rests on files that have changed. If that fails, its findings no longer stand."""
        changed = self._notice_changes()
        notes = tuple(f"{path} has changed" + ": `:reload` reads it again" * (path == self.path) for path in changed)
        state = self.state
        if not state.suspect:
            return Reply(notes=notes), None
        try:
            return self._advance(Change(state.entries, state.settings))._replace(notes=notes), None
        except ProgramError as error:
            lost = {entry: shares for entry, shares in state.findings.items() if entry in state.suspect}
            self.state = state._replace(findings={**state.findings, **dict.fromkeys(lost, ())}, suspect=frozenset())
            return compare(lost, {}, ())._replace(notes=notes), error

    def is_as_loaded(self) -> bool:
        """Whether its statements are just those that the program's file holds now. Parameters may have been set."""
        self._notice_changes()
        if self.path is None or self.path not in self._files.paths:
            return False
        return [entry.node for entry in self.state.entries] == self._files.program(self.path).statements

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The files that have been read."""
        return self._files.paths

    def names(self) -> list[str]:
        """Those that have been defined or imported."""
        scope = self.state.scope
        return sorted({*scope.names, *(scope.functions or ())})

    def definitions(self, name: str) -> list[n.Spanned]:
        """The statements that define or import a name. A function and a value may share one."""
        return [entry.node for entry in self.state.entries if name in entry.defines]

    def _advance(self, change: Change) -> Reply:
        self._notice_changes()
        self._before = self.state, self.path
        self.state, reply = advance(self.state, change, self._files, self._solutions)
        self._previous = "", []
        return reply

    def _notice_changes(self) -> list[Path]:
        """The files that have changed since they were read. Whatever may rest on them becomes suspect."""
        before = set(self._files.paths)
        self._files.forget_changed()
        changed = before - set(self._files.paths)
        # The loaded program waits for a reload, but it may also be studied or used as it is on the disk.
        if changed - {self.path} or (changed and Dependencies(self.state.entries, {}).reading_programs()):
            self.state = self.state.doubting_files()
            self._solutions.studies.forget_files()
        return sorted(changed)


def _whole(parsed: Parsed) -> Parsed:
    if not parsed.whole:
        raise ProgramError(parsed.diagnostics)
    return parsed
