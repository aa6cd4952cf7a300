"""Every setting of a released node is still a key of the file and a variable, with the same effect."""

import re
from collections.abc import Mapping
from pathlib import Path

from .builds import Build
from .claims import ok, require
from .nodes import KEY_FILE, TOKEN_FILE, make_secrets, start_node
from .origin import Origin, start_origin
from .usage import flags_of

Settings = Mapping[str, str | list[str]]

NOT_SETTINGS = {"--config", "--help", "--version", "-h", "-V"}
SHOWN_IN_STATUS = "id", "origin", "scheme", "position", "offline_mode", "uplink"

# Two settings that must be refused together, and one that must be refused alone. That shows them to
# be read, without a node that sends multicast beyond this machine.
REFUSED: list[Settings] = [{"at": "0,0", "lat-lon": "41.88,-87.63"}, {"discover-range": "150"}]


def check(release: Build, today: Build) -> None:
    make_secrets(release)
    with start_origin() as origin:
        samples = accepted(release, origin)
        given = {f"--{key}" for sample in (*samples, *REFUSED) for key in sample}
        untried = set(flags_of(release, "node")) - NOT_SETTINGS - given
        require(not untried, f"this check has no value for {sorted(untried)}")

        for sample in samples:
            released = effect_of(release, as_file(sample))
            for source, variables in ("a file", as_file(sample)), ("variables", as_variables(sample)):
                current = effect_of(today, variables)
                require(current == released, f"from {source}, the settings gave {current}, not {released}")

    for sample in REFUSED:
        for variables in as_file({**sample, "port": "0"}), as_variables({**sample, "port": "0"}):
            done = today.attempt("node", variables=variables)
            is_named = all(f"--{key}" in done.stderr for key in sample)
            require(done.returncode == 2 and is_named, f"{sample} was answered with: {done.stderr}")
    ok(f"{len(given)} settings, and every constant of --tune, are taken from a file and from variables")


def accepted(release: Build, origin: Origin) -> list[Settings]:
    """Two sets, because some settings exclude others. Every address in them is the check's own."""
    constants = release.read("docs/schemes.md").partition("## Parameters")[2]
    tuning = ["=".join(row) for row in re.findall(r"^\| `([\w-]+)` \| (\S+) \|", constants, re.MULTILINE)]
    require(tuning, "found no constants in the release's manual")
    gateway: Settings = {
        "id": "north",
        "listen": "127.0.0.1",
        "port": "0",
        "peer-listen": "127.0.0.1",
        "peer-port": "0",
        "admin-listen": "127.0.0.1",
        "admin-port": "0",
        "mesh-key": KEY_FILE,
        "admin-token-file": TOKEN_FILE,
        "at": "100,50",
        "discover": "false",
        "scheme": "adaptive",
        "capacity-class": "large",
        "tags": ["maps", "news"],
        "policy": "luv",
        "predictor": "straight",
        "tune": tuning,
        "cache": "3MB",
        "data": "data",
        "disk": "20MB",
        "disk-keep-free": "1MB",
        "access-log": "access.log",
        "origin": origin.url,
        "allow": ["127.0.0.0/8", "10.0.0.0/8"],
        "connect-port": ["443", "8443"],
        "origin-timeout": "30s",
        "offline": "on",
        "offline-ignore-must-revalidate": "true",
        "parent": origin.url,
        "ca": [KEY_FILE],
        "map": [f"mirror.example.org={origin.url}"],
        "uplink-rate": "2Mbit",
        "lifetime": ["apt", "*.mp4=30d", "/assets/*=immutable"],
    }
    station: Settings = {
        "id": "south",
        "port": "0",
        "cache": "5MB",
        "open-peers": "true",
        "lat-lon": "41.88,-87.63",
        "no-uplink": "true",
        "peer": [origin.url],
    }
    return [gateway, station]


def as_file(settings: Settings) -> dict[str, str]:
    # Python's quoting of strings and lists is YAML's too.
    Path("node.yaml").write_text("".join(f"{key}: {value!r}\n" for key, value in settings.items()))
    return {"WAYSIDE_CONFIG": "node.yaml"}


def as_variables(settings: Settings) -> dict[str, str]:
    return {
        "WAYSIDE_" + key.upper().replace("-", "_"): value if isinstance(value, str) else " ".join(value)
        for key, value in settings.items()
    }


def effect_of(build: Build, variables: Mapping[str, str]) -> dict[str, object]:
    with start_node(build, variables={**variables, "WAYSIDE_LOG_LEVEL": "WARN"}) as node:
        status = node.admin("/v1/status")
        node.ask_admin("PUT", "/v1/offline", b'{"mode": "off"}')  # This is logged at INFO.
        return {
            **{key: status.get(key) for key in SHOWN_IN_STATUS},
            **{tier: status[tier] and status[tier]["capacity_bytes"] for tier in ("memory", "disk")},
            "peers": [peer["url"] for peer in status["peers"]],
            "logs at INFO": " INFO " in node.running.log.read_text(),
        }
