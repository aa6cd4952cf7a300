# shellcheck shell=bash
# Sourced by a check. Makes a signed apt repository under www/, with the key in the folder gnupg/.
pool=www/debian/pool/main
suite=www/debian/dists/stable

make_package() {
  mkdir -p "build/$1/DEBIAN" "$pool"
  chmod 755 "build/$1/DEBIAN"
  head -c 200000 /dev/urandom >"build/$1/$1"
  printf '%s\n' "Package: $1" "Version: $2" 'Architecture: all' \
    'Maintainer: Nobody <nobody@example.org>' 'Description: random bytes' >"build/$1/DEBIAN/control"
  rm -f "$pool/$1"_*.deb
  dpkg-deb --root-owner-group -Zgzip --build "build/$1" "$pool/$1_$2_all.deb" >/dev/null
}

sha256() { sha256sum "$1" | cut -d ' ' -f 1; }

gnupg() { gpg --homedir gnupg --batch --quiet --yes "$@"; }

make_key() {
  gnupg --passphrase '' --quick-generate-key nobody@example.org ed25519 sign never 2>gpg.log
  gnupg --export --output key.gpg
}

# publish TIME: indexes the pool and signs the release.
publish() {
  local index=$suite/main/binary-all deb file
  mkdir -p "$index/by-hash/SHA256"
  for deb in "$pool"/*.deb; do
    dpkg-deb --field "$deb"
    printf 'Filename: %s\nSize: %d\nSHA256: %s\n\n' "${deb#www/debian/}" "$(wc -c <"$deb")" "$(sha256 "$deb")"
  done >"$index/Packages"
  gzip -fkn "$index/Packages"
  cp "$index/Packages.gz" "$index/by-hash/SHA256/$(sha256 "$index/Packages.gz")"
  {
    printf '%s\n' 'Suite: stable' 'Components: main' 'Architectures: all' 'Acquire-By-Hash: yes' \
      "Date: $(date -Rud "$1")" 'SHA256:'
    for file in "$index"/Packages{,.gz}; do
      printf ' %s %d %s\n' "$(sha256 "$file")" "$(wc -c <"$file")" "${file#"$suite"/}"
    done
  } | gnupg --clearsign --output "$suite/InRelease"
  touch -d "$1" "$suite/InRelease"
}
