description: >
  A viewer drives along a row of six stations, and watches a video that needs half as much again as
  a station's uplink. It is small enough to run live.
scheme: [simple, adaptive]
cache: 16MB
duration: 3m
replications: 1
# The time scale stretches the machine's own work, which must not run into a deadline.
tune: {query-deadline: 1s}
topology: {type: line, nodes: 6, gateways: 6, spacing: 300}
clients: {count: 1, movement: east-west, speed: 12}
links.bandwidth: 250kbit
uplink.bandwidth: 1Mbit
traffic: {type: viewers, own-share: 1}
