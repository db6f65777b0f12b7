"""What the prompt and the language server share. All of it works on text that is unfinished or wrong."""

from .completion import Candidate, Completion, complete
from .highlighting import Stretch, highlight

__all__ = ["Candidate", "Completion", "Stretch", "complete", "highlight"]
