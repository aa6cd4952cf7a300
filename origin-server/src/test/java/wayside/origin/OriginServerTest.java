package wayside.origin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import wayside.origin.OriginServer.Counts;
import wayside.origin.OriginSettings.Content;
import wayside.origin.OriginSettings.Faults;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.GeneratedBody;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.catalogue.Lifetimes;
import wayside.workload.catalogue.Tags;

class OriginServerTest {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final String START_DATE = "Wed, 01 Jan 2020 00:00:00 GMT";
  private static final Lifetimes MINUTE = Lifetimes.fixed(Duration.ofMinutes(1));

  private final AtomicReference<Instant> now = new AtomicReference<>(START);
  private OriginServer origin;

  @AfterEach
  void stop() {
    origin.close();
  }

  @Test
  void servesAndCountsGeneratedBodies() throws IOException {
    start(sized(200_000), MINUTE);
    Answer answer = get("/doc/0");
    assertThat(answer.head().lines())
        .contains(
            "HTTP/1.1 200 OK",
            "ETag: \"v0-200000\"",
            "Cache-Control: max-age=60",
            "Last-Modified: " + START_DATE);
    assertThat(answer.body()).isEqualTo(body("/doc/0", 0, 0, 200_000));
    Answer head = ask("HEAD /doc/0");
    assertThat(head.head()).containsIgnoringCase("Content-Length: 200000");
    assertThat(head.body()).isEmpty();
    assertThat(get("/doc/10").body()).contains("10 generated documents");
    assertThat(ask("DELETE /doc/0").status()).isEqualTo(405);
    assertThat(get(OriginServer.COUNTS_TARGET).body())
        .isEqualTo("{\"requests\":4,\"body_bytes\":200000}\n");
    assertThat(origin.counts()).isEqualTo(new Counts(4, 200_000));
  }

  @Test
  void servesAnyVideoThatItsUrlDescribes() throws IOException {
    start(sized(100), MINUTE);
    Answer playlist = get("/video/500-1500-2/a/index.m3u8");
    assertThat(playlist.head()).containsIgnoringCase("Content-Type: application/vnd.apple.mpegurl");
    assertThat(playlist.body().lines())
        .containsExactly(
            "#EXTM3U",
            "#EXT-X-VERSION:3",
            "#EXT-X-PLAYLIST-TYPE:VOD",
            "#EXT-X-TARGETDURATION:2",
            "#EXTINF:1.5,",
            "0.ts",
            "#EXTINF:1.5,",
            "1.ts",
            "#EXT-X-ENDLIST");
    assertThat(get("/video/500-1500-2/a/index.m3u8", "Range: bytes=3-13").body())
        .isEqualTo("TM3U\n#EXT-X");
    assertThat(get("/video/500-1500-2/a/1.ts").body())
        .isEqualTo(body("/video/500-1500-2/a/1.ts", 0, 0, 500));
    assertThat(get("/video/500-1500-2/a/2.ts").status()).isEqualTo(404);
    assertThat(get("/video/500-1500-99999/a/index.m3u8").status()).isEqualTo(404);
  }

  @Test
  void eachProxyCanHaveALinkOfItsOwn() {
    start(sized(100), MINUTE);
    OriginSettings slow = settings(0, sized(100), MINUTE).withUplink(Duration.ZERO, 1);
    Links own = new Links(slow.withLinkPerProxy());
    assertThat(own.towards(List.of("1.1 a")))
        .isSameAs(own.towards(List.of("1.1 b, 1.1 a")))
        .isNotSameAs(own.towards(List.of("1.1 a", "1.1 b")));
    Links one = new Links(slow);
    assertThat(one.towards(List.of("1.1 a"))).isSameAs(one.towards(List.of("1.1 b")));
  }

