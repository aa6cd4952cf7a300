"""A station is upgraded, and keeps its configuration, key, token, documents, purges and habits."""

import json
from pathlib import Path

from .builds import Build
from .claims import ok, require, wait_for
from .nodes import KEY_FILE, TOKEN_FILE, Node, connect, exchange, hand_off_one, make_secrets, start_node
from .origin import Origin, start_origin

DOCUMENTS = [
    *((f"/small/{1 + 997 * n}", "") for n in range(100)),
    *(("/varied/3000", language) for language in ("en", "fr", "sw")),
    ("/empty/0", ""),
    ("/one-block/65536", ""),
    ("/large/40000001", ""),
]
PURGED_URL, PURGED_BY_PREFIX, SPARED = "/withdrawn/100", "/old/100", "/spared/100"
DEPARTURES = 3


def check(release: Build, today: Build) -> None:
    make_secrets(release)
    with start_origin() as origin:
        held = use_the_release(release, origin)
        origin.stop()
        with start_node(today, "--config", "west.yaml") as west:
            check_token(west, release)
            check_documents(west, origin, held)
            with start_node(release, "--config", "east.yaml", *west.as_peer) as east:
                west.await_neighbour(east)
                ok("the released key joins it to a released neighbour")
                check_purges(east, origin)
                check_habits(west, east)


def use_the_release(release: Build, origin: Origin) -> list[tuple[str, int]]:
    """Leaves the data of two stations, of which east has missed two purges. Gives what west holds."""
    for name in "west", "east":
        Path(f"{name}.yaml").write_text(
            f"id: {name}\nport: 0\nscheme: adaptive\ncache: 2MB\ndata: {name}\ndisk_keep_free: 0\n"
            f"mesh-key: {KEY_FILE}\nadmin-token-file: {TOKEN_FILE}\n"
        )
    with start_node(release, "--config", "west.yaml") as west:
        with start_node(release, "--config", "east.yaml", *west.as_peer) as east:
            west.await_neighbour(east)
            for n in range(DEPARTURES):
                hand_off_one(origin, f"walker-{n}", west, east)
            for path in PURGED_URL, PURGED_BY_PREFIX, SPARED:
                fetch_to_disk(east, origin, path)
            east.running.stop()
        west.admin(f"/v1/entries?url={origin.url}{PURGED_URL}", "DELETE")
        west.admin(f"/v1/entries?prefix={origin.url}/old/", "DELETE")
        for path, language in DOCUMENTS:
            fetch_to_disk(west, origin, path, language)
        held = listing(west)
        west.running.stop()
    return held


def fetch_to_disk(node: Node, origin: Origin, path: str, language: str = "") -> None:
    def on_disk() -> int:
        return sum(entry["tier"] != "memory" for entry in node.entries(origin.url + path))

    before = on_disk()
    node.fetch(origin, path, language)
    wait_for(f"{node} to write {path}", lambda: on_disk() > before)


def listing(node: Node) -> list[tuple[str, int]]:
    entries = node.admin("/v1/entries?limit=1000")["entries"]
    return sorted((entry["url"], entry["size_bytes"]) for entry in entries if entry["tier"] != "memory")


def check_token(west: Node, release: Build) -> None:
    require(west.id == "west", "the configuration file was not read")
    refusal = exchange(connect(west.admin_port), "GET", "/v1/status")
    require(refusal.status == 401, f"without the token, the admin port answered {refusal.status}")
    release.run("list", *west.as_admin, "--admin-token-file", TOKEN_FILE)
    ok("the configuration file starts today's node, and the token opens it to the released command")


def check_documents(west: Node, origin: Origin, held: list[tuple[str, int]]) -> None:
    wait_for(f"{west} to list all {len(held)} documents on the disk", lambda: listing(west) == held)
    for path, language in DOCUMENTS:
        status = west.fetch(origin, path, language)
        require("; hit" in status and "offline" not in status, f"{path} is no fresh hit: {status}")
    ok(f"{len(DOCUMENTS)} documents, with variants and a large file, are fresh hits with the origin stopped")


def check_purges(east: Node, origin: Origin) -> None:
    def held() -> set[str]:
        return {url.removeprefix(origin.url) for url, _ in listing(east)}

    wait_for("east to index its disk", lambda: SPARED in held())
    wait_for("the stored purges to reach east", lambda: not held() & {PURGED_URL, PURGED_BY_PREFIX})
    ok("it tells that neighbour of the purges that it missed before the upgrade")


def check_habits(west: Node, east: Node) -> None:
    def departures() -> float:
        habits = json.loads(Path("west/habits.json").read_text())["habits"]
        return float(sum(habit["exits"].get("east", 0) for habit in habits))

    learned = departures()
    require(round(learned) >= DEPARTURES, f"the release noted {learned} of {DEPARTURES} departures")
    with start_origin() as origin:
        tries = hand_off_one(origin, "one-more", west, east)
    west.running.stop()
    added = round(departures() - learned)
    require(1 <= added <= tries, f"{tries} more departures made {learned} into {departures()}")
    ok("it adds to the habits that the release had learned")
