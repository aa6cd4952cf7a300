package wayside.node.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.testing.Answered;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.uplink.Lifetimes;

class RecipesInANodeTest {
  private static final String DEB = "/pool/main/a/a_1_all.deb";
  private static final String JAR = "/org/lib/1.0/lib-1.0.jar";
  private static final String PAGE = "\n<!-- portal -->\n<!DOCTYPE html><title>Sign in</title>";
  private static final String[] AS_MAVEN = {
    "Cache-Control: no-cache, no-store", "Pragma: no-cache", "Expires: 0"
  };
  private static final Recipes ALL =
      Recipes.BUILT_IN.stream()
          .map(name -> Recipes.builtIn(name, List.of("*")))
          .reduce(Recipes.NONE, Recipes::then);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private final AtomicReference<RawOrigin.Script> script = new AtomicReference<>();
  private final RawOrigin origin =
      nodes.origin((request, out) -> script.get().answer(request, out));

  @Test
  void aPageIsNeverStoredForAFileWhateverItsLabel() {
    LiveNode node =
        nodes.node(
            "a", s -> s.lifetimes(Lifetimes.apt().then(Lifetimes.of("*", Duration.ofDays(1)))));
    for (String path : List.of(DEB, "/dists/stable/InRelease", "/film.MP4")) {
      for (String type : List.of("Text/HTML; charset=utf-8", "application/octet-stream")) {
        answer(200, PAGE, "Content-Type: " + type, "Cache-Control: max-age=600");
        RawMessage page = node.get(origin.url(path));
        Answered.byOrigin(page, PAGE);
        assertThat(page.field("Cache-Status")).contains("not-the-file");
      }
      answer(200, "file");
      Answered.byOrigin(node.get(origin.url(path)), "file");
    }
    Answered.locally(node.get(origin.url(DEB)), "file");

    answer(200, PAGE, "Content-Type: text/html");
    node.get(origin.url("/news"));
    Answered.locally(node.get(origin.url("/news")), PAGE);
    node.get(origin.url("/dists/stable/InRelease"));
    head(node, "/dists/stable/InRelease");

    String other = origin.url("/pool/b_1_all.deb");
    for (int status : List.of(200, 202, 403)) {
      answer(status, status == 200 ? "" : "later");
      assertThat(node.get(other).status()).isEqualTo(status);
    }
    answer(200, "file");
    Answered.byOrigin(node.get(other), "file");

    origin.close();
    Answered.locally(node.get(origin.url("/dists/stable/InRelease")), "file");
  }

  @Test
  @Tag("slow")
  void aPageThatWasStoredWithoutTheRuleComesFromNoDiskAndNoPeer(@TempDir Path data) {
    List<String> types = List.of("text/html", "application/x-debian-package");
    String page = PAGE + " ".repeat(200_000);
    LiveNode before = nodes.node("a", s -> s.disk(data, 1 << 26, 0));
    LiveNode peer = nodes.node("b");
    for (String type : types) {
      answer(200, page, "Content-Type: " + type, "Cache-Control: max-age=600");
      String url = origin.url("/pool/a_" + types.indexOf(type) + ".deb");
      for (LiveNode node : List.of(before, peer)) {
        node.get(url);
        Answered.locally(node.get(url), page);
      }
    }
    String good = "!<arch>".repeat(30_000);
    answer(200, good, "Cache-Control: max-age=600", "ETag: \"1\"");
    before.get(origin.url(DEB));
    peer.get(origin.url(JAR));
    assertThat(before.adminJson("/v1/entries").get("entries")).hasSize(3);
    before.close();

    LiveNode after = nodes.node("a", s -> s.recipes(ALL).disk(data, 1 << 26, 0), peer);
    Answered.locally(after.get(origin.url(DEB)), good);
    Answered.byPeer(after.get(origin.url(JAR)), good);
    answer(200, "file");
    Answered.byOrigin(after.get(origin.url("/pool/a_0.deb")), "file");
    Answered.byOrigin(after.get(origin.url("/pool/a_1.deb")), "file");
  }

