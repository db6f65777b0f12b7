"""The commands that start with a colon."""

import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .. import lang
from ..console.columns import aligned
from ..console.streams import answer, is_terminal
from ..errors import refusal
from ..lang import help
from ..lang.diagnostics import printable
from ..lang.session.pieces import Piece, is_command
from ..lang.session.saving import listed
from ..lang.spelling import listing, nearest, suggest
from ..lang.values.core import UNKNOWN
from .answers import Answers
from .conversation import Conversation
from .files import open_stored, path_in, report, save

_OVERVIEW = """\
Type the statements of a program, or an expression to see its value. `-> UNIT` after an expression converts it. \
A definition typed again replaces the old one, and whatever it changes is shown afresh.

{commands}

:help takes the name of anything, or one of: statements, kinds, functions, modules, units.
Keys: Tab completes, Up and Ctrl-R recall, Alt-Enter adds a line, Ctrl-C cancels."""


class Command(NamedTuple):
    """`takes` is its argument as help shows it, in brackets if it may be left out."""

    takes: str
    help: str
    act: Callable[[Conversation, str], lang.Reply | None]
    needs_values: bool = True
    """What rests on a file that has changed is brought up to date first."""


def obey(talk: Conversation, piece: Piece) -> None:
    """Carries out a command, or feeds statements to the session."""
    text = piece.text.strip()
    word = text.removesuffix("()")
    if word in ("quit", "exit", "help") and word not in talk.session.names():
        text = f":{word}"
    command = find_command(_split(text)[0]) if is_command(text) else None
    if command is None or command.needs_values:
        talk.attempt(talk.refresh)
    if not talk.ended:
        talk.attempt(partial(_command, talk, text) if is_command(text) else partial(talk.session.feed, *piece))


def _split(line: str) -> tuple[str, str]:
    """The word after the colon, and the rest."""
    word, argument = [*line[1:].split(maxsplit=1), "", ""][:2]
    return unicodedata.normalize("NFKC", word).lower(), "" if argument.startswith("#") else argument


def find_command(word: str) -> Command | None:
    """By its name, or by a start that no other shares."""
    word = _ALIASES.get(word, word)
    starting = [name for name in COMMANDS if name.startswith(word)]
    return COMMANDS.get(word) or (COMMANDS[starting[0]] if len(starting) == 1 else None)


def _command(talk: Conversation, line: str) -> lang.Reply | None:
    word, argument = _split(line)
    if word.endswith("!") and word[:-1] in _INSISTING:
        return _INSISTING[word[:-1]](talk, argument, replace=True)
    command = find_command(word)
    if command is None:
        guesses = [name for name in COMMANDS if word and name.startswith(word)] or [nearest(word, COMMANDS) or ""]
        fix = f"did you mean {listing((f':{each}' for each in guesses), 'or')}?" if guesses[0] else "`:help` lists them"
        raise refusal(f"there is no command `:{word}`", fix)
    if bool(argument) != bool(command.takes) and not command.takes.startswith("["):
        cause = f"`:{word}` needs more after it" if command.takes else f"`:{word}` takes nothing after it"
        raise refusal(cause, f"write `{f':{word} {command.takes}'.strip()}`")
    return command.act(talk, argument)


def _load(talk: Conversation, argument: str) -> lang.Reply:
    return talk.load(path_in(argument), {})


def _reload(talk: Conversation, _: str) -> lang.Reply:
    if talk.last_loaded is None:
        raise refusal("no program has been loaded", "write `:load FILE`")
    return talk.load(*talk.last_loaded)


def _parameters(talk: Conversation) -> None:
    state, rows = talk.session.state, []
    for name, node in state.parameters.items():
        default = f"  (set; the default is {node.value.span.text})" if name in state.settings else ""
        rows.append([name, "=", lang.show(state.values.get(name, UNKNOWN), 1) + default])
    answer("\n".join(aligned(rows, gap=" ")) or "There are no parameters.")


def _set(talk: Conversation, argument: str) -> lang.Reply | None:
    if not argument:
        _parameters(talk)
        return None
    settings = {}
    # Several at once are solved for once.
    for each in re.findall(r'(?:"[^"]*"|\{[^{}]*\}|[^;])+', argument):
        if each.strip():
            name, value = [*re.split(r"\s*[=＝]\s*|\s+", each.strip(), maxsplit=1), ""][:2]
            settings[name] = value
    return talk.session.set(settings)