  @Test
  void conditionsFollowUpdates() throws IOException {
    start(sized(100), new Lifetimes(Duration.ZERO, false, Duration.ofHours(1), 1));
    List<String> unchanged =
        List.of("If-None-Match: \"x\", W/\"v0-100\"", "If-Modified-Since: " + START_DATE);
    for (String condition : unchanged) {
      assertThat(get("/doc/0", condition).status()).isEqualTo(304);
      assertThat(get("/doc/0", condition).head()).doesNotContainIgnoringCase("Content-Length: 0");
    }
    for (String validator : List.of("\"v0-100\"", START_DATE)) {
      assertThat(get("/doc/0", "Range: bytes=90-", "If-Range: " + validator).status())
          .isEqualTo(206);
    }
    now.set(START.plus(Duration.ofHours(1)));
    String updated = body("/doc/0", 1, 0, 100);
    for (String condition : unchanged) {
      assertThat(get("/doc/0", condition).body()).isEqualTo(updated);
    }
    for (String validator : List.of("\"v0-100\"", "W/\"v1-100\"", START_DATE)) {
      assertThat(get("/doc/0", "Range: bytes=90-", "If-Range: " + validator).body())
          .isEqualTo(updated);
    }
    assertThat(get("/doc/0", "If-Modified-Since: yesterday").status()).isEqualTo(200);
    assertThat(get("/doc/0", "If-Match: \"v0-100\"").status()).isEqualTo(412);
    assertThat(get("/doc/0", "If-Unmodified-Since: " + START_DATE).status()).isEqualTo(412);
  }

  @Test
  void aDateThatTwoVersionsShareValidatesNeither() throws IOException {
    start(sized(100), new Lifetimes(Duration.ZERO, false, Duration.ofMillis(100), 1));
    now.set(START.plusMillis(500));
    assertThat(get("/doc/0", "If-Modified-Since: " + START_DATE).status()).isEqualTo(200);
    assertThat(get("/doc/0", "Range: bytes=9-", "If-Range: " + START_DATE).status()).isEqualTo(200);
  }

  @Test
  void servesRangesPastTwoGigabytes() throws IOException {
    long size = 5_000_000_000L;
    start(sized(size), MINUTE);
    for (String range : List.of("-7", "4999999993-", "4999999993-99999999999999999999")) {
      Answer answer = get("/doc/0", "Range: bytes=" + range);
      assertThat(answer.head()).contains(" 206 ", "bytes 4999999993-4999999999/5000000000");
      assertThat(answer.body()).isEqualTo(body("/doc/0", 0, size - 7, 7));
    }
    assertThat(get("/doc/0", "Range: bytes=5000000000-").head()).contains(" 416 ", "*/5000000000");
  }

  @Test
  void cutsLongerBodiesAndCountsOnlyWhatWasSent() throws IOException {
    origin =
        OriginServer.start(settings(0, sized(200_000), MINUTE).with(new Faults(70_000, false)));
    Answer cut = get("/doc/0", "Range: bytes=5-");
    assertThat(cut.head()).containsIgnoringCase("Content-Length: 199995");
    assertThat(cut.body()).isEqualTo(body("/doc/0", 0, 5, 70_000));
    assertThat(get("/doc/0", "Range: bytes=-9").body()).isEqualTo(body("/doc/0", 0, 199_991, 9));
    assertThat(origin.counts()).isEqualTo(new Counts(2, 70_009));
  }

  @Test
  void canIgnoreRanges() throws IOException {
    origin = OriginServer.start(settings(0, sized(100), MINUTE).with(new Faults(0, true)));
    for (String range : List.of("5-9", "500-")) {
      Answer answer = get("/doc/0", "Range: bytes=" + range);
      assertThat(answer.head()).contains(" 200 ", "Accept-Ranges: none");
      assertThat(answer.body()).isEqualTo(body("/doc/0", 0, 0, 100));
    }
  }

  @Test
  void takesTargetsAsTheyAreSent() throws IOException {
    Catalogue everything =
        new Catalogue() {
          @Override
          public Optional<Document> find(String target) {
            return Optional.of(new Document(target, 20));
          }

          @Override
          public String description() {
            return "everything";
          }
        };
    start(new Content.Generated(everything), MINUTE);
    for (String target :
        List.of("/f?x=a|b", "/{1}", "/a[1].png", "/50%", "/a/./b", "//a", "/" + "x".repeat(6000))) {
      assertThat(get(target).body()).as(target).isEqualTo(body(target, 0, 0, 20));
      assertThat(get(origin.url() + target).body()).as(target).isEqualTo(body(target, 0, 0, 20));
    }
  }

