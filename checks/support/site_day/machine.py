"""A client's computer, with empty caches, and what each tool has to offer."""

import itertools
import os
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from support import lab
from support.released.claims import Failure, require

from .web import Site

PATIENCE_SECONDS = 300
PROXY_PORT = 3128
PROXY = f"{lab.SHARED_ADDRESS}:{PROXY_PORT}"


@dataclass(frozen=True)
class Reply:
    status: int
    fields: Mapping[str, str]
    body: bytes


class Machine:
    """At a station it can reach nothing but that station. With none, it is beside the origins and has no proxy."""

    _numbers = itertools.count(10)

    def __init__(self, authority: Path, station: lab.Station | None = None) -> None:
        number = next(self._numbers)
        self.name = f"pc{number}"
        self.place = f"at {station.name}" if station else "with no proxy"
        self.authority = authority
        self.proxy = f"http://{PROXY}" if station else ""
        self.home = lab.SCRATCH / self.name
        self.home.mkdir()
        self._prefix: list[str] = []
        if station:
            laptop = lab.Laptop(self.name, f"10.99.0.{number}")
            # Chromium drops its requests when an address appears, as IPv6's does after a while.
            lab.ip("link set wifi addrgenmode none", host=self.name)
            laptop.move_to(station)
            self._prefix = laptop.command()

    def __str__(self) -> str:
        return f"{self.name} {self.place}"

    def write(self, name: str, text: str) -> Path:
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def attempt(self, *words: object, **variables: object) -> subprocess.CompletedProcess[str]:
        """Nothing of the caller's own settings reaches the program."""
        env = {"PATH": os.environ["PATH"], "HOME": self.home, "LC_ALL": "C.UTF-8", **variables}
        try:
            return subprocess.run(
                [*self._prefix, *map(str, words)],
                env={name: str(value) for name, value in env.items()},
                cwd=self.home,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                timeout=PATIENCE_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise Failure(f"{words[0]} hangs on {self}") from None

    def run(self, *words: object, **variables: object) -> str:
        return self.output_of(self.attempt(*words, **variables))

    def output_of(self, done: subprocess.CompletedProcess[str]) -> str:
        program = done.args[len(self._prefix)]
        require(done.returncode == 0, f"{program} failed on {self}:\n{done.stdout[-1500:]}{done.stderr[-1500:]}")
        return done.stdout

    def curl(self, *words: object) -> str:
        options = ("-q", "--silent", "--show-error", "--cacert", self.authority)
        return self.run("curl", *options, *words, https_proxy=self.proxy)

    def ask(self, url: str, *options: str) -> Reply:
        """With curl. If redirects are followed, the reply is the last one."""
        head, body = self.write("head", ""), self.write("body", "")
        status = self.curl("--dump-header", head, "--output", body, "--write-out", "%{http_code}", *options, url)
        lines = head.read_text().strip().split("\n\n")[-1].splitlines()[1:]
        fields = {name.lower(): value.strip() for name, _, value in (line.partition(":") for line in lines)}
        return Reply(int(status), fields, body.read_bytes())

    def require_file(self, name: str, content: bytes) -> None:
        path = self.home / name
        require(path.is_file() and path.read_bytes() == content, f"{name} is missing or wrong on {self}")


class Tool(Protocol):
    name: str
    sites: Mapping[str, Site]

    def work(self, machine: Machine) -> None:
        """Fetches the day's files, and fails unless every byte is right."""


def package_sizes(count: int) -> list[int]:
    """Many small packages, and one that a node keeps in pieces."""
    return [2_200_000, *(10_000 * n for n in range(1, count))]
