"""The day's work, the servers that it needs, and what it costs them."""

import os
import shutil
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import lab
from support.released.claims import Failure, require

from .apt import Apt
from .chromium import Chromium
from .curl import Curl
from .dnf import Dnf
from .machine import Machine, Tool
from .maven import Maven
from .models import Models
from .npm import Npm
from .pip import Pip
from .skopeo import Skopeo
from .web import Secrets, Web

PROGRAMS = (
    "apt-get certutil chromium createrepo_c curl dnf docker-registry dpkg-deb gpg gpgv ip keytool mvn npm nsenter "
    "openssl rpmbuild skopeo unshare"
)
MACHINES = 4
TOTAL = "The day"


def in_namespaces(*words: object) -> list[str]:
    """The command line for a Python script that opens a Day. All that it starts ends with it."""
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    for program in PROGRAMS.split():
        require(shutil.which(program), f"the site day needs {program}")
    lab.run(lab.WAYSIDE, "--version")  # A build may need the network.
    unshare = ["unshare", "--map-root-user", "--net", "--mount", "--pid", "--mount-proc", "--kill-child"]
    return ["timeout", "--foreground", "--signal=KILL", "3000", *unshare, sys.executable, "-Bu", *map(str, words)]


class Day:
    def __init__(self) -> None:
        lab.open_lab()
        lab.run("mount", "-t", "tmpfs", "shm", "/dev/shm")  # What a killed program leaves there ends with the day.
        for name in list(os.environ):
            if name.startswith("WAYSIDE_") or name.lower().endswith("_proxy"):
                del os.environ[name]
        self.secrets = Secrets()
        self.npm, self.skopeo, self.chromium = Npm(self.secrets), Skopeo(self.secrets), Chromium()
        self.tools: list[Tool] = [
            Apt(), Dnf(), Pip(), self.npm, Maven(self.secrets), self.skopeo, Models(self.secrets), Curl(), self.chromium
        ]  # fmt: skip
        self.web = Web({host: site for tool in self.tools for host, site in tool.sites.items()})

    def failures(self, machine: Machine) -> dict[str, str]:
        """Does the work of every tool, and says why each that failed did."""
        failures = {}
        for tool in self.tools:
            try:
                tool.work(machine)
            except Failure as failure:
                failures[tool.name] = str(failure)
        shutil.rmtree(machine.home, ignore_errors=True)
        return failures

    def work(self, machine: Machine) -> None:
        failures = self.failures(machine)
        require(not failures, "\n".join(failures.values()))

    def bytes_alone(self) -> dict[str, int]:
        """What one machine needs with no proxy."""
        self.work(Machine(self.web.authority))
        return self.take_bytes()

    def bytes_through(self, stations: Sequence[lab.Station], authority: Path) -> dict[str, int]:
        """One machine works at the first station, and then the others at once, spread over all the stations."""
        first, *others = [Machine(authority, stations[n % len(stations)]) for n in range(MACHINES)]
        self.work(first)
        with ThreadPoolExecutor(len(others)) as threads:
            list(threads.map(self.work, others))
        return self.take_bytes()

    def take_bytes(self) -> dict[str, int]:
        """What each tool's servers have sent since the last call."""
        sent = self.web.take_counts()
        return {**{tool.name: sum(sent[host] for host in tool.sites) for tool in self.tools}, TOTAL: sent.total()}
