"""Memory hits of 1 KB and 10 KB, on one URL and Zipf over 10,000, with 1,000 clients tracked."""

from harness import report
from harness.origin import Origin
from harness.processes import say
from harness.servers import SERVERS, Wayside
from harness.wrk import CLIENTS, Load, compare, zipf

URLS = 10_000
# Each holds all the documents. Wayside's must fit its default heap.
MEMORY_MB, PEERS_MEMORY_MB = 128, 256


def run(bench):
    cases = bench.cases(["1k-one", "1k-zipf", "10k-one", "10k-zipf"])
    origin = Origin(bench)
    for size in dict.fromkeys(case.split("-")[0] for case in cases):
        with bench.scope() as scope:
            servers = [
                kind(scope, origin, MEMORY_MB if issubclass(kind, Wayside) else PEERS_MEMORY_MB)
                for name, kind in SERVERS.items() if name in bench.options.servers
            ]
            for nth, case in enumerate(case for case in cases if case.startswith(size)):
                measure(scope, origin, servers, case, warm_up_share=0.25 if nth else 1)


def measure(bench, origin, servers, case, warm_up_share):
    size, popularity = case.split("-")
    paths = [f"/day/{size}/{n}" for n in range(URLS if popularity == "zipf" else 1)]
    everything, load = Load(bench, origin, paths), Load(bench, origin, zipf(paths))
    for server in servers:
        say(f"hits {case}: warming up {server.name}")
        everything.fill(server)
        load.warm_up(server, warm_up_share)
    results = compare(bench, servers, load.hit)
    for server in servers:
        server.fetch(paths[-1])
        if isinstance(server, Wayside):
            server.require_tracking(CLIENTS)

    report.rates(f"Memory hits: {case}", results)
    peers = {name: rate for name, rate in report.medians(results, "rate").items() if name not in ("wayside", "release")}
    report.against(max(peers, key=peers.get, default=None), results, "rate", at_least=1.25)
    report.against("nginx", results, "p99_ms", at_most=2)
    report.against("release", results, "rate", at_least=0.9)
