"""curl fetches a model from a hub of Hugging Face's shape, with the requests that its Python client makes."""

import hashlib
import json
import os
from collections.abc import Mapping

from support.released.claims import require

from .machine import Machine
from .web import File, Files, Request, Response, Secrets, Site, error, redirect, sha256

HOST, STORAGE_HOST = "models.example.org", "weights.example.org"
MODEL = "sample/tiny"
REVISION = f"/api/models/{MODEL}/revision/main"
LARGE = "model.safetensors"


class Models:
    name = "model hub"

    def __init__(self, secrets: Secrets) -> None:
        self.secrets = secrets
        self.commit = os.urandom(20).hex()
        self.contents = {"config.json": b'{"layers": 1}', "vocab.txt": os.urandom(200_000), LARGE: os.urandom(4 << 20)}
        self.digest = sha256(self.contents[LARGE])
        self.stored_at = f"/repos/{self.digest[:2]}/{self.digest[2:4]}/{os.urandom(32).hex()}/{self.digest}"
        listing = {"id": MODEL, "sha": self.commit, "siblings": [{"rfilename": name} for name in self.contents]}
        self.listing = File(json.dumps(listing), {"Content-Type": "application/json"})
        storage = Files({self.stored_at: File(self.contents[LARGE])})
        self.sites: Mapping[str, Site] = {HOST: self.hub, STORAGE_HOST: secrets.guard(storage)}

    def hub(self, request: Request) -> Response:
        if request.path == REVISION:
            return self.listing.answer(request)
        revision, _, name = request.path.removeprefix(f"/{MODEL}/resolve/").partition("/")
        if revision not in ("main", self.commit) or name not in self.contents:
            return error(404)
        content, fields = self.contents[name], {"X-Repo-Commit": self.commit, "Vary": "Origin"}
        if name != LARGE:
            return File(content, {**fields, "ETag": f'"{git_id(content)}"'}).answer(request)
        fields |= {"X-Linked-Etag": f'"{self.digest}"', "X-Linked-Size": str(len(content)), "Vary": "Origin, Accept"}
        return redirect(self.secrets.sign(f"https://{STORAGE_HOST}{self.stored_at}"), fields)

    def work(self, machine: Machine) -> None:
        self._download(machine, "main", "config.json")
        listing = json.loads(machine.curl("--fail", "--compressed", f"https://{HOST}{REVISION}"))
        require(listing["sha"] == self.commit, f"{machine} was told of another commit")
        for name in self.contents:
            self._download(machine, listing["sha"], name)

    def _download(self, machine: Machine, revision: str, name: str) -> None:
        """The client learns a file's commit, digest and size from a HEAD, and then goes where that points."""
        url, content = f"https://{HOST}/{MODEL}/resolve/{revision}/{name}", self.contents[name]
        head = machine.ask(url, "--head", "--header", "Accept-Encoding: identity")
        told = (
            head.fields.get("x-repo-commit"),
            head.fields.get("x-linked-etag", head.fields.get("etag", "")).strip('"'),
            head.fields.get("x-linked-size", head.fields.get("content-length")),
        )
        truth = (self.commit, self.digest if name == LARGE else git_id(content), str(len(content)))
        require(told == truth, f"{machine} got {head.status} {head.fields} for a HEAD of {url}")
        machine.curl("--fail", "--location", "--compressed", "--output", name, head.fields.get("location", url))
        machine.require_file(name, content)


def git_id(content: bytes) -> str:
    return hashlib.sha1(b"blob %d\0%b" % (len(content), content)).hexdigest()
