"""Uplink bytes for large files that are resumed, fetched in ranges and sought in."""

import functools
import math
import subprocess
import sys
from pathlib import Path
from statistics import median

from harness import report
from harness.bench import ROOT, Bench
from harness.processes import require, say
from harness.servers import Nginx, Release, Server, Wayside

sys.path.append(str(ROOT / "checks"))

from support.large import single
from support.large.clients import Clients, Route, make_file, make_video
from support.large.origin import Origin
from support.released import claims

MEMORY_MB, DISK_MB = 32, 4096


class NginxWithSlice(Nginx):
    """As its manual advises, with Wayside's size of piece. The lock makes clients share a slice's download."""

    directives = """
            slice 1m;
            proxy_cache_key $uri$is_args$args$slice_range;
            proxy_set_header Range $slice_range;
            proxy_cache_valid 200 206 1d;
            proxy_cache_lock on;
            proxy_cache_lock_age 60s;
            proxy_cache_lock_timeout 60s;
            proxy_cache_revalidate on;"""


class ProbedOrigin(Origin):
    """Has the small document by which the harness tells that a server is ready."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        (folder / "ready").write_text("ready")
        self.probe = self.documents["/day/1k/ready"] = self.publish(folder / "ready")

    def body(self, path: str) -> bytes:
        return self.probe.file.read_bytes()

    def requests(self) -> int:
        return self.probe.settled()


def run(bench: Bench) -> None:
    kinds = [kind for kind in (Wayside, Release, NginxWithSlice) if kind.name in bench.options.servers]
    require(kinds, "this part is for wayside, release and nginx")
    folder = bench.directory("large")
    file, video = make_file(folder), functools.cache(lambda: make_video(folder))
    origin = bench.enter_context(ProbedOrigin(folder))
    servers = [kind(bench, origin, MEMORY_MB, DISK_MB, core=None) for kind in kinds]

    def ratio(name: str, server: Server) -> float:
        """Not a number if a client failed or got wrong bytes, which ends the part only if Wayside did it."""
        route = Route(f"127.0.0.1:{server.port}")
        try:
            with Clients(folder) as clients:
                cost = single.ROWS[name](single.Setting(origin, clients, route, file, video))
        except (claims.Failure, subprocess.TimeoutExpired) as failure:
            require(server.name != "wayside", f"{name}: {failure}")
            say(f"  {server.name}: {failure}")
            return math.nan
        return cost.ratio

    results = {}
    for name in bench.cases(single.ROWS):
        say(f"large: {name}")
        results[name] = bench.alternate({server.name: functools.partial(ratio, name, server) for server in servers})
    report.table(
        "Uplink bytes, as a multiple of the least possible",
        ["Case", *(server.name for server in servers)],
        [[name, *map(cell, row.values())] for name, row in results.items()],
    )
    for name, row in results.items():
        if "wayside" in row and name in single.TARGETS:
            report.target(name, median(row["wayside"]), at_most=single.TARGETS[name])


def cell(ratios: list[float]) -> str:
    failures = sum(map(math.isnan, ratios))
    return f"{failures} of {len(ratios)} failed" if failures else f"{median(ratios):.2f}"
