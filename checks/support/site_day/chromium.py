"""Chromium loads a page with scripts from two hosts. It runs a script only if the digest in the page is right."""

import base64
import hashlib
import os
import re
from collections.abc import Mapping
from urllib.parse import quote

from support import lab
from support.released.claims import require

from .machine import PROXY, Machine, package_sizes
from .web import File, Files, Site

HOST, STATIC_HOST = "www.example.org", "static.example.org"
SCRIPTS = 16
SCRIPT = {
    "Content-Type": "text/javascript",
    "Cache-Control": "public, max-age=31536000, immutable",
    "Access-Control-Allow-Origin": "*",
    "Timing-Allow-Origin": "*",
}
REPORT = """<script>onload = () => {
  const loads = performance.getEntries().filter(entry => 'nextHopProtocol' in entry);
  document.body.textContent = `ran ${ran} over ${[...new Set(loads.map(entry => entry.nextHopProtocol))]}.`;
}</script>"""
QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-extensions", "--no-first-run")


class Chromium:
    name = "Chromium"

    def __init__(self) -> None:
        self.protocols: dict[Machine, str] = {}
        sites = {HOST: Files(), STATIC_HOST: Files()}
        page = '<!DOCTYPE html><link rel="icon" href="data:,"><script>let ran = 0</script>'
        for n, size in enumerate(package_sizes(SCRIPTS)):
            host, path = (HOST, STATIC_HOST)[n % 2], f"/assets/{os.urandom(6).hex()}.js"
            script = f"ran++ // {base64.b64encode(os.urandom(size * 3 // 4)).decode()}"
            sites[host][path] = File(script, SCRIPT)
            digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
            page += f'<script src="https://{host}{path}" integrity="sha256-{digest}" crossorigin></script>'
        sites[HOST]["/"] = File(page + REPORT, {"Content-Type": "text/html", "Cache-Control": "public, max-age=0"})
        self.sites: Mapping[str, Site] = sites

    def work(self, machine: Machine) -> None:
        database = machine.home / ".pki/nssdb"
        database.mkdir(parents=True)
        machine.run("certutil", "-d", f"sql:{database}", "-N", "--empty-password")
        machine.run("certutil", "-d", f"sql:{database}", "-A", "-t", "C,,", "-n", "site", "-i", machine.authority)
        # What the browser asks of its maker goes to no proxy, and finds no address.
        route = f"PROXY {PROXY}" if machine.proxy else "DIRECT"
        script = f"function FindProxyForURL(u, host) {{ return host.endsWith('.example.org') ? '{route}' : 'DIRECT' }}"
        network = (
            f"--proxy-pac-url=data:application/x-ns-proxy-autoconfig,{quote(script)}",
            f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE *.example.org, EXCLUDE {lab.SHARED_ADDRESS}",
        )
        headless = ("--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={machine.home}/chromium")
        page = machine.run("chromium", *headless, *QUIET, *network, "--dump-dom", f"https://{HOST}/")
        report = re.search(rf"<body>ran {SCRIPTS} over (\S+)\.</body>", page)
        require(report, f"Chromium on {machine} shows {re.findall(r'ERR_[A-Z_0-9]+', page)[:1] or page[-300:]}")
        assert report
        self.protocols[machine] = report[1]
