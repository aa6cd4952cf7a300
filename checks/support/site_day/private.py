"""A team's image and package, and what those outside the team get when they ask for them."""

import re
import shutil
import subprocess
from pathlib import Path

from support import lab
from support.released.claims import require

from . import npm, skopeo
from .day import Day
from .machine import Machine
from .web import sha256

MADE_UP = "0" * 64
REFUSALS = (401, 403, 404)
OUTAGES = (502, 503, 504)


def fetch_as_member(day: Day, machine: Machine, member: int) -> None:
    """Each member has credentials of their own."""
    day.skopeo.private.pull(machine, "--src-creds", day.skopeo.logins[skopeo.TEAM[member]])
    day.npm.private.install(machine, day.npm.tokens[member])
    shutil.rmtree(machine.home)


def leaks(day: Day, station: lab.Station, authority: Path, online: bool) -> list[str]:
    """The requests that a stranger at that station was not refused."""
    machine = Machine(authority, station)
    statuses = REFUSALS if online else REFUSALS + OUTAGES
    found = []
    for what, done in _by_real_clients(day, machine).items():
        if done.returncode == 0:
            found.append(what)
        else:
            reason = "unauthorized|denied|E40[134]" + ("" if online else "|50[234]|Bad Gateway")
            require(re.search(reason, done.stderr), f"{what} failed on {machine}, but not as a refusal: {done.stderr}")
    for url, token in _by_url(day):
        reply = machine.ask(url, "--location", *(["--oauth2-bearer", token] if token else []))
        if reply.status not in statuses:
            found.append(f"{reply.status} for {url} with {f'the token {token[:8]}...' if token else 'no token'}")
    return found


def _by_real_clients(day: Day, machine: Machine) -> dict[str, subprocess.CompletedProcess[str]]:
    image, registry = day.skopeo.private, day.npm.private
    return {
        "skopeo with no login": image.attempt(machine),
        "skopeo with an outsider's login": image.attempt(machine, "--src-creds", day.skopeo.logins[skopeo.OUTSIDER]),
        "skopeo with a made-up token": image.attempt(machine, "--src-registry-token", MADE_UP),
        "npm with a made-up token": registry.attempt(machine, "pack", npm.PRIVATE_PACKAGE, token=MADE_UP),
    }


def _by_url(day: Day) -> list[tuple[str, str]]:
    """A real client gives up at its first refusal, so each file is also asked for by itself."""
    image, public = day.skopeo.private, day.skopeo.public
    paths = ["manifests/latest", f"manifests/sha256:{sha256(image.manifest)}"]
    paths += [f"blobs/sha256:{digest}" for digest in image.blobs]
    for_public = day.skopeo.token([public])
    asked = [
        (f"https://{image.host}/v2/{image.repository}/{path}", token)
        for path in paths
        for token in ("", MADE_UP, for_public)
    ]
    # Knowing a digest must not be enough, by way of an image that anybody may pull, or of the storage itself.
    asked += [(f"https://{public.host}/v2/{public.repository}/{path}", for_public) for path in paths[1:]]
    for digest in image.blobs:
        stored = f"https://{skopeo.BLOB_HOST}/docker/registry/v2/blobs/sha256/{digest[:2]}/{digest}/data"
        asked += [(stored, ""), (f"{stored}?Expires=9999999999&Signature={MADE_UP}", "")]
    return asked + [(f"https://{npm.PRIVATE_HOST}{path}", t) for path in day.npm.private.files for t in ("", MADE_UP)]
