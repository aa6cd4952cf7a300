"""skopeo pulls from Debian's registry, which wants a token even of strangers, and redirects to signed URLs for blobs.

The one registry has two names. The public one has an image for everybody, and the other an image for a team.
"""

import base64
import gzip
import json
import os
import shutil
import subprocess
import time
from collections.abc import Mapping
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

from support import lab
from support.released.claims import require, wait_for

from .archives import tar_gz_of
from .machine import Machine
from .web import Files, Request, Response, Secrets, Site, error, make_certificate, sha256

HOST, PRIVATE_HOST = "registry.example.org", "registry-team.example.org"
TOKEN_HOST, BLOB_HOST = "auth.example.org", "blobs.example.org"
BACKEND = "127.0.0.1:5000"
TOKEN_SECONDS = 300
MEDIA = "application/vnd.oci.image"
TEAM, OUTSIDER = ("ada", "ben"), "eve"


class Image:
    def __init__(self, host: str, repository: str, layer_sizes: list[int]) -> None:
        self.host, self.repository = host, repository
        self.blobs: dict[str, bytes] = {}
        layers = [tar_gz_of({f"data-{size}": os.urandom(size)}) for size in layer_sizes]
        root = {"type": "layers", "diff_ids": [f"sha256:{sha256(gzip.decompress(layer))}" for layer in layers]}
        config = json.dumps({"architecture": "arm64", "os": "linux", "rootfs": root}).encode()
        manifest = {
            "schemaVersion": 2,
            "mediaType": f"{MEDIA}.manifest.v1+json",
            "config": self._add("config.v1+json", config),
            "layers": [self._add("layer.v1.tar+gzip", layer) for layer in layers],
        }
        self.manifest = json.dumps(manifest).encode()

    def attempt(self, machine: Machine, *options: str) -> subprocess.CompletedProcess[str]:
        shutil.copy(machine.authority, machine.write("certs/ca.crt", ""))
        copy = ("copy", "--src-cert-dir", "certs", "--authfile", machine.write("auth.json", "{}"))
        places = (f"docker://{self.host}/{self.repository}:latest", f"dir:{self.host}")
        return machine.attempt("skopeo", "--insecure-policy", *copy, *options, *places, HTTPS_PROXY=machine.proxy)

    def pull(self, machine: Machine, *options: str) -> None:
        machine.output_of(self.attempt(machine, *options))
        for name, content in {**self.blobs, "manifest.json": self.manifest}.items():
            machine.require_file(f"{self.host}/{name}", content)

    def _add(self, kind: str, blob: bytes) -> dict[str, object]:
        self.blobs[sha256(blob)] = blob
        return {"mediaType": f"{MEDIA}.{kind}", "digest": f"sha256:{sha256(blob)}", "size": len(blob)}


