description: >
  The videos and rates of viewers, with six clients that move by made-up models or stand still, and
  have caches of their own.
scheme: adaptive
replications: 3
cache: 200MB
duration: 30m
warm-up: 10m
topology: {type: hex, nodes: 37, spacing: 300}
clients: {count: 6, movement: [random-waypoint, walker, taxi], speed: 8, cache: 10MB}
links.bandwidth: 100kbit
uplink.bandwidth: 1Mbit
documents.ttl: 1d
traffic: {type: viewers, own-share: 1}
viewers: {bitrate: 1.5Mbit, buffer: 30s}
cases:
  - {tune.ahead-by: [predicted, nobody, own, all, idle, hand-off]}
  - {predictor: [oracle, arrses]}
  - clients.movement: still
    tune.ahead-by: [predicted, nobody]
    uplink.bandwidth: [1Mbit, 4Mbit]
    viewers.seek-every: 5m
