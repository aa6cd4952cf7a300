"""Searches all that a node shows or keeps for the day's tokens, passwords, signatures and cookies."""

import json
import re
from collections.abc import Iterator

from support import lab
from support.released.claims import require

from . import skopeo
from .web import Secrets

ADMIN = ("127.0.0.1", 3130)
# No secret has any other character, so only such words need a closer look.
WORD = re.compile(rb"[\w+/=-]{40,}")


def require_no_secrets(station: lab.Station, secrets: Secrets) -> None:
    places = dict(_places(station))
    for kind in "its access log", "its listing", "its file":
        texts = [text for place, text in places.items() if place.startswith(kind)]
        require(any(skopeo.HOST.encode() in text for text in texts), f"{station.name}: {kind} shows none of the day")
    for place, text in places.items():
        words = b" ".join(set(WORD.findall(text))).decode()
        for secret in secrets.issued:
            require(secret not in words, f"{station.name} has a secret in {place}: {secret}")


def _places(station: lab.Station) -> Iterator[tuple[str, bytes]]:
    def admin(target: str) -> bytes:
        response, body = station.get(ADMIN, target)
        require(response.status == 200, f"{station.name} answered {response.status} for {target}")
        return bytes(body)

    yield "its log", station.log.read_bytes()
    yield "its access log", (lab.SCRATCH / f"{station.name}.access").read_bytes()
    listing = admin("/v1/entries?limit=1000")
    require(not json.loads(listing)["next"], f"{station.name} lists more than the day has")
    yield "its listing", listing
    for target in "/v1/status", "/v1/clients", "/actuator/health", "/actuator/prometheus":
        yield target, admin(target)
    for path in (lab.SCRATCH / f"{station.name}.data").rglob("*"):
        if path.is_file():
            yield f"its file {path}", path.read_bytes()
