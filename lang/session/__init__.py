"""A program that grows and changes one entry at a time, for a prompt."""

from .findings import Reply
from .session import Session

__all__ = ["Reply", "Session"]
