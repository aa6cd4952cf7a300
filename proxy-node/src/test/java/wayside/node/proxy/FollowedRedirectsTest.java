package wayside.node.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import wayside.node.recipe.Recipes;
import wayside.node.testing.Answered;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.Refused;

@ExtendWith(LeakCheck.class)
class FollowedRedirectsTest {
  private static final String PACKAGE = "/debian/pool/main/h/hello/hello_1.0_all.deb";
  private static final String INDEX = "/debian/dists/stable/InRelease";
  private static final String MODEL = "/team/model/resolve/" + "ab".repeat(20) + "/weights.bin";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @Test
  void aFileBehindARedirectorIsFetchedOnceAndWorksOffline() {
    FileOrigin file = new FileOrigin().serve("the package", "\"1\"");
    List<RawOrigin> mirrors = List.of(nodes.origin(file), nodes.origin(file));
    AtomicInteger turn = new AtomicInteger();
    RawOrigin redirector =
        nodes.origin(
            (request, out) ->
                out.respond(
                    302,
                    "",
                    "Cache-Control: no-store",
                    "Location: " + mirrors.get(turn.getAndIncrement() % 2).url(request.target())));
    LiveNode a = node("a", "apt");
    LiveNode b = node("b", "apt", a);

    Answered.byOrigin(a.get(redirector.url(PACKAGE)), "the package");
    Answered.byPeer(b.get(redirector.url(PACKAGE)), "the package");
    Answered.byOrigin(a.get(redirector.url(INDEX)), "the package");
    Answered.afterValidation(a.get(redirector.url(INDEX)), "the package");
    assertThat(file.sentBytes()).isEqualTo(2L * "the package".length());

    redirector.close();
    assertThat(b.get(redirector.url(INDEX)).body()).isEqualTo("the package");
  }

  @Test
  void anotherHostGetsNoCredentialsAndCannotSpeakForTheFirst() {
    RawOrigin storage =
        nodes.origin(
            (request, out) ->
                out.respond(200, "weights", "Set-Cookie: a=b", "Content-Location: /f?sig=s3cret"));
    RawOrigin hub =
        nodes.origin(
            (request, out) ->
                out.respond(
                    302, "", "Location: " + storage.url("/f?sig=s3cret"), "X-Repo-Commit: abab"));
    Recipes recipes =
        Recipes.builtIn("huggingface", List.of("*"))
            .then(Recipes.publicHosts(List.of("127.0.0.1")));
    LiveNode node = nodes.node("a", s -> s.recipes(recipes));

    RawMessage response =
        node.get(hub.url(MODEL), "Authorization: Bearer t", "Cookie: c=1", "X-Api-Key: k");

    assertThat(response.body()).isEqualTo("weights");
    assertThat(response.field("X-Repo-Commit")).isEqualTo("abab");
    assertThat(response.fields().toString()).doesNotContain("Set-Cookie", "s3cret");
    assertThat(hub.requests().get(0).fields().toString()).contains("Bearer t", "c=1", "X-Api-Key");
    assertThat(storage.requests().get(0).fields().toString())
        .doesNotContain("Authorization", "Cookie", "X-Api-Key");
    assertThat(storage.requests().get(0).field("Host")).isEqualTo(storage.authority());
  }

  @Test
  void aHostThatWantsCredentialsOfItsOwnIsLeftToTheClient() {
    RawOrigin other =
        nodes.origin((request, out) -> out.respond(401, "", "WWW-Authenticate: Basic"));
    RawOrigin origin =
        nodes.origin(
            (request, out) -> out.respond(302, "moved", "Location: " + other.url(PACKAGE)));

    RawMessage response = node("a", "apt").get(origin.url(PACKAGE));

    assertThat(response.status()).isEqualTo(302);
    assertThat(response.complete()).isTrue();
    assertThat(response.field("Location")).isEqualTo(other.url(PACKAGE));
  }

  @Test
  void aLoopEndsAndWhatIsNoHttpUrlIsLeftToTheClient() {
    RawOrigin origin =
        nodes.origin(
            (request, out) ->
                out.respond(
                    307,
                    "",
                    "Location: "
                        + (request.target().equals(INDEX) ? "ftp://example.org/" : PACKAGE)));
    LiveNode node = node("a", "apt");

    Refused.with(node.get(origin.url(PACKAGE)), 502, "http_protocol_error");
    assertThat(origin.requests()).hasSize(6);
    assertThat(node.get(origin.url(INDEX)).field("Location")).isEqualTo("ftp://example.org/");
  }

  @Test
  void mirrorsShareOneCopyAndEachClientGoesToItsOwn() {
    FileOrigin file = new FileOrigin().serve("the package", "\"1\"");
    RawOrigin first = nodes.origin(file);
    RawOrigin second = nodes.origin(file);
    String yaml =
        "recipe: 1\nmirrors:\n  - [%s, %s]\n"
            .formatted(first.url("/debian/"), second.url("/x/debian/"));
    Recipes recipes = Recipes.parse("own.yaml", yaml).then(Recipes.builtIn("apt", List.of("*")));
    LiveNode node = nodes.node("a", s -> s.recipes(recipes));

    Answered.byOrigin(node.get(second.url("/x" + PACKAGE)), "the package");
    Answered.locally(node.get(first.url(PACKAGE)), "the package");
    assertThat(first.requests()).isEmpty();
    assertThat(second.requests().get(0).target()).isEqualTo("/x" + PACKAGE);
  }

  private LiveNode node(String id, String recipe, LiveNode... peers) {
    return nodes.node(id, s -> s.recipes(Recipes.builtIn(recipe, List.of("*"))), peers);
  }
}
