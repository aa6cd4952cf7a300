package wayside.node.recipe;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.http.Url;

class BuiltInRecipesTest {
  private static final Recipes ALL =
      Recipes.BUILT_IN.stream()
          .sorted()
          .map(name -> forAll(name))
          .reduce(Recipes.NONE, Recipes::then);

  /** H40 stands for 40 hexadecimal digits. */
  @ParameterizedTest
  @CsvSource({
    "apt, /debian/pool/main/c/curl/curl_7.88.1-10%2bdeb12u5_arm64.deb, immutable",
    "apt, /debian//pool/main/c/curl/curl_7.88.1.orig.tar.gz, immutable",
    "apt, /dists/bookworm/pool/stable/arm64/docker-ce_24.0.7-1~debian.12_arm64.deb, immutable",
    "apt, /debian/dists/stable/main/binary-all/by-hash/SHA256/H64, sha256",
    "apt, /debian/dists/stable/main/binary-all/by-hash/MD5Sum/H32, md5",
    "apt, /debian/dists/stable/InRelease, index",
    "apt, /debian/dists/stable/main/installer-arm64/current/images/netboot/netboot.tar.gz, index",
    "apt, /flat/./Packages.gz, index",
    "apt, /debian/pool/../secret_1.deb, other",
    "apt, /debian/pool/%2e%2E/secret_1.deb, other",
    "apt, /debian/pool/..%2fsecret_1.deb, other",
    "apt, /debian/pool/%252e%252e/secret_1.deb, other",
    "apt, /account;/pool/a_1.deb, other",
    "apt, /account%3F/pool/a_1.deb, other",
    "apt, /account?/pool/a_1.deb, other",
    "apt, /pool/a_1.deb?user=1, other",
    "rpm, /9/BaseOS/aarch64/os/Packages/b/bash-5.1.8-9.el9.aarch64.rpm, immutable",
    "rpm, /os/repodata/H64-primary.xml.zck, immutable",
    "rpm, /os/repodata/primary.xml.gz, index",
    "rpm, /os/repodata/repomd.xml.asc, index",
    "rpm, /epel/epel-release-latest-9.noarch.rpm, index",
    "rpm, /metalink?repo=fedora-40&arch=aarch64, index",
    "rpm, /direct/browser-stable_current_x86_64.rpm, other",
    "pypi, /packages/H2/H2/H60/six-1.16.0-py2.py3-none-any.whl, blake2b-256",
    "pypi, /packages/H2/H2/H60/six-1.16.0.tar.gz, blake2b-256",
    "pypi, /packages/H2/H2/H60/six-1.16.0-py2.py3-none-any.whl.metadata, immutable",
    "pypi, /simple/numpy/numpy-1.26.4-cp311-cp311-linux_armv7l.whl, immutable",
    "pypi, /whl/cpu/torch-2.3.0%2Bcpu-cp311-cp311-linux_x86_64.whl, immutable",
    "pypi, /simple/six/, index",
    "pypi, /root/pypi/+simple/six/, index",
    "pypi, /pypi/six/json, index",
    "npm, /left-pad/-/left-pad-1.3.0.tgz, immutable",
    "npm, /@types/node/-/node-20.1.0.tgz, immutable",
    "npm, /dists/-/dists-1.0.0.tgz, immutable",
    "npm, /left-pad, index",
    "npm, /@types%2fnode, index",
    "npm, /repository/npm-all/left-pad, index",
    "npm, /left-pad?write=true, other",
    "npm, /-/whoami, other",
    "maven, /maven2/org/x/lib/1.0/lib-1.0.jar, immutable",
    "maven, /maven2/org/x/lib/1.0/lib-1.0-sources.jar.sha1, immutable",
    "maven, /maven2/org/x/lib/maven-metadata.xml.sha1, index",
    "maven, /maven2/org/x/lib/1.0-SNAPSHOT/lib-1.0-SNAPSHOT.jar, index",
    "maven, /maven2/org/x/lib/1.0-SNAPSH%4fT/lib-1.0-SNAPSHOT.jar, index",
    "maven, /maven2/org/x/lib/1.0-SNAPSHOT/lib-1.0-20240101.101010-3.jar, index",
    "maven, /maven2/org/pool/lib_2.13/1.0-SNAPSHOT/lib_2.13-1.0-SNAPSHOT.tar.gz, index",
    "maven, /maven2/packages/x/lib/1-SNAPSHOT/lib-1-SNAPSHOT.tar.gz, index",
    "maven, /maven2/org/x/lib/1.0-SNAPSHOT/lib-1.0-SNAPSHOT.noarch.rpm, index",
    "maven, /maven2/org/x/lib/1.0/other-1.0.jar, other",
    "maven, /get/tool/latest/tool-latest.jar, other",
    "maven, /get/tool/1/tool-1-latest.zip, other",
    "oci, /v2/library/debian/blobs/sha256:H64, sha256",
    "oci, /v2/a/b/c/manifests/sha256%3AH64?ns=example.org, sha256",
    "oci, /v2/dists/a/blobs/sha512:H128, sha512",
    "oci, /v2/library/debian/manifests/12.5, index",
    "oci, /v2/library/debian/manifests/sha256-H64.sig, index",
    "oci, /v2/pool/manifests/a_1.deb, index",
    "oci, /v2/library/debian/tags/list?n=10, index",
    "oci, /v2/library/debian/blobs/uploads/H32, other",
    "oci, /v2/, other",
    "huggingface, /org/model/resolve/H40/onnx/model.onnx, immutable",
    "huggingface, /gpt2/resolve/H40/config.json?download=true, immutable",
    "huggingface, /datasets/org/set/resolve/H40/by-hash/SHA256/H64, immutable",
    "huggingface, /api/resolve-cache/models/org/model/H40/config.json?etag=1, immutable",
    "huggingface, /org/model/resolve/main/config.json, index",
    "huggingface, /org/model/resolve/refs%2Fpr%2F1/config.json, index",
    "huggingface, /org/model/resolve/main/resolve/H40/config.json, index",
    "huggingface, /org/model/resolve/main/pool/a_1.deb, index",
    "huggingface, /org/model/resolve/main/a-1.0-py3-none-any.whl, index",
    "huggingface, /api/models/org/model/revision/main, index",
  })
  void aUrlIsReadAlikeByItsOwnRecipeAndByAllTogether(String recipe, String path, String kind) {
    String target = path;
    for (int digits : List.of(128, 64, 60, 40, 32, 2)) {
      target = target.replace("H" + digits, "0f".repeat(digits / 2));
    }
    Url url = Url.parse("https://example.org:8443" + target);
    assertThat(kindOf(forAll(recipe).ruleFor(url))).isEqualTo(kind);
    assertThat(kindOf(ALL.ruleFor(url))).as("with all recipes").isEqualTo(kind);
  }

