"""An origin behind a thin uplink, which counts the body bytes that it sends of each document."""

import contextlib
import re
import socket
import socketserver
import threading
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler
from pathlib import Path

from support.released.claims import wait_for

BYTES_PER_SECOND = 10 << 20
CHUNK_BYTES = 32 << 10
QUIET_SECONDS = 0.4
# A thread wakes late. This much idle time is made up for, or the link would never be full.
SLACK_SECONDS = 0.02
MODIFIED = "Wed, 01 Jan 2020 00:00:00 GMT"
ENTITY_TAG = '"only-version"'


@dataclass
class Document:
    path: str
    file: Path
    max_age: int = 86_400
    serves_ranges: bool = True
    break_after: int | None = None  # The uplink breaks one transfer, when so much has been sent.
    sent: int = 0
    validations: int = 0
    last_active: float = 0

    @property
    def size(self) -> int:
        return self.file.stat().st_size

    def settled(self) -> int:
        """The bytes sent, once whatever a proxy fetches on its own account has ended too."""
        start = time.monotonic()
        wait_for("the uplink to be idle", lambda: time.monotonic() - max(start, self.last_active) > QUIET_SECONDS)
        return self.sent


class Origin(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 128

    def __init__(self) -> None:
        self.documents: dict[str, Document] = {}
        self.connections: set[socket.socket] = set()
        self.lock = threading.Lock()
        self._free_at = 0.0
        super().__init__(("127.0.0.1", 0), Handler)
        self.port: int = self.socket.getsockname()[1]
        self.host = f"127.0.0.1:{self.port}"
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def publish(self, file: Path) -> Document:
        """Under a URL that nobody has asked for."""
        document = Document(f"/{len(self.documents)}/{file.name}", file)
        self.documents[document.path] = document
        return document

    def await_turn(self, size: int) -> None:
        """All connections share one link."""
        with self.lock:
            now = time.monotonic()
            self._free_at = max(self._free_at, now - SLACK_SECONDS) + size / BYTES_PER_SECOND
            wait = self._free_at - now
        time.sleep(max(wait, 0))

    def server_close(self) -> None:
        """Leaves the origin out of reach, for kept connections too."""
        self.shutdown()
        super().server_close()
        for connection in list(self.connections):
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    timeout = 120
    disable_nagle_algorithm = True
    server: Origin

    def handle(self) -> None:
        # What waits in this buffer is counted, though it may never be sent.
        self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, CHUNK_BYTES)
        self.server.connections.add(self.connection)
        with contextlib.suppress(ConnectionError):
            super().handle()
        self.server.connections.discard(self.connection)

    def do_HEAD(self) -> None:
        self.do_GET()

    def do_GET(self) -> None:
        document = self.server.documents.get(self.path)
        if not document:
            return self.send_error(404)
        document.last_active = time.monotonic()
        if self.headers["If-None-Match"] == ENTITY_TAG:
            document.validations += 1
            return self.send_head(304, document, {})
        part = self.range_of(document)
        if part is None:
            part = range(document.size)
            self.send_head(200, document, {"Content-Length": len(part)})
        elif part:
            span = f"bytes {part[0]}-{part[-1]}/{document.size}"
            self.send_head(206, document, {"Content-Length": len(part), "Content-Range": span})
        else:
            self.send_head(416, document, {"Content-Length": 0, "Content-Range": f"bytes */{document.size}"})
        if self.command == "GET":
            self.send_body(document, part)

    def range_of(self, document: Document) -> range | None:
        asked = re.fullmatch(r"bytes=(?:(\d+)-(\d*)|-(\d+))", self.headers.get("Range", ""))
        if not asked or not document.serves_ranges or self.headers["If-Range"] not in (None, ENTITY_TAG, MODIFIED):
            return None
        first, last, suffix = asked.groups()
        if suffix:
            return range(max(document.size - int(suffix), 0), document.size)
        return range(int(first), min(int(last or document.size) + 1, document.size))

    def send_head(self, status: int, document: Document, fields: dict[str, object]) -> None:
        self.send_response(status)
        self.send_header("ETag", ENTITY_TAG)
        self.send_header("Last-Modified", MODIFIED)
        self.send_header("Cache-Control", f"max-age={document.max_age}")
        if document.serves_ranges:
            self.send_header("Accept-Ranges", "bytes")
        for name, value in fields.items():
            self.send_header(name, str(value))
        self.end_headers()

    def send_body(self, document: Document, part: range) -> None:
        with document.file.open("rb") as file:
            file.seek(part.start)
            for offset in part[::CHUNK_BYTES]:
                chunk = file.read(min(CHUNK_BYTES, part.stop - offset))
                self.server.await_turn(len(chunk))
                self.wfile.write(chunk)
                with self.server.lock:
                    document.sent += len(chunk)
                    document.last_active = time.monotonic()
                    if document.break_after is not None and document.sent >= document.break_after:
                        document.break_after = None
                        self.close_connection = True
                        return

    def log_message(self, format: str, *args: object) -> None:
        """The counts say all that is needed."""