  @Test
  void servesAFolderAndNothingOutsideIt(@TempDir Path outside) throws IOException {
    Path folder = Files.createDirectory(outside.resolve("site"));
    Path other = Files.writeString(outside.resolve("other"), "outside");
    Files.writeString(folder.resolve("index.html"), "home");
    Files.writeString(folder.resolve("a b+c"), "0123456789");
    Files.createSymbolicLink(folder.resolve("link"), other);
    start(new Content.Folder(folder), MINUTE);
    assertThat(get("/?q").head()).contains(" 200 ", "text/html");
    assertThat(get("/a%20b+c", "Range: bytes=2-4").body()).isEqualTo("234");
    for (String target :
        List.of("/../other", "/%2e%2e%2fother", "/link", "/" + other, "/%00", "/%")) {
      assertThat(get(target).status()).as(target).isEqualTo(404);
    }
    Representation before = new FolderSite(folder).find("/").orElseThrow();
    Files.writeString(folder.resolve("index.html"), "changed");
    assertThatThrownBy(() -> before.bytes().read(0, ByteBuffer.allocate(4)))
        .hasMessageContaining("changed while");
  }

  @Test
  void delayAndBandwidthHoldAnAnswerBack() throws IOException {
    origin =
        OriginServer.start(
            OriginSettings.of(new GeneratedCatalogue(1, 2000, 2000, 1), MINUTE)
                .withUplink(Duration.ofMillis(200), 10_000));
    get("/doc/0");
    long before = System.nanoTime();
    assertThat(get("/doc/0").body()).isEqualTo(body("/doc/0", 0, 0, 2000));
    assertThat(Duration.ofNanos(System.nanoTime() - before)).isGreaterThan(Duration.ofMillis(390));

    SharedLink shared = new SharedLink(1000, () -> 0);
    assertThat(List.of(shared.book(10, 0), shared.book(10, 0)))
        .containsExactly(10_000_000L, 20_000_000L);
    // A body that has been ready for a while makes up for the time in which the link stood idle.
    AtomicLong nanos = new AtomicLong();
    SharedLink late = new SharedLink(1000, nanos::get);
    nanos.set(15_000_000);
    assertThat(List.of(late.book(10, 0), late.book(10, 0))).containsExactly(0L, 5_000_000L);
  }

  @Test
  void aPortInUseIsNamedAndAClosedOriginFreesIt() {
    start(sized(1), MINUTE);
    int port = origin.port();
    OriginSettings samePort = settings(port, sized(1), MINUTE);
    assertThatThrownBy(() -> OriginServer.start(samePort))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining(":" + port + ": address already in use");
    origin.close();
    origin = OriginServer.start(samePort);
    assertThat(origin.port()).isEqualTo(port);
  }

  private static Content sized(long bytes) {
    return new Content.Generated(new GeneratedCatalogue(10, bytes, bytes, 1));
  }

  private void start(Content content, Lifetimes lifetimes) {
    origin = OriginServer.start(settings(0, content, lifetimes));
  }

  private OriginSettings settings(int port, Content content, Lifetimes lifetimes) {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    return new OriginSettings(address, content, lifetimes, Duration.ZERO, 0, now::get, Tags.NONE);
  }

  private static String body(String target, long version, long offset, int length) {
    byte[] bytes = new byte[length];
    new GeneratedBody(target, version).fill(offset, ByteBuffer.wrap(bytes));
    return new String(bytes, ISO_8859_1);
  }

  private Answer get(String target, String... fields) throws IOException {
    return ask("GET " + target, fields);
  }

  private Answer ask(String line, String... fields) throws IOException {
    StringBuilder request = new StringBuilder(line + " HTTP/1.1\r\nHost: o\r\nConnection: close");
    for (String field : fields) {
      request.append("\r\n").append(field);
    }
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), origin.port())) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write((request + "\r\n\r\n").getBytes(ISO_8859_1));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), ISO_8859_1).split("\r\n\r\n", 2);
      return new Answer(parts[0], parts[1]);
    }
  }

  private record Answer(String head, String body) {
    int status() {
      return Integer.parseInt(head.substring(9, 12));
    }
  }
}
