"""The day of checks/site-day through each contender. The part `site` runs this in namespaces of its own."""

import shutil
import subprocess
import sys
from pathlib import Path
from string import Template

from harness import report
from harness.processes import NOBODY, say
from support import lab
from support.released.claims import Failure, require, wait_for
from support.site_day import mesh, private
from support.site_day.day import MACHINES, TOTAL, Day
from support.site_day.machine import Machine
from support.site_day.web import make_certificate

CONFIG = Path(__file__).resolve().parents[1] / "config/squid-bump"


class Wayside:
    name = "Wayside, three nodes"

    def __init__(self, day: Day) -> None:
        self.mesh = mesh.Mesh(day)
        self.authority = self.mesh.authority
        self.stations = self.mesh.add("east", "west", "north")
        self.settings = mesh.SETTINGS + mesh.MIRRORS

    def offline_station(self) -> lab.Station:
        return self.mesh.add("south")[0]


class Squid:
    def __init__(self, day: Day, tuned: bool) -> None:
        self.name = "Squid, tuned" if tuned else "Squid, ssl_bump only"
        station = lab.Station("tuned" if tuned else "squid", 11 + tuned)
        self.stations = [station]
        folder = lab.SCRATCH / station.name
        folder.mkdir()
        make_certificate(f"{station.name}/ca")
        self.authority = folder / "ca.pem"

        files = ["squid.conf", *(["tuning.conf"] if tuned else [])]
        template = Template("".join((CONFIG / name).read_text() for name in [*files, "lab.conf"]))
        (folder / "squid.conf").write_text(template.substitute(directory=folder, origins_authority=day.web.authority))
        shutil.copy(CONFIG / "store-ids", folder)
        self.settings = "".join((CONFIG / name).read_text() for name in [*files, *(["store-ids"] if tuned else [])])

        # As root it would change to a user that this namespace does not have.
        nobody = station.command("unshare", f"--map-user={NOBODY}", f"--map-group={NOBODY}")
        squid = [*nobody, "squid", "-N", "-n", station.name, "-f", folder / "squid.conf"]
        lab.run("/usr/lib/squid/security_file_certgen", "-c", "-s", folder / "certificates", "-M", "4MB")
        lab.run(*squid, "-z", stderr=subprocess.STDOUT)
        process = subprocess.Popen(squid)

        def is_ready() -> bool:
            log = (folder / "cache.log").read_text()
            require(process.poll() is None, f"Squid has ended: {log[-2000:]}")
            return "Accepting SSL bumped" in log and "Finished rebuilding storage" in log

        wait_for("Squid", is_ready)

    def offline_station(self) -> lab.Station:
        return self.stations[0]


def count_lines(text: str) -> int:
    return sum(bool(line.strip()) and not line.startswith("#") for line in text.splitlines())


def main(servers: list[str]) -> None:
    day = Day()
    contenders: list[Wayside | Squid] = [Wayside(day)] if "wayside" in servers else []
    if "squid" in servers:
        require("--with-openssl" in lab.run("squid", "-v"), "this part needs Debian's squid-openssl")
        contenders += [Squid(day, tuned=True), Squid(day, tuned=False)]
    alone = day.bytes_alone()

    sent, leaks, failures = {}, {}, {}
    for each in contenders:
        say(f"site: {each.name}")
        sent[each] = day.bytes_through(each.stations, each.authority)
        private.fetch_as_member(day, Machine(each.authority, each.stations[0]), 0)
        leaks[each] = private.leaks(day, each.stations[0], each.authority, online=True)
        day.take_bytes()
    day.web.server_close()
    for each in contenders:
        failures[each] = day.failures(Machine(each.authority, each.offline_station()))
        for line in *leaks[each], *failures[each].values():
            say(f"  {each.name}: {line}")

    def cell(each: Wayside | Squid, name: str) -> str:
        return f"{sent[each][name] / alone[name]:.2f}{', fails offline' if name in failures[each] else ''}"

    report.table(
        f"Uplink bytes for {MACHINES} machines, as a multiple of one machine's with no proxy",
        ["Tool", "MB", *(each.name for each in contenders)],
        [
            *([name, f"{alone[name] / 2**20:.1f}", *(cell(each, name) for each in contenders)] for name in alone),
            ["Bytes saved", "", *(f"{1 - sent[each][TOTAL] / alone[TOTAL] / MACHINES:.1%}" for each in contenders)],
            ["A stranger's requests that got private files", "", *(len(leaks[each]) for each in contenders)],
            ["Lines of configuration", "", *(count_lines(each.settings) for each in contenders)],
        ],
    )


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except Failure as failure:
        sys.exit(f"FAILED: {failure}")
