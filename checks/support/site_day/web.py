"""The HTTPS servers beyond the uplinks, which count the bytes of the heads and bodies that they send."""

import contextlib
import gzip
import hashlib
import hmac
import re
import secrets
import socket
import socketserver
import ssl
import threading
import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from email.message import Message
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

from support import lab
from support.released.claims import wait_for

CHUNK_BYTES = 32 << 10
QUIET_SECONDS = 0.5
SIGNATURE_SECONDS = 300
MODIFIED = "Wed, 01 Jan 2020 00:00:00 GMT"


@dataclass(frozen=True)
class Request:
    method: str
    host: str
    target: str
    fields: Message

    @property
    def path(self) -> str:
        return unquote(urlsplit(self.target).path)

    def parameter(self, name: str) -> str:
        return parse_qs(urlsplit(self.target).query).get(name, [""])[0]


@dataclass(frozen=True)
class Response:
    status: int
    fields: Mapping[str, str] = field(default_factory=dict)
    body: bytes = b""


Site = Callable[[Request], Response]


class File:
    """Served as a static web server would: with validators, ranges and, if it is text, gzip."""

    def __init__(self, body: bytes | str, fields: Mapping[str, str] | None = None) -> None:
        self.body = body.encode() if isinstance(body, str) else body
        self.zipped = gzip.compress(self.body, mtime=0) if isinstance(body, str) else None
        self.fields = {
            "Content-Type": "application/octet-stream",
            "ETag": f'"{sha256(self.body)[:32]}"',
            "Last-Modified": MODIFIED,
            "Accept-Ranges": "bytes",
            **({"Vary": "Accept-Encoding"} if self.zipped else {}),
            **(fields or {}),
        }

    def answer(self, request: Request, more: Mapping[str, str] | None = None) -> Response:
        body, fields, asked = self.body, {**self.fields, **(more or {})}, request.fields
        if self.zipped and "gzip" in asked.get("Accept-Encoding", ""):
            body = self.zipped
            fields |= {"Content-Encoding": "gzip", "ETag": "W/" + fields["ETag"]}
        tags = asked["If-None-Match"]
        if self.fields["ETag"] in tags if tags else asked["If-Modified-Since"] == MODIFIED:
            return Response(304, {name: value for name, value in fields.items() if not name.startswith("Content-")})
        wanted = re.fullmatch(r"bytes=(\d+)-(\d*)", asked.get("Range", ""))
        if not wanted or asked["If-Range"] not in (None, self.fields["ETag"], MODIFIED):
            return Response(200, fields, body)
        first, last = int(wanted[1]), min(int(wanted[2] or len(body)), len(body) - 1)
        if first > last:
            return Response(416, {"Content-Range": f"bytes */{len(body)}"})
        return Response(206, {**fields, "Content-Range": f"bytes {first}-{last}/{len(body)}"}, body[first : last + 1])


class Files(dict[str, File]):
    """A site of files, by their paths."""

    @classmethod
    def under(cls, folder: Path) -> "Files":
        paths = [path for path in folder.rglob("*") if path.is_file()]
        return cls({f"/{path.relative_to(folder)}": File(path.read_bytes()) for path in paths})

    def __call__(self, request: Request, more: Mapping[str, str] | None = None) -> Response:
        file = self.get(request.path)
        return file.answer(request, more) if file else error(404)


class Secrets:
    """Makes tokens, signatures and cookies, and remembers them all, so that the nodes can be searched for them."""

    def __init__(self) -> None:
        self.issued: set[str] = set()
        self._key = secrets.token_bytes()

    def note(self, secret: str) -> str:
        self.issued.add(secret)
        return secret

    def new(self) -> str:
        return self.note(secrets.token_hex(20))

    def cookie(self) -> dict[str, str]:
        """A load balancer's, which comes with every response."""
        return {"Set-Cookie": f"balancer={self.new()}; Path=/; Secure; HttpOnly"}

    def sign(self, url: str) -> str:
        """No two signed URLs are the same, as if their requests had been seconds apart."""
        expires = f"{time.time() + SIGNATURE_SECONDS:.6f}"
        return f"{url}?Expires={expires}&Signature={self.note(self._signature(url, expires))}"

    def guard(self, site: Site) -> Site:
        def if_signed(request: Request) -> Response:
            expires = request.parameter("Expires")
            if request.parameter("Signature") != self._signature(f"https://{request.host}{request.path}", expires):
                return error(403)
            # Object stores refuse a request that has two kinds of credentials.
            if request.fields["Authorization"]:
                return error(400)
            return site(request) if time.time() < float(expires) else error(403)

        return if_signed

    def _signature(self, url: str, expires: str) -> str:
        return hmac.new(self._key, f"{url} {expires}".encode(), "sha256").hexdigest()


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def error(status: int) -> Response:
    return Response(status, {"Content-Type": "text/html"}, f"<h1>{HTTPStatus(status).phrase}</h1>".encode())


