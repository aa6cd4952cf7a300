package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OriginCommandTest {
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path folder;

  @Test
  void servesAFolderAndPrintsItsCountsWhenStopped() throws Exception {
    Files.writeString(folder.resolve("a b.txt"), "hello");
    try (RunningOrigin origin =
        new RunningOrigin("--folder", folder.toString(), "--ttl", "2m", "--json")) {
      HttpResponse<String> answer = get(origin, "/a%20b.txt");
      assertThat(answer.body()).isEqualTo("hello");
      assertThat(answer.headers().firstValue("Cache-Control")).hasValue("max-age=120");
      Outcome stopped = origin.stop();
      assertThat(stopped.out()).isEqualToIgnoringWhitespace("[{\"requests\":1,\"body_bytes\":5}]");
      assertThat(stopped.status()).isZero();
    }
  }

  @Test
  void generatesTheCatalogueItIsAskedFor() throws Exception {
    try (RunningOrigin origin =
        new RunningOrigin(
            "--documents=5",
            "--size=1KB..2KB",
            "--ttl-spread=exponential",
            "--bandwidth=100Mbit")) {
      Set<String> lifetimes = new HashSet<>();
      for (int i = 0; i < 5; i++) {
        HttpResponse<String> answer = get(origin, "/doc/" + i);
        assertThat(answer.headers().firstValueAsLong("Content-Length").orElseThrow())
            .isBetween(1024L, 2048L);
        lifetimes.addAll(answer.headers().allValues("Cache-Control"));
      }
      assertThat(lifetimes).hasSize(5);
      assertThat(get(origin, "/doc/5").statusCode()).isEqualTo(404);
    }
  }

  @Test
  void aPortInUseIsOneLine() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = Integer.toString(taken.getLocalPort());
      Outcome.of("origin", "--port", port).assertOneLine(1, ":" + port, "already in use");
    }
  }

  @Test
  void wrongInputIsOneLine() throws IOException {
    String missing = folder.resolve("missing").toString();
    String file = Files.writeString(folder.resolve("file"), "text").toString();
    refused("--folder", missing).assertOneLine(2, missing, "no such file");
    refused("--folder", file).assertOneLine(2, file, "not a directory");
    refused("--trace", missing).assertOneLine(2, missing, "no such file");
    refused("--folder", file, "--trace", file).assertOneLine(2, "--trace cannot be used with");
    refused("--size", "1KB-2KB").assertOneLine(2, "--size", "1KB..20KB");
    refused("--size", "2KB..1KB").assertOneLine(2, "sizes must run upwards");
    refused("--ttl-spread", "normal").assertOneLine(2, "--ttl-spread", "normal");
    Outcome.of("origin", "--port", "70000").assertOneLine(2, "--port", "70000");
  }

  private static Outcome refused(String... options) {
    return new RunningOrigin(options).stop();
  }

  private HttpResponse<String> get(RunningOrigin origin, String target) throws Exception {
    return http.send(
        HttpRequest.newBuilder(origin.url().resolve(target)).build(), BodyHandlers.ofString());
  }
}
