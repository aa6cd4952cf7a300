"""A running node of either build, as its clients, neighbours and operator reach it."""

import json
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPMessage, HTTPSConnection
from pathlib import Path
from typing import Any

from .builds import Build, Running
from .claims import Failure, require, wait_for
from .origin import Origin, body_of

LOOPBACK = "127.0.0.1"
HAND_OFF_SECONDS = 15
KEY_FILE, TOKEN_FILE = "mesh.key", "admin-token"
TOKEN = "the-token-of-this-check"
SECURED = ("--port", 0, "--mesh-key", KEY_FILE, "--admin-token-file", TOKEN_FILE)
READY = r"node (\S+) is ready: proxy on \S+:(\d+), peers on \S+:(\d+), admin on \S+:(\d+)"


@dataclass(frozen=True)
class Response:
    status: int
    fields: HTTPMessage
    body: bytes


def exchange(
    connection: HTTPConnection,
    method: str,
    target: str,
    fields: Mapping[str, str] | None = None,
    body: bytes | None = None,
) -> Response:
    with closing(connection):
        connection.request(method, target, body, dict(fields or {}))
        response = connection.getresponse()
        return Response(response.status, response.headers, response.read())


def connect(port: int) -> HTTPConnection:
    return HTTPConnection(LOOPBACK, port, timeout=60)


def make_secrets(release: Build) -> None:
    release.run("keygen", KEY_FILE)
    Path(TOKEN_FILE).write_text(TOKEN + "\n")


class Node:
    def __init__(self, build: Build, running: Running) -> None:
        self.build, self.running = build, running
        self.id, *ports = running.await_log(READY).groups()
        self.port, self.peer_port, self.admin_port = map(int, ports)
        self.as_peer = ("--peer", f"{LOOPBACK}:{self.peer_port}")
        self.as_admin = ("--admin", f"{LOOPBACK}:{self.admin_port}")

    def __str__(self) -> str:
        return f"{self.id} ({self.build.name})"

    def fetch(self, origin: Origin, path: str, language: str = "", client: str = "") -> str:
        """Verifies the response, and gives its Cache-Status.

        By default each node has a client of its own, so that nothing is sent ahead.
        """
        fields = {"Wayside-Client": client or f"at-{self.id}"}
        if language:
            fields["Accept-Language"] = language
        response = exchange(connect(self.port), "GET", origin.url + path, fields)
        body = body_of(path, language)
        require(response.status == 200, f"{self} answered {response.status} for {path}")
        require(response.body == body, f"{self} sent a wrong body for {path}")
        require(response.fields["ETag"] == f'"{body[:8].hex()}"', f"{self} lost the ETag of {path}")
        return str(response.fields["Cache-Status"])

    def fetch_range(self, origin: Origin, path: str, first: int, last: int) -> str:
        """Verifies the response, and gives its Cache-Status."""
        fields = {"Wayside-Client": f"at-{self.id}", "Range": f"bytes={first}-{last}"}
        response = exchange(connect(self.port), "GET", origin.url + path, fields)
        body, what = body_of(path), f"bytes {first}-{last} of {path}"
        require(response.status == 206, f"{self} answered {response.status} for {what}")
        require(response.fields["Content-Range"] == f"bytes {first}-{last}/{len(body)}", f"{self} mislabelled {what}")
        require(response.body == body[first : last + 1], f"{self} sent a wrong body for {what}")
        return str(response.fields["Cache-Status"])

    def ask_admin(self, method: str, target: str, body: bytes | None = None) -> Response:
        fields = {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"}
        return exchange(connect(self.admin_port), method, target, fields, body)

    def ask_peer_port(self, method: str, target: str, body: bytes | None, kind: str) -> Response:
        tls = ssl.create_default_context(cafile=KEY_FILE)
        tls.load_cert_chain(KEY_FILE)
        tls.check_hostname = False  # The key alone identifies the mesh.
        connection = HTTPSConnection(LOOPBACK, self.peer_port, timeout=60, context=tls)
        return exchange(connection, method, target, {"Content-Type": kind}, body)

    def admin(self, target: str, method: str = "GET") -> Any:
        response = self.ask_admin(method, target)
        require(response.status == 200, f"{self} answered {response.status} for {method} {target}")
        return json.loads(response.body)

    def count(self, name: str) -> int:
        return int(self.admin("/v1/status")["counts"][name])

    def entries(self, url: str) -> Any:
        return self.admin(f"/v1/entries?url={url}")["entries"]

    def await_neighbour(self, other: "Node") -> None:
        def sees(one: Node, another: Node) -> bool:
            return any(peer["up"] and peer["id"] == another.id for peer in one.admin("/v1/status")["peers"])

        wait_for(f"{self} and {other} to be neighbours", lambda: sees(self, other) and sees(other, self))


@contextmanager
def start_node(build: Build, *options: object, variables: Mapping[str, str] | None = None) -> Iterator[Node]:
    label = f"node-{len(list(Path().glob('*-node-*.log')))}"
    with build.start(label, "node", *options, variables=variables) as running:
        yield Node(build, running)


def move_client(origin: Origin, client: str, start: Node, end: Node) -> bool:
    """A client uses a document often at one node, and goes to the other. Was it handed off?

    A busy machine may miss the two seconds in which a node must connect to its neighbour. The
    messages of that moment are lost, as on any link, and nothing repeats them.
    """
    before = end.count("hand_offs")
    for _ in range(3):
        start.fetch(origin, f"/{client}/at-{start.id}/2000", client=client)
    end.fetch(origin, f"/{client}/at-{end.id}/2000", client=client)
    deadline = time.monotonic() + HAND_OFF_SECONDS
    while end.count("hand_offs") == before and time.monotonic() < deadline:
        time.sleep(0.1)
    return end.count("hand_offs") > before


def hand_off_one(origin: Origin, name: str, start: Node, end: Node) -> int:
    """Moves clients until one is handed off, and says how many it took."""
    for tries in range(1, 5):
        if move_client(origin, f"{name}-{tries}", start, end):
            return tries
    raise Failure(f"{start} handed no client off to {end}")
