"""Each trip takes one client along the line, and says what it found."""

import os
import random
import subprocess
import time
from contextlib import closing
from pathlib import Path

from support.large.origin import CHUNK_BYTES, Document, Origin
from support.released.claims import require, wait_for
from support.released.nodes import Node, connect

from .roaming import LONGEST_STAY_SECONDS, STAY_SECONDS, Roaming, segment_after

FFMPEG = ("ffmpeg", "-nostdin", "-v", "error")
PICTURE = ("-f", "lavfi", "-i", "testsrc=size=160x90:rate=10")
SOUND = ("-f", "lavfi", "-i", "sine=sample_rate=8000")
CODING = ("-c:v", "libx264", "-preset", "ultrafast", "-g", "10", "-c:a", "aac")
CHECKSUMS = ("-map", "0", "-c", "copy", "-flush_packets", "1", "-f", "framemd5", "-")
WITHOUT_PROXIES = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
MB = 1 << 20


class SlowOrigin(Origin):
    """Each node has an uplink of its own, of 1 MB a second."""

    def await_turn(self, size: int) -> None:
        time.sleep(size / MB)


def hls(line: list[Node]) -> str:
    packing = ("-f", "hls", "-hls_time", "2", "-hls_playlist_type", "vod", "-hls_segment_filename", "hls/part-%d.ts")
    return watch(line, Path("hls/film.m3u8"), packing, ("-http_multiple", "0", "-http_persistent", "0"))


def dash(line: list[Node]) -> str:
    """Sound and picture are separate streams."""
    packing = ("-f", "dash", "-seg_duration", "2", "-media_seg_name", "part-$RepresentationID$-$Number$.m4s")
    return watch(line, Path("dash/film.mpd"), packing, ())


def watch(line: list[Node], playlist: Path, packing: tuple[str, ...], reading: tuple[str, ...]) -> str:
    name = playlist.parent.name
    playlist.parent.mkdir()
    ffmpeg(*PICTURE, *SOUND, "-t", (LONGEST_STAY_SECONDS + 2) * len(line), *CODING, *packing, playlist)
    with Origin() as origin, Roaming(name, line) as roaming:
        for file in playlist.parent.iterdir():
            origin.documents[f"/{file}"] = Document(f"/{file}", file)
        frames = play(roaming, *reading, "-i", f"http://{origin.host}/{playlist}")
    true_frames = set(ffmpeg("-i", playlist.resolve(), *CHECKSUMS).splitlines())
    require(len(frames) > 100 and true_frames.issuperset(frames), f"{name}: ffmpeg got other frames than the file's")

    story = "".join(f"\n    {request.url} {request.cache_status}" for request in roaming.segments)
    later = [request for request in roaming.segments if request.stop >= 2]
    hits = [request.url for request in later if "; hit" in request.cache_status]
    for stop in range(2, len(line)):
        first = next(request.url for request in later if request.stop == stop)
        require({first, segment_after(first)} <= set(hits), f"{name}: too little waited at {line[stop].id}:{story}")
    served = [document for document in origin.documents.values() if "part-" in document.path and document.sent]
    repeated = [document.path for document in served if document.sent > document.size]
    # When a plan changes, a segment may be on its way to one node as another begins on it.
    require(len(repeated) <= len(served) / 10, f"{name}: the origin served {', '.join(repeated)} again:{story}")
    return (
        f"{name}: stays of {', '.join(f'{stay:.1f}' for stay in roaming.stays)} s; from the third node on,"
        f" local hits on arrival and for {len(hits)} of {len(later)} segments;"
        f" the origin served {len(served)} segments, {len(repeated)} of them more than once"
    )


def play(roaming: Roaming, *source: str) -> list[str]:
    """Plays in real time until the trip is over, and gives a checksum for each frame."""
    output = Path(f"{roaming.client}.frames")
    command = [*FFMPEG, "-re", "-analyzeduration", "200000", *source, *CHECKSUMS]
    with output.open("w") as frames:
        player = subprocess.Popen(command, env={**WITHOUT_PROXIES, "http_proxy": roaming.url}, stdout=frames)
    try:
        wait_for("the end of the trip", lambda: roaming.has_ended.is_set() or player.poll() is not None)
    finally:
        player.kill()
        player.wait()
    require(not roaming.failures, f"{roaming.client}: {roaming.failures}")
    require(roaming.has_ended.is_set(), f"{roaming.client}: ffmpeg stopped on the way")
    return output.read_text().splitlines()[:-1]


def ffmpeg(*words: object) -> str:
    done = subprocess.run([*FFMPEG, *map(str, words)], capture_output=True, text=True, timeout=180, check=False)
    require(done.returncode == 0, f"ffmpeg failed: {done.stderr[-2000:]}")
    return done.stdout


def download(line: list[Node]) -> str:
    """The client takes what an uplink of 1 MB a second gives, loses its connection at each move, and resumes."""
    body = random.Random(1).randbytes(64 * MB)
    Path("file").write_bytes(body)
    got = bytearray()
    statuses = []
    with SlowOrigin() as origin:
        document = origin.publish(Path("file"))
        url = f"http://{origin.host}{document.path}"
        local_bytes = -sum(node.count("local_bytes") for node in line[2:])
        for node in line:
            with closing(connect(node.port)) as connection:
                connection.request("GET", url, headers={"Wayside-Client": "download", "Range": f"bytes={len(got)}-"})
                response = connection.getresponse()
                statuses.append(response.headers["Cache-Status"])
                leaves_at = time.monotonic() + STAY_SECONDS
                while time.monotonic() < leaves_at and (chunk := response.read(CHUNK_BYTES)):
                    got += chunk
        sent = document.settled()
    local_bytes += sum(node.count("local_bytes") for node in line[2:])
    require(body.startswith(got), "download: the bytes are wrong")
    require(not any("uri-miss" in status for status in statuses[2:]), f"download: nothing was sent ahead: {statuses}")
    return (
        f"download: {len(got) / MB:.1f} MB, of which {local_bytes / MB:.1f} were waiting from the third node on;"
        f" the origin sent {sent / len(got):.2f} times as much"
    )
