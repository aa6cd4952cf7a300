"""No command, flag, named choice or key of --json has gone."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from .builds import Build
from .claims import key_paths, require, require_kept
from .nodes import TOKEN_FILE, connect, exchange, make_secrets, start_node
from .usage import choices_of, commands_of, flags_of, help_of

SCENARIO = "duration: 20s\nreplications: 1\ntopology.nodes: 2\nclients: {count: 4, give-up: 10m}\n"


def check(release: Build, today: Build) -> None:
    commands = commands_of(release)
    require_kept("commands", commands, commands_of(today))
    released, current = (
        [f"{command} {flag}" for command in commands for flag in flags_of(build, command)] for build in (release, today)
    )
    require_kept("flags", released, current)
    require_kept(
        "names of schemes, policies, predictors, formats and scenarios",
        (f"{command} {name}" for command in commands for name in choices_of(release, command)),
        (f"{command} {word}" for command in commands for word in re.findall(r"[\w-]+", help_of(today, command))),
    )

    make_secrets(release)
    Path("small.yaml").write_text(SCENARIO)
    models = re.findall(r"^([a-z-]+)\n  \w", help_of(release, "model"), re.MULTILINE)
    old, new = (dict(outputs_of(build, models)) for build in (release, today))
    tried = {name.split()[0] for name, output in old.items() if output}
    untried = [command for command in commands if "--json" in flags_of(release, command) and command not in tried]
    require(not untried, f"this check has no rows from {untried}")
    require_kept("keys of --json", key_paths(old), key_paths(new))


def outputs_of(build: Build, models: list[str]) -> Iterator[tuple[str, object]]:
    yield from outputs_beside_a_node(build)
    trace, shards = f"{build.name}.csv", f"{build.name}-shards"
    build.run("load", "--requests", 100, "--write-trace", trace)
    yield "sim --trace", build.rows("sim", "--trace", trace, "--cache", "1MB")
    yield "sim", build.rows("sim", "small.yaml", "--out", f"{build.name}-simulated")
    yield "sim --shard", build.rows("sim", "small.yaml", "--out", shards, "--shard", "0/1")
    yield "merge", build.rows("merge", shards)
    yield "run", build.rows("run", "small.yaml", "--out", f"{build.name}-live")
    yield "predict", build.rows("predict", "--movement", "straight")
    yield "demo", build.rows("demo", "--requests", 100, "--clients", 5)
    for model in models:
        yield f"model {model}", build.rows("model", model)


def outputs_beside_a_node(build: Build) -> Iterator[tuple[str, object]]:
    with (
        build.start("origin", "origin", "--port", 0, "--json") as origin,
        start_node(build, "--port", 0, "--admin-token-file", TOKEN_FILE) as node,
    ):
        url, port = origin.await_log(r" at (http://127\.0\.0\.1:(\d+))\D").groups()
        token = {"WAYSIDE_ADMIN_TOKEN_FILE": TOKEN_FILE}
        Path("urls").write_text(f"{url}/doc/1\n")
        yield "load", build.rows("load", "--node", f"127.0.0.1:{node.port}", "--origin", url, "--requests", 20)
        yield "prefetch", build.rows("prefetch", "urls", *node.as_admin, variables=token)
        yield "list", build.rows("list", *node.as_admin, variables=token)
        yield "purge", build.rows("purge", "--all", *node.as_admin, variables=token)
        yield "origin /_wayside/counts", json.loads(exchange(connect(int(port)), "GET", "/_wayside/counts").body)
        origin.stop()
        yield "origin", json.loads(origin.output.read_text())
