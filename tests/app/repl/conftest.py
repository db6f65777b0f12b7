import io
import sys
import time
from types import SimpleNamespace

import pytest

from rcm.cli import main


@pytest.fixture
def piped(tmp_path, monkeypatch, capsys):
    """Runs `rcm repl` in this process, in the test's folder. A function among the entries is called in its turn."""

    class Pipe(io.BufferedIOBase):
        def __init__(self, entries):
            self._entries = list(entries)

        def read1(self, size):
            while self._entries and callable(self._entries[0]):
                self._entries.pop(0)()
            return f"{self._entries.pop(0)}\n".encode() if self._entries else b""

    def run(*entries, words=(), mixed=False):
        monkeypatch.chdir(tmp_path)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdin", SimpleNamespace(buffer=Pipe(entries), isatty=lambda: False))
            patch.setattr(sys, "stderr", sys.stdout if mixed else sys.stderr)
            status = main(["repl", "--workers", "1", *map(str, words)])
        out, err = capsys.readouterr()
        assert "a fault in rcm" not in out + err
        assert "\x1b" not in out + err
        return SimpleNamespace(status=status, out=out, err=err, lines=[line.strip() for line in out.splitlines()])

    return run


class Screen:
    """What a person would see of the real command."""

    def __init__(self, child):
        import pyte

        self.child = child
        child.delaybeforesend = None
        self.cells = pyte.Screen(160, 40)
        self.cells.write_process_input = child.send
        self._stream = pyte.Stream(self.cells)

    @property
    def lines(self):
        rows = ("".join(self.cells.buffer[row][column].data for column in range(160)).rstrip() for row in range(40))
        return "\n".join(rows).rstrip().split("\n")

    def until(self, holds):
        import pexpect

        deadline = time.monotonic() + 120
        while not holds():
            assert time.monotonic() < deadline, "\n".join(self.lines)
            try:
                self._stream.feed(self.child.read_nonblocking(65536, 0.2))
            except pexpect.TIMEOUT:
                continue

    def press(self, keys, until):
        self.child.send(keys)
        self.until(lambda: until in "\n".join(self.lines))

    def answer(self, keys):
        """Clears the screen, sends the keys and waits for the next prompt. Gives the lines before it."""
        self.child.send("\x0c")
        self.until(lambda: self.lines == ["rcm>"])
        self.child.send(keys)
        self.until(lambda: len(self.lines) > 1 and self.lines[-1] == "rcm>")
        return self.lines[:-1]

    def leave(self):
        self.child.sendeof()
        self.child.read()
        return self.child.wait()


@pytest.fixture
def screen(terminal, tmp_path):
    def start(*words, **environment):
        settings = {"RCM_DATA_DIR": str(tmp_path / "data"), "LC_ALL": "C.UTF-8", **environment}
        shown = Screen(terminal("repl", *words, **settings))
        shown.until(lambda: shown.lines[-1] == "rcm>")
        return shown

    return start
