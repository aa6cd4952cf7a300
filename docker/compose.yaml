# Written by `wayside compose`. docs/containers.md says how to build the image and run this.

x-wayside: &wayside
  image: ${IMAGE:-wayside}
  read_only: true
  tmpfs: ["/tmp:exec"] # Netty and zstd unpack their native code there.
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-station: &station
  <<: *wayside
  volumes: ["keys:/keys:ro"]
  depends_on:
    keys: {condition: service_completed_successfully}
  stop_grace_period: 30s

x-access: &access
  WAYSIDE_PEER_LISTEN: 0.0.0.0
  WAYSIDE_MESH_KEY: /keys/mesh.key
  WAYSIDE_ADMIN_LISTEN: 0.0.0.0
  WAYSIDE_ADMIN_TOKEN_FILE: /keys/admin-token

x-healthy: &healthy {condition: service_healthy}

volumes:
  keys: {}

services:
  # Makes the mesh key and the admin token, once, and lists the stations for Prometheus.
  keys:
    <<: *wayside
    entrypoint: [sh, -ec]
    command:
      - |
        [ -s mesh.key ] || wayside keygen mesh.key
        [ -s admin-token ] || od -An -N16 -tx1 /dev/urandom | tr -d ' \n' > admin-token
        printf '%s' "$$STATIONS" > stations.yaml
    environment:
      STATIONS: |
        - {targets: ["n0:3130"], labels: {station: "n0"}}
        - {targets: ["n1:3130"], labels: {station: "n1"}}
        - {targets: ["n2:3130"], labels: {station: "n2"}}
        - {targets: ["n3:3130"], labels: {station: "n3"}}
        - {targets: ["n4:3130"], labels: {station: "n4"}}
        - {targets: ["n5:3130"], labels: {station: "n5"}}
        - {targets: ["n6:3130"], labels: {station: "n6"}}
    volumes: ["keys:/data"]
    healthcheck: {disable: true}

  origin:
    <<: *wayside
    command: [origin, --listen=0.0.0.0, --documents=1000, --size=1KB..10KB, --ttl=1h, --ttl-spread=fixed,
      --update-every=0, --delay=80ms, --bandwidth=0, --seed=1]
    healthcheck: {test: [CMD, healthy, "8080", /_wayside/counts]}

  "n0":
    <<: *station
    command: [node, --id=n0, "--at=0,0", --scheme=fuzzy, --policy=gdsf, --cache=8MB, "--peer=n1:3129",
      "--peer=n2:3129", "--peer=n3:3129", "--peer=n4:3129", "--peer=n5:3129", "--peer=n6:3129"]
    environment: *access
    ports: ["127.0.0.1:3128:3128", "127.0.0.1:3130:3130"]

  "n1":
    <<: *station
    command: [node, --id=n1, "--at=100,0", --scheme=fuzzy, --policy=gdsf, --cache=8MB, "--peer=n0:3129",
      "--peer=n2:3129", "--peer=n6:3129"]
    environment: *access
    ports: ["127.0.0.1:3138:3128", "127.0.0.1:3140:3130"]

  "n2":
    <<: *station
    command: [node, --id=n2, "--at=50,86.6", --scheme=fuzzy, --policy=gdsf, --cache=8MB, "--peer=n0:3129",
      "--peer=n1:3129", "--peer=n3:3129"]
    environment: *access
    ports: ["127.0.0.1:3148:3128", "127.0.0.1:3150:3130"]

  "n3":
    <<: *station
    command: [node, --id=n3, "--at=-50,86.6", --scheme=fuzzy, --policy=gdsf, --cache=8MB, "--peer=n0:3129",
      "--peer=n2:3129", "--peer=n4:3129"]
    environment: *access
    ports: ["127.0.0.1:3158:3128", "127.0.0.1:3160:3130"]

  "n4":
    <<: *station
    command: [node, --id=n4, "--at=-100,0", --scheme=fuzzy, --policy=gdsf, --cache=8MB, "--peer=n0:3129",
      "--peer=n3:3129", "--peer=n5:3129"]
    environment: *access
    ports: ["127.0.0.1:3168:3128", "127.0.0.1:3170:3130"]

  "n5":
    <<: *station
    command: [node, --id=n5, "--at=-50,-86.6", --scheme=fuzzy, --policy=gdsf, --cache=8MB, "--peer=n0:3129",
      "--peer=n4:3129", "--peer=n6:3129"]
    environment: *access
    ports: ["127.0.0.1:3178:3128", "127.0.0.1:3180:3130"]

  "n6":
    <<: *station
    command: [node, --id=n6, "--at=50,-86.6", --scheme=fuzzy, --policy=gdsf, --cache=8MB, "--peer=n0:3129",
      "--peer=n1:3129", "--peer=n5:3129"]
    environment: *access
    ports: ["127.0.0.1:3188:3128", "127.0.0.1:3190:3130"]

  load:
    <<: *wayside
    command: [load, "--origin=http://origin:8080", "--node=n0:3128@0,0", "--node=n1:3128@100,0",
      "--node=n2:3128@50,86.6", "--node=n3:3128@-50,86.6", "--node=n4:3128@-100,0", "--node=n5:3128@-50,-86.6",
      "--node=n6:3128@50,-86.6", --documents=1000, --size=1KB..10KB, --movement=straight, --speed=5,
      --clients=50, --requests=4500, --rate=25, --interval=2s, --zipf=0.8, --own-share=0.5, --own-documents=10,
      --seed=1]
    healthcheck: {disable: true}
    depends_on:
      origin: *healthy
      "n0": *healthy
      "n1": *healthy
      "n2": *healthy
      "n3": *healthy
      "n4": *healthy
      "n5": *healthy
      "n6": *healthy

  prometheus:
    profiles: [monitoring]
    image: ${PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}
    volumes:
      - keys:/keys:ro
      - ${MONITORING:-./monitoring}/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
    depends_on:
      keys: {condition: service_completed_successfully}
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    profiles: [monitoring]
    image: ${GRAFANA_IMAGE:-grafana/grafana:12.1.0}
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/wayside.json
    volumes:
      - ${MONITORING:-./monitoring}/datasource.yaml:/etc/grafana/provisioning/datasources/wayside.yaml:ro
      - ${MONITORING:-./monitoring}/dashboard.json:/etc/grafana/wayside.json:ro
    ports: ["127.0.0.1:3000:3000"]
