# The Maven 2 repository layout, which Gradle and sbt use too.
recipe: 1
rules:
  - paths: ["**/maven-metadata.xml*", "**/archetype-catalog.xml*", "**/.meta/prefixes.txt*"]
    lifetime: index
    follow-redirects: true
  - paths: "**/{name}/*SNAPSHOT/{name}-*"
    lifetime: index
    follow-redirects: true
  # GROUP/ARTIFACT/VERSION/ARTIFACT-VERSION[-CLASSIFIER].EXTENSION, and its checksums. A release
  # never changes. Other sites lay out archives in this way too, and may replace NAME-1-latest.zip.
  - paths: "**/{name}/{version}/{name}-{version}*(latest|nightly)*"
    html: true
  - paths: "**/*/{name}/{version}/{name}-{version}*.(jar|pom|module|war|ear|aar|klib|zip|tar.gz|exe)(|.*)"
    lifetime: immutable
    follow-redirects: true
