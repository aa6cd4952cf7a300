# Python's simple repository API (PEPs 503, 658 and 691), and its files.
recipe: 1
rules:
  # PEP 658: the metadata lies beside its file, so the digest in its path is not its own.
  - paths: "**/packages/{hex2}/{hex2}/{hex60}/*.(metadata|asc|provenance)"
    lifetime: immutable
    follow-redirects: true
  # The public index files a distribution under its BLAKE2b hash, and mirrors keep the path.
  - paths: "**/packages/{hex2}/{hex2}/{hex60}/*.(whl|tar.gz|zip|egg|tar.bz2)"
    lifetime: immutable
    digest: blake2b-256
    follow-redirects: true
  # A wheel's name holds its version: NAME-VERSION-PYTHON-ABI-PLATFORM.whl
  - paths:
      - "**/*-{digit}*-*-*-*.whl(|.metadata)"
      - "**/(packages|simple)/**/*-{digit}*.(tar.gz|zip)(|.metadata)"
    lifetime: immutable
    follow-redirects: true
  # Links in these pages are relative, so a client must see a redirect for itself.
  - paths: ["**/(simple|+simple)/", "**/(simple|+simple)/*/"]
    lifetime: index
    html: true
    vary: Accept
  - paths: ["**/pypi/*/json", "**/pypi/*/*/json"]
    lifetime: index
