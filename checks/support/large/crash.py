"""A node is killed again and again while it writes ranges to its disk."""

import random
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path

from support.released.claims import require, wait_for
from support.released.nodes import Node

from .clients import Clients
from .mesh import route_through
from .origin import Document, Origin
from .single import Cost

KILLS = 3
RANGES = 4


def crash(origin: Origin, clients: Clients, start: Callable[[], AbstractContextManager[Node]], file: Path) -> Cost:
    """kill -9 three times under four ranged downloads, and then the whole file"""
    document = origin.publish(file)
    chance = random.Random(1)
    for _ in range(KILLS):
        with start() as node:
            _kill_under_writes(node, origin, clients, document, chance)
    before = document.settled()
    with start() as node:
        # The second time, every byte comes from the node's own store.
        for _ in range(2):
            clients.curl(route_through(node, origin), document).finish()
        sent = document.settled()
    require(sent - before < document.size, "nothing outlived the kills, so the disk was not put to the test")
    return Cost(sent, document.size)


def _kill_under_writes(node: Node, origin: Origin, clients: Clients, document: Document, chance: random.Random) -> None:
    """Each range begins in what earlier lives have left, and runs on into what is missing."""
    share = document.size // RANGES
    parts = [range(n * share + chance.randrange(share // 10), (n + 1) * share) for n in range(RANGES)]
    kill_at = document.sent + chance.randrange(document.size // 5, document.size // 4)
    downloads = [clients.curl_range(route_through(node, origin), document, part) for part in parts]
    wait_for("the ranges", lambda: document.sent >= kill_at or all(d.process.poll() is not None for d in downloads))
    node.running.process.kill()
    require(document.sent >= kill_at, "the downloads ended before the node could be killed")
    for download in downloads:
        download.cut_off()
