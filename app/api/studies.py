"""How the studies of a run went. What they found is among its outputs."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..accounts import Account
from ..console.document import study_json
from ..errors import Message, message_of


@dataclass(frozen=True, kw_only=True)
class Trouble:
    """Why a case, or an analysis in it, gave no answer. It has an `error` if its input was wrong."""

    case: str
    why: str
    error: Message | None


@dataclass(frozen=True, kw_only=True)
class Study:
    """With the same fields as in `--json`. `cases` counts them by outcome, and `solved` and `reused` count analyses."""

    name: str
    kind: str
    of: str
    finished: bool
    cases: Mapping[str, int]
    solved: int
    reused: int
    worst_residual: float | None
    troubles: tuple[Trouble, ...]
    location: str


def study_from(account: Account) -> Study:
    troubles = tuple(
        Trouble(case=each.case, why=each.why, error=message_of(each.fault) if each.fault else None)
        for each in account.studies[0].troubles
    )
    return Study(**study_json(account) | {"troubles": troubles})
