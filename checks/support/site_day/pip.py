"""pip installs from an index (PEP 503 and 691) whose links lead to a second host."""

import hashlib
import json
import os
from collections.abc import Mapping

from .archives import zip_of
from .machine import Machine, package_sizes
from .web import File, Files, Request, Response, Site, sha256

HOST, FILES_HOST = "pypi.example.org", "wheels.example.org"
JSON = "application/vnd.pypi.simple.v1+json"
PAGE = {"Cache-Control": "max-age=600, public", "Vary": "Accept-Encoding, Accept"}


class Pip:
    name = "pip"

    def __init__(self) -> None:
        self.contents = {f"sample{n}": os.urandom(size) for n, size in enumerate(package_sizes(8))}
        self.html, self.json, self.wheels = Files(), Files(), Files()
        for name, content in self.contents.items():
            self._publish(name, content)
        self.sites: Mapping[str, Site] = {HOST: self.index, FILES_HOST: self.wheels}

    def index(self, request: Request) -> Response:
        return (self.json if JSON in request.fields.get("Accept", "") else self.html)(request)

    def work(self, machine: Machine) -> None:
        config = machine.write(
            "pip.conf",
            f"[global]\nproxy = {machine.proxy}\ncert = {machine.authority}\nindex-url = https://{HOST}/simple\n"
            "disable-pip-version-check = true\nretries = 0\ntimeout = 120\n",
        )
        install = ("install", "--no-compile", "--target", "pip", *self.contents)
        machine.run("/usr/bin/python3", "-m", "pip", *install, PIP_CONFIG_FILE=config)
        for name, content in self.contents.items():
            machine.require_file(f"pip/{name}/data", content)

    def _publish(self, name: str, content: bytes) -> None:
        about, file = f"{name}-1.0.dist-info", f"{name}-1.0-py3-none-any.whl"
        wheel = zip_of(
            {
                f"{name}/data": content,
                f"{about}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n",
                f"{about}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
                f"{about}/RECORD": "",
            }
        )
        digest = hashlib.blake2b(wheel, digest_size=32).hexdigest()
        path = f"/packages/{digest[:2]}/{digest[2:4]}/{digest[4:]}/{file}"
        url, page = f"https://{FILES_HOST}{path}", f"/simple/{name}/"
        self.wheels[path] = File(wheel, {"Cache-Control": "max-age=365000000, immutable, public"})
        link = f'<!DOCTYPE html><a href="{url}#sha256={sha256(wheel)}">{file}</a>'
        self.html[page] = File(link, {**PAGE, "Content-Type": "text/html"})
        files = [{"filename": file, "url": url, "hashes": {"sha256": sha256(wheel)}}]
        project = {"meta": {"api-version": "1.0"}, "name": name, "files": files}
        self.json[page] = File(json.dumps(project), {**PAGE, "Content-Type": JSON})
