"""Stands for the radio: it takes a player's requests to whichever node the player is at."""

import contextlib
import re
import socketserver
import threading
import time
from dataclasses import dataclass
from http.client import HTTPException
from http.server import BaseHTTPRequestHandler

from support.released.nodes import Node, connect, exchange

STAY_SECONDS = 5
# On a busy machine the nodes fall behind the film. The player then plays on where it is, for this long at most.
LONGEST_STAY_SECONDS = 16
SEGMENT_NUMBER = re.compile(r"\d+(?=\.(ts|m4s)$)")


@dataclass(frozen=True)
class Request:
    stop: int
    url: str
    cache_status: str


class Roaming(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, client: str, line: list[Node]) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.client, self.line = client, line
        self.stays: list[float] = []
        self.segments: list[Request] = []
        self.failures: list[str] = []
        self.has_ended = threading.Event()
        self.url = f"http://127.0.0.1:{self.socket.getsockname()[1]}"
        self._arrived_at: float | None = None
        self._lock = threading.Lock()
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def stop_for(self, url: str) -> int:
        """The player moves between two segments."""
        with self._lock:
            if SEGMENT_NUMBER.search(url):
                self._arrived_at = self._arrived_at or time.monotonic()
                stayed, following = time.monotonic() - self._arrived_at, len(self.stays) + 1
                if stayed >= STAY_SECONDS and following == len(self.line):
                    self.has_ended.set()
                elif stayed >= STAY_SECONDS and (stayed >= LONGEST_STAY_SECONDS or self._is_ready(following, url)):
                    self.stays.append(stayed)
                    self._arrived_at = time.monotonic()
            return len(self.stays)

    def server_close(self) -> None:
        self.shutdown()
        super().server_close()

    def _is_ready(self, stop: int, url: str) -> bool:
        """Nothing can foretell a client's first move."""
        return stop < 2 or all(self.line[stop].entries(each) for each in (url, segment_after(url)))


def segment_after(url: str) -> str:
    return SEGMENT_NUMBER.sub(lambda number: str(int(number[0]) + 1), url)


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    server: Roaming

    def do_GET(self) -> None:
        stop = self.server.stop_for(self.path)
        fields = {**dict(self.headers), "Wayside-Client": self.server.client}
        self.close_connection = True
        try:
            response = exchange(connect(self.server.line[stop].port), "GET", self.path, fields)
        except (OSError, HTTPException) as failure:
            if not self.server.has_ended.is_set():
                self.server.failures.append(f"{self.path}: {failure!r}")
            return
        if SEGMENT_NUMBER.search(self.path):
            self.server.segments.append(Request(stop, self.path, str(response.fields["Cache-Status"])))
        with contextlib.suppress(ConnectionError):
            self.send_response_only(response.status)
            for name, value in response.fields.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(response.body)

    def log_message(self, format: str, *args: object) -> None:
        """The list of requests says all that is needed."""
