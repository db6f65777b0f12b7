"""The faults in an open file, as `rcm check` finds them."""

import re
from pathlib import Path

from lsprotocol import types

from ..faults import describe_fault
from ..lang import Diagnostic, Location, Program, ProgramError, limits
from ..lang.evaluation.passes import Script
from ..lang.files import standard_modules, standard_path
from ..lang.readers import ReadError
from ..lang.syntax import nodes as n
from ..lang.syntax.placement import MODULE, misplaced
from .buffers import Buffer, Buffers, Positions, key_of

_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


def diagnose(buffer: Buffer, buffers: Buffers, positions: Positions) -> list[types.Diagnostic]:
    shown = []
    for fault in _faults(buffer, buffers):
        where, cause, related = fault.location, fault.cause, None
        if where.file != buffer.source.name:
            there = types.Location(buffers.uri_of(where.file), _range(where, positions))
            related = [types.DiagnosticRelatedInformation(there, cause)]
            cause = f"in {Path(where.file).name}{f', line {where.line}' * bool(where.line)}: {cause}"
            where = _way_to(fault, buffer, buffers)
        lines = [cause, *(f"note: {note}" for note in fault.notes), *([f"fix: {fault.fix}"] if fault.fix else [])]
        shown.append(
            types.Diagnostic(
                _range(where, positions),
                "\n".join(lines),
                _SEVERITIES[fault.severity],
                source="rcm",
                related_information=related,
            )
        )
    return shown


def _faults(buffer: Buffer, buffers: Buffers) -> tuple[Diagnostic, ...]:
    whole = Location(file=buffer.source.name)
    if len(buffer.text) > limits.FILE_BYTES:
        return (Diagnostic(whole, f"the file is larger than the limit of {limits.FILE_BYTES / 1e6:g} MB", "split it"),)
    try:
        program = Program(Script(buffer.path, buffer.parsed, {}, buffers))
    except ProgramError as error:
        return error.diagnostics
    except Exception as error:
        # Otherwise the faults of an earlier version would stay on show.
        return (Diagnostic(whole, describe_fault(error)),)
    # What a module declares is there for other files to use.
    return program.warnings if any(misplaced(buffer.parsed.statements, MODULE)) else ()


def _range(where: Location, positions: Positions) -> types.Range:
    start = max(where.column - 1, 0)
    return types.Range(
        *(positions.at(max(where.line, 1), where.source_line[:end]) for end in (start, start + where.length))
    )


def _way_to(fault: Diagnostic, buffer: Buffer, buffers: Buffers) -> Location:
    """Where to show a fault that lies in a module: at the call that led there, or else at the `use`."""
    source, statements = buffer.source, buffer.parsed.statements
    for note in fault.notes:
        if called := re.fullmatch(rf"`(.*)` is called at {re.escape(source.name)}:(\d+)", note):
            calls = (node for each in statements for node in n.walk(each) if isinstance(node, n.Call))
            for call in calls:
                if call.span.location.line == int(called[2]) and call.callee.span.text.endswith(called[1]):
                    return call.callee.span.location
    name = fault.location.file
    goal = key_of(standard_path(name) if name in standard_modules(private=True) else name)
    for use in statements:
        if isinstance(use, n.Use) and _leads_to(use, goal, buffers, {buffer.key}):
            return use.target.span.location
    return Location(file=source.name)


def _leads_to(use: n.Use, goal: str, buffers: Buffers, seen: set[str]) -> bool:
    name = use.target.name
    path = use.span.source.folder / name.replace("\\", "/") if use.is_file else standard_path(name)
    if (key := key_of(path)) in seen or key == goal:
        return key == goal
    seen.add(key)
    try:
        statements = buffers.program(path).statements
    except ReadError:
        return False
    return any(isinstance(each, n.Use) and _leads_to(each, goal, buffers, seen) for each in statements)
