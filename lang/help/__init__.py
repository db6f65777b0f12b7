"""Help at the prompt: a page on anything that has a name, with its source and an example."""

from .pages import page, source_text, topics

__all__ = ["page", "source_text", "topics"]
