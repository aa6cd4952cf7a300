# Debian repositories, after the Debian wiki's "DebianRepository/Format".
recipe: 1
rules:
  # An index under by-hash is named by its own checksum.
  - paths: "**/by-hash/SHA256/{hex64}"
    lifetime: immutable
    digest: sha256
    follow-redirects: true
  - paths: "**/by-hash/SHA512/{hex128}"
    lifetime: immutable
    digest: sha512
    follow-redirects: true
  - paths: "**/by-hash/SHA1/{hex40}"
    lifetime: immutable
    digest: sha1
    follow-redirects: true
  - paths: "**/by-hash/MD5Sum/{hex32}"
    lifetime: immutable
    digest: md5
    follow-redirects: true
  # A name in the pool holds a version.
  - paths:
      - "**/by-hash/(SHA*|MD5Sum)/*"
      - "**/pool/**/*_*.(deb|udeb|ddeb|dsc|diff.gz|tar.*)"
    lifetime: immutable
    follow-redirects: true
  # Indexes hold each other's checksums, so none may be fresh for longer than another.
  - paths:
      - "**/(InRelease|Release|Release.gpg|Packages|Sources)"
      - "**/(Packages|Sources).(gz|xz|bz2|lzma|lz4|zst)"
      - "**/(Packages|Sources).diff/*"
      - "**/dists/*/**/*"
    lifetime: index
    follow-redirects: true
