"""Colour, for a terminal that shows it."""


class Painter:
    """Called with text and the name of a style, such as `bold red`. Unless `wanted`, it gives the text back."""

    def __init__(self, wanted: bool) -> None:
        self._console = None
        if wanted:
            from rich.console import Console

            console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
            self._console = None if console.legacy_windows else console

    @property
    def has_colour(self) -> bool:
        return bool(self._console and self._console.color_system and not self._console.no_color)

    def __call__(self, text: str, style: str) -> str:
        if self._console is None:
            return text
        with self._console.capture() as painted:
            self._console.print(text, style=style, end="")
        return painted.get()
