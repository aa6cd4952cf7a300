"""Three nodes beside three Squids with ICP siblings: the rate of peer hits, and origin bytes."""

import functools
import itertools
import time
from contextlib import closing

from harness import report
from harness.origin import Origin, connect
from harness.processes import free_ports, require, say
from harness.servers import Release, Squid, Wayside
from harness.wrk import Load, settle, zipf

NODES = 3
BATCH = 5000
# A Squid whose memory is full stores little of a burst, so it gets room for every batch.
MEMORY_MB = {Wayside: 128, Release: 128, Squid: 2048}
# Each node holds about a quarter of the trace's documents.
TRACE_REQUESTS, TRACE_DOCUMENTS, TRACE_CLIENTS, TRACE_MEMORY_MB = 15_000, 5000, 60, 16


def run(bench):
    origin = Origin(bench)
    kinds = [kind for kind in (Wayside, Release, Squid) if kind.name in bench.options.servers]
    require(kinds, "--servers has none of wayside, release and squid")
    for case in bench.cases(CASES):
        with bench.scope() as scope:
            CASES[case](scope, origin, kinds)


def start_mesh(bench, origin, kind, memory):
    """All on the servers' core, and each a neighbour of the others."""
    free = iter(free_ports(3 * NODES))
    ports = list(zip(free, free, free))
    nodes = [kind(bench, origin, memory, ports=own, neighbours=[p for p in ports if p != own]) for own in ports]
    # Squid has taken the siblings that started after it for dead, and takes a while to try them again.
    probes = (f"/day/1k/probe-{n}" for n in itertools.count())
    for holder, asker in itertools.permutations(nodes, 2):
        asker.process.wait_until(lambda: shares(holder, asker, next(probes)), "find its neighbours")
    return nodes


def shares(holder, asker, path):
    holder.fetch(path)
    time.sleep(0.05)
    return asker.hits(path)


def peer_hits(bench, origin, kinds):
    meshes = {kind.name: start_mesh(bench, origin, kind, MEMORY_MB[kind]) for kind in kinds}
    batches = itertools.count()

    def batch(asker, *holders):
        """New documents are spread over the holders, and then asked for once each at the third node."""
        number = next(batches)
        paths = [f"/day/10k/{number}-{n}" for n in range(BATCH)]
        for nth, holder in enumerate(holders):
            # Each node has its own clients. One that moved would have its documents sent ahead.
            Load(bench, origin, paths[nth::len(holders)], family=f"at{holder.port}").once(holder)
        settle([node for mesh in meshes.values() for node in mesh])
        return Load(bench, origin, paths).once(asker, beside=holders)

    def measured(mesh):
        result = batch(*mesh)
        require(result.origin_requests <= BATCH // 100,
                f"{mesh[0].name} went to the origin for {result.origin_requests} of {BATCH} that a peer had")
        return result

    for name, mesh in meshes.items():
        say(f"peers: warming up {name}")
        deadline = time.monotonic() + NODES * bench.options.warm_up * mesh[0].warm_up_share
        while time.monotonic() < deadline:
            batch(*mesh)
    results = bench.alternate({name: functools.partial(measured, mesh) for name, mesh in meshes.items()})
    report.rates("Peer hits of 10 KB, three nodes on one core", results)
    report.against("squid", results, "rate", at_least=1.5)
    report.against("release", results, "rate", at_least=0.9)


def origin_bytes(bench, origin, kinds):
    trace = zipf([f"/day/10k/{n}" for n in range(TRACE_DOCUMENTS)], TRACE_REQUESTS)
    fetched = {}
    for kind in kinds:
        say(f"peers: replaying the trace through {kind.name}")
        with bench.scope() as scope:
            nodes = start_mesh(scope, origin, kind, TRACE_MEMORY_MB)
            before = origin.requests()
            replay(trace, [scope.enter_context(closing(connect(node.port))) for node in nodes], origin)
            fetched[kind.name] = origin.requests() - before

    size = len(origin.body(trace[0]))
    rows = {**fetched, "each document once": len(set(trace)), "no cache": len(trace)}
    report.table("Origin traffic on one Zipf trace", ["Mesh", "Requests", "MB"],
                 [[name, f"{count:,}", f"{count * size / 2**20:.1f}"] for name, count in rows.items()])
    if "wayside" in fetched and "squid" in fetched:
        report.target("origin bytes, wayside / squid", fetched["wayside"] / fetched["squid"], at_most=1)


def replay(trace, connections, origin):
    """One request at a time, so that both meshes see the same order. A client keeps to one node."""
    for n, path in enumerate(trace):
        client = n % TRACE_CLIENTS
        connection = connections[client % NODES]
        connection.request("GET", path, headers={"Host": origin.host, "Wayside-Client": f"client-{client}"})
        response = connection.getresponse()
        require(response.status == 200 and response.read() == origin.body(path), f"a wrong answer for {path}")


CASES = {"rate": peer_hits, "bytes": origin_bytes}
