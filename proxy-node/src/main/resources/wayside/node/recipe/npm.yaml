# The npm registry API.
recipe: 1
rules:
  # A version can never be published twice.
  - paths: ["**/{name}/-/{name}-{digit}*.tgz", "**/{name}/-/@*/{name}-{digit}*.tgz"]
    lifetime: immutable
    follow-redirects: true
  # These tell of the user's account and tokens, and would fit the paths below.
  - paths: ["**/-/npm/v1/*", "**/-/whoami"]
    html: true
  # A package's document has no path of its own kind, so its type must tell. Accept chooses
  # between the full and the abbreviated one.
  - paths: ["/*", "**/@*", "**/@*/*", "**/*npm*/*", "**/npm/*/*", "**/-/package/**/dist-tags"]
    types: [application/json, application/vnd.npm.install-v1+json]
    lifetime: index
    vary: Accept
