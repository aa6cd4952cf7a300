"""Keyed nodes with the settings that an operator would write for the day. Each is a station of the lab."""

from collections.abc import Sequence
from itertools import permutations
from pathlib import Path

from support import lab
from support.released.claims import wait_for

from . import apt, chromium, curl, dnf, maven, models, npm, pip, skopeo
from .day import Day
from .machine import PATIENCE_SECONDS

# Nodes follow redirects for their clients, so apt's mirrors and the hub's storage need no mention.
HOSTS = [
    apt.HOST, dnf.HOST, *dnf.MIRRORS, pip.HOST, pip.FILES_HOST, npm.HOST, npm.PRIVATE_HOST, maven.HOST,
    skopeo.HOST, skopeo.PRIVATE_HOST, skopeo.TOKEN_HOST, skopeo.BLOB_HOST, models.HOST, curl.HOST,
    chromium.HOST, chromium.STATIC_HOST,
]  # fmt: skip
SETTINGS = f"""\
site-ca: ca/site.pem
data: data
disk: 1GB
public-host: {skopeo.HOST}
recipe:
  - apt={apt.HOST}
  - rpm={",".join([dnf.HOST, *dnf.MIRRORS])}
  - pypi={pip.HOST},{pip.FILES_HOST}
  - npm={npm.HOST},{npm.PRIVATE_HOST}
  - maven={maven.HOST}
  - oci={skopeo.HOST},{skopeo.PRIVATE_HOST}
  - huggingface={models.HOST}
  - mirrors.yaml
"""
MIRRORS = f"""\
recipe: 1
mirrors:
  - [{", ".join(f"https://{host}/" for host in dnf.MIRRORS)}]
"""
PLACES = ("0,0", "100,0", "50,87", "50,29")
# A busy machine must not pass for a silent neighbour.
PATIENT = ("--tune", "query-deadline=20s", "--tune", "walk-deadline=20s")


class Mesh:
    def __init__(self, day: Day, options: Sequence[str] = ()) -> None:
        self.options = ("--ca", day.web.authority, *PATIENT, *options)
        self.stations: list[lab.Station] = []
        self.authority = lab.SCRATCH / "ca/root.pem"
        lab.run(lab.WAYSIDE, "keygen", "mesh.key")
        lab.run(lab.WAYSIDE, "ca", "--for", ",".join(HOSTS), "--out", "ca")
        Path("node.yaml").write_text(SETTINGS)
        Path("mirrors.yaml").write_text(MIRRORS)

    def add(self, *names: str) -> list[lab.Station]:
        """Starts nodes, and waits until every node is a neighbour of every other."""
        for name in names:
            place, station = PLACES[len(self.stations)], lab.Station(name, len(self.stations) + 1)
            peers = [word for peer in self.stations for word in ("--peer", f"{peer.address}:3129")]
            own = ("--id", name, "--at", place, "--data", f"{name}.data", "--access-log", f"{name}.access")
            station.start("--config", "node.yaml", "--mesh-key", "mesh.key", *own, *peers, *self.options)
            self.stations.append(station)
        for station in self.stations:
            wait_for(f"{station.name} to be ready", station.is_ready, PATIENCE_SECONDS)
        pairs = list(permutations(self.stations, 2))
        wait_for("the nodes to be neighbours", lambda: all(other.name in one.neighbours() for one, other in pairs))
        return self.stations[-len(names) :]
