"""No route, key of a route's JSON, or metric has gone. A node of each build is asked the same."""

import json
import re
import socket
from collections.abc import Iterator

from .builds import Build
from .claims import key_paths, require, require_kept, wait_for
from .mesh import send_ahead, share, start_pair
from .nodes import LOOPBACK, Node, connect, exchange, make_secrets
from .origin import Origin, start_origin


def check(release: Build, today: Build) -> None:
    make_secrets(release)
    with start_origin() as origin, start_pair(release, today, origin, "--access-log", "/dev/null") as (old, new):
        for one, other in (old, new), (new, old):
            share(origin, one, other, "shared", 5000)
            send_ahead(origin, one, other)
        check_metrics(release, old, new)

        routes = routes_of(release)
        released, current = (set(survey(node, origin, routes)) for node in (old, new))
        require_kept("routes and keys of their answers", released, current)


def routes_of(release: Build) -> list[tuple[str, str, str]]:
    """The method, path and tag of each operation, in the order of the release's OpenAPI file."""
    paths = re.findall(r"^  (/\S*):\n((?:    .*\n)+)", release.read("docs/openapi.yaml"), re.MULTILINE)
    return [
        (method.upper(), path, tag)
        for path, operations in paths
        for method, tag in re.findall(r"^    (\w+):\n +tags: \[(\w+)]", operations, re.MULTILINE)
    ]


def survey(node: Node, origin: Origin, routes: list[tuple[str, str, str]]) -> Iterator[str]:
    """Calls every route with a good request, and names each with its status, type and JSON keys."""
    url = origin.url + "/surveyed/100"
    node.fetch(origin, "/surveyed/100", client="surveyor")
    wait_for(f"{node} to store {url}", lambda: node.entries(url))
    document = node.entries(url)[0]["id"]

    with socket.socket() as closed:  # The node will greet this port back, so it has to be ours.
        closed.bind((LOOPBACK, 0))
        profile = {"id": "visitor", "capacity_bytes": 1, "gateway": False, "tags": []}
        greeting = {"profile": profile, "instance": "1", "port": closed.getsockname()[1]}
        neighbour = node.admin("/v1/status")["peers"][0]["id"]
        samples: dict[str, tuple[str, object]] = {
            "GET /dashboard/{file}": ("/dashboard/main.js", None),
            "GET /v1/clients/{id}": ("/v1/clients/surveyor", None),
            "PUT /v1/clients/{id}": ("/v1/clients/surveyor", None),
            "DELETE /v1/entries": (f"/v1/entries?url={url}0", None),
            "PUT /v1/offline": ("/v1/offline", {"mode": "auto"}),
            "POST /v1/greetings": ("/v1/greetings", greeting),
            "POST /v1/messages": (f"/v1/messages?from={neighbour}", {"type": "answer", "query_id": 0}),
            "GET /v1/documents/{id}": (f"/v1/documents/{document}", None),
            "POST /v1/purges": (f"/v1/purges?from={neighbour}", []),
        }
        for method, path, tag in routes:
            route = f"{method} {path}"
            target, content = samples.get(route, (path, None))
            body = None if content is None else json.dumps(content).encode() + b"\n"
            if tag == "peer":
                kind = "application/x-ndjson" if path == "/v1/messages" else "application/json"
                response = node.ask_peer_port(method, target, body, kind)
            else:
                response = node.ask_admin(method, target, body)
            require(response.status < 300, f"{node} answered {response.status} for {route}")
            yield f"{route} {response.status}"
            if "json" in response.fields.get("Content-Type", ""):
                yield from key_paths(json.loads(response.body), f"{route} ")

    yield from key_paths(json.loads(node.ask_admin("GET", "/v1/entries?limit=0").body), "an error's ")
    yield f"GET /proxy.pac {exchange(connect(node.port), 'GET', '/proxy.pac').status}"


def check_metrics(release: Build, old: Node, new: Node) -> None:
    released = set(series_of(old))
    documented = re.findall(r"^\| `(wayside_\w+)`", release.read("docs/operating.md"), re.MULTILINE)
    unseen = [name for name in documented if not any(name in series for series in released)]
    require(documented and not unseen, f"this check does not bring out the metrics {unseen}")
    require_kept("metrics, with their types and tags", released, series_of(new))


def series_of(node: Node) -> Iterator[str]:
    page = node.ask_admin("GET", "/actuator/prometheus").body.decode()
    # These appear only once the collector has run.
    page = re.sub(r"^.*jvm_gc_(pause|concurrent).*\n", "", page, flags=re.MULTILINE)
    yield from re.findall(r"^# TYPE (.*)", page, re.MULTILINE)
    for name, labels in re.findall(r"^(\w+)(?:{(.*)})? ", page, re.MULTILINE):
        for tag, value in re.findall(r'(\w+)="([^"]*)"', labels):
            # The other values depend on the JVM, or on which pushes there happened to be.
            is_fixed = name.startswith("wayside_") and name != "wayside_pushes_total"
            yield f"{name}{{{tag}={value}}}" if is_fixed else f"{name}{{{tag}}}"
