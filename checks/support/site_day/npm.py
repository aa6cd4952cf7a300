"""npm installs from a registry behind a load balancer that sets a cookie. A second registry wants a token."""

import base64
import hashlib
import json
import os
import subprocess
from collections.abc import Mapping

from .archives import tar_gz_of
from .machine import Machine, package_sizes
from .web import File, Files, Request, Response, Secrets, Site, error

HOST, PRIVATE_HOST = "npm.example.org", "npm-team.example.org"
PRIVATE_PACKAGE = "@team/plans"


class Registry:
    def __init__(self, host: str, contents: Mapping[str, bytes], page_control: str, tarball_control: str) -> None:
        self.host, self.contents = host, contents
        self.files = Files()
        for name, content in contents.items():
            about = {"name": name, "version": "1.0.0"}
            tarball = tar_gz_of({"package/package.json": json.dumps(about).encode(), "package/data": content})
            self.files[tarball_path(name)] = File(tarball, {"Cache-Control": tarball_control})
            integrity = "sha512-" + base64.b64encode(hashlib.sha512(tarball).digest()).decode()
            dist = {"tarball": f"https://{host}{tarball_path(name)}", "integrity": integrity}
            version = dict(about, dist=dist)
            page = {"name": name, "dist-tags": {"latest": "1.0.0"}, "versions": {"1.0.0": version}}
            fields = {"Content-Type": "application/json", "Vary": "accept-encoding, accept"}
            self.files[f"/{name}"] = File(json.dumps(page), {**fields, "Cache-Control": page_control})

    def attempt(self, machine: Machine, *words: str, token: str = "") -> subprocess.CompletedProcess[str]:
        lines = [f"proxy={machine.proxy}", f"https-proxy={machine.proxy}", f"registry=https://{self.host}/"]
        lines += ["update-notifier=false", "fetch-retries=0", *([f"//{self.host}/:_authToken={token}"] * bool(token))]
        machine.write(".npmrc", "\n".join(lines))
        return machine.attempt("npm", "--prefix", self.host, *words, NODE_EXTRA_CA_CERTS=machine.authority)

    def install(self, machine: Machine, token: str = "") -> None:
        machine.write(f"{self.host}/package.json", "{}")
        machine.output_of(self.attempt(machine, "install", *self.contents, token=token))
        for name, content in self.contents.items():
            machine.require_file(f"{self.host}/node_modules/{name}/data", content)


def tarball_path(name: str) -> str:
    return f"/{name}/-/{name.split('/')[-1]}-1.0.0.tgz"


class Npm:
    name = "npm"

    def __init__(self, secrets: Secrets) -> None:
        self.secrets = secrets
        contents = {f"sample-{n}": os.urandom(size) for n, size in enumerate(package_sizes(12))}
        self.public = Registry(HOST, contents, "public, max-age=300", "public, immutable, max-age=31557600")
        self.private = Registry(PRIVATE_HOST, {PRIVATE_PACKAGE: os.urandom(300_000)}, "max-age=300", "max-age=31557600")
        self.tokens = [secrets.new(), secrets.new()]
        self.sites: Mapping[str, Site] = {HOST: self.serve_public, PRIVATE_HOST: self.serve_private}

    def serve_public(self, request: Request) -> Response:
        if request.method == "POST":  # npm's audit finds nothing.
            return Response(200, {"Content-Type": "application/json"}, b"{}")
        return self.public.files(request, self.secrets.cookie())

    def serve_private(self, request: Request) -> Response:
        accepted = request.fields.get("Authorization", "").removeprefix("Bearer ") in self.tokens
        return self.private.files(request) if accepted else error(401)

    def work(self, machine: Machine) -> None:
        self.public.install(machine)
