"""Maven resolves a parent, an imported BOM and a build extension, none of which needs a plugin from elsewhere."""

import functools
import hashlib
import os
import subprocess
from collections.abc import Mapping
from pathlib import Path

from support import lab

from .archives import zip_of
from .machine import PROXY_PORT, Machine, package_sizes
from .web import File, Files, Request, Response, Secrets, Site

HOST = "maven.example.org"
GROUP = "org.example"
STORE_PASSWORD = "changeit"


def coordinates(name: str, version: str = "1.0", group: str = GROUP) -> str:
    return f"<groupId>{group}</groupId><artifactId>{name}</artifactId><version>{version}</version>"


def pom(*parts: str) -> str:
    return f"<project><modelVersion>4.0.0</modelVersion>{''.join(parts)}</project>"


def dependencies(*each: str) -> str:
    return f"<dependencies>{''.join(f'<dependency>{one}</dependency>' for one in each)}</dependencies>"


PROJECT = pom(
    f"<parent>{coordinates('parent')}<relativePath/></parent><artifactId>project</artifactId>",
    "<packaging>pom</packaging><dependencyManagement>",
    dependencies(coordinates("bom") + "<type>pom</type><scope>import</scope>"),
    f"</dependencyManagement><build><extensions><extension>{coordinates('extension')}</extension></extensions></build>",
)


class Maven:
    name = "Maven"

    def __init__(self, secrets: Secrets) -> None:
        self.secrets = secrets
        self.files = Files()
        self.artifacts: dict[str, bytes] = {}
        libraries = {f"library-{n}": size for n, size in enumerate(package_sizes(8))}
        for name, size in libraries.items():
            self._publish(name, jar_bytes=size)
        for name in "parent", "bom":
            self._publish(name, "<packaging>pom</packaging>")
        # A range makes Maven read the list of versions, which is not immutable.
        wanted = [coordinates(name, "[1.0,2.0)") for name in libraries]
        self._publish("extension", dependencies(*wanted), jar_bytes=10_000)
        # Maven 3.8 adds this one to every extension.
        self._publish("plexus-utils", group="org.codehaus.plexus", version="1.1", jar_bytes=1000)
        self.sites: Mapping[str, Site] = {HOST: self.serve}

    def serve(self, request: Request) -> Response:
        return self.files(request, self.secrets.cookie())

    def work(self, machine: Machine) -> None:
        proxy = f"<host>{lab.SHARED_ADDRESS}</host><port>{PROXY_PORT}</port>"
        settings = machine.write(
            "settings.xml",
            f"""<settings><localRepository>{machine.home}/maven</localRepository>
            <proxies>{f"<proxy>{proxy}</proxy>" if machine.proxy else ""}</proxies>
            <mirrors><mirror><id>sample</id><mirrorOf>*</mirrorOf><url>https://{HOST}/maven2</url></mirror></mirrors>
            </settings>""",
        )
        machine.write("pom.xml", PROJECT)
        trust = f"-Djavax.net.ssl.trustStore={trust_store(machine.authority)}"
        java = f"{trust} -Djavax.net.ssl.trustStorePassword={STORE_PASSWORD} {os.environ['JAVA_OPTS']}"
        options = ("--batch-mode", "--strict-checksums", "--settings", settings, "--global-settings", settings)
        machine.run("mvn", *options, "validate", MAVEN_OPTS=java, JAVA_HOME=os.environ.get("JAVA_HOME", ""))
        for path, content in self.artifacts.items():
            machine.require_file(f"maven/{path}", content)

    def _publish(self, name: str, more: str = "", group: str = GROUP, version: str = "1.0", jar_bytes: int = 0) -> None:
        folder = f"{group.replace('.', '/')}/{name}"
        stem = f"{folder}/{version}/{name}-{version}"
        files = {f"{stem}.pom": pom(coordinates(name, version, group), more).encode()}
        if jar_bytes:
            files[f"{stem}.jar"] = zip_of({"data": os.urandom(jar_bytes)})
        if group == GROUP:
            self.artifacts |= files
        versions = f"<versioning><versions><version>{version}</version></versions></versioning>"
        files[f"{folder}/maven-metadata.xml"] = f"<metadata>{versions}</metadata>".encode()
        for path, content in files.items():
            kind = "application/java-archive" if path.endswith(".jar") else "text/xml"
            self.files[f"/maven2/{path}"] = File(content, {"Content-Type": kind})
            checksum = hashlib.sha1(content).hexdigest().encode()
            self.files[f"/maven2/{path}.sha1"] = File(checksum, {"Content-Type": "text/plain"})


@functools.cache
def trust_store(authority: Path) -> Path:
    """The first machine under an authority works alone, and so makes it for the rest."""
    store = authority.with_suffix(".p12")
    options = ("-noprompt", "-file", authority, "-keystore", store, "-storepass", STORE_PASSWORD)
    lab.run("keytool", "-J-XX:TieredStopAtLevel=1", "-importcert", *options, stderr=subprocess.STDOUT)
    return store
