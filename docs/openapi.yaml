openapi: 3.1.0
info:
  title: Wayside node
  version: "1"
  description: >
    The admin and peer APIs of one node, each on its own port. With --admin-token-file the admin
    port needs the token, and with --mesh-key the peer port is HTTPS and needs the key; security.md
    has the details. Each answers 403 to a web page of another site. Unknown JSON fields are
    ignored. Times are ages and durations, never times of day.
servers:
  - url: http://127.0.0.1:3130
    description: The admin port
security: [{}, {bearerToken: []}, {tokenAsPassword: []}]
tags:
  - name: admin
    description: For operators. An error is JSON, and an unknown query parameter is one.
  - name: monitoring
    description: Spring Boot Actuator, on the admin port.
  - name: peer
    description: For neighbours, on the peer port. An error is a line of text.

paths:
  /:
    get:
      tags: [admin]
      summary: The dashboard
      responses:
        "200":
          description: A page that calls the routes below.
          content:
            text/html:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}

  /dashboard/{file}:
    get:
      tags: [admin]
      summary: A script, style sheet or image of the dashboard
      description: The names may change with any release.
      parameters:
        - {name: file, in: path, required: true, schema: {type: string}, example: main.js}
      responses:
        "200": {description: The file.}
        "304": {description: If-None-Match has its tag.}
        default: {$ref: "#/components/responses/Problem"}

  /v1/status:
    get:
      tags: [admin]
      summary: The node at a glance
      responses:
        "200":
          description: Its state.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Status"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/clients:
    get:
      tags: [admin]
      summary: The clients that are at this node
      description: Those seen in the last 5 minutes, less those handed over to a neighbour since.
      responses:
        "200":
          description: The latest to arrive first.
          content:
            application/json:
              schema:
                type: object
                required: [total, clients]
                properties:
                  total: {type: integer, maximum: 256, description: 256 means that many or more.}
                  clients:
                    type: array
                    maxItems: 50
                    items: {$ref: "#/components/schemas/Visitor"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/clients/{id}:
    get:
      tags: [admin]
      summary: Why the node sends what it sends ahead of one client
      parameters:
        - name: id
          in: path
          required: true
          description: The client's Wayside-Client name, or else its address.
          schema: {type: string}
          example: tablet-7
      responses:
        "200":
          description: The forecast, and the decision for each neighbour.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Client"}
        "404": {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [admin]
      summary: Say that a client has associated here, so that its hand-off starts before it asks
      parameters:
        - name: id
          in: path
          required: true
          description: The client's Wayside-Client name, or else its address.
          schema: {type: string}
          example: tablet-7
      responses:
        "204": {description: Noted. A scheme that does not follow clients ignores it.}
        "400": {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/entries:
    get:
      tags: [admin]
      summary: List stored responses
      description: >
        Give url, prefix or neither. Pages are in the order of ids. A page looks at 10,000
        documents at most, so it can be empty and still have a next.
      parameters:
        - {name: url, in: query, description: One URL in all its variants., schema: {type: string}}
        - {name: prefix, in: query, description: The start of a URL., schema: {type: string}}
        - name: contains
          in: query
          description: Only URLs that have this text, in any letter case.
          schema: {type: string}
        - name: limit
          in: query
          schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
          example: 10
        - name: after
          in: query
          description: The previous page's next.
          schema: {$ref: "#/components/schemas/DocumentId"}
      responses:
        "200":
          description: A page.
          content:
            application/json:
              schema:
                type: object
                required: [entries, next]
                properties:
                  entries:
                    type: array
                    items: {$ref: "#/components/schemas/Entry"}
                  next: {type: [string, "null"], description: Null on the last page.}
        "400": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [admin]
      summary: Purge from this node and the mesh
      description: Give exactly one of url, prefix and all.
      parameters:
        - {name: url, in: query, description: One URL in all its variants., schema: {type: string}}
        - name: prefix
          in: query
          description: The start of a URL, with its whole host and port.
          schema: {type: string, maxLength: 1024}
          example: http://127.0.0.1:8080/videos/
        - {name: all, in: query, schema: {type: boolean, enum: [true]}}
      responses:
        "200":
          description: The documents are gone from this node's memory and disk.
          content:
            application/json:
              schema:
                type: object
                required: [documents, peers_confirmed, peers_pending, unconfirmed]
                properties:
                  documents: {type: integer, description: Removed from the tier that had most.}
                  peers_confirmed: {type: integer, description: Neighbours that took it on.}
                  peers_pending: {type: integer, description: Neighbours that will be told again.}
                  unconfirmed:
                    type: array
                    description: >
                      The known nodes of the whole mesh that have not confirmed it, by id. A listed
                      peer that has never answered goes by its address.
                    items: {type: string}
        "400": {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/offline:
    get:
      tags: [admin]
      summary: Show the offline mode
      responses:
        "200": {$ref: "#/components/responses/Offline"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [admin]
      summary: Set the offline mode, until the node restarts
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [mode]
              properties:
                mode: {$ref: "#/components/schemas/OfflineMode"}
            example: {mode: auto}
      responses:
        "200": {$ref: "#/components/responses/Offline"}
        "400": {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}

  /actuator/health:
    get:
      tags: [monitoring]
      summary: Whether the node serves
      description: It needs no token, but without one it gives only a status of UP or DOWN.
      responses:
        "200":
          description: It does. A component that is DEGRADED has a trouble in its details.
          content:
            application/json:
              schema:
                type: object
                required: [status]
                properties:
                  status: {type: string, enum: [UP, DEGRADED]}
                  components: {type: object}
        "503": {description: It is stopping.}

  /actuator/prometheus:
    get:
      tags: [monitoring]
      summary: The metrics that operating.md lists
      responses:
        "200":
          description: Prometheus text.
          content:
            text/plain:
              schema: {type: string}

  /v1/greetings:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    post:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: Become a neighbour, or show that one is still there
      description: The node greets back every 5 s.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Greeting"}
            example:
              profile:
                id: north
                position: {x: 0.0, y: 100.0, geographic: false}
                capacity_bytes: 67108864
                gateway: true
                tags: []
              instance: 0b1c5d0e-6f3a-4a57-9a55-1f0c6b1d2e3f
              port: 3139
      responses:
        "200":
          description: The node's own greeting.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Greeting"}
        "409": {description: Another running node has that id.}
        "503": {description: "The node is starting, too busy, or has 64 peers."}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/messages:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    post:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: Deliver a scheme's messages
      description: Replies come as messages too. A message of an unknown type is skipped.
      parameters:
        - name: from
          in: query
          required: true
          description: The id that the sender greeted with.
          schema: {type: string}
          example: east
      requestBody:
        required: true
        content:
          application/x-ndjson:
            schema: {type: string, description: "A Message on each line, of 256 KB at most."}
            example: |
              {"type":"query","id":7,"document":"0123456789abcdef0123456789abcdef","hops_left":0,"asked":["west"]}
              {"type":"answer","query_id":7,"found":{"document":"0123456789abcdef0123456789abcdef","size_bytes":4,"fresh_for_nanos":1000,"hops":0}}
              {"type":"claim","client":"phone-2","counter":1,"idle_nanos":0}
              {"type":"handover","client":"phone-3","counter":1,"journey":{"hand_offs":0,"mean_residence_nanos":0},"documents":[]}
              {"type":"offer","items":[{"header":{"document":"0123456789abcdef0123456789abcdef","size_bytes":4,"fresh_for_nanos":1000,"hops":0},"with_body":false,"access_ages_nanos":[]}]}
              {"type":"routed","from":"east","to":"west","hops_left":3,"message":{"type":"answer","query_id":8}}
              {"type":"abstain","for_nanos":1000000000}
              {"type":"digest","from":0,"to":770,"added":"ASNFZw","removed":""}
              {"type":"rewind","mark":770}
              {"type":"needs","client":"c","items":[{"upcoming":{"document":"0123456789abcdef0123456789abcdef","locator":"","size_bytes":4,"play_nanos":2000000000},"holders":["a"]}],"room_nanos":1,"uplink_bytes_per_second":1,"hit_bytes_per_second":0,"mesh_bytes_per_second":0}
              {"type":"order","client":"c","approach":{"from":"a","journey":{"hand_offs":1,"mean_residence_nanos":2}},"items":[{"upcoming":{"document":"0123456789abcdef0123456789abcdef","locator":"","size_bytes":4,"play_nanos":2000000000},"percent":80,"holder":"a"}],"taken":["0123456789abcdef0123456789abcdef"]}
              {"type":"readiness","client":"c","ready":["0123456789abcdef0123456789abcdef"],"least_percent":50,"idle":true,"onward":{"stays_nanos":[1],"next":"a","percent":80,"journey":{"hand_offs":1,"mean_residence_nanos":2}}}
              {"type":"proposal","within_nanos":60000000000,"items":[{"header":{"document":"0123456789abcdef0123456789abcdef","size_bytes":4,"fresh_for_nanos":1000,"hops":0},"percent":40,"access_ages_nanos":[]}]}
      responses:
        "204": {description: Taken on.}
        "409": {description: The sender must greet first.}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/documents/{id}:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    get:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: Fetch a copy
      description: The node never asks an origin on a peer's behalf.
      parameters:
        - name: id
          in: path
          required: true
          schema: {$ref: "#/components/schemas/DocumentId"}
        - name: trail
          in: query
          description: >
            The ids of the nodes that the request has passed, with commas. With a trail, a node
            that lacks the document may relay it from further on.
          schema: {type: string}
        - name: to
          in: query
          description: The id of the node that the request is bound for, by default this one.
          schema: {type: string}
        - name: urgent
          in: query
          description: Whether the client's request has an urgency of 0 to 2.
          schema: {type: boolean}
        - name: max_age_nanos
          in: query
          description: >
            Asks for the copy of the node that the request is bound for, fresh or stale, if it is
            no older than this. Without it, only a fresh copy is sent.
          schema: {type: integer, minimum: 0, maximum: 4611686018427387903}
      responses:
        "200":
          description: The document, in frames if Accept is exactly their type.
          content:
            application/octet-stream:
              schema: {type: string, description: The body alone.}
            application/vnd.wayside.document:
              schema:
                type: string
                description: >
                  Frames of a 4-byte length, a 4-byte CRC-32C (both big-endian) and a payload:
                  a Label as JSON, the body in pieces of up to 64 KB, and an empty frame.
        "300":
          description: The URL has variants, each with an id of its own.
          headers:
            Wayside-Vary:
              description: The request fields that choose one.
              schema: {type: string}
        "404": {description: No copy here will do.}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/copies:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    post:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: List the large documents that the sender holds
      description: Those of more than 256 KB, fresh or stale, by the id of the bare URL. At most 16,384.
      parameters:
        - name: from
          in: query
          required: true
          description: The id that the sender greeted with.
          schema: {type: string}
          example: east
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [added, removed]
              properties:
                whole: {type: boolean, description: Whether it replaces all that was listed before.}
                added: {$ref: "#/components/schemas/Fingerprints"}
                removed: {$ref: "#/components/schemas/Fingerprints"}
            example: {whole: true, added: ASNFZw, removed: ""}
      responses:
        "204": {description: Noted.}
        "409": {description: "The sender must greet first, or send its whole list."}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/purges/{station}:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    post:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: Take purges to one node, and say whether it has them
      description: They go along the routes. The last hop is a request to /v1/purges.
      parameters:
        - {name: station, in: path, required: true, schema: {type: string}, example: west}
        - name: from
          in: query
          required: true
          description: The id that the sender greeted with.
          schema: {type: string}
          example: east
        - name: hops_left
          in: query
          required: true
          schema: {type: integer, minimum: 0, maximum: 64}
          example: 63
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: array
              items: {$ref: "#/components/schemas/Purge"}
            example:
              - {id: 42, prefix: "http://127.0.0.1:8080/videos/", age_nanos: 0}
      responses:
        "204": {description: That node has taken them on.}
        "409": {description: The sender must greet first.}
        "502": {description: "That node is out of reach, or has not confirmed."}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/piece-maps:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    post:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: Claim bytes of a version, and learn what a node can supply
      description: A node that is not the one named sends it on.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PieceRequest"}
            example:
              from: east
              to: west
              hops_left: 64
              version: {resource: 0123456789abcdef0123456789abcdef, document: 0123456789abcdef0123456789abcdef, validator: 0123456789abcdef0123456789abcdef, length: 5000000}
              extent: {start: 0, end: 5000000}
              local: false
      responses:
        "200":
          description: Both lists are empty if the node has nothing of the version.
          content:
            application/json:
              schema:
                type: object
                required: [map, age_nanos]
                properties:
                  map:
                    type: object
                    required: [held, fetching]
                    properties:
                      held: {type: array, items: {$ref: "#/components/schemas/Extent"}}
                      fetching: {type: array, items: {$ref: "#/components/schemas/Extent"}}
                  age_nanos: {type: integer, description: Of the node's head of the document.}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/pieces:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    post:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: Fetch bytes of a version
      description: It never causes a request to an origin. A node that is not the one named sends it on.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PieceRequest"}
            example:
              from: east
              to: west
              hops_left: 64
              version: {resource: 0123456789abcdef0123456789abcdef, document: 0123456789abcdef0123456789abcdef, validator: 0123456789abcdef0123456789abcdef, length: 5000000}
              extent: {start: 0, end: 5000000}
              local: false
      responses:
        "200":
          description: The bytes in frames, as far as they are held or being fetched.
          content:
            application/vnd.wayside.document: {}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/purges:
    servers:
      - {url: "http://127.0.0.1:3129", description: The peer port}
    post:
      tags: [peer]
      security: [{}, {meshKey: []}]
      summary: Pass on purges
      description: The node carries out those that are new to it, and passes them on in turn.
      parameters:
        - name: from
          in: query
          required: true
          description: The id that the sender greeted with.
          schema: {type: string}
          example: east
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: array
              items: {$ref: "#/components/schemas/Purge"}
            example:
              - {id: 42, prefix: "http://127.0.0.1:8080/videos/", age_nanos: 0}
      responses:
        "204": {description: Taken on.}
        "409": {description: The sender must greet first.}
        "503": {description: The node is too busy.}
        default: {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    bearerToken: {type: http, scheme: bearer, description: The admin token.}
    tokenAsPassword: {type: http, scheme: basic, description: "The admin token, with any user name."}
    meshKey: {type: mutualTLS, description: "The mesh key's file is the certificate, its key and the authority."}
  responses:
    Problem:
      description: Why the request was not carried out; 401 if it lacks the token.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: {type: string}
    Refusal:
      description: 400 if malformed, 403 from a web page or without TLS, 408 after 30 s, 413 past 256 KB.
      content:
        text/plain:
          schema: {type: string}
    Offline:
      description: The mode, and whether the node takes every origin to be out of reach now.
      content:
        application/json:
          schema:
            type: object
            required: [mode, offline]
            properties:
              mode: {$ref: "#/components/schemas/OfflineMode"}
              offline: {type: boolean}

  schemas:
    DocumentId:
      type: string
      pattern: "^[0-9a-f]{32}$"
      description: A hash of the URL, and of the request fields that the response varies by.
    OfflineMode: {type: string, enum: [auto, "on", "off"]}
    Position:
      type: [object, "null"]
      description: Metres east and north, or if geographic, degrees of longitude and latitude.
      required: [x, "y", geographic]
      properties:
        x: {type: number}
        "y": {type: number}
        geographic: {type: boolean}

    Status:
      type: object
      required: [id, proxy, origin, scheme, position, offline_mode, offline, uplink, gateway, memory, disk, peers,
        certificate_refusals, counts]
      properties:
        id: {type: string}
        proxy: {type: string, description: The address and port for clients.}
        origin: {type: [string, "null"], description: What it is a reverse proxy for.}
        site_hosts: {type: array, items: {type: string}, description: The hosts that its site certificate covers.}
        scheme: {type: string}
        position: {$ref: "#/components/schemas/Position"}
        offline_mode: {$ref: "#/components/schemas/OfflineMode"}
        offline: {type: boolean}
        portal: {type: [string, "null"], description: "While a captive portal has the uplink, a line that says where to log in."}
        uplink: {type: boolean, description: Whether the node has one of its own.}
        gateway:
          type: [object, "null"]
          description: The route to the nearest other node that has an uplink.
          required: [id, via, hops]
          properties:
            id: {type: string}
            via: {type: string, description: The neighbour that it begins with.}
            hops: {type: integer}
        memory: {$ref: "#/components/schemas/Tier"}
        disk: {$ref: "#/components/schemas/Tier"}
        peers:
          type: array
          items:
            type: object
            required: [url, id, position, capacity_bytes, up, trouble]
            properties:
              url: {type: string}
              id: {type: [string, "null"]}
              position: {$ref: "#/components/schemas/Position"}
              capacity_bytes: {type: [integer, "null"]}
              up: {type: boolean}
              trouble: {type: [string, "null"]}
        certificate_refusals:
          type: array
          description: The latest 100 clients that refused the site's certificate, and are tunnelled to that host.
          items:
            type: object
            required: [address, client, user_agent, host, seconds_left]
            properties:
              address: {type: string}
              client: {type: string}
              user_agent: {type: [string, "null"]}
              host: {type: string}
              seconds_left: {type: integer}
        counts:
          type: object
          description: The main metrics, since the start.
          properties:
            local_requests: {type: integer}
            peer_requests: {type: integer}
            origin_requests: {type: integer}
            local_bytes: {type: integer}
            peer_bytes: {type: integer}
            origin_bytes: {type: integer}
            hops: {type: integer}
            neighbour_requests: {type: integer}
            errors: {type: integer}
            uplink_requests: {type: integer}
            uplink_bytes: {type: integer}
            mesh_bytes: {type: integer}
            mesh_messages: {type: integer}
            relayed_requests: {type: integer}
            false_hits: {type: integer}
            peer_failures: {type: integer}
            query_timeouts: {type: integer}
            hand_offs: {type: integer}
            predictions: {type: integer}
            prediction_hits: {type: integer}
            pushed_bytes: {type: integer}
            pushed_bytes_used: {type: integer}
    Tier:
      type: [object, "null"]
      required: [documents, used_bytes, capacity_bytes]
      properties:
        documents: {type: integer}
        used_bytes: {type: integer}
        capacity_bytes: {type: integer}
    Entry:
      type: object
      required: [url, id, size_bytes, held_bytes, age_seconds, fresh_seconds, tier]
      properties:
        url:
          type: string
          description: If it may hold a token, it ends in ?redacted=ID instead. The url parameter takes that form too.
        id: {$ref: "#/components/schemas/DocumentId"}
        size_bytes: {type: integer, description: Of the body.}
        held_bytes: {type: integer, description: Less than the size if only some pieces are here.}
        age_seconds: {type: [integer, "null"], description: Null if no clock can date it.}
        fresh_seconds: {type: [integer, "null"], description: What is left; negative when stale.}
        tier: {type: string, enum: [memory, disk, both]}
    Extent:
      type: object
      required: [start, end]
      properties:
        start: {type: integer}
        end: {type: integer, description: One past the last byte.}
    PieceRequest:
      type: object
      required: [from, to, hops_left, version, extent]
      properties:
        from: {type: string}
        to: {type: string}
        hops_left: {type: integer}
        version:
          type: object
          required: [resource, document, validator, length]
          properties:
            resource: {$ref: "#/components/schemas/DocumentId"}
            document: {$ref: "#/components/schemas/DocumentId"}
            validator: {$ref: "#/components/schemas/DocumentId"}
            length: {type: integer}
        extent: {$ref: "#/components/schemas/Extent"}
        local: {type: boolean, description: Whether the client and every node so far are on one machine.}
    Visitor:
      type: object
      required: [client, idle_seconds, came_from, plan]
      properties:
        client: {type: string}
        idle_seconds: {type: integer, description: Since it was last seen.}
        came_from: {type: [string, "null"], description: The station that handed it over.}
        plan:
          $ref: "#/components/schemas/Client"
          description: Null under a scheme that does not follow clients.
    Client:
      type: [object, "null"]
      required: [client, handoffs, documents, popular_documents, neighbours]
      properties:
        client: {type: string}
        handoffs: {type: integer}
        mean_residence_seconds: {type: number}
        forecast_degrees: {type: [number, "null"]}
        error_degrees: {type: [number, "null"]}
        documents: {type: integer}
        popular_documents:
          type: integer
          description: Those used often, or under adaptive those likely enough to be wanted again.
        neighbours:
          type: array
          items:
            type: object
            properties:
              id: {type: string}
              bearing_degrees: {type: [number, "null"]}
              membership: {type: [number, "null"], description: "Under adaptive, the chance of the move."}
              direction: {type: [string, "null"]}
              capacity: {type: [string, "null"], enum: [large, medium, small, null]}
              method: {type: string, description: "Under adaptive, ahead or hand-off."}
        upcoming_documents: {type: integer, description: The segments or pieces that it is expected to ask for.}
        waiting:
          type: array
          description: The stations that fetch some of those ahead, as last heard. This node may be one.
          items:
            type: object
            required: [id, chance, asked_documents, ready_documents, ready_bytes]
            properties:
              id: {type: string}
              chance: {type: number, description: That the client goes there; 1 for this node.}
              asked_documents: {type: integer, description: Those that it has or was asked to fetch.}
              ready_documents: {type: integer}
              ready_bytes: {type: integer, description: An estimate from the size of the client's latest segment.}

    Greeting:
      type: object
      required: [profile, instance, port]
      properties:
        profile:
          type: object
          required: [id, capacity_bytes, gateway, tags]
          properties:
            id: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._:-]{0,63}$"}
            position: {$ref: "#/components/schemas/Position"}
            capacity_bytes: {type: integer}
            capacity_class: {type: string, enum: [LARGE, MEDIUM, SMALL]}
            gateway: {type: boolean, description: Whether it has an uplink.}
            tags: {type: array, items: {type: string}, maxItems: 64}
        instance: {type: string, maxLength: 64, description: Differs with every start.}
        host: {type: string, description: Of its peer API; by default where the greeting came from.}
        port: {type: integer}
        relay_port: {type: integer, description: "On that host, for relayed requests; 0 if it takes none."}
        spare: {type: boolean, description: "The sender would do without this link, which ends if both say so."}
        serial: {type: integer, description: Grows whenever the routes change.}
        routes:
          type: array
          maxItems: 256
          description: The stations that the sender can reach, as a tree around it.
          items:
            type: object
            required: [station, after, gateway]
            properties:
              station: {type: string}
              after: {type: string, description: The station before it on the sender's route.}
              gateway: {type: boolean, description: Whether it has an uplink.}
    Purge:
      type: object
      description: It has either a resource or a prefix. The empty prefix is everything.
      required: [id, age_nanos]
      properties:
        id: {type: integer, description: The same on every hop.}
        resource: {$ref: "#/components/schemas/DocumentId"}
        prefix: {type: string, maxLength: 1024}
        only:
          type: object
          description: With a resource, the one response that is to go, which was a captive portal's.
          required: [document, fingerprint]
          properties:
            document: {$ref: "#/components/schemas/DocumentId"}
            fingerprint: {$ref: "#/components/schemas/DocumentId"}
        age_nanos: {type: integer, description: Since it was ordered.}
    Label:
      type: object
      required: [url, status, reason, fields, age_nanos, hops, length]
      properties:
        url: {type: string}
        status: {type: integer}
        reason: {type: string}
        fields: {type: array, items: {type: string}, description: "Names and values, alternating."}
        age_nanos: {type: integer}
        hops: {type: integer, description: From the sender to the store that it came out of.}
        source:
          type: object
          required: [holder]
          properties:
            holder: {type: string, description: The node that has that store.}
            hops_to_primary: {type: integer, description: "How far its copy had come if it is a spare one, else 0."}
        length: {type: integer, description: -1 if the body is still arriving and has none stated.}

    Message:
      oneOf:
        - $ref: "#/components/schemas/Query"
        - $ref: "#/components/schemas/Answer"
        - $ref: "#/components/schemas/Claim"
        - $ref: "#/components/schemas/Handover"
        - $ref: "#/components/schemas/Offer"
        - $ref: "#/components/schemas/Routed"
        - $ref: "#/components/schemas/Abstain"
        - $ref: "#/components/schemas/Inventory"
        - $ref: "#/components/schemas/Resend"
        - $ref: "#/components/schemas/Lookup"
        - $ref: "#/components/schemas/Location"
        - $ref: "#/components/schemas/Role"
        - $ref: "#/components/schemas/Digest"
        - $ref: "#/components/schemas/Rewind"
        - $ref: "#/components/schemas/Proposal"
        - $ref: "#/components/schemas/Needs"
        - $ref: "#/components/schemas/Order"
        - $ref: "#/components/schemas/Readiness"
      discriminator:
        propertyName: type
        mapping:
          query: "#/components/schemas/Query"
          answer: "#/components/schemas/Answer"
          claim: "#/components/schemas/Claim"
          handover: "#/components/schemas/Handover"
          offer: "#/components/schemas/Offer"
          routed: "#/components/schemas/Routed"
          abstain: "#/components/schemas/Abstain"
          inventory: "#/components/schemas/Inventory"
          resend: "#/components/schemas/Resend"
          lookup: "#/components/schemas/Lookup"
          location: "#/components/schemas/Location"
          role: "#/components/schemas/Role"
          digest: "#/components/schemas/Digest"
          rewind: "#/components/schemas/Rewind"
          proposal: "#/components/schemas/Proposal"
          needs: "#/components/schemas/Needs"
          order: "#/components/schemas/Order"
          readiness: "#/components/schemas/Readiness"
    Header:
      type: object
      description: A fresh copy can be had through the sender.
      required: [document, size_bytes, fresh_for_nanos, hops]
      properties:
        document: {$ref: "#/components/schemas/DocumentId"}
        size_bytes: {type: integer}
        fresh_for_nanos: {type: integer}
        hops: {type: integer, description: From the sender to the copy.}
    Query:
      type: object
      description: Who has this document?
      required: [type, id, document, hops_left, asked]
      properties:
        type: {const: query}
        id: {type: integer}
        document: {$ref: "#/components/schemas/DocumentId"}
        hops_left: {type: integer, maximum: 64}
        asked: {type: array, items: {type: string}, maxItems: 256}
    Answer:
      type: object
      description: The reply to a query; without found, a no.
      required: [type, query_id]
      properties:
        type: {const: answer}
        query_id: {type: integer}
        found: {$ref: "#/components/schemas/Header"}
        holder: {type: string, description: "Who has the copy; without it, ask the sender."}
    Claim:
      type: object
      description: This client is with the sender.
      required: [type, client, counter, idle_nanos]
      properties:
        type: {const: claim}
        client: {type: string}
        counter: {type: integer, description: Higher than that of every claim the sender has heard.}
        idle_nanos: {type: integer}
    Handover:
      type: object
      description: A client's context, in reply to the claim with this counter.
      required: [type, client, counter, journey, documents]
      properties:
        type: {const: handover}
        client: {type: string}
        counter: {type: integer}
        journey:
          type: object
          required: [hand_offs, mean_residence_nanos]
          properties:
            hand_offs: {type: integer}
            mean_residence_nanos: {type: integer}
            heading:
              type: object
              properties:
                observations: {type: integer}
                forecast_degrees: {type: number}
                error_degrees: {type: number}
                smoothed_error: {type: number}
                smoothed_absolute_error: {type: number}
            came_from:
              type: array
              description: The ids of the last nodes before the sender, the latest first.
              maxItems: 2
              items: {type: string}
        documents:
          type: array
          maxItems: 512
          items:
            type: object
            required: [document, requests, since_first_nanos]
            properties:
              document: {$ref: "#/components/schemas/DocumentId"}
              requests: {type: integer}
              since_first_nanos: {type: integer}
              header: {$ref: "#/components/schemas/Header"}
    Offer:
      type: object
      description: Headers sent ahead of a client. The receiver fetches the bodies that it lacks.
      required: [type, items]
      properties:
        type: {const: offer}
        items:
          type: array
          maxItems: 512
          items:
            type: object
            required: [header, with_body, access_ages_nanos]
            properties:
              header: {$ref: "#/components/schemas/Header"}
              with_body: {type: boolean}
              access_ages_nanos: {type: array, items: {type: integer}, maxItems: 16}
    Upcoming:
      type: object
      description: A document that a client is expected to ask for.
      required: [document, locator]
      properties:
        document: {type: string}
        locator: {type: string, maxLength: 2048, description: What a node needs to fetch it for that client.}
        size_bytes: {type: integer, description: 0 if unknown.}
        play_nanos: {type: integer, description: 0 for a piece of a download.}
    Needs:
      type: object
      description: What a client will ask for next, from the node that it left. A rate of 0 is unknown.
      required: [type, client, items]
      properties:
        type: {const: needs}
        client: {type: string}
        items:
          type: array
          maxItems: 128
          items:
            type: object
            required: [upcoming]
            properties:
              upcoming: {$ref: "#/components/schemas/Upcoming"}
              holders: {type: array, items: {type: string}, maxItems: 4}
        room_nanos: {type: integer, description: How much more playing time its buffer is thought to take.}
        uplink_bytes_per_second: {type: integer}
        hit_bytes_per_second: {type: integer}
        mesh_bytes_per_second: {type: integer}
    Order:
      type: object
      description: Fetch these ahead of a client, in place of any earlier order for it. It lapses after 20 s.
      required: [type, client]
      properties:
        type: {const: order}
        client: {type: string}
        approach:
          type: object
          description: The node that the client is expected from, and its journey as in a handover.
          required: [from, journey]
          properties:
            from: {type: string}
            journey: {type: object}
        items:
          type: array
          maxItems: 16
          items:
            type: object
            required: [upcoming]
            properties:
              upcoming: {$ref: "#/components/schemas/Upcoming"}
              percent: {type: integer, description: The chance that the copy will reach the client.}
              holder: {type: string, description: The node to copy it from. By default the origin.}
        taken: {type: array, items: {type: string}, maxItems: 128, description: The receiver's documents that have reached the client over the mesh.}
    Readiness:
      type: object
      description: What the sender has ready for a client, in reply to an order and after each fetch.
      required: [type, client]
      properties:
        type: {const: readiness}
        client: {type: string}
        ready: {type: array, items: {type: string}, maxItems: 128}
        least_percent: {type: integer, description: The least chance for which it now asks the origin; 101 for none.}
        idle: {type: boolean}
        onward:
          type: object
          description: How long the client may stay if it comes, and where it will most likely go then.
          required: [stays_nanos, journey]
          properties:
            stays_nanos: {type: array, items: {type: integer}, maxItems: 16}
            next: {type: string}
            percent: {type: integer}
            journey: {type: object}
    Proposal:
      type: object
      description: Documents that a client is likely to ask the receiver for. It fetches those that it finds worth it.
      required: [type, within_nanos, items]
      properties:
        type: {const: proposal}
        within_nanos: {type: integer, description: "By when the client will have come and gone, if it comes."}
        items:
          type: array
          maxItems: 512
          items:
            type: object
            required: [header, percent, access_ages_nanos]
            properties:
              header: {$ref: "#/components/schemas/Header"}
              percent: {type: integer, maximum: 100, description: The chance that it is asked for.}
              access_ages_nanos: {type: array, items: {type: integer}, maxItems: 16}
    Digest:
      type: object
      description: One step in a compact account of the sender's fresh copies. Only the sender can read anything into a mark.
      required: [type, from, to, added, removed]
      properties:
        type: {const: digest}
        from: {type: integer, description: The mark that the receiver must be at; 0 voids all that was said before.}
        to: {type: integer, description: The mark that it is at afterwards.}
        added: {$ref: "#/components/schemas/Fingerprints"}
        removed: {$ref: "#/components/schemas/Fingerprints"}
    Fingerprints:
      type: string
      description: The first four bytes of each of at most 20,000 document ids, joined, in Base64.
    Rewind:
      type: object
      description: The sender has missed a step of a digest, and asks to go on from its mark.
      required: [type, mark]
      properties:
        type: {const: rewind}
        mark: {type: integer}
    Routed:
      type: object
      description: Another kind of message, on its way to a node that is not a neighbour.
      required: [type, from, to, hops_left, message]
      properties:
        type: {const: routed}
        from: {type: string}
        to: {type: string}
        hops_left: {type: integer, maximum: 64}
        message: {$ref: "#/components/schemas/Message"}
    Inventory:
      type: object
      description: One step in an account of what the sender holds.
      required: [type, of_cluster, sequence, anew, added, removed]
      properties:
        type: {const: inventory}
        of_cluster: {type: boolean, description: Whether it is of the cluster that the sender heads.}
        sequence: {type: integer, description: One more than in the last step to this receiver.}
        anew: {type: boolean, description: Whether all that was said before is void.}
        added:
          type: array
          maxItems: 512
          items:
            type: object
            required: [document, fresh_for_nanos]
            properties:
              document: {$ref: "#/components/schemas/DocumentId"}
              fresh_for_nanos: {type: integer}
        removed: {type: array, items: {$ref: "#/components/schemas/DocumentId"}, maxItems: 512}
    Resend:
      type: object
      description: The sender has missed a step of an inventory, and asks for it anew.
      required: [type, of_cluster]
      properties:
        type: {const: resend}
        of_cluster: {type: boolean}
    Lookup:
      type: object
      description: Whom does the receiver's index list for this document?
      required: [type, id, requester, document, stops_left, visited]
      properties:
        type: {const: lookup}
        id: {type: integer}
        requester: {type: string}
        document: {$ref: "#/components/schemas/DocumentId"}
        stops_left: {type: integer, maximum: 256, description: How many more indexes may be asked.}
        visited: {type: array, items: {type: string}, maxItems: 256}
    Location:
      type: object
      description: The reply to a lookup; without holder, no index lists the document.
      required: [type, lookup_id]
      properties:
        type: {const: location}
        lookup_id: {type: integer}
        holder: {type: string}
    Role:
      type: object
      description: Which cluster the sender is in; without head, it is undecided.
      required: [type, asking]
      properties:
        type: {const: role}
        head: {type: string}
        asking: {type: boolean, description: Whether the sender has yet to hear the receiver's role.}
    Abstain:
      type: object
      description: The sender has no cache, so it is to own no documents.
      required: [type, for_nanos]
      properties:
        type: {const: abstain}
        for_nanos: {type: integer, description: How long to believe it.}
