"""The release keeps a large file whole, and today's node keeps it in pieces. Each must cope with the other's."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .builds import Build
from .claims import ok, require, wait_for
from .mesh import PATIENT
from .nodes import SECURED, Node, make_secrets, start_node
from .origin import Origin, start_origin
from .upgrade import fetch_to_disk

SIZE = 5_000_001
# At the start, across the border of two pieces, and at the end.
RANGES = (0, 99), (2_000_000, 3_300_000), (SIZE - 70_000, SIZE - 1)
BY_RANGE, WHOLE, FROM_OLD, FROM_NEW, PARTLY_NEW, PIECED, PARTLY_PIECED = (
    f"/{name}/{SIZE}" for name in ("by-range", "whole", "from-old", "from-new", "partly-new", "pieced", "partly-pieced")
)


def check(release: Build, today: Build) -> None:
    make_secrets(release)
    with start_origin() as origin:
        with start(release, "west") as west:
            for path in BY_RANGE, WHOLE:
                fetch_to_disk(west, origin, path)
            west.running.stop()
        with start(today, "west") as west:
            check_upgraded(west, origin)
            with start(today, "east", *west.as_peer) as east:
                check_new_neighbour(west, east, origin)
            with start(release, "north", *west.as_peer) as north:
                check_both_ways(north, west, origin)
            west.fetch(origin, PIECED)
            for first, last in RANGES:
                west.fetch_range(origin, PARTLY_PIECED, first, last)
            west.running.stop()
        with start(release, "west") as west:
            check_downgraded(west, origin)
            west.running.stop()
        with start(today, "west") as west:
            fetch_every_way(west, origin, PIECED, PARTLY_PIECED, PARTLY_NEW)
            ok("today's node is right again about the files that the release has replaced")


@contextmanager
def start(build: Build, name: str, *options: object) -> Iterator[Node]:
    storage = ("--cache", "2MB", "--data", name, "--disk-keep-free", 0)
    with start_node(build, "--id", name, *SECURED, *PATIENT, *storage, *options) as node:
        yield node


def require_requests(origin: Origin, path: str, count: int) -> None:
    require(origin.requests[path] == count, f"the origin was asked {origin.requests[path]} times for {path}")


def fetch_every_way(node: Node, origin: Origin, *paths: str) -> None:
    for path in paths:
        for first, last in RANGES:
            node.fetch_range(origin, path, first, last)
        node.fetch(origin, path)


def check_upgraded(west: Node, origin: Origin) -> None:
    def files() -> dict[Path, int]:
        return {file: file.stat().st_size for file in Path("west/documents").glob("*/*")}

    before = files()
    fetch_every_way(west, origin, BY_RANGE, WHOLE)
    for path in BY_RANGE, WHOLE:
        require_requests(origin, path, 1)
        require([entry["held_bytes"] for entry in west.entries(origin.url + path)] == [SIZE], f"{path} is not whole")
    require(len(before) == 2 and files() == before, "the released files were copied or rewritten")
    ok("today's node serves the release's large files, whole and by range, from the files as they are")


def check_new_neighbour(west: Node, east: Node, origin: Origin) -> None:
    west.await_neighbour(east)
    for first, last in reversed(RANGES):
        status = east.fetch_range(origin, BY_RANGE, first, last)
        require("detail=peer" in status or "; hit" in status, f"bytes {first}-{last} were not west's: {status}")
    for path in BY_RANGE, WHOLE:
        east.fetch(origin, path)
        require_requests(origin, path, 1)
    ok("it gives them to a new neighbour, by range and whole")


def check_both_ways(old: Node, new: Node, origin: Origin) -> None:
    old.await_neighbour(new)
    for holder, asker, path in (old, new, FROM_OLD), (new, old, FROM_NEW):
        fetch_to_disk(holder, origin, path)
        asker.fetch(origin, path)  # The release sends its neighbours only whole documents.
        fetch_every_way(asker, origin, path)
        require_requests(origin, path, 1)
        ok(f"a large file goes from {holder} to {asker}, which serves it by range and whole")
    new.fetch_range(origin, PARTLY_NEW, *RANGES[1])
    old.fetch(origin, PARTLY_NEW)
    ok("the release is not given a part for the whole")


def check_downgraded(west: Node, origin: Origin) -> None:
    marked = sum(b"Wayside-Partial" in file.read_bytes() for file in Path("west/documents").glob("*/*"))
    require(marked >= 10, f"today's node left only {marked} heads and pieces")
    wait_for(f"{west} to index its disk", lambda: west.admin("/v1/entries?limit=1000")["entries"])
    fetch_every_way(west, origin, PIECED, WHOLE)
    west.fetch(origin, PARTLY_PIECED)
    fetch_every_way(west, origin, PARTLY_PIECED, PIECED)
    require_requests(origin, WHOLE, 1)
    ok(f"the release, on a folder with {marked} heads and pieces, serves no wrong byte and keeps its own files")
