# The Hugging Face Hub, as its client library uses it. A repository can hold pages too.
recipe: 1
rules:
  # A commit never changes. It is no digest of one file.
  - paths:
      - "/(|*/|*/*/)*/resolve/{hex40}/**/*.(html|htm|xhtml)?*"
    lifetime: immutable
    html: true
    follow-redirects: true
    redirect-fields: [X-Repo-Commit, X-Linked-Etag, X-Linked-Size]
  - paths:
      - "/(|*/|*/*/)*/resolve/{hex40}/**/*?*"
      - "/api/resolve-cache/*/(|*/)*/{hex40}/**/*?*"
    lifetime: immutable
    follow-redirects: true
    redirect-fields: [X-Repo-Commit, X-Linked-Etag, X-Linked-Size]
  # A branch or a tag moves.
  - paths: "/(|*/|*/*/)*/resolve/*/**/*?*"
    lifetime: index
    follow-redirects: true
    redirect-fields: [X-Repo-Commit, X-Linked-Etag, X-Linked-Size]
  - paths: "/api/(models|datasets|spaces)/(|*/)*(|/revision/*|/tree/**|/refs)?*"
    lifetime: index
