package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The commands {@code list}, {@code purge} and {@code prefetch}, against a real node. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OperatorCommandsTest {
  private static final int LARGE_BYTES = 3 << 20;

  private final List<String> asked = new CopyOnWriteArrayList<>();
  private HttpServer origin;
  private RunningNode node;
  private Path list;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    origin = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    origin.createContext("/", this::answer);
    origin.start();
    list = folder.resolve("urls.txt");
    node =
        new RunningNode(
            "--cache=4MB",
            "--data=" + folder,
            "--disk=8MB",
            "--disk-keep-free=0",
            "--origin=" + url(""));
  }

  @AfterAll
  void stop() {
    node.close();
    origin.stop(0);
  }

  @BeforeEach
  void empty() {
    assertThat(node.command("purge", "--all").status()).isZero();
    asked.clear();
  }

  @Test
  void purgeNamesAPeerThatHasNotConfirmed() {
    // The origin answers greetings with something else, so it never becomes a neighbour.
    try (RunningNode lonely = new RunningNode("--peer=" + url(""))) {
      assertThat(column(lonely.command("purge", "--all", "--json"), "unconfirmed"))
          .containsExactly(url("").replace("http://", ""));
    }
  }

  @Test
  void prefetchFillsListShowsAndPurgeEmpties() throws IOException {
    Outcome filled = prefetch(List.of("/g++.deb?a=1&b=%20", "/dir/1", "/dir/2", "/large"));
    assertThat(filled.err()).isEmpty();
    assertThat(filled.status()).isZero();
    assertThat(column(filled, "result")).containsOnly("stored").hasSize(4);

    Outcome listed = node.command("list", "--json");
    assertThat(column(listed, "url"))
        .containsExactly(url("/dir/1"), url("/dir/2"), url("/g++.deb?a=1&b=%20"), url("/large"));
    assertThat(column(listed, "size_bytes")).containsExactly("4", "4", "4", "" + LARGE_BYTES);
    assertThat(column(listed, "held_bytes")).isEqualTo(column(listed, "size_bytes"));
    assertThat(node.command("list", "--prefix", url("/l")).out())
        .matches(
            "size_bytes +age_seconds +fresh_seconds +tier +url +held_bytes\\R.* disk +http.*/large +[0-9]+\\R");

    assertThat(prefetch(List.of("/large")).status()).isZero();
    assertThat(asked).hasSize(4);

    Outcome purged = node.command("purge", url("/g++.deb?a=1&b=%20"), url("/none"), "--json");
    assertThat(column(purged, "documents")).containsExactly("1", "0");
    assertThat(column(node.command("purge", "--prefix", url("/dir/"), "--json"), "documents"))
        .containsExactly("2");
    assertThat(column(node.command("list", "--json"), "url")).containsExactly(url("/large"));
    node.command("list", url("/dir/1")).assertOneLine(0, "holds no such URL");
  }

  @Test
  void prefetchSaysWhatIsNotStoredAndWhy() throws IOException {
    Outcome outcome = prefetch(List.of("/private", "/missing", "/broken", "/moved", "/loop"));

    assertThat(column(outcome, "result"))
        .startsWith(
            "not stored: private",
            "failed: the origin answered 404",
            "failed: the transfer broke off",
            "stored",
            "stored")
        .endsWith("failed: too many redirects");
    assertThat(column(outcome, "url").subList(3, 5)).containsExactly(url("/moved"), url("/new"));
    outcome.assertOneLine(1, "not stored: 4 of 11 URLs");
  }

  @Test
  void listThatOutgrowsTheCacheFails() throws IOException {
    Outcome outcome = prefetch(List.of("/large?1", "/large?2", "/large?3"), "--parallel=1");

    assertThat(column(outcome, "result"))
        .containsExactly("not stored: no room", "stored", "stored");
    assertThat(outcome.status()).isOne();
  }

  @Test
  void fileThatIsHeldOnlyInPartIsNotCalledStored() throws IOException {
    assertThat(column(prefetch(List.of("/huge")), "result")).containsExactly("not stored: no room");
    assertThat(column(node.command("list", "--json"), "url")).containsExactly(url("/huge"));
  }

  @Test
  void headerChoosesTheVariant() throws IOException {
    Outcome outcome = prefetch(List.of("/varies"), "--header", "Accept-Language: fr");

    assertThat(column(outcome, "result")).containsExactly("stored, varies by Accept-Language");
    assertThat(asked).containsExactly("GET /varies fr");
  }

  @Test
  void wrongUsageChangesNothing() throws IOException {
    prefetch(List.of("/kept"));

    node.command("purge").assertOneLine(2, "give one of: URLs, --prefix, --all");
    node.command("purge", "--all", url("/a")).assertOneLine(2, "give one of");
    node.command("purge", "--prefix=").assertOneLine(2, "must begin with http://");
    node.command("purge", url("/kept"), "kept").assertOneLine(2, "'kept'");
    node.command("purge", url("/a b")).assertOneLine(2, "%20");
    node.command("purge", "--prefix", url("/" + "x".repeat(2_000))).assertOneLine(2, "1024");
    node.command("list", url("/"), "--prefix", url("/")).assertOneLine(2, "not both");
    node.command("prefetch", list + ".not").assertOneLine(2, "urls.txt.not: no such file");
    prefetch(List.of("/a", "/b c")).assertOneLine(2, "urls.txt:2");
    prefetch(List.of("/a"), "--parallel=0").assertOneLine(2, "--parallel");
    prefetch(List.of("/a"), "--header=a: b\r\nc: d").assertOneLine(2, "--header");

    assertThat(column(node.command("list", "--json"), "url")).containsExactly(url("/kept"));
  }

  @Test
  void wrongPortIsOneLineAndPurgesNothingAtAnOrigin() throws IOException {
    Outcome.of("purge", "--all", "--admin", node.proxy()).assertOneLine(1, "not a node's admin");
    assertThat(asked).noneMatch(request -> request.startsWith("DELETE"));

    int closed;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      closed = socket.getLocalPort();
    }
    Outcome.of("list", "--admin", "127.0.0.1:" + closed).assertOneLine(1, ":" + closed, "refused");
    Outcome.of("list", "--admin", "3130").assertOneLine(2, "--admin", "such as");
  }

  private Outcome prefetch(List<String> targets, String... options) throws IOException {
    Files.write(list, targets.stream().map(this::url).toList());
    Stream<String> args = Stream.of("prefetch", list.toString(), "--json");
    return node.command(Stream.concat(args, Stream.of(options)).toArray(String[]::new));
  }

  private static List<String> column(Outcome outcome, String key) {
    assertThat(outcome.out()).as(outcome.err()).isNotEmpty();
    return outcome.json().valueStream().map(row -> row.get(key).asString()).toList();
  }

  private String url(String target) {
    return "http://127.0.0.1:" + origin.getAddress().getPort() + target;
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    String language = exchange.getRequestHeaders().getFirst("Accept-Language");
    asked.add(exchange.getRequestMethod() + " " + path + " " + language);
    var fields = exchange.getResponseHeaders();
    fields.set("Cache-Control", path.equals("/private") ? "private" : "max-age=600");
    if (path.equals("/varies")) {
      fields.set("Vary", "Accept-Language");
    }
    boolean redirect = path.equals("/moved") || path.equals("/loop");
    if (redirect) {
      fields.set("Location", path.equals("/moved") ? "new" : path);
    }
    if (path.equals("/huge")) {
      fields.set("ETag", "\"1\"");
    }
    byte[] body =
        new byte[path.equals("/large") ? LARGE_BYTES : path.equals("/huge") ? 3 * LARGE_BYTES : 4];
    int status = redirect ? 301 : path.equals("/missing") ? 404 : 200;
    exchange.sendResponseHeaders(status, body.length + (path.equals("/broken") ? 1 : 0));
    exchange.getResponseBody().write(body);
    exchange.getResponseBody().flush();
    exchange.close();
  }
}
