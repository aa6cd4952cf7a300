description: >
  200 trips start within two hours, and each client watches a video of its own that needs half as
  much again as a station's uplink. The mesh is too slow for video, so only what a station has
  fetched before the client comes can spare it a stall.
scheme: adaptive
replications: 3
cache: 200MB
topology: {type: recorded, spacing: 300} # Give the movement with --set topology.file=PATH
clients: {trips: 200, start-within: 2h}
links.bandwidth: 100kbit
uplink.bandwidth: 1Mbit
documents.ttl: 1d
traffic: {type: viewers, own-share: 1}
viewers: {bitrate: 1.5Mbit, buffer: 30s}
cases:
  - {tune.ahead-by: [predicted, nobody, own, all, idle, hand-off]}
  - {predictor: oracle}
