"""The one exception that rcm raises to Python code."""

from dataclasses import dataclass
from pathlib import Path

from .lang.diagnostics import Diagnostic, Location, ProgramError, render


@dataclass(frozen=True, kw_only=True)
class Message:
    """An error or a warning, with the same fields as in `--json`. `line` and `column` count from 1."""

    message: str
    file: str | None
    line: int | None
    column: int | None
    fix: str | None
    notes: tuple[str, ...]


def message_of(diagnostic: Diagnostic) -> Message:
    place = diagnostic.location
    return Message(
        message=diagnostic.cause,
        file=place.file or None,
        line=place.line or None,
        column=place.column or None,
        fix=diagnostic.fix,
        notes=diagnostic.notes,
    )


class Error(ProgramError):
    """A program, an input, a stored result or a use of units is wrong. It prints as the command line would."""

    __module__ = "rcm"

    @property
    def messages(self) -> tuple[Message, ...]:
        return tuple(map(message_of, self.diagnostics))

    def __str__(self) -> str:
        return "\n\n".join(render(each).removeprefix(": error: ") for each in self.diagnostics)


def refusal(cause: str, fix: str | None = None, file: Path | None = None) -> Error:
    return Error([Diagnostic(Location(file=str(file or "")), cause, fix)])
