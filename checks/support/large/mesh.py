"""What clients do through three nodes. Each row costs one file at the least."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from support.released.claims import require, wait_for
from support.released.nodes import Node

from .clients import Clients, Download, Route
from .origin import Document, Origin
from .single import Cost

TARGET = 1.1
SHORT_LIFE_SECONDS = 2
WARM_UP_BYTES = 3 << 20


@dataclass(frozen=True)
class Setting:
    origin: Origin
    clients: Clients
    nodes: list[Node]
    file: Path

    def curl(self, node: int, document: Document) -> Download:
        return self.clients.curl(route_through(self.nodes[node], self.origin), document)


def route_through(node: Node, origin: Origin) -> Route:
    return Route(origin.host, proxy=f"127.0.0.1:{node.port}")


def warm_up(at: Setting) -> None:
    """Java loads classes during a node's first exchange with a neighbour, and so may miss its deadline."""
    small = at.file.with_name(f"warm-up-{at.origin.port}")
    with at.file.open("rb") as data:
        small.write_bytes(data.read(WARM_UP_BYTES))
    for _ in range(2):
        document = at.origin.publish(small)
        _finish(document, [at.curl(node, document) for node in range(3)])


def together(at: Setting) -> Cost:
    """Six clients on three nodes begin together"""
    document = at.origin.publish(at.file)
    return _finish(document, [at.curl(n % 3, document) for n in range(6)])


def apart(at: Setting) -> Cost:
    """They begin one by one, over three quarters of the first one's download"""
    document = at.origin.publish(at.file)
    downloads = [at.curl(0, document)]
    for n in range(1, 6):
        downloads[0].await_bytes(document.size * n * 3 // 20)
        downloads.append(at.curl(n % 3, document))
    return _finish(document, downloads)


def stale(at: Setting) -> Cost:
    """The file is stale at a neighbour, and unchanged at the origin"""
    document = _stale_at_first_node(at)
    before, validations = document.sent, document.validations
    cost = _finish(document, [at.curl(1, document)])
    require(cost.sent == before, f"the origin sent {cost.sent - before} bytes again")
    require(document.validations > validations, "the stale copy was served with no 304")
    return cost


def offline(at: Setting) -> Cost:
    """The file is stale at a neighbour, and the origin is out of reach"""
    document = _stale_at_first_node(at)
    at.origin.server_close()
    return _finish(document, [at.curl(2, document)])


def left(at: Setting) -> Cost:
    """The first client leaves in mid-download, and four at other nodes finish"""
    return _interrupted(at, lambda: None)


def killed(at: Setting) -> Cost:
    """The first client's node is killed in mid-download, and four at other nodes finish"""
    return _interrupted(at, at.nodes[0].running.process.kill)


def _interrupted(at: Setting, fault: Callable[[], None]) -> Cost:
    document = at.origin.publish(at.file)
    first = at.curl(0, document)
    first.await_bytes(document.size // 10)
    others = [at.curl(node, document) for node in (1, 2, 1, 2)]
    # What only the first node has is lost with it, so the others are given time to catch up.
    for download in others:
        download.await_bytes(document.size * 3 // 10)
    first.await_bytes(document.size * 2 // 5)
    fault()
    first.cut_off()
    require(first.received() < document.size, "the first client was done before the others had caught up")
    return _finish(document, others)


def _stale_at_first_node(at: Setting) -> Document:
    document = at.origin.publish(at.file)
    document.max_age = SHORT_LIFE_SECONDS
    at.curl(0, document).finish()
    wait_for("the copy to be stale", lambda: time.monotonic() - document.last_active > SHORT_LIFE_SECONDS)
    return document


def _finish(document: Document, downloads: list[Download]) -> Cost:
    for download in downloads:
        download.finish()
    return Cost(document.settled(), document.size)


ROWS = {row.__name__: row for row in (together, apart, left, stale, offline, killed)}
