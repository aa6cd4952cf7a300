description: >
  Where prediction pays. Viewers on 20 recorded trips, with a mesh on one shared channel. The
  videos need 1.5 Mbit.
scheme: adaptive
replications: 3
cache: 200MB
topology: {type: recorded, spacing: 300} # Give the movement with --set topology.file=PATH
clients: {trips: 20, start-within: 20m}
radio.rate: [250kbit, 1Mbit, 6Mbit]
uplink.bandwidth: [1Mbit, 2Mbit]
tune.ahead-by: [predicted, idle]
documents.ttl: 1d
traffic: {type: viewers, own-share: 1}
viewers: {bitrate: 1.5Mbit, buffer: 30s}
