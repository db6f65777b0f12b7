"""The one control over the solver's tolerances. It is there to check that an answer does not depend on them."""

import os

MOST = 1000


def tightening() -> int:
    """What every tolerance is divided by: RCM_TIGHTEN, or 1."""
    given = os.environ.get("RCM_TIGHTEN", "").strip() or "1"
    if not (given.isdecimal() and len(given) < 9 and 1 <= int(given) <= MOST):
        raise ValueError(f"RCM_TIGHTEN must be a whole number from 1 to {MOST}, not `{given[:40]}`")
    return int(given)
