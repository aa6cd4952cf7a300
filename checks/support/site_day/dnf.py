"""dnf installs from whichever mirror a metalink puts first, which is another one each time."""

import os
import subprocess
from collections import deque
from collections.abc import Mapping

from support import lab

from .machine import Machine, package_sizes
from .web import Files, Request, Response, Site, sha256

HOST = "metalink.example.org"
MIRRORS = [f"rpm-{n}.example.org" for n in range(1, 4)]
REPOSITORY = "linux/releases/1/noarch"
INDEX = f"/{REPOSITORY}/repodata/repomd.xml"
PREAMBLE = "Version: 1.0\nRelease: 1\nSummary: Random bytes\nLicense: CC0\nBuildArch: noarch\nAutoReqProv: no\n"


class Dnf:
    name = "dnf"

    def __init__(self) -> None:
        self.contents = {f"sample-{n}": os.urandom(size) for n, size in enumerate(package_sizes(8))}
        self.files = self._make_repository()
        self.mirrors = deque(MIRRORS)
        self.sites: Mapping[str, Site] = {HOST: self.metalink, **dict.fromkeys(MIRRORS, self.files)}

    def metalink(self, _: Request) -> Response:
        self.mirrors.rotate()
        index = self.files[INDEX].body
        urls = "".join(
            f'<url protocol="https" type="https" preference="{100 - n}">https://{host}{INDEX}</url>'
            for n, host in enumerate(list(self.mirrors))
        )
        text = f"""<?xml version="1.0" encoding="utf-8"?>
            <metalink version="3.0" xmlns="http://www.metalinker.org/"><files><file name="repomd.xml">
            <size>{len(index)}</size><verification><hash type="sha256">{sha256(index)}</hash></verification>
            <resources maxconnections="1">{urls}</resources></file></files></metalink>"""
        return Response(200, {"Content-Type": "application/metalink+xml"}, text.encode())

    def work(self, machine: Machine) -> None:
        config = machine.write(
            "dnf.conf",
            f"[main]\nproxy={machine.proxy}\nsslcacert={machine.authority}\n"
            "reposdir=\nplugins=0\ngpgcheck=0\ntimeout=120\nskip_if_unavailable=0\n"
            f"[sample]\nname=Sample\nmetalink=https://{HOST}/metalink?repo=sample-1&arch=noarch\n",
        )
        place = ("--config", config, "--installroot", machine.home / "dnf", "--releasever", 1)
        machine.run("dnf", *place, "--assumeyes", "install", *self.contents)
        for name, content in self.contents.items():
            machine.require_file(f"dnf/opt/{name}", content)

    def _make_repository(self) -> Files:
        folder = lab.SCRATCH / self.name
        folder.mkdir()
        spec = f"Name: samples\n{PREAMBLE}%description\n%install\nmkdir %buildroot/opt\n"
        spec += f"cp {folder}/sample-* %buildroot/opt\n"
        for name, content in self.contents.items():
            (folder / name).write_bytes(content)
            spec += f"%package -n {name}\n{PREAMBLE}%description -n {name}\n%files -n {name}\n/opt/{name}\n"
        (folder / "samples.spec").write_text(spec)
        repository = folder / "www" / REPOSITORY
        macros = {
            "_topdir": folder,
            "_dbpath": folder / "database",
            "_tmppath": folder,
            "_rpmdir": repository / "Packages",
            "_binary_payload": "w1.gzdio",
            "__os_install_post": "%nil",
        }
        defines = [f"--define={name} {value}" for name, value in macros.items()]
        repository.mkdir(parents=True)
        lab.run("rpmbuild", "--quiet", "-bb", *defines, folder / "samples.spec", stderr=subprocess.STDOUT)
        lab.run("createrepo_c", "--quiet", "--no-database", repository)
        return Files.under(folder / "www")
