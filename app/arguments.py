"""The command line's words and options.

They are parsed by argparse, which starts in 2 ms: `rcm check` has half a second for everything.
"""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from .starters import starter_names

_EXIT_STATUS = """exit status:
  0  no rule graded fail         2  the program or an input is wrong
  1  a rule graded fail          3  an analysis did not finish, or a case had an error"""


class UsageError(Exception):
    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause)
        self.cause, self.fix = cause, fix


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message, f"see `{self.prog} --help`")


def parse(words: Sequence[str]) -> argparse.Namespace:
    """The options, with `--set` gathered into the mapping `settings`. With no words, the command is `repl`."""
    if words and words[0].lower().endswith(".rcm"):
        raise UsageError("a command must come before the file", f"write `rcm run {words[0]}`")
    options = _parser().parse_args(words or ["repl"])
    options.settings = {}
    for name, value in getattr(options, "set", []):
        if options.settings.setdefault(name, value) != value:
            raise UsageError(f"--set gives `{name}` two values", "set it once")
    if options.command is None and not options.version:
        raise UsageError("no command is given", "see `rcm --help`")
    if options.settings and options.file is None:
        raise UsageError("--set needs a program whose parameters it sets", "write `rcm repl FILE --set NAME=VALUE`")
    return options


def _parser() -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        prog="rcm",
        description="Assess reinforced concrete from a short program. With no command, start the prompt.",
        epilog="to begin:\n  rcm new tunnel\n  rcm run tunnel.rcm",
        formatter_class=layout,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")

    def command(name: str, purpose: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=purpose, description=purpose, epilog=epilog, formatter_class=layout, allow_abbrev=False
        )

    run = command("run", "check a program, solve its analyses and judge the results", _EXIT_STATUS)
    check = command("check", "find the faults in a program without solving it")
    draw = command("draw", "draw a program's models without solving them")
    show_ir = command("ir", "print, as JSON, what a program asks of the solver")
    new = command("new", "write a starter program")
    repl = command("repl", "start the prompt, with a program loaded if one is given")
    fmt = command("fmt", "lay out programs in the standard style")
    lsp = command("lsp", "start the language server, for an editor")

    for reader in (run, check, draw, show_ir, repl):
        reader.add_argument("file", metavar="FILE", nargs="?" if reader is repl else None, help="a .rcm program")
        reader.add_argument(
            "--set",
            metavar="NAME=VALUE",
            type=_setting,
            action="append",
            default=[],
            help="give a parameter a value, as in --set settlement=30cm; may be repeated",
        )
    for reporter in (run, check):
        reporter.add_argument(
            "--json", action="store_true", help="print one JSON object, in SI units, and nothing else"
        )
    for solver in (run, repl):
        solver.add_argument(
            "--out", metavar="DIR", type=_folder, help="the output folder (default: FILE's stem + .out)"
        )
        solver.add_argument(
            "--workers", metavar="N", type=_count, help="analyses to solve at once (default: the cores)"
        )
        solver.add_argument(
            "--cluster", metavar="ADDRESS", help="solve on the Dask scheduler at this address, such as tcp://HOST:8786"
        )
    run.add_argument(
        "--report",
        action=argparse.BooleanOptionalAction,
        help="write report.html in the output folder (default: yes, unless --json is given)",
    )
    run.add_argument("--vtu", action="store_true", help="write each analysis's last state for ParaView")
    draw.add_argument(
        "path",
        metavar="PATH",
        nargs="?",
        help="a .html, .svg, .png or .pdf file (default: FILE's stem + .drawing.html)",
    )
    draw.add_argument("--analysis", metavar="NAME", help="draw only the model of this analysis")
    fmt.add_argument("paths", metavar="PATH", nargs="+", help="a program, a folder of them, or - for standard input")
    fmt.add_argument("--check", action="store_true", help="change nothing, and exit with 1 if any file would change")
    lsp.add_argument("--stdio", action="store_true", help="has no effect: editors add it")
    new.add_argument("starter", choices=starter_names(), help="which program to start from")
    new.add_argument("path", metavar="PATH", nargs="?", help="a new file, or a folder (default: the working folder)")
    return parser


def _setting(text: str) -> tuple[str, str]:
    parts = re.split("[=＝]", text, maxsplit=1)
    if len(parts) < 2 or not parts[0].strip():
        raise argparse.ArgumentTypeError(f"`{text}` is not of the form NAME=VALUE")
    return parts[0].strip(), parts[1].strip()


def _folder(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("the folder's name is empty")
    return Path(text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number of 1 or more")
    return int(text)
