description: >
  Six clients on three stations download large files, half of the time in ranges that they cut off
  and resume. It is small enough to run live.
scheme: [simple, adaptive]
cache: 40MB
duration: 2m
replications: 1
# The time scale stretches the machine's own work, which must not run into a deadline.
tune: {query-deadline: 3s}
topology: {type: hex, nodes: 3}
uplink.bandwidth: 8Mbit
documents: {count: 6, min-size: 4MB, max-size: 12MB}
traffic: {interval: 20s, ranges: 3MB, cut-after: 2MB, partial-share: 0.5}
clients: {count: 6, give-up: 10m}
