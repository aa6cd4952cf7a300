"""Wayside and its peers, each as a reverse proxy for the origin, on the servers' core.

Sizes are in MB. With no disk, a server keeps documents in memory as far as it is able to.
"""

import json
import os

from .origin import get
from .processes import SERVER_CORE, free_ports, output_of, require, unprivileged


class Server:
    name: str
    warm_up_share = 0.1

    def __init__(self, bench, origin, memory, disk=0, ports=None, neighbours=(), core=SERVER_CORE):
        """Ports are those for clients, neighbours and operators. Neighbours are given by theirs."""
        self.origin, self.memory, self.disk, self.neighbours, self.core = origin, memory, disk, neighbours, core
        self.port, self.peer_port, self.admin_port = ports or free_ports(3)
        self.directory = bench.directory(self.name)
        self.process = self.start(bench)
        self.process.wait_until(self.is_ready, "start")

    def is_ready(self):
        return self.hits("/day/1k/ready")

    def fetch(self, path):
        status, body = get(self.port, path, Host=self.origin.host)
        require(status == 200, f"{self.name} answered {status} for {path}")
        require(body == self.origin.body(path), f"{self.name} sent a wrong body for {path}")

    def hits(self, path):
        before = self.origin.requests()
        self.fetch(path)
        return self.origin.requests() == before

    def configure(self, bench, template, **values):
        return bench.configure(
            template, self.directory, port=self.port, origin_port=self.origin.port, memory=self.memory, **values)

    def launch(self, bench, *words):
        return bench.start(words, self.directory, self.core, **unprivileged(self.directory))


class Wayside(Server):
    name = "wayside"
    options = ()
    warm_up_share = 1

    def launcher(self, bench):
        return bench.wayside

    def start(self, bench):
        words = [self.launcher(bench), "node", "--origin", f"http://{self.origin.host}", "--cache", f"{self.memory}MB",
                 "--port", self.port, "--peer-port", self.peer_port, "--admin-port", self.admin_port, *self.options]
        if self.disk:
            words += ["--data", "data", "--disk", f"{self.disk}MB"]
        for _, peer_port, _ in self.neighbours:
            words += ["--peer", f"http://127.0.0.1:{peer_port}"]
        return bench.start(words, self.directory, self.core)

    def is_ready(self):
        """The client port opens before the others, but the start is not over until they have."""
        return super().is_ready() and "is ready" in self.process.log.read_text()

    def admin(self, path):
        status, body = get(self.admin_port, path)
        require(status == 200, f"wayside answered {status} for {path}")
        return body.decode()

    def metric(self, name):
        """The sum of the series that start so."""
        lines = self.admin("/actuator/prometheus").splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(name))

    def require_tracking(self, clients):
        """Asks the scheme about a hundred of them, from the first to the last."""
        for n in range(0, clients, clients // 100):
            followed = json.loads(self.admin(f"/v1/clients/client-{n}"))
            require(followed["documents"], f"wayside has noted no document for client-{n}")


class Release(Wayside):
    name = "release"

    def launcher(self, bench):
        return bench.release


class Nginx(Server):
    name = "nginx"
    directives = ""

    def start(self, bench):
        # It stores only in files, so its memory is a file system in memory.
        store = self.directory if self.disk else bench.directory("nginx", under="/dev/shm")
        unprivileged(store)
        config = self.configure(
            bench, "nginx.conf", store=store, capacity=self.disk or self.memory, directives=self.directives)
        return self.launch(bench, "nginx", "-c", config)


class Varnish(Server):
    name = "varnish"
    UNLOGGED = [side + record for side in ("Req", "Resp", "Bereq", "Beresp") for record in ("Header", "Protocol")]

    def start(self, bench):
        storage = f"file,{self.directory}/store,{self.disk}m" if self.disk else f"malloc,{self.memory}m"
        # Its log cannot be turned off, so it is thinned, and kept in memory as the manual advises.
        work = bench.directory("varnish", under="/dev/shm")
        unprivileged(work)
        return self.launch(
            bench, "varnishd", "-F", "-n", work, "-a", f"127.0.0.1:{self.port}", "-T", "none",
            "-f", self.configure(bench, "varnish.vcl"), "-s", storage,
            "-p", "thread_pools=1", "-p", "thread_pool_min=200",
            "-p", "vsl_mask=" + ",".join("-" + record for record in self.UNLOGGED))


class Squid(Server):
    name = "squid"

    def start(self, bench):
        store = f"cache_dir aufs {self.directory}/store {self.disk} 16 64" if self.disk else ""
        siblings = "\n".join(
            f"cache_peer {self.address_of(port)} sibling {port} {icp_port} no-digest no-netdb-exchange"
            for port, icp_port, _ in self.neighbours)
        config = self.configure(
            bench, "squid.conf", store=store, siblings=siblings,
            address=self.address_of(self.port), icp_port=self.peer_port if siblings else 0)
        words = ["squid", "-N", "-n", f"bench{os.getpid()}x{self.port}", "-f", config]
        if self.disk:
            output_of([*words, "-z"], cwd=self.directory, **unprivileged(self.directory))
        return self.launch(bench, *words)

    @staticmethod
    def address_of(port):
        return f"127.1.{port >> 8}.{port & 255}"


class TrafficServer(Server):
    name = "trafficserver"

    def start(self, bench):
        for file in "records.config", "remap.config", "storage.config", "ip_allow.yaml", "runroot.yaml":
            # Its memory cache only holds copies of what is on its disk.
            self.configure(bench, f"trafficserver/{file}", capacity=self.disk or 1024)
        return self.launch(bench, "traffic_server", f"--run-root={self.directory}/runroot.yaml")


SERVERS = {server.name: server for server in (Wayside, Release, Nginx, Varnish, Squid, TrafficServer)}


def start_chosen(bench, origin, memory, disk=0):
    return [kind(bench, origin, memory, disk) for name, kind in SERVERS.items() if name in bench.options.servers]
