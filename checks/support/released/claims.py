"""How a part states what must hold, and reports it."""

import time
from collections.abc import Callable, Iterable, Iterator

PATIENCE_SECONDS = 90


class Failure(Exception):
    """Something that was released no longer holds."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


def ok(claim: str) -> None:
    print(f"ok  {claim}", flush=True)


def require_kept(what: str, released: Iterable[str], current: Iterable[str]) -> None:
    """An empty list of released names fails too, since it means that they were misread."""
    names = set(released)
    require(names, f"found no {what} in the release")
    gone = sorted(names - set(current))
    require(not gone, f"{what} that have gone: {', '.join(gone)}")
    ok(f"{what}: {len(names)} kept")


def wait_for(what: str, condition: Callable[[], object], seconds: int = PATIENCE_SECONDS) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        require(time.monotonic() < deadline, f"waited {seconds} s for {what}")
        time.sleep(0.1)


def key_paths(value: object, path: str = "") -> Iterator[str]:
    """Every key of a JSON value, as in peers[].position.x."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from key_paths(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from key_paths(inner, f"{path}[]")
