"""The cost of a hit with ten times the entries, clients or connections; overload and recovery."""

import contextlib
import functools
import socket
import time
from statistics import median

from harness import report
from harness.origin import Origin, connect
from harness.processes import require, say
from harness.servers import Wayside
from harness.wrk import Load, settle, zipf

BASE = {"entries": 4000, "clients": 400, "connections": 100}
MEMORY_MB = 128
# What one address may have, from docs/limits.md, if memory does not run short first.
MAX_CONNECTIONS, MAX_ORIGIN_REQUESTS = 3584, 1792
REFUSALS = 200


class Roomy(Wayside):
    options = ("--buffers", "256MB")


def run(bench):
    cases = bench.cases([*BASE, "overload"])
    origin = Origin(bench)
    base = warm_node(bench, origin, **BASE)
    grown = [case for case in cases if case in BASE]
    if grown:
        with bench.scope() as scope:
            growth(scope, origin, base, grown)
    if "overload" in cases:
        overload(*base)


def warm_node(bench, origin, entries, clients, connections):
    say(f"scale: warming up with {entries} entries, {clients} clients and {connections} connections")
    node = Roomy(bench, origin, MEMORY_MB)
    paths = [f"/day/1k/{n}" for n in range(entries)]
    Load(bench, origin, paths, clients).fill(node)
    load = Load(bench, origin, zipf(paths, 200_000), clients, connections)
    load.warm_up(node)
    node.require_tracking(clients)
    return node, load


def growth(bench, origin, base, grown):
    setups = {", ".join(f"{count:,} {what}" for what, count in BASE.items()): base}
    for what in grown:
        setups[f"{10 * BASE[what]:,} {what}"] = warm_node(bench, origin, **{**BASE, what: 10 * BASE[what]})

    def measure(node, load):
        settle([each for each, _ in setups.values()])
        return load.hit(node)

    results = bench.alternate({name: functools.partial(measure, *setup) for name, setup in setups.items()})
    cost, rate = report.medians(results, "cpu_us"), report.medians(results, "rate")
    report.table(
        "Ten times as much: Zipf hits of 1 KB", ["Node with", "CPU µs/request", "Spread", "Requests/s"],
        [[name, f"{cost[name]:.1f}", report.spread([each.cpu_us for each in runs]), f"{rate[name]:,.0f}"]
         for name, runs in results.items()])
    first, *others = cost
    for name in others:
        report.target(f"growth in cost with {name}", cost[name] / cost[first], at_most=1.5)


def overload(node, load):
    rows = []
    for nth, (name, excess) in enumerate({"Open connections": crowd, "Requests to a silent origin": stall}.items()):
        before = steady_rate(node, load)
        with contextlib.ExitStack() as held:
            url = excess(node, held)
            waits = [refusal_ms(node, f"{url}/refused-{n}") for n in range(REFUSALS)]
        ended = time.monotonic()
        node.process.wait_until(lambda: answer(node, f"/day/1k/recovered-{nth}").status == 200, "recover")
        recovery_ms = 1000 * (time.monotonic() - ended)
        settle([node])
        at_once = load.hit(node).rate
        load.warm_up(node, share=1 / 3)
        rows.append([name, f"{median(waits):.1f}", f"{max(waits):.1f}", f"{recovery_ms:.0f}",
                     f"{at_once / before:.2f}", f"{steady_rate(node, load) / before:.2f}"])
    report.table(f"Overload: {REFUSALS} requests past each limit, all answered 503",
                 ["Too many", "Median ms", "Slowest ms", "ms to a good miss", "Hit rate after / before",
                  "And after a third of a warm-up"], rows)


def steady_rate(node, load):
    return median(load.hit(node).rate for _ in range(load.bench.options.rounds))


def crowd(node, held):
    """Takes every connection that the node allows, and gets a hit on each."""
    for _ in range(MAX_CONNECTIONS):
        connection = held.enter_context(contextlib.closing(connect(node.port)))
        connection.request("GET", "/day/1k/0")
        require(connection.getresponse().read() == node.origin.body("/day/1k/0"), "a refusal within the limit")
    return "/day/1k"


def stall(node, held):
    """Has the node wait for as many answers as it will, from a server that gives none."""
    silent = held.enter_context(socket.create_server(("127.0.0.1", 0)))
    silent.settimeout(30)
    url = f"http://127.0.0.1:{silent.getsockname()[1]}"
    for n in range(MAX_ORIGIN_REQUESTS):
        held.enter_context(contextlib.closing(connect(node.port))).request("GET", f"{url}/{n}")
        held.enter_context(silent.accept()[0])
    require(node.hits("/day/1k/0"), "hits did not go on")
    return url


def answer(node, url):
    with contextlib.closing(connect(node.port)) as connection:
        connection.request("GET", url)
        return connection.getresponse()


def refusal_ms(node, url):
    start = time.monotonic()
    response = answer(node, url)
    require(response.status == 503 and "connection_limit_reached" in response.getheader("Proxy-Status", ""),
            f"past a limit the answer was {response.status}")
    return 1000 * (time.monotonic() - start)
