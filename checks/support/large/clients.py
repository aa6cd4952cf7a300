"""Real download tools, the files that they fetch, and the verdict on what they got."""

import hashlib
import os
import random
import subprocess
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from support.released.claims import PATIENCE_SECONDS, Failure, require, wait_for

from .origin import Document

TOOLS = ("curl", "wget", "aria2c", "ffmpeg")
FILE_BYTES = (40 << 20) + 12_345
FFMPEG = ("ffmpeg", "-nostdin", "-loglevel", "error", "-y")


def make_file(folder: Path) -> Path:
    file = folder / "file.bin"
    file.write_bytes(random.Random(1).randbytes(FILE_BYTES))
    return file


def make_video(folder: Path) -> Path:
    """40 s at 3.8 MB/s, with its index at the end. Noise makes every frame unlike the others."""
    video = folder / "video.mov"
    source = "testsrc2=size=320x240:rate=25:duration=40,noise=alls=20:allf=t"
    encoding = ("-codec", "rawvideo", "-pix_fmt", "uyvy422")
    subprocess.run([*FFMPEG, "-f", "lavfi", "-i", source, *encoding, video], check=True, timeout=PATIENCE_SECONDS)
    return video


def checksum(file: Path, first: int = 0, length: int = -1) -> str:
    with file.open("rb") as data:
        data.seek(first)
        return hashlib.sha256(data.read(length)).hexdigest()


@dataclass(frozen=True)
class Route:
    """The server that URLs name, and perhaps a forward proxy on the way to it."""

    host: str
    proxy: str = ""


@dataclass(frozen=True)
class Download:
    """A tool at work on a document, or on the part of it that is asked for."""

    process: subprocess.Popen[bytes]
    tool: str
    document: Document
    output: Path
    part: range

    def received(self) -> int:
        return self.output.stat().st_size if self.output.exists() else 0

    def await_bytes(self, count: int) -> None:
        wait_for(f"{count} bytes", lambda: self.process.poll() is not None or self.received() >= count)
        if self.received() < count:
            self.await_success()

    def succeeds(self) -> bool:
        try:
            return self.process.wait(PATIENCE_SECONDS) == 0
        except subprocess.TimeoutExpired:
            raise Failure(f"{self.tool} hangs after {self.received()} bytes") from None

    def await_success(self) -> None:
        if not self.succeeds():
            complaint = self.output.with_suffix(".log").read_text()[-300:].strip()
            raise Failure(f"{self.tool} failed after {self.received()} bytes: {complaint}")

    def finish(self) -> None:
        self.await_success()
        self._verify(self._part_sent())
        self.output.unlink()

    def cut_off(self) -> None:
        """Kills the tool if it still runs. What it has so far must be right too."""
        self.process.kill()
        self.process.wait()
        if self.received():
            self._verify(self._part_sent()[: self.received()])

    def _part_sent(self) -> range:
        """A server may answer a request for a range with the whole."""
        head = self.output.with_suffix(".head")
        return range(self.document.size) if head.exists() and head.read_text().split()[1] == "200" else self.part

    def _verify(self, part: range) -> None:
        right = checksum(self.output) == checksum(self.document.file, part.start, len(part))
        require(right, f"WRONG BYTES: {self.tool} got {self.received()} for {len(part)} from offset {part.start}")


class Clients(ExitStack):
    """Starts tools. On leaving it, they are ended and their files removed."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(dir=folder)))
        self._count = 0

    def curl(self, route: Route, document: Document, resume: Download | None = None) -> Download:
        output = resume.output if resume else self._new_output()
        words = ["--continue-at", "-"] if resume else []
        return self._curl(route, document, output, range(document.size), words)

    def curl_range(self, route: Route, document: Document, part: range) -> Download:
        output = self._new_output()
        words = ["--range", f"{part[0]}-{part[-1]}", "--dump-header", str(output.with_suffix(".head"))]
        return self._curl(route, document, output, part, words)

    def wget(self, route: Route, document: Document, resume: Download | None = None) -> Download:
        output = resume.output if resume else self._new_output()
        words = ["wget", "--no-config", "--no-verbose", "--tries=1", "--continue", "-O", str(output)]
        return self._start([*words, _url(route, document)], route, document, output)

    def aria2(self, route: Route, document: Document) -> Download:
        """In eight ranges at once."""
        output = self._new_output()
        words = ["aria2c", "--no-conf", "--console-log-level=warn", "--max-tries=1", "--file-allocation=none"]
        words += ["--split=8", "--max-connection-per-server=8", "--min-split-size=1M"]
        words += ["--dir", str(output.parent), "--out", output.name]
        return self._start([*words, _url(route, document)], route, document, output)

    def watch(self, route: Route, video: Document, start_seconds: float, seconds: float) -> None:
        """Seeks with ffmpeg, and compares the checksum of each frame with that from the file itself."""
        frames = []
        for source in str(video.file), _url(route, video):
            output = self._new_output()
            words = [*FFMPEG, "-ss", str(start_seconds), "-t", str(seconds), "-i", source]
            self._start([*words, "-codec", "copy", "-f", "framecrc", str(output)], route, video, output).await_success()
            frames.append([line for line in output.read_text().splitlines() if not line.startswith("#")])
        require(frames[0], "the video has no frames there")
        require(frames[0] == frames[1], f"WRONG BYTES: ffmpeg got other frames from {start_seconds} s on")

    def _curl(self, route: Route, document: Document, output: Path, part: range, options: list[str]) -> Download:
        # All have one address, so a mesh would take them for one client on the move.
        name = f"Wayside-Client: {self._folder.name}-{output.name}"
        words = ["curl", "--disable", "--silent", "--show-error", "--fail", "--header", name, "--output", str(output)]
        return self._start([*words, *options, _url(route, document)], route, document, output, part)

    def _new_output(self) -> Path:
        self._count += 1
        return self._folder / str(self._count)

    def _start(
        self, words: list[str], route: Route, document: Document, output: Path, part: range | None = None
    ) -> Download:
        env = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        if route.proxy:
            env["http_proxy"] = f"http://{route.proxy}"
        with output.with_suffix(".log").open("w") as log:
            process = subprocess.Popen(words, env=env, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self.callback(process.wait)
        self.callback(process.kill)
        return Download(process, words[0], document, output, part or range(document.size))


def _url(route: Route, document: Document) -> str:
    return f"http://{route.host}{document.path}"
