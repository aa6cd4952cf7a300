"""Uplink bytes of a site's day over HTTPS, and what works offline, beside Squid with ssl_bump."""

import subprocess
import sys

from harness.bench import ROOT, Bench
from harness.processes import require

sys.path.append(str(ROOT / "checks"))

from support.released import claims
from support.site_day.day import in_namespaces


def run(bench: Bench) -> None:
    servers = [name for name in ("wayside", "squid") if name in bench.options.servers]
    require(servers, "this part is for wayside and squid")
    try:
        command = in_namespaces("-m", "harness.site_day", *servers)
    except claims.Failure as failure:
        require(False, str(failure))
    done = subprocess.run(["env", f"PYTHONPATH={ROOT / 'checks'}", *command], cwd=ROOT / "benchmarks")
    require(done.returncode == 0, "the day did not reach its end")
