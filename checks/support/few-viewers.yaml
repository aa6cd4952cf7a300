description: The scenario viewers, cut down to what a check has time for.
scheme: adaptive
tune.ahead-by: [predicted, idle]
replications: 1
cache: 200MB
topology: {type: recorded, spacing: 300}
clients: {trips: 80, start-within: 1h}
links.bandwidth: 100kbit
uplink.bandwidth: 1Mbit
documents.ttl: 1d
traffic: {type: viewers, own-share: 1}
