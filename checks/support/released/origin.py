"""An origin on loopback whose every body follows from its request, and that counts its requests."""

import random
import re
import socketserver
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler


def body_of(path: str, language: str = "") -> bytes:
    """A path ends in its body's size. Those under /varied/ differ by Accept-Language."""
    return random.Random(path + language).randbytes(int(path.rpartition("/")[2]))


class Origin(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.port = self.server_address[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.requests: Counter[str] = Counter()

    def stop(self) -> None:
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    server: Origin
    timeout = 60

    def do_GET(self) -> None:
        self.server.requests[self.path] += 1
        varies = self.path.startswith("/varied/")
        body = body_of(self.path, self.headers.get("Accept-Language", "") if varies else "")
        tag = f'"{body[:8].hex()}"'
        asked = re.fullmatch(r"bytes=(\d+)-(\d*)", self.headers.get("Range", ""))
        if asked and self.headers.get("If-Range", tag) == tag:
            first, last = int(asked[1]), min(int(asked[2] or len(body)), len(body) - 1)
            self.send_response(206)
            self.send_header("Content-Range", f"bytes {first}-{last}/{len(body)}")
            body = body[first : last + 1]
        else:
            self.send_response(200)
        self.send_header("Cache-Control", "max-age=86400")
        self.send_header("ETag", tag)
        self.send_header("Content-Length", str(len(body)))
        if varies:
            self.send_header("Vary", "Accept-Language")
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_request(self, code: object = "-", size: object = "-") -> None:
        pass


@contextmanager
def start_origin() -> Iterator[Origin]:
    origin = Origin()
    threading.Thread(target=origin.serve_forever, daemon=True).start()
    try:
        yield origin
    finally:
        origin.stop()
