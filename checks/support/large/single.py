"""What clients do through one proxy. Each row gives the origin's bytes, and the least possible."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from support.released.claims import require

from .clients import Clients, Route
from .origin import Origin

TARGET = 1.05


@dataclass(frozen=True)
class Cost:
    sent: int
    least: int

    @property
    def ratio(self) -> float:
        return self.sent / self.least


@dataclass(frozen=True)
class Setting:
    origin: Origin
    clients: Clients
    route: Route
    file: Path
    video: Callable[[], Path]


def resumed(at: Setting) -> Cost:
    """wget is killed, wget -c resumes, and curl fetches the file again"""
    document = at.origin.publish(at.file)
    first = at.clients.wget(at.route, document)
    first.await_bytes(document.size * 2 // 5)
    first.cut_off()
    require(first.received() < document.size, "wget was done before it could be cut off")
    document.settled()
    at.clients.wget(at.route, document, resume=first).finish()
    at.clients.curl(at.route, document).finish()
    return Cost(document.settled(), document.size)


def broken(at: Setting) -> Cost:
    """The uplink breaks a transfer, curl resumes, and wget fetches the file again"""
    document = at.origin.publish(at.file)
    document.break_after = document.size * 2 // 5
    download = at.clients.curl(at.route, document)
    # A proxy may hide the break from its client.
    if not download.succeeds():
        download.cut_off()
        download = at.clients.curl(at.route, document, resume=download)
    download.finish()
    at.clients.wget(at.route, document).finish()
    return Cost(document.settled(), document.size)


def ranges(at: Setting) -> Cost:
    """Three downloads by aria2, each in eight ranges"""
    document = at.origin.publish(at.file)
    for _ in range(3):
        at.clients.aria2(at.route, document).finish()
    return Cost(document.settled(), document.size)


def ignored(at: Setting) -> Cost:
    """Eight ranges at once from an origin that ignores Range, and then the whole"""
    document = at.origin.publish(at.file)
    document.serves_ranges = False
    edges = [document.size * n // 8 for n in range(9)]
    for download in [at.clients.curl_range(at.route, document, range(*edges[n : n + 2])) for n in range(8)]:
        download.finish()
    at.clients.curl(at.route, document).finish()
    return Cost(document.settled(), document.size)


def video(at: Setting) -> Cost:
    """A second ffmpeg viewer seeks to the same two parts of 35 MB, against the cost of the first"""
    direct, first, both = _viewers(at, seconds=9)
    require(first < 1.25 * direct, "the first viewer cost far more than without a proxy")
    return Cost(both, first)


def clips(at: Setting) -> Cost:
    """Two viewers of two parts of 4 MB, against one with no proxy, so that reading ahead shows"""
    direct, _, both = _viewers(at, seconds=1)
    return Cost(both, direct)


def _viewers(at: Setting, seconds: float) -> list[int]:
    """What the origin has sent after one viewer with no proxy, and after one and two with it."""
    direct, proxied = at.origin.publish(at.video()), at.origin.publish(at.video())
    sent = []
    for route, document in (Route(at.origin.host), direct), (at.route, proxied), (at.route, proxied):
        for start_seconds in 25, 6:
            at.clients.watch(route, document, start_seconds, seconds)
        sent.append(document.settled())
    return sent


ROWS = {row.__name__: row for row in (resumed, broken, ranges, ignored, video, clips)}
TARGETS = {name: TARGET for name in ROWS if name != "clips"}
