"""What a part is given: the options, scratch space, an installed Wayside, and fair turns."""

import contextlib
import functools
import shutil
import tempfile
from pathlib import Path
from string import Template

from .processes import CLIENT_CORE, SERVER_CORE, Process, allow_many_files, output_of, require, say

ROOT = Path(__file__).resolve().parents[2]


class Bench(contextlib.ExitStack):
    """On leaving it, every process that it started is stopped and every directory removed."""

    root = ROOT

    def __init__(self, options):
        super().__init__()
        require(SERVER_CORE != CLIENT_CORE, "two cores are needed")
        allow_many_files()
        self.options = options
        self.rounds, self.seconds = options.rounds, options.seconds

    def cases(self, names):
        chosen = [name for name in names if self.options.case in name]
        require(chosen, f"--case {self.options.case} fits none of {', '.join(names)}")
        return chosen

    def directory(self, name, under=None):
        path = Path(tempfile.mkdtemp(prefix=f"wayside-{name}-", dir=under))
        self.callback(shutil.rmtree, path, ignore_errors=True)
        return path

    def start(self, words, directory, core, **how):
        process = Process(words, directory, core, **how)
        self.callback(process.stop)
        return process

    @contextlib.contextmanager
    def scope(self):
        """A bench for the processes and directories of one case."""
        with Bench(self.options) as inner:
            inner.wayside = self.wayside
            yield inner

    @functools.cached_property
    def wayside(self):
        """The launcher of a copy that is laid out as the packages are."""
        if not self.options.no_build:
            output_of([ROOT / "wayside", "--version"])
        return self.install(ROOT / "cli/target", ROOT / "packaging")

    @functools.cached_property
    def release(self):
        """The same for the last release."""
        checkout = Path(output_of([ROOT / "checks/support/build-release"]).strip())
        return self.install(checkout / "testbed/target", checkout / "packaging")

    def install(self, built, packaging):
        home = self.directory("package")
        require((built / "wayside.jar").exists(), "there is no build")
        shutil.copy(built / "wayside.jar", home)
        shutil.copytree(built / "lib", home / "lib")
        shutil.copytree(packaging, home / "bin")
        return home / "bin/wayside"

    def archive_classes(self):
        """As installing the .deb does. It takes a while, and bears only on the start and on memory."""
        say("archiving classes")
        output_of([self.wayside.with_name("archive-classes")])

    def configure(self, template, directory, **values):
        """Fills in a file of benchmarks/config. A $name that is not given is the program's own."""
        text = Template((ROOT / "benchmarks/config" / template).read_text())
        path = directory / Path(template).name
        path.write_text(text.safe_substitute(values, directory=directory))
        return path

    def alternate(self, contenders):
        """Calls each {name: function} once a round, and returns {name: [results]}.

        Each round starts one further on, so that drift and leftovers fall on all alike.
        """
        names = list(contenders)
        results = {name: [] for name in names}
        for turn in range(self.rounds):
            say(f"  round {turn + 1} of {self.rounds}")
            first = turn % len(names)
            for name in names[first:] + names[:first]:
                results[name].append(contenders[name]())
        return results
