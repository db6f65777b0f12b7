"""Which name was meant, and names in a phrase."""

import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches


def plain_name(typed: str) -> str:
    """As a program would read it, though it was typed in full-width letters."""
    return unicodedata.normalize("NFKC", typed).strip()


def is_private(name: str) -> bool:
    """Such a name is known only within its own module, so the library does not promise it."""
    return name.startswith("_")


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name most like `word`, if any is much like it. A difference of case alone comes first."""
    folded = {name.casefold(): name for name in sorted(known) if name != word}
    wanted = word.casefold()[:80]
    matches = get_close_matches(wanted, folded, n=2, cutoff=0.7)
    # People seldom slip on the first letter, so a name that starts otherwise must be much closer.
    likely = [match for match in matches if match[0] == wanted[0]] or get_close_matches(wanted, matches, cutoff=0.8)
    return folded[likely[0]] if likely else None


def listing(names: Iterable[str], last: str = "and", most: int = 24) -> str:
    """Names as a phrase: `a`, `b` and `c`."""
    quoted = [f"`{name}`" for name in names]
    if len(quoted) > most:
        return f"{', '.join(quoted[:most])} and {len(quoted) - most} more"
    return f" {last} ".join(filter(None, (", ".join(quoted[:-1]), *quoted[-1:])))


def suggest(word: str, known: Iterable[str], lead: str | None = None) -> str | None:
    """A fix for a wrong name: the nearest one or, after `lead`, all of them."""
    names = list(known)
    if guess := nearest(word, names):
        return f"did you mean `{guess}`?"
    return f"{lead} {listing(names)}" if lead and names else None
