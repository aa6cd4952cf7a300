package wayside.node.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.keys.MeshKey;
import wayside.node.recipe.Recipes;
import wayside.node.testing.Answered;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

@ExtendWith(LeakCheck.class)
class PrivateCopiesTest {
  private static final String JAR = "/repo/org/secret/1.0/secret-1.0.jar";
  private static final String SECRET = "the private bytes";
  private static final Recipes MAVEN = Recipes.builtIn("maven", List.of("*"));

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  /** The storage behind a signed redirect knows nothing of who may read. */
  private final FileOrigin file =
      new FileOrigin().serve(SECRET, "\"1\"", "Cache-Control: public, max-age=9999");

  @ParameterizedTest
  @ValueSource(strings = {"Authorization", "Cookie", "Private-Token"})
  void onlyClientsThatTheOriginAcceptsShareACopy(String field) {
    RawOrigin origin = guarded(request -> String.valueOf(request.field(field)).startsWith("good"));
    String url = origin.url(JAR);
    LiveNode node = nodes.node("a", s -> s.recipes(MAVEN));

    Answered.byOrigin(node.get(url, field + ": good-1"), SECRET);
    RawMessage second = node.get(url, field + ": good-2");
    Answered.locally(second, SECRET);
    assertThat(second.fields().joined("Cache-Control")).contains("private");

    for (String target : List.of(url, url + "#private")) {
      assertThat(node.get(target).status()).isEqualTo(401);
      assertThat(node.get(target, field + ": made-up").status()).isEqualTo(401);
      assertThat(node.get(target, field + ": x", "Cache-Control: only-if-cached").status())
          .isEqualTo(504);
    }
    origin.close();
    assertThat(node.get(url, field + ": good-1").status()).isEqualTo(502);
    assertThat(node.get(url).status()).isEqualTo(502);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"fuzzy", "hash", "hop-by-hop"})
  void theSameHoldsAtAPeer(String scheme, @TempDir Path folder) throws IOException {
    MeshKey.generate(folder.resolve("key"));
    MeshKey key = MeshKey.read(folder.resolve("key"));
    RawOrigin origin = guarded(request -> "good".equals(request.field("Authorization")));
    LiveNode a = nodes.node("a", s -> s.recipes(MAVEN).meshKey(key).scheme(scheme));
    LiveNode b =
        nodes.node("b", s -> s.recipes(MAVEN).meshKey(key).scheme(scheme).uplink(false), a);

    b.awaitGateway("a via a in 1");

    String url = origin.url(JAR);

    assertThat(a.get(url, "Authorization: good").body()).isEqualTo(SECRET);
    assertThat(b.get(url, "Authorization: good").body()).isEqualTo(SECRET);
    assertThat(fetches()).isEqualTo(1);
    LiveNode noRecipe = nodes.node("c", s -> s.meshKey(key).scheme(scheme).uplink(false), a);
    noRecipe.awaitGateway("a via a in 1");
    noRecipe.get(url, "Authorization: good");

    for (LiveNode node : List.of(a, b, noRecipe)) {
      assertThat(node.get(url).status()).isEqualTo(401);
      assertThat(node.get(url, "Authorization: bad").status()).isEqualTo(401);
    }
  }

  @Test
  void anOpenPeerIsGivenNoPrivateCopy() {
    RawOrigin origin = guarded(request -> "good".equals(request.field("Authorization")));
    LiveNode a = nodes.node("a", s -> s.recipes(MAVEN));
    LiveNode b = nodes.node("b", s -> s.recipes(MAVEN), a);

    Answered.byOrigin(a.get(origin.url(JAR), "Authorization: good"), SECRET);
    Answered.byOrigin(b.get(origin.url(JAR), "Authorization: good"), SECRET);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text/html", "application/json", "redirect"})
  void aRefusalThatCallsItselfASuccessIsNoAcceptance(String form) {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if ("good".equals(request.field("Authorization"))) {
                answerForStorage(request, out);
              } else if (form.equals("redirect") && request.target().equals(JAR)) {
                out.respond(302, "", "Location: /login");
              } else {
                // As long as the file, where its type gives it away.
                boolean json = form.contains("json");
                String body = json ? "{}" : "x".repeat(SECRET.length());
                out.sendHead(
                    "HTTP/1.1 200 OK",
                    "Content-Length: " + body.length(),
                    "Content-Type: " + (json ? form : "text/html"));
                out.send(request.method().equals("HEAD") ? "" : body);
              }
            });
    LiveNode node = nodes.node("a", s -> s.recipes(MAVEN));
    Answered.byOrigin(node.get(origin.url(JAR), "Authorization: good"), SECRET);

    assertThat(node.get(origin.url(JAR), "Authorization: bad").body()).doesNotContain(SECRET);
  }

  @Test
  void anIgnoredParameterMayBeASignatureAndIsNotKept() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              boolean open = request.target().startsWith("/open");
              if (open || (request.method().equals("GET") && request.target().contains("sig=ok"))) {
                answerForStorage(request, out);
              } else {
                out.respond(403, "");
              }
            });
    Recipes own = Recipes.parse("own.yaml", "recipe: 1\nhosts: ['*']\nignore-query: [sig]\n");
    LiveNode node = nodes.node("a", s -> s.recipes(own));

    Answered.byOrigin(node.get(origin.url("/film?sig=ok1")), SECRET);
    Answered.locally(node.get(origin.url("/film?sig=ok2")), SECRET);
    assertThat(node.get(origin.url("/film?sig=made-up")).status()).isEqualTo(403);
    assertThat(node.get(origin.url("/film")).status()).isEqualTo(403);
    Answered.byOrigin(node.get(origin.url("/open?sig=1")), SECRET);
    assertThat(node.admin("/v1/entries").body()).contains("/film#private").doesNotContain("sig");

    assertThat(node.admin("DELETE", "/v1/entries?url=" + origin.url("/film"), "").body())
        .contains("\"documents\" : 1");
    origin.close();
    Answered.locally(node.get(origin.url("/open?sig=2")), SECRET);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anIgnoredParameterLeavesAPageForOneUserToTheUsualRules(boolean publicHost) {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              String user = Objects.requireNonNullElse(request.field("Cookie"), "guest");
              String terms = request.target().startsWith("/own") ? "private, " : "";
              answer(request, out, user, "Cache-Control: " + terms + "max-age=60", "Vary: Cookie");
            });
    Recipes own =
        Recipes.parse("own.yaml", "recipe: 1\nhosts: ['*']\nignore-query: [from]\n")
            .then(publicHost ? Recipes.publicHosts(List.of("127.0.0.1")) : Recipes.NONE);
    LiveNode node = nodes.node("a", s -> s.recipes(own));

    for (String url : List.of(origin.url("/own?from=mail"), origin.url("/page?from=mail"))) {
      for (String user : List.of("u=ann", "u=bob")) {
        assertThat(node.get(url, "Cookie: " + user).body()).isEqualTo(user);
      }
      assertThat(node.get(url).body()).isEqualTo("guest");
    }
  }

  @Test
  void aRefusalThatIsAsLongAsTheFileStillLacksItsTag() {
    String refusal = "x".repeat(SECRET.length());
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if ("good".equals(request.field("Authorization"))) {
                answerForStorage(request, out);
              } else {
                answer(request, out, refusal);
              }
            });
    LiveNode node = nodes.node("a", s -> s.recipes(MAVEN));
    Answered.byOrigin(node.get(origin.url(JAR), "Authorization: good"), SECRET);

    assertThat(node.get(origin.url(JAR), "Authorization: bad").body()).isEqualTo(refusal);
  }

  @Test
  void aCopyIsSharedThoughOnlyAGetTellsItsTag() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (request.method().equals("HEAD")) {
                answer(request, out, SECRET);
              } else {
                file.answer(request, out);
              }
            });
    LiveNode node = nodes.node("a", s -> s.recipes(MAVEN));

    Answered.byOrigin(node.get(origin.url(JAR), "Authorization: one"), SECRET);
    Answered.locally(node.get(origin.url(JAR), "Authorization: two"), SECRET);
  }

  @Test
  void anIndexThatIsMadeForEachUserIsNotSharedForItsDate() {
    String date = "Last-Modified: Mon, 01 Jan 2024 00:00:00 GMT";
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (request.field("If-Modified-Since") != null) {
                out.sendHead("HTTP/1.1 304 Not Modified", date);
              } else {
                answer(request, out, "for " + request.field("Authorization"), date);
              }
            });
    LiveNode node = nodes.node("a", s -> s.recipes(MAVEN));

    for (String user : List.of("ann", "bernard")) {
      assertThat(node.get(origin.url("/a/maven-metadata.xml"), "Authorization: " + user).body())
          .isEqualTo("for " + user);
    }
  }

  @Test
  void aLoginThatFailsWithoutTheCookieDoesNotFailTheClientThatHasIt() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (request.field("Cookie") != null) {
                answerForStorage(request, out);
              } else {
                out.respond(302, "", "Location: " + JAR, "Set-Cookie: a=b");
              }
            });
    LiveNode node = nodes.node("a", s -> s.recipes(MAVEN));

    Answered.byOrigin(node.get(origin.url(JAR), "Cookie: a=b"), SECRET);
  }

  @Tag("slow")
  @Test
  void aPrivateCopyInPiecesStaysSoAfterARestart(@TempDir Path data) {
    String large = "s".repeat(2_500_000);
    file.serve(large, "\"1\"");
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (!"good".equals(request.field("Authorization"))) {
                out.respond(401, "");
              } else if (request.method().equals("HEAD")) {
                answer(request, out, large, "ETag: \"1\"");
              } else {
                file.answer(request, out);
              }
            });
    String url = origin.url(JAR);
    try (LiveNode before = nodes.node("a", s -> s.recipes(MAVEN).disk(data, 1 << 26, 0))) {
      assertThat(before.get(url, "Authorization: good").body()).isEqualTo(large);
    }

    LiveNode node = nodes.node("a", s -> s.recipes(MAVEN).disk(data, 1 << 26, 0));
    assertThat(node.get(url, "Authorization: good", "Range: bytes=0-1").body()).isEqualTo("ss");
    for (String field : List.of("Range: bytes=0-1", "Cache-Control: max-stale")) {
      assertThat(node.get(url, field).status()).isEqualTo(401);
      assertThat(node.get(url, field, "Authorization: bad").status()).isEqualTo(401);
    }
  }

  @Test
  void aPublicHostsFilesAreForAllAndWorkOffline() {
    RawOrigin origin = guarded(request -> request.field("Authorization") != null);
    Recipes recipes = MAVEN.then(Recipes.publicHosts(List.of("127.0.0.1")));
    LiveNode node = nodes.node("a", s -> s.recipes(recipes));

    assertThat(node.get(origin.url(JAR)).status()).isEqualTo(401);
    Answered.byOrigin(node.get(origin.url(JAR), "Authorization: Bearer anyone"), SECRET);
    origin.close();
    Answered.locally(node.get(origin.url(JAR)), SECRET);
  }

  @ParameterizedTest
  @CsvSource({"/-/npm/v1/user, application/json", "/api/npm/auth, */*"})
  void aPublicRegistrysAnswersAboutAnAccountAreNotForAll(String path, String accept) {
    RawOrigin origin =
        nodes.origin(
            (request, out) ->
                out.respond(
                    200,
                    "account of " + request.field("Authorization"),
                    "Content-Type: application/json"));
    Recipes recipes =
        Recipes.builtIn("npm", List.of("*")).then(Recipes.publicHosts(List.of("127.0.0.1")));
    LiveNode node = nodes.node("a", s -> s.recipes(recipes));

    node.get(origin.url(path), "Accept: " + accept, "Authorization: ann");

    origin.close();
    assertThat(node.get(origin.url(path), "Accept: " + accept).status()).isEqualTo(502);
  }

  /** A repository that sends accepted clients on to its storage. */
  private RawOrigin guarded(Predicate<RawMessage> accepts) {
    RawOrigin storage = nodes.origin(this::answerForStorage);
    return nodes.origin(
        (request, out) -> {
          if (accepts.test(request)) {
            out.respond(307, "", "Location: " + storage.url("/file?signature=abc"));
          } else {
            out.respond(401, "", "WWW-Authenticate: Bearer");
          }
        });
  }

  private void answerForStorage(RawMessage request, RawSocket out) {
    if (request.method().equals("HEAD")) {
      out.sendHead("HTTP/1.1 200 OK", "ETag: \"1\"", "Content-Length: " + SECRET.length());
    } else {
      file.answer(request, out);
    }
  }

  private static void answer(RawMessage request, RawSocket out, String body, String... fields) {
    List<String> lines = new ArrayList<>(List.of(fields));
    lines.add("Content-Length: " + body.length());
    out.sendHead("HTTP/1.1 200 OK", lines.toArray(String[]::new));
    out.send(request.method().equals("HEAD") ? "" : body);
  }

  private long fetches() {
    return file.sentBytes() / SECRET.length();
  }
}
