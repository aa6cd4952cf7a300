"""Released nodes and today's work together in one keyed mesh, in both directions."""

import itertools
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .builds import Build
from .claims import ok, require, wait_for
from .nodes import LOOPBACK, SECURED, Node, connect, exchange, make_secrets, move_client, start_node
from .origin import Origin, body_of, start_origin

# Between them: queries and offers, digests and proposals.
SCHEMES = "fuzzy", "adaptive"
# Deadlines that a busy machine keeps too.
PATIENT = ("--tune", "query-deadline=10s")

serials = itertools.count()


def check(release: Build, today: Build) -> None:
    make_secrets(release)
    with start_origin() as origin:
        for scheme in SCHEMES:
            with start_pair(release, today, origin, "--scheme", scheme) as (old, new):
                for one, other in (old, new), (new, old):
                    share_documents(origin, one, other)
                    send_ahead(origin, one, other)
                    purge(origin, one, other)
                    ok(f"{scheme}: documents, a client, pushes and a purge go from {one} to {other}")
        for gateway, station in (release, today), (today, release):
            relay(origin, gateway, station)


@contextmanager
def start_pair(west: Build, east: Build, origin: Origin, *options: object) -> Iterator[tuple[Node, Node]]:
    common = (*SECURED, *PATIENT, "--connect-port", origin.port, "--disk-keep-free", 0, *options)
    with start_node(west, "--id", "west", "--at", "0,0", "--data", f"data-{next(serials)}", *common) as one:
        place = ("--id", "east", "--at", "100,0", "--data", f"data-{next(serials)}")
        with start_node(east, *place, *one.as_peer, *common) as other:
            one.await_neighbour(other)
            yield one, other


def share_documents(origin: Origin, holder: Node, asker: Node) -> None:
    for folder, size, language in ("small", 5000, ""), ("varied", 5000, "fr"), ("large", 5_000_001, ""):
        share(origin, holder, asker, folder, size, language)


def share(origin: Origin, holder: Node, asker: Node, folder: str, size: int, language: str = "") -> None:
    """A digest takes a while to arrive, so a try that is too early is repeated with a new document."""
    for pause in 0, 1.5, 3, 6, 12:
        path = f"/{folder}/{next(serials)}/{size}"
        holder.fetch(origin, path, language)
        time.sleep(pause)
        status = asker.fetch(origin, path, language)
        if f"holder={holder.id}" in status and origin.requests[path] == 1:
            return
    require(False, f"{asker} did not get {path} from {holder}: {status}")


def send_ahead(origin: Origin, start: Node, end: Node) -> None:
    """A client that has come from one side and turns back gives every predictor a forecast."""
    before = end.count("pushed_bytes")

    def is_pushed() -> bool:
        client = f"walker-{next(serials)}"
        moves = (start, end), (end, start), (start, end)
        moved = all(move_client(origin, client, one, other) for one, other in moves)
        time.sleep(0.5)
        return moved and end.count("pushed_bytes") > before

    wait_for(f"{start} to send a document ahead to {end}", is_pushed)


def purge(origin: Origin, ordered_at: Node, holder: Node) -> None:
    for selection in "url", "prefix":
        path = f"/purged/{next(serials)}/100"
        url = origin.url + path
        holder.fetch(origin, path)
        await_entry(holder, url, held=True)
        ordered_at.admin(f"/v1/entries?{selection}={url}", "DELETE")
        await_entry(holder, url, held=False)


def await_entry(node: Node, url: str, held: bool) -> None:
    wait_for(f"{node} to {'store' if held else 'purge'} {url}", lambda: bool(node.entries(url)) == held)


def relay(origin: Origin, gateways_build: Build, stations_build: Build) -> None:
    common = (*SECURED, "--scheme", "hop-by-hop", "--connect-port", origin.port)
    with (
        start_node(gateways_build, "--id", "gateway", *common) as gateway,
        start_node(stations_build, "--id", "station", "--no-uplink", *gateway.as_peer, *common) as station,
    ):
        station.await_neighbour(gateway)
        wait_for(f"{station} to find a route", lambda: station.admin("/v1/status")["gateway"])
        status = station.fetch(origin, f"/relayed/{next(serials)}/3000001")
        require("hops=1" in status, f"{station} did not fetch through {gateway}: {status}")
        share(origin, gateway, station, "passed", 5000)

        upload = body_of("/200000")
        echo = exchange(connect(station.port), "POST", origin.url + "/echo", body=upload)
        require(echo.body == upload, f"an upload through {station} was answered with {echo.status}")

        tunnel = connect(station.port)
        tunnel.set_tunnel(LOOPBACK, origin.port)
        require(exchange(tunnel, "GET", "/9000").body == body_of("/9000"), "a tunnel altered its bytes")
        ok(f"{gateway} relays a miss, a hit, an upload and a tunnel for {station}")
