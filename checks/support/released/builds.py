"""Runs the commands of one build of Wayside: the release, or today's."""

import json
import os
import re
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .claims import require, wait_for

# These programs end before the optimising compiler would have paid for itself.
JAVA_OPTS = "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


@dataclass(frozen=True)
class Running:
    process: subprocess.Popen[bytes]
    output: Path
    log: Path

    def await_log(self, pattern: str) -> re.Match[str]:
        def is_settled() -> bool:
            return self.process.poll() is not None or bool(re.search(pattern, self.log.read_text()))

        wait_for(f"'{pattern}' in {self.log.name}", is_settled)
        found = re.search(pattern, self.log.read_text())
        require(found, f"{self.log.stem} did not start: {self.log.read_text()[-2000:]}")
        assert found
        return found

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(60)


@dataclass(frozen=True)
class Build:
    name: str
    checkout: Path
    jars: Path

    def read(self, file: str) -> str:
        return (self.checkout / file).read_text()

    def attempt(self, *words: object, variables: Mapping[str, str] | None = None) -> subprocess.CompletedProcess[str]:
        line, env = self._line(words), _environment(variables)
        return subprocess.run(line, env=env, capture_output=True, text=True, timeout=300, check=False)

    def run(self, *words: object, variables: Mapping[str, str] | None = None) -> str:
        """Gives the standard output of a command that must succeed."""
        done = self.attempt(*words, variables=variables)
        command = " ".join(map(str, words))
        require(done.returncode == 0, f"{self.name}: '{command}' failed: {done.stderr[-2000:]}")
        return done.stdout

    def rows(self, *words: object, variables: Mapping[str, str] | None = None) -> Any:
        return json.loads(self.run(*words, "--json", variables=variables))

    @contextmanager
    def start(self, label: str, *words: object, variables: Mapping[str, str] | None = None) -> Iterator[Running]:
        """Runs a command in the background until the block ends."""
        output, log = (Path(f"{self.name}-{label}.{kind}") for kind in ("out", "log"))
        with output.open("w") as stdout, log.open("w") as stderr:
            env = _environment(variables)
            process = subprocess.Popen(self._line(words), env=env, stdout=stdout, stderr=stderr)
        try:
            yield Running(process, output, log)
        finally:
            process.kill()
            process.wait()

    def _line(self, words: tuple[object, ...]) -> list[str]:
        return [str(self.checkout / "wayside"), *map(str, words)]


def _environment(variables: Mapping[str, str] | None) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("WAYSIDE_")}
    return {**inherited, "JAVA_OPTS": JAVA_OPTS, **(variables or {})}
