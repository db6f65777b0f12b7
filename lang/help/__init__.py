"""Help at the prompt: a page on anything that has a name, with its source and an example."""

from .pages import mentions, page, source_text, topics

__all__ = ["mentions", "page", "source_text", "topics"]
