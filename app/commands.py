"""What each command does. Whatever happens, it ends with a true exit status and, under `--json`, one object."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from pathlib import Path

from .arguments import UsageError, parse
from .console.document import ir_json, run_json
from .console.progress import progress_watcher
from .console.streams import OutputLost, answer, tell
from .console.summary import Summary, work_ahead
from .faults import describe_fault
from .lang.diagnostics import Diagnostic, Location, ProgramError, printable
from .publishing import REPORT, report_files, save_drawing, vtu_files
from .running import Run, check_program, run_program
from .solver.tolerance import tightening
from .starters import write_starter
from .status import Status


def dispatch(words: Sequence[str]) -> Status:
    fix = None
    try:
        options = parse(words)
        _check_environment()
        return _version() if options.version else _COMMANDS[options.command](options)
    except UsageError as error:
        status, cause, fix = Status.WRONG_INPUT, error.cause, error.fix
    except ProgramError as error:
        tell(str(error))
        return Status.WRONG_INPUT
    except KeyboardInterrupt:
        status, cause = Status.INTERRUPTED, "interrupted"
    except OutputLost as error:
        status, cause = Status.INTERNAL_FAULT, f"the output could not be written: {error}"
    except Exception as error:
        status, cause = Status.INTERNAL_FAULT, describe_fault(error)
    lines = [*f"rcm: error: {cause}".split("\n"), *([f"  fix: {fix}"] if fix else [])]
    tell("\n".join(map(printable, lines)))
    if "--json" in words:
        with suppress(OutputLost):
            answer(run_json(Run(errors=(Diagnostic(Location(file=""), cause, fix),)), status))
    return status


def _check_environment() -> None:
    try:
        tightening()
    except ValueError as error:
        raise UsageError(str(error), "unset it, or set it to 10") from None


def _version() -> Status:
    from importlib.metadata import version

    answer(f"rcm {version('rcm')}")
    return Status.OK


def _run(options: argparse.Namespace) -> Status:
    wanted = {report_files: not options.json if options.report is None else options.report, vtu_files: options.vtu}
    # A library's stray print must not land in the JSON.
    with redirect_stdout(sys.stderr):
        run = run_program(
            options.file,
            options.settings,
            out=options.out,
            workers=options.workers,
            cluster=options.cluster,
            watcher=progress_watcher(),
            exports=[export for export, is_wanted in wanted.items() if is_wanted],
        )
    answer(
        run_json(run, run.status)
        if options.json
        else "\n".join(filter(None, [Summary().of_run(run), *_files_written(run)]))
    )
    tell(str(ProgramError(run.errors)))
    return run.status


def _files_written(run: Run) -> list[str]:
    """The summary has already named the curves."""
    lines = []
    for start, subject in (("tables/", "tables are"), ("fields/", "fields are"), (REPORT, "report is")):
        if paths := [path for name, path in run.files.items() if name.startswith(start)]:
            lines.append(printable(f"The {subject} in {paths[0] if len(paths) == 1 else paths[0].parent}"))
    return lines


def _check(options: argparse.Namespace) -> Status:
    run = check_program(options.file, options.settings)
    if options.json:
        answer(run_json(run, run.status))
    elif run.program:
        answer(printable(f"{options.file}: no errors; {work_ahead(run.program)}"))
    tell(str(ProgramError(run.errors + run.warnings)))
    return run.status


def _draw(options: argparse.Namespace) -> Status:
    run = check_program(options.file, options.settings)
    tell(str(ProgramError(run.errors + run.warnings)))
    if run.program:
        path = Path(options.path or f"{Path(options.file).stem}.drawing.html")
        save_drawing(run.program, path, options.analysis)
        answer(printable(f"The drawing is in {path}"))
    return run.status


def _ir(options: argparse.Namespace) -> Status:
    run = check_program(options.file, options.settings)
    if run.program:
        answer(ir_json(run.program))
    tell(str(ProgramError(run.errors)))
    return run.status


def _new(options: argparse.Namespace) -> Status:
    path, *data = map(str, write_starter(options.starter, options.path))
    # Double quotes work in every shell, Windows' too.
    word = f'"{path}"' if " " in path else path
    answer(printable(f"Wrote {' and '.join([path, *data])}. Edit it, or run it as it is: rcm run {word}"))
    return Status.OK


def _repl(options: argparse.Namespace) -> Status:
    from .repl import converse

    return converse(options.file, options.settings, out=options.out, workers=options.workers, cluster=options.cluster)


def _fmt(options: argparse.Namespace) -> Status:
    from .editor.fmt import format_paths

    return format_paths(options.paths, check=options.check)


def _lsp(options: argparse.Namespace) -> Status:
    from .editor.server import serve

    return serve()


_COMMANDS = {
    "run": _run,
    "check": _check,
    "draw": _draw,
    "ir": _ir,
    "new": _new,
    "repl": _repl,
    "fmt": _fmt,
    "lsp": _lsp,
}