  /** The digests of "abc", as the RFCs of the algorithms and b2sum give them. */
  @ParameterizedTest
  @CsvSource({
    "/by-hash/MD5Sum/900150983cd24fb0d6963f7d28e17f72",
    "/by-hash/SHA1/a9993e364706816aba3e25717850c26c9cd0d89d",
    "/v2/a/blobs/sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    "/packages/bd/dd/813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319/a-1.tar.gz",
  })
  void aDigestTellsTheRightBodyFromAnother(String path) {
    ContentDigest digest =
        Objects.requireNonNull(ALL.ruleFor(Url.parse("http://example.org" + path)).digest());
    assertThat(digest.matches(digest.newHasher().digest("abc".getBytes(US_ASCII)))).isTrue();
    assertThat(digest.matches(digest.newHasher().digest("abd".getBytes(US_ASCII)))).isFalse();
  }

  @Test
  void aRecipeCountsOnlyForItsHostsAndThereBeforeOneForAll() {
    Recipes recipes =
        forAll("maven").then(Recipes.builtIn("apt", List.of("Deb.example.org", "*.example.net")));
    String both = "/pool/a_b/1-SNAPSHOT/a_b-1.tar.gz";
    for (String host : List.of("deb.example.org:8080", "a.b.example.net")) {
      assertThat(recipes.ruleFor(Url.parse("http://" + host + both)).immutable()).isTrue();
    }
    for (String host : List.of("xdeb.example.org", "example.net", "badexample.net")) {
      assertThat(recipes.ruleFor(Url.parse("http://" + host + both)).isIndex()).isTrue();
    }
  }

  private static Recipes forAll(String name) {
    return Recipes.builtIn(name, List.of("*"));
  }

  private static String kindOf(UrlRule rule) {
    ContentDigest digest = rule.digest();
    if (digest != null) {
      return digest.algorithm().toString();
    }
    return rule.immutable() ? "immutable" : rule.isIndex() ? "index" : "other";
  }
}
