package wayside.node.accesslog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.listener.ClientRequest;

class AccessLogTest {
  private static final InstantSource CLOCK =
      InstantSource.fixed(Instant.parse("2026-09-03T04:05:06Z"));
  private static final Duration AT_ONCE = Duration.ofMillis(1);
  private static final Duration ONLY_AT_CLOSE = Duration.ofDays(1);

  @TempDir Path folder;

  @Test
  void writesCombinedFormatAfterWhatWasThere() throws IOException {
    Path file = Files.writeString(folder.resolve("log"), "earlier\n");

    try (AccessLog log = AccessLog.open(file, CLOCK, ONLY_AT_CLOSE)) {
      log.record(get("http://h/a?b=|", "Referer", "http://h/", "User-Agent", "curl/8"), 200, 12);
      log.record(get("/b"), 304, 0);
    }

    assertThat(file)
        .hasContent(
            """
            earlier
            127.0.0.1 - - [03/Sep/2026:04:05:06 +0000] "GET http://h/a?b=| HTTP/1.1" 200 12 "http://h/" "curl/8"
            127.0.0.1 - - [03/Sep/2026:04:05:06 +0000] "GET /b HTTP/1.1" 304 0 "-" "-"
            """);
  }

  @Test
  void clientsTextStaysInItsFieldAndPasswordsStayOut() throws IOException {
    Path file = folder.resolve("log");
    String agent = "a\" \"b\\\n\u001b[2J\u00e9";

    try (AccessLog log = AccessLog.open(file, CLOCK, ONLY_AT_CLOSE)) {
      log.record(
          get("http://me:pw@h/\"@x", "Referer", "https://me:pw@h/", "User-Agent", agent), 400, 1);
    }

    assertThat(Files.readString(file))
        .endsWith(
            """
            ] "GET http://h/\\x22@x HTTP/1.1" 400 1 "https://h/" "a\\x22 \\x22b\\x5C\\x0A\\x1B[2J\\xE9"
            """);
  }

  @Test
  void followsRotationByMovingAndByEmptying() throws IOException {
    Path file = folder.resolve("log");
    try (AccessLog log = AccessLog.open(file, CLOCK, AT_ONCE)) {
      recordAlone(log, file, "/1");
      Path moved = Files.move(file, folder.resolve("log.1"));
      recordAlone(log, file, "/2");
      Files.writeString(file, "");
      recordAlone(log, file, "/3");
      assertThat(moved).content().hasLineCount(1).contains("GET /1 ");
    }
  }

  @Test
  void saysWhenItCannotWriteAndRecovers() throws IOException {
    Path file = folder.resolve("logs/log");
    assertThatThrownBy(() -> AccessLog.open(file, CLOCK, AT_ONCE))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessage("cannot write the access log " + file + ": its directory does not exist");
    Files.createDirectory(file.getParent());
    try (AccessLog log = AccessLog.open(file, CLOCK, AT_ONCE)) {
      Files.move(file.getParent(), folder.resolve("elsewhere"));
      log.record(get("/lost"), 200, 1);
      soon().until(() -> log.trouble().isPresent());
      assertThat(log.droppedLines()).isOne();

      Files.createDirectory(file.getParent());
      recordAlone(log, file, "/kept");
      soon().until(() -> log.trouble().isEmpty());
    }
  }

  /** A pipe that nobody reads stands in for a disk that hangs. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void stuckFileCostsLinesButNoWaiting() throws Exception {
    Path file = folder.resolve("log");
    int requests = 1_000;
    try (AccessLog log = AccessLog.open(file, CLOCK, AT_ONCE)) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .endsWith("---");
      Files.delete(file);
      assertThat(new ProcessBuilder("mkfifo", file.toString()).start().waitFor()).isZero();

      ClientRequest request = get("/" + "x".repeat(10_000));
      for (int i = 0; i < requests; i++) {
        log.record(request, 200, 1);
      }

      assertThat(log.droppedLines()).isBetween(500L, 700L);
      try (InputStream pipe = Files.newInputStream(file)) {
        Files.delete(file);
        pipe.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  private static void recordAlone(AccessLog log, Path file, String target) throws IOException {
    log.record(get(target), 200, 1);
    soon().until(() -> Files.exists(file) && Files.readString(file).endsWith("\n"));
    List<String> lines = Files.readAllLines(file);
    assertThat(lines).singleElement().asString().startsWith("127.").contains("GET " + target + " ");
  }

  private static ClientRequest get(String target, String... fields) {
    InetSocketAddress client = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
    return new ClientRequest(
        "GET", target, "1.1", Fields.of(fields), Body.empty(), client, null, false, interim -> {});
  }
}
