# RPM repositories, as createrepo lays them out.
recipe: 1
rules:
  # createrepo puts a file's checksum before its name, but only repomd.xml says which kind it is,
  # and of which form of the file. So no digest is claimed.
  - paths: "**/repodata/{hex32}*-*"
    lifetime: immutable
    follow-redirects: true
  - paths: "**/repodata/*"
    lifetime: index
    follow-redirects: true
  # This name stands for whichever release is the newest.
  - paths: "**/*-latest*.rpm"
    lifetime: index
    follow-redirects: true
  # NAME-VERSION-RELEASE.ARCH.rpm
  - paths: "**/*-{digit}*-*.*.(rpm|drpm)"
    lifetime: immutable
    follow-redirects: true
  # Dnf asks for a list of mirrors and for keys before it asks for anything else.
  - paths: ["**/(metalink|mirrorlist)?*", "**/mirrorlist/**/*?*", "**/RPM-GPG-KEY*"]
    lifetime: index
