"""curl fetches the beginning of a large file, and then resumes it."""

import os
from collections.abc import Mapping

from .machine import Machine
from .web import File, Files, Site

HOST = "downloads.example.org"


class Curl:
    name = "curl"

    def __init__(self) -> None:
        self.content = os.urandom(6 << 20)
        self.sites: Mapping[str, Site] = {HOST: Files({"/system.img": File(self.content)})}

    def work(self, machine: Machine) -> None:
        for part in ("--range", "0-2499999"), ("--continue-at", "-"):
            machine.curl("--fail", *part, "--remote-name", f"https://{HOST}/system.img")
        machine.require_file("system.img", self.content)
