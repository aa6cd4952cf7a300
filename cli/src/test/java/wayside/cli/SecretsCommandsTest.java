package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.admin.AdminGate;

/** The commands {@code keygen} and {@code ca}, and the key and the token in the other commands. */
class SecretsCommandsTest {
  @TempDir Path folder;

  @Test
  void keyIsForItsOwnerAndIsNeverOverwritten() throws IOException {
    Path key = folder.resolve("mesh.key");
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("elsewhere"));

    Outcome.of("keygen", key.toString()).assertOneLine(0, "wrote " + key);
    String written = Files.readString(key);

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
        .isEqualTo("rw-------");
    Outcome.of("keygen", key.toString()).assertOneLine(2, "never overwritten");
    Outcome.of("keygen", link.toString()).assertOneLine(2, "never overwritten");
    Outcome.of("keygen", folder + "/no/key").assertOneLine(2, "no such file or directory");
    assertThat(key).hasContent(written);
  }

  /** The address is one for documentation, so a node that did start could not listen there. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --peer-listen=203.0.113.77                 | 2 | give --mesh-key FILE
          --admin-listen=203.0.113.77 --open-peers   | 2 | give --admin-token-file FILE
          --admin-listen=203.0.113.77 --mesh-key=KEY | 2 | give --admin-token-file FILE
          --peer-listen=203.0.113.77 --open-peers    | 1 | cannot listen
          --peer-listen=203.0.113.77 --mesh-key=KEY  | 1 | cannot listen
          --mesh-key=KEY --open-peers             | 2 | cannot be used with
          --peer=https://127.0.0.1:1              | 2 | needs --mesh-key
          --mesh-key=KEY.not                      | 2 | mesh.key.not: no such file
          --admin-token-file=KEY                  | 2 | must hold only a token
          """)
  void portThatStrangersCouldUseStopsTheStart(String options, int status, String message) {
    String key = folder.resolve("mesh.key").toString();
    Outcome.of("keygen", key);

    new RunningNode(options.replace("KEY", key).split(" ")).stop().assertOneLine(status, message);
  }

  @Test
  void commandsGiveTheTokenToTheAdminPortOnly() throws IOException {
    List<String> seenByOrigin = new CopyOnWriteArrayList<>();
    HttpServer origin =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    origin.createContext(
        "/",
        exchange -> {
          seenByOrigin.addAll(exchange.getRequestHeaders().keySet());
          exchange.getResponseHeaders().set("WWW-Authenticate", AdminGate.CHALLENGE);
          exchange.sendResponseHeaders(401, -1);
          exchange.close();
        });
    origin.start();
    String token = tokenOption("a");
    try (RunningNode node =
        new RunningNode(token, "--origin=http://127.0.0.1:" + origin.getAddress().getPort())) {
      assertThat(node.command("purge", "--all", token).status()).isZero();
      node.command("list").assertOneLine(2, "give it with --admin-token-file");
      node.command("list", tokenOption("b")).assertOneLine(2, "another admin token");

      Outcome.of("list", "--admin", node.proxy(), token).assertOneLine(1, "not a node's admin");
      assertThat(seenByOrigin).isNotEmpty().doesNotContain("Authorization");
    } finally {
      origin.stop(0);
    }
  }

  private String tokenOption(String letter) throws IOException {
    return "--admin-token-file=" + Files.writeString(folder.resolve(letter), letter.repeat(16));
  }

  @Test
  void caAddsToItsHostsAndANodeTakesOnlyItsSiteFile() {
    String out = folder.resolve("ca").toString();
    Outcome.of("ca", "--out", out).assertOneLine(2, "at least one host");
    var first = Outcome.of("ca", "--for", "b.example.org", "--out", out, "--json").json().get(0);
    var second = Outcome.of("ca", "--for", "a.example.org", "--out", out, "--json").json().get(0);

    assertThat(second.get("hosts").asString()).isEqualTo("a.example.org,b.example.org");
    assertThat(second.get("root_sha256")).isEqualTo(first.get("root_sha256"));
    Outcome.of("node", "--port", "0", "--site-ca", out + "/root.pem")
        .assertOneLine(2, "root.pem, line 1", "site.pem");
    Outcome.of("node", "--port", "0", "--site-ca", out + "/root.key")
        .assertOneLine(2, "root.key belongs on no node");
    assertThat(Outcome.of("ca", "--out", out).out()).startsWith("hosts        a.example.org,b.");
  }

  @Test
  @Tag("slow")
  void prefetchWarnsOnlyOfHostsThatTheSiteCertificateLacks() throws Exception {
    Outcome.of("ca", "--for", "a.example.org", "--out", folder.toString());
    try (RunningNode node =
        new RunningNode("--offline=on", "--site-ca=" + folder.resolve("site.pem"))) {
      Path list =
          Files.writeString(
              folder.resolve("list"), "https://a.example.org/\nhttps://b.a.example.org/\n");
      assertThat(node.command("prefetch", list.toString()).err())
          .contains("2 of 2")
          .doesNotContain("tunnel");
      Files.writeString(list, "https://a.example.org/\nhttps://ba.example.org/\n");
      assertThat(node.command("prefetch", list.toString()).err())
          .contains("does not cover ba.example.org");
    }
  }
}