  @Test
  void artifactsIndexesAndAbsencesServeAnyNodeOffline() {
    LiveNode a = nodes.node("a", s -> s.recipes(ALL));
    LiveNode b = nodes.node("b", s -> s.recipes(ALL), a);
    answer(200, "jar", "Set-Cookie: balancer=1", "Cache-Control: no-cache");
    assertThat(a.get(origin.url(JAR), AS_MAVEN).field("Set-Cookie")).isEqualTo("balancer=1");
    Answered.locally(a.get(origin.url(JAR), "Pragma: no-cache"), "jar");
    Answered.locally(a.get(origin.url(JAR), "Cookie: balancer=1"), "jar");
    Answered.byOrigin(a.get(origin.url(DEB), "Cookie: balancer=1"), "jar");
    Answered.locally(a.get(origin.url(DEB)), "jar");
    RawMessage shared = b.get(origin.url(JAR), AS_MAVEN);
    Answered.byPeer(shared, "jar");
    assertThat(shared.fields().has("Set-Cookie")).isFalse();

    List<String> indexes =
        List.of(
            "/org/lib/maven-metadata.xml",
            "/repodata/repomd.xml",
            "/simple/six/",
            "/dists/a/Release");
    List<String> fields =
        List.of(
            "Cache-Control: no-cache",
            "Cache-Control: max-age=600, stale-while-revalidate=600",
            "Cache-Control: max-age=0, proxy-revalidate, s-maxage=3300",
            "Set-Cookie: balancer=1");
    for (String path : indexes) {
      for (String version : List.of("old", "new")) {
        answer(200, version, fields.get(indexes.indexOf(path)));
        Answered.byOrigin(a.get(origin.url(path)), version);
      }
    }
    String[] asNpm = {"Accept: application/json", "npm-command: install", "pacote-version: 15"};
    answer(200, "{}", "Content-Type: application/json");
    a.get(origin.url("/left-pad"), asNpm);
    answer(200, PAGE, "Content-Type: text/html");
    a.get(origin.url("/left-pad"), asNpm);

    List<String> absent = List.of("/dists/a/InRelease", JAR + ".sha512");
    answer(
        404, PAGE, "Content-Type: text/html", "Cache-Control: must-revalidate,no-cache,no-store");
    absent.forEach(path -> a.get(origin.url(path), AS_MAVEN));

    origin.close();
    nodes.skip(Duration.ofDays(30));
    for (LiveNode node : List.of(b, a)) {
      for (String path : indexes) {
        assertThat(node.get(origin.url(path), AS_MAVEN).body()).as(path).isEqualTo("new");
      }
      for (String path : absent) {
        assertThat(node.get(origin.url(path), AS_MAVEN).status()).as(path).isEqualTo(404);
      }
      assertThat(node.get(origin.url("/left-pad"), asNpm).body()).isEqualTo("{}");
      assertThat(node.get(origin.url("/dists/b/InRelease")).status()).isEqualTo(502);
    }
  }

  @Test
  @Tag("slow")
  void aFileThatAppearsIsSeenAtOnce() {
    LiveNode node = nodes.node("a", s -> s.recipes(ALL));
    answer(
        404, "none", "Cache-Control: max-age=600", "Last-Modified: Mon, 01 Jan 2024 00:00:00 GMT");
    assertThat(node.get(origin.url(JAR)).status()).isEqualTo(404);
    script.set(
        (request, out) -> {
          if (request.fields().has("If-Modified-Since")) {
            out.sendHead("HTTP/1.1 304 Not Modified", "Content-Type: text/html");
          } else {
            out.respond(200, "file", "Last-Modified: Sun, 01 Jan 2023 00:00:00 GMT");
          }
        });
    Answered.byOrigin(node.get(origin.url(JAR)), "file");

    String index = origin.url("/dists/a/Release");
    node.get(index);
    Answered.afterValidation(node.get(index), "file");
    Answered.afterValidation(node.get(index), "file");
  }

  @Test
  void aRegistryAnswersOfflineWhatWasOnlyAskedByHead() {
    LiveNode node = nodes.node("a", s -> s.recipes(ALL));
    script.set(
        (request, out) -> {
          int status =
              request.target().equals("/v2/") ? 401 : request.target().endsWith("sig") ? 404 : 200;
          String body = String.valueOf(request.field("Accept"));
          if (request.method().equals("HEAD")) {
            out.sendHead("HTTP/1.1 " + status + " X", "Content-Length: " + body.length());
          } else {
            out.respond(status, body);
          }
        });
    String tag = "/v2/library/debian/manifests/12";
    assertThat(node.get(origin.url("/v2/")).status()).isEqualTo(401);
    node.get(origin.url(tag), "Accept: a/list");
    head(node, tag, "Accept: a/image");
    head(node, tag + ".sig");
    soon().until(() -> node.adminJson("/v1/entries").get("entries").size() == 3);

    origin.close();
    RawMessage version = node.get(origin.url("/v2/"));
    assertThat(version.status()).isEqualTo(200);
    assertThat(version.field("Docker-Distribution-API-Version")).isEqualTo("registry/2.0");
    assertThat(head(node, tag, "Accept: a/image").field("Content-Length")).isEqualTo("7");
    assertThat(head(node, tag + ".sig").status()).isEqualTo(404);
    Answered.locally(node.get(origin.url(tag), "Accept: a/list"), "a/list");
    assertThat(node.get(origin.url(tag), "Accept: a/other").status()).isEqualTo(502);
  }

  private void answer(int status, String body, String... fields) {
    script.set(
        (request, out) -> {
          if (request.method().equals("HEAD")) {
            out.sendHead("HTTP/1.1 " + status + " X", fields);
          } else {
            out.respond(status, body, fields);
          }
        });
  }

  private RawMessage head(LiveNode node, String path, String... fields) {
    try (RawClient client = node.connect()) {
      client.send(RawClient.request("HEAD", origin.url(path), fields));
      return client.readHead();
    }
  }
}