class Skopeo:
    name = "skopeo"

    def __init__(self, secrets: Secrets) -> None:
        self.secrets = secrets
        self.folder = lab.SCRATCH / self.name
        self.folder.mkdir()
        self.logins = {user: f"{user}:{secrets.new()}" for user in (*TEAM, OUTSIDER)}
        self.users = {secrets.note(base64.b64encode(login.encode()).decode()): u for u, login in self.logins.items()}
        self.public = Image(HOST, "library/sample", [2_500_000, 500_000, 50_000])
        self.private = Image(PRIVATE_HOST, "team/plans", [2_200_000, 100_000])
        self._start_registry()
        for image in self.public, self.private:
            self._push(image)
        self.sites: Mapping[str, Site] = {
            HOST: self.front,
            PRIVATE_HOST: self.front,
            TOKEN_HOST: self.token_service,
            BLOB_HOST: secrets.guard(Files.under(self.folder / "storage")),
        }

    def work(self, machine: Machine) -> None:
        self.public.pull(machine)

    def front(self, request: Request) -> Response:
        """Ends TLS for the registry, and signs its redirects as a storage driver for an object store would."""
        with closing(HTTPConnection(BACKEND, timeout=120)) as backend:
            backend.putrequest(request.method, request.target, skip_host=True, skip_accept_encoding=True)
            for name, value in request.fields.items():
                backend.putheader(name, value)
            backend.endheaders()
            response = backend.getresponse()
            fields = {name: value for name, value in response.getheaders() if name != "Transfer-Encoding"}
            if "Location" in fields:
                fields["Location"] = self.secrets.sign(fields["Location"])
            return Response(response.status, fields, response.read())

    def token_service(self, request: Request) -> Response:
        """Whoever may not pull still gets a token, which grants nothing."""
        credentials = request.fields["Authorization"]
        user = self.users.get(credentials.removeprefix("Basic ")) if credentials else "anonymous"
        if not user:
            return error(401)
        allowed = [self.public, self.private] if user in TEAM else [self.public]
        scope = request.parameter("scope")
        granted = [image for image in allowed if scope == f"repository:{image.repository}:pull"]
        answer = {"token": self.token(granted), "expires_in": TOKEN_SECONDS}
        return Response(200, {"Content-Type": "application/json"}, json.dumps(answer).encode())

    def token(self, images: list[Image], actions: str = "pull") -> str:
        def encode(data: bytes) -> str:
            return base64.urlsafe_b64encode(data).decode().rstrip("=")

        now = int(time.time())
        certificate = "".join((lab.SCRATCH / "tokens.pem").read_text().splitlines()[1:-1])
        access = [{"type": "repository", "name": image.repository, "actions": actions.split()} for image in images]
        head = {"typ": "JWT", "alg": "RS256", "x5c": [certificate]}
        claims: dict[str, object] = {"iss": TOKEN_HOST, "aud": "registry", "nbf": now, "exp": now + TOKEN_SECONDS}
        claims |= {"access": access, "jti": os.urandom(8).hex()}
        text = ".".join(encode(json.dumps(part).encode()) for part in (head, claims))
        signature = subprocess.check_output(["openssl", "dgst", "-sha256", "-sign", "tokens.key"], input=text.encode())
        return f"{text}.{self.secrets.note(encode(signature))}"

    def _start_registry(self) -> None:
        make_certificate("tokens")
        tokens = {"realm": f"https://{TOKEN_HOST}/token", "service": "registry", "issuer": TOKEN_HOST}
        config = {
            "version": "0.1",
            "http": {"addr": BACKEND},
            "storage": {"filesystem": {"rootdirectory": str(self.folder / "storage")}},
            "middleware": {"storage": [{"name": "redirect", "options": {"baseurl": f"https://{BLOB_HOST}"}}]},
            "auth": {"token": {**tokens, "rootcertbundle": "tokens.pem"}},
        }
        Path("registry.yaml").write_text(json.dumps(config))
        with (self.folder / "registry.log").open("w") as log:
            # It ends with the namespace.
            server = subprocess.Popen(["docker-registry", "serve", "registry.yaml"], stdout=log, stderr=log)

        def is_listening() -> bool:
            text = Path(log.name).read_text()
            require(server.poll() is None, f"the registry has ended: {text}")
            return "listening on" in text

        wait_for("the registry", is_listening)

    def _push(self, image: Image) -> None:
        fields = {"Authorization": f"Bearer {self.token([image], 'pull push')}"}

        def send(method: str, target: str, body: bytes = b"", kind: str = "application/octet-stream") -> str:
            with closing(HTTPConnection(BACKEND, timeout=120)) as backend:
                backend.request(method, target, body, {**fields, "Content-Type": kind})
                response = backend.getresponse()
                require(response.status in (201, 202), f"the registry refused an image: {response.read()!r}")
                return response.getheader("Location", "").removeprefix(f"http://{BACKEND}")

        for digest, blob in image.blobs.items():
            upload = send("POST", f"/v2/{image.repository}/blobs/uploads/")
            send("PUT", f"{upload}&digest=sha256:{digest}", blob)
        send("PUT", f"/v2/{image.repository}/manifests/latest", image.manifest, f"{MEDIA}.manifest.v1+json")
