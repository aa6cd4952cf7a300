"""Reads the commands, flags and named choices of a build from its --help."""

import functools
import re

from .builds import Build


@functools.cache
def help_of(build: Build, *command: str) -> str:
    return build.run(*command, "--help")


def commands_of(build: Build) -> list[str]:
    return re.findall(r"^  (\w[\w-]*)", help_of(build).partition("Commands:")[2], re.MULTILINE)


def flags_of(build: Build, command: str) -> list[str]:
    """Only those that begin a line of the table, and not those that a description mentions."""
    rows = re.findall(r"^ {2,6}(?:(-\w), )?(--[\w-]+)", help_of(build, command), re.MULTILINE)
    return [flag for row in rows for flag in row if flag]


def choices_of(build: Build, command: str) -> list[str]:
    """The names in lists such as 'one of lru, fifo, lfu.'"""
    text = " ".join(help_of(build, command).split())
    lists = re.findall(r"(?::|[Oo]ne of) ((?:[\w-]+, ){2,}[\w-]+)[.,]", text)
    return [name for names in lists for name in names.split(", ")]
