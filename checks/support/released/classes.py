"""Code that was written against the released classes still compiles and links."""

import os
import subprocess
from pathlib import Path

from .builds import Build
from .claims import require

JAPICMP = Path(__file__).resolve().parent / "japicmp"
JAVA = Path(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"


def check(release: Build, today: Build) -> None:
    libraries = Path("japicmp").resolve()
    fetch = ["mvn", "--quiet", "--batch-mode", "dependency:copy-dependencies", f"-DoutputDirectory={libraries}"]
    require(subprocess.run(fetch, cwd=JAPICMP, timeout=900, check=False).returncode == 0, "cannot fetch japicmp")
    compare = [JAVA, "-XX:TieredStopAtLevel=1", "-cp", f"{libraries}/*", JAPICMP / "ReleasedClasses.java"]
    done = subprocess.run([*map(str, compare), release.jars, today.jars], timeout=600, check=False)
    require(done.returncode == 0, "released classes have changed in ways that break their users")