def redirect(url: str, fields: Mapping[str, str] | None = None) -> Response:
    return Response(302, {"Location": url, "Content-Type": "text/plain", **(fields or {})}, b"Found")


class Web(socketserver.ThreadingTCPServer):
    """Every site is at one address, under a name in this namespace's hosts file."""

    daemon_threads = True
    request_queue_size = 128

    def __init__(self, sites: Mapping[str, Site]) -> None:
        self.sites = sites
        self.authority = lab.SCRATCH / "web-root.pem"
        self.tls = self._make_certificates()
        self.connections: set[socket.socket] = set()
        self.log = (lab.SCRATCH / "web.log").open("w", buffering=1)
        self._sent: Counter[str] = Counter()
        self._last_active = 0.0
        self._lock = threading.Lock()
        hosts = lab.SCRATCH / "hosts"
        hosts.write_text("127.0.0.1 localhost\n" + "".join(f"{lab.ORIGIN} {name}\n" for name in sites))
        lab.run("mount", "--bind", hosts, "/etc/hosts")
        super().__init__((lab.ORIGIN, 443), Handler)
        threading.Thread(target=self.serve_forever, args=(0.1,), daemon=True).start()

    def count(self, host: str, size: int) -> None:
        with self._lock:
            self._sent[host] += size
            self._last_active = time.monotonic()

    def take_counts(self) -> Counter[str]:
        """Each host's bytes since the last call, once whatever a proxy fetches on its own account has ended too."""
        start = time.monotonic()
        wait_for("the uplinks to be idle", lambda: time.monotonic() - max(start, self._last_active) > QUIET_SECONDS)
        with self._lock:
            sent, self._sent = self._sent, Counter()
        return sent

    def server_close(self) -> None:
        """Leaves the sites out of reach, for kept connections too."""
        self.shutdown()
        super().server_close()
        for connection in list(self.connections):
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def _make_certificates(self) -> ssl.SSLContext:
        names = ",".join(f"DNS:{name}" for name in self.sites)
        make_certificate("web-root")
        make_certificate(
            "web", "-CA", "web-root.pem", "-CAkey", "web-root.key",
            "-addext", f"subjectAltName={names}", "-addext", "basicConstraints=CA:false",
        )  # fmt: skip
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain("web.pem", "web.key")
        return tls


def make_certificate(name: str, *options: str) -> None:
    """Writes NAME.pem and NAME.key. Without options it is an authority's."""
    lab.run("openssl", "genpkey", "-quiet", "-algorithm", "RSA", "-out", f"{name}.key")
    subject = f"/CN={Path(name).name}"
    lab.run("openssl", "req", "-x509", "-key", f"{name}.key", "-subj", subject, "-out", f"{name}.pem", *options)


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    timeout = 300
    disable_nagle_algorithm = True
    server: Web

    def setup(self) -> None:
        # What waits in this buffer is counted, though it may never be sent.
        self.request.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, CHUNK_BYTES)
        self.request = self.server.tls.wrap_socket(self.request, server_side=True, do_handshake_on_connect=False)
        super().setup()

    def handle(self) -> None:
        self.server.connections.add(self.connection)
        with contextlib.suppress(OSError):
            super().handle()
        self.server.connections.discard(self.connection)

    def finish(self) -> None:
        super().finish()
        self.connection.close()

    def do_GET(self) -> None:
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.command, self.headers.get("Host", "").removesuffix(":443"), self.path, self.headers)
        site = self.server.sites.get(request.host)
        response = site(request) if site else error(421)
        fields = {"Date": self.date_time_string(), **response.fields}
        if response.status != 304:
            fields.setdefault("Content-Length", str(len(response.body)))
        lines = [f"HTTP/1.1 {response.status} {HTTPStatus(response.status).phrase}", *map(": ".join, fields.items())]
        body = b"" if self.command == "HEAD" else response.body
        asked = f"{request.method} {request.host}{request.path} {self.headers.get('Range', '')}"
        self.server.log.write(f"{self.client_address[0]} {asked} {response.status} {len(body)}\n")
        message = memoryview("\r\n".join([*lines, "", ""]).encode() + body)
        for offset in range(0, len(message), CHUNK_BYTES):
            self.server.count(request.host, self.wfile.write(message[offset : offset + CHUNK_BYTES]))

    do_HEAD = do_POST = do_GET

    def log_message(self, format: str, *args: object) -> None:
        """The server has a log of its own."""