def _help(talk: Conversation, topic: str) -> None:
    topic = unicodedata.normalize("NFKC", topic).removesuffix("()")
    if topic in ("", "commands"):
        rows = [[f":{name} {each.takes}", each.help] for name, each in COMMANDS.items()]
        return _say(_OVERVIEW.format(commands="\n".join("  " + row for row in aligned(rows))))
    page = help.page(topic, talk.session.state.scope, talk.session.definitions(topic))
    name = topic.removeprefix(":")
    if command := COMMANDS.get(name):
        page = "\n\n".join(filter(None, [page, f":{name} {command.takes}".rstrip() + f"\n  {command.help}"]))
    if page is None:
        known = [*help.topics(talk.session.state.scope), *COMMANDS]
        containing = [name for name in known if topic.casefold() in name.casefold() and "." not in name]
        mentioning = help.mentions(topic)
        related = mentioning or containing
        # A word that the help uses is no slip of the pen, however like a name it is.
        fix = (not mentioning and suggest(topic, known)) or (related and f"see {listing(related, most=12)}")
        raise refusal(f"there is no help on `{topic}`", fix or "`:help` by itself says what there is")
    _say(page)


def _source(talk: Conversation, name: str) -> None:
    name, scope = unicodedata.normalize("NFKC", name), talk.session.state.scope
    text = help.source_text(name, scope, talk.session.definitions(name))
    if text is None and help.page(name, scope):
        raise refusal(f"`{name}` is built in, and has no .rcm text", f"see `:help {name}`")
    if text is None:
        raise refusal(f"nothing is called `{name}`", suggest(name, help.topics(scope)))
    _say(text, wrap=False)


def _say(text: str, wrap: bool = True) -> None:
    room = shutil.get_terminal_size().columns - 1 if wrap and is_terminal(sys.stdout) else None
    lines = []
    for line in map(printable, text.split("\n")):
        hanging = " " * (
            len(line) - len(line.lstrip()) + 4 * (line.startswith(" ") or bool(re.match(r"\S+[:(]", line)))
        )
        fits = room is None or len(line) <= room
        lines += [line] if fits else textwrap.wrap(line, max(room or 0, 30), subsequent_indent=hanging)
    answer("\n".join(lines))


def _table(talk: Conversation, expression: str) -> lang.Reply:
    reply = talk.session.ask(expression)
    answer(Answers(whole=True).of_rows(reply))
    return reply._replace(value=None)


def _list(talk: Conversation, _: str) -> None:
    _say(listed(talk.session.state, talk.session.inputs).rstrip() or "# Nothing is defined yet.", wrap=False)


def _reset(talk: Conversation, _: str) -> None:
    talk.session.reset()
    talk.last_loaded = None


def _quit(talk: Conversation, _: str) -> None:
    talk.ended = True


COMMANDS = {
    "help": Command("[TOPIC]", "Explains a kind, function, rule, unit or name", _help, False),
    "source": Command("TOPIC", "Shows the .rcm text that defines it", _source, False),
    "load": Command("FILE", "Runs a program, in place of the last one", _load, False),
    "reload": Command("", "Reads the program again, and shows what changed", _reload, False),
    "set": Command("[PARAMETER = VALUE]", "Changes a parameter, or lists them all", _set),
    "unset": Command("PARAMETER", "Gives it back its default", lambda talk, name: talk.session.set({name: None})),
    "show": Command("", "Shows every output, verdict and plot", lambda talk, _: talk.session.show_all()),
    "table": Command("EXPRESSION", "Shows every row of a table, list or series", _table),
    "list": Command("", "Shows the program so far", _list, False),
    "drop": Command("NAME", "Removes a name, or a statement that starts so", lambda talk, it: talk.session.drop(it)),
    "reset": Command("", "Removes everything", _reset, False),
    "save": Command("FILE", "Writes the program so far; :save! overwrites", save),
    "report": Command("[FILE]", "Writes the HTML report; :report! overwrites", report),
    "open": Command("FILE [as NAME]", "Opens stored results: a folder or an .npz file", open_stored),
    "quit": Command("", "Leaves", _quit, False),
}
_ALIASES = {"exit": "quit", "?": "help"}
_INSISTING = {"save": save, "report": report}
