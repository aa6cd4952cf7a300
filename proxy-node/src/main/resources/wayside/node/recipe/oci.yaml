# The OCI distribution specification, which Docker registries follow.
recipe: 1
rules:
  # A client asks this first. A 401 would send it to a token server, which is out of reach too.
  - paths: /v2/
    html: true
    offline-answer:
      Docker-Distribution-API-Version: registry/2.0
  # A blob or a manifest is named by the digest of its bytes.
  - paths: "/v2/*/**/(blobs|manifests)/sha256:{hex64}?*"
    lifetime: immutable
    digest: sha256
    follow-redirects: true
    redirect-fields: Docker-Content-Digest
  - paths: "/v2/*/**/(blobs|manifests)/sha512:{hex128}?*"
    lifetime: immutable
    digest: sha512
    follow-redirects: true
    redirect-fields: Docker-Content-Digest
  # A tag moves, and a registry picks the manifest's format by Accept, often without saying so.
  - paths: "/v2/*/**/manifests/*?*"
    lifetime: index
    vary: Accept
    follow-redirects: true
    redirect-fields: Docker-Content-Digest
  - paths: "/v2/*/**/(tags/list|referrers/*)?*"
    lifetime: index
