"""`rcm lsp`: a language server on standard input and output. It solves nothing and writes no file."""

import asyncio
import sys
import time
from contextlib import redirect_stdout
from importlib.metadata import version

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ..lang.editing.document import Document
from ..status import Status
from . import answers
from .buffers import Buffer, Buffers, Positions
from .checking import diagnose

_PAUSE = 0.2
"""Seconds without typing before a file is checked."""
_LONGEST_PAUSE = 3.0


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__("rcm", version("rcm"), types.TextDocumentSyncKind.Full)
        self.buffers = Buffers()
        self.was_shut_down = False
        self._uses: dict[str, set[str]] = {}
        self._due: dict[str, None] = {}
        self._timer: asyncio.TimerHandle | None = None
        self._pause = _PAUSE

    @property
    def positions(self) -> Positions:
        return Positions(self.workspace.position_codec)

    def take(self, uri: str) -> None:
        """The editor has opened or changed a file."""
        held = self.workspace.get_text_document(uri)
        self.buffers.open[uri] = buffer = Buffer(uri, held.source, held.version)
        self.check_soon([uri, *self._users_of(buffer)])

    def release(self, uri: str) -> None:
        if buffer := self.buffers.open.pop(uri, None):
            self._uses.pop(uri, None)
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))
            self.check_soon(self._users_of(buffer))

    def _users_of(self, buffer: Buffer) -> list[str]:
        return [uri for uri, used in self._uses.items() if buffer.key in used]

    def check_soon(self, uris: list[str]) -> None:
        self._due |= dict.fromkeys(uris)
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(self._pause, self._check)

    def _check(self) -> None:
        started = time.monotonic()
        due, self._due = self._due, {}
        self.buffers.forget_changed()
        for buffer in filter(None, map(self.buffers.open.get, () if self.was_shut_down else due)):
            self.buffers.touched = set()
            found = diagnose(buffer, self.buffers, self.positions)
            self._uses[buffer.uri] = set(self.buffers.touched)
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(buffer.uri, found, buffer.version))
        # Nothing is answered during a check, so a slow one waits for a longer pause.
        self._pause = min(max(_PAUSE, time.monotonic() - started), _LONGEST_PAUSE)

    def buffer(self, uri: str) -> Buffer:
        """A file that is not open counts as empty."""
        return self.buffers.open.get(uri) or Buffer(uri, "", None)

    def document(self, uri: str) -> Document:
        self.buffers.forget_changed()
        return Document(self.buffer(uri).source, self.buffers)

    def at(self, uri: str, position: types.Position) -> tuple[Document, int]:
        document = self.document(uri)
        return document, self.positions.offset(document.source, position)


def _follow_files(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        server.take(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        server.take(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.release(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        server.check_soon(list(server.buffers.open))

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def changed_on_disk(params: types.DidChangeWatchedFilesParams) -> None:
        server.check_soon(list(server.buffers.open))

    @server.feature(types.SHUTDOWN)
    def shut_down(params: None) -> None:
        server.was_shut_down = True


def _answer_questions(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["."]))
    def completion(params: types.CompletionParams) -> types.CompletionList:
        return answers.completion(*server.at(params.text_document.uri, params.position), server.positions)

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hover(params: types.HoverParams) -> types.Hover | None:
        return answers.hover(*server.at(params.text_document.uri, params.position), server.positions)

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        document, offset = server.at(params.text_document.uri, params.position)
        return answers.definition(document, offset, server.buffers, server.positions)

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        return answers.outline(server.document(params.text_document.uri).statements, server.positions)

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        return answers.formatting(server.buffer(params.text_document.uri), server.positions)


def serve() -> Status:
    """Until the editor leaves. The protocol asks for status 1 if it does so without a `shutdown`."""
    server = Server()
    _follow_files(server)
    _answer_questions(server)
    channel = sys.stdout.buffer
    # A library's stray print must not land among the messages.
    with redirect_stdout(sys.stderr):
        server.start_io(sys.stdin.buffer, channel)
    return Status.OK if server.was_shut_down else Status.RULE_FAILED
