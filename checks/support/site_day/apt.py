"""apt installs from a signed repository, whose packages come through a redirector that picks a mirror each time."""

import itertools
from collections.abc import Mapping
from pathlib import Path

from support import lab

from .machine import Machine
from .web import Files, Request, Response, Site, redirect

HOST = "deb.example.org"
MIRRORS = [f"deb-{n}.example.org" for n in range(1, 6)]
PACKAGES = [f"sample-{letter}" for letter in "abcdefghijkl"]
MAKE = """
set -e; . "$0"; mkdir -m 700 gnupg; make_key
for name; do make_package "$name" 1.0+b1~rc1; done
publish '2 hours ago'
"""


class Apt:
    name = "apt"

    def __init__(self) -> None:
        self.folder = lab.SCRATCH / self.name
        self.folder.mkdir()
        lab.run("bash", "-c", MAKE, Path(__file__).parents[1] / "apt-repository.sh", *PACKAGES, cwd=self.folder)
        self.files = Files.under(self.folder / "www")
        self.mirrors = itertools.cycle(MIRRORS)
        self.sites: Mapping[str, Site] = {HOST: self.redirector, **dict.fromkeys(MIRRORS, self.files)}

    def redirector(self, request: Request) -> Response:
        if "/pool/" in request.path:
            return redirect(f"https://{next(self.mirrors)}{request.target}")
        return self.files(request)

    def work(self, machine: Machine) -> None:
        root = machine.home / "apt"
        for folder in "etc/apt/apt.conf.d", "etc/apt/preferences.d", "var/cache/apt", "var/lib/apt", "var/log/apt":
            (root / folder).mkdir(parents=True)
        status = machine.write("apt/var/lib/dpkg/status", "")
        source = f"deb [signed-by={self.folder}/key.gpg] https://{HOST}/debian stable main\n"
        machine.write("apt/etc/apt/sources.list", source)
        config = machine.write(
            "apt.conf",
            f"""
            Acquire::https::Proxy "{machine.proxy or "DIRECT"}";
            Acquire::https::CAInfo "{machine.authority}";
            Dir "{root}/";
            Dir::State::status "{status}";
            DPkg::Options {{ "--root={root}"; "--log={root}/dpkg.log"; "--force-not-root,bad-path"; }};
            Dpkg::Use-Pty "false";
            APT::Architectures "all";
            APT::Sandbox::User "root";
            APT::Update::Error-Mode "any";
            Acquire::Retries "0";
            Acquire::https::Timeout "120";
            Acquire::EnableSrvRecords "false";
            """,
        )
        machine.run("apt-get", "-q", "update", APT_CONFIG=config)
        machine.run("apt-get", "-q", "install", "--yes", *PACKAGES, APT_CONFIG=config)
        for name in PACKAGES:
            machine.require_file(f"apt/{name}", (self.folder / "build" / name / name).read_bytes())
