package wayside.workload.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.github.luben.zstd.Zstd;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.workload.catalogue.Document;
import wayside.workload.traffic.Requests;

class TraceTest {
  private static final String LOG =
      """
      a - - [01/Aug/2020:00:00:00 -0400] "GET /one HTTP/1.0" 200 10
      b - jo doe [01/Aug/2020:05:00:01 +0100] "GET /x/./y" 200 5000000000 "-" "Agent \\" 404 1"
      a - - [01/Aug/2020:00:00:02 -0400] "GET  /one   HTTP/V1.0" 200 99
      ::1 - - [01/Aug/2020:00:00:03 -0400] "GET /café au#lait HTTP/1.1" 200 7
      site:80 a - - [01/Aug/2020:00:00:04 -0400] "GET http://h/p?a|b HTTP/1.1" 200 8
      a - - [01/Aug/2020:00:00:05 -0400] "POST /one HTTP/1.0" 200 10
      a - - [01/Aug/2020:00:00:05 -0400] "GET /gone HTTP/1.0" 404 -
      a - - [01/Aug/2020:00:00:05 -0400] "GET /none HTTP/1.0" 200 -
      a - - [01/Aug/2020:00:00:05 -0400] "GET /none HTTP/1.0" 200 0
      """;
  private static final List<String> REPLAY =
      List.of(
          "0 a /one 10",
          "1 b /x/./y 5000000000",
          "2 a /one 10",
          "3 ::1 /caf%C3%A9%20au%23lait 7",
          "4 a /http://h/p?a|b 8");

  @TempDir Path folder;

  @Test
  void replaysGoodGetsAtTheirFirstSizeAndCountsTheRest() throws IOException {
    Trace trace = read(LOG);
    assertThat(replay(trace)).isEqualTo(REPLAY).isEqualTo(replay(trace));
    assertThat(List.of(trace.requests(), trace.urls(), trace.clients()))
        .isEqualTo(List.of(5L, 4, 3));
    assertThat(trace.skipped())
        .isEqualTo(Map.of("broken", 0L, "not_get", 1L, "not_200", 1L, "no_size", 2L));
    assertThat(trace.warnings()).isEmpty();
  }

  @Test
  void readsTheEscapedAbsoluteUrlsOfAProxysLog() throws IOException {
    String line = "a - - [01/Aug/2020:00:00:00 +0000] \"%s\" 200 5 \"-\" \"x\\\" 200 9 \\\\\"\n";
    StringBuilder log = new StringBuilder();
    for (String request :
        List.of(
            "GET http://h:81/\\\"q\\\"$1 HTTP/1.1",
            "GET http://h:81/\\x22q\\x22$1 HTTP/1.1",
            "GET http://g/caf\\xc3\\xA9\\x0D\\x0A HTTP/1.1",
            "GET http://g/\\\\x41\\xZ HTTP/1.1",
            "GET http://g/end\\\\",
            "CONNECT h:443 HTTP/1.1",
            "\\x16\\x03\\x01")) {
      log.append(line.formatted(request));
    }
    Trace trace = read(log.toString());
    assertThat(replay(trace))
        .containsExactly(
            "0 a /http://h:81/\"q\"$1 5",
            "0 a /http://h:81/\"q\"$1 5",
            "0 a /http://g/caf%C3%A9%0D%0A 5",
            "0 a /http://g/\\x41\\xZ 5",
            "0 a /http://g/end\\ 5");
    assertThat(trace.skipped()).containsEntry("not_get", 2L).containsEntry("broken", 0L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsAFileHoweverItWasSaved(String encoding) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      for (String lineEnd : List.of("\r\n", "\r", " \n\n")) {
        byte[] bytes = (mark + LOG.replace("\n", lineEnd)).getBytes(Charset.forName(encoding));
        assertThat(replay(read(bytes))).isEqualTo(REPLAY);
        assertThat(read(gzip(bytes)).warnings()).isEmpty();
        assertThat(replay(read(Zstd.compress(bytes)))).isEqualTo(REPLAY);
      }
    }
  }

  @Test
  void countsBrokenLinesAndNamesTheFirstInAnyLocale() throws IOException {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.FRANCE);
    try {
      String impossibleDay = "a - - [31/Feb/2020:00:00:00 -0400] \"GET /one\" 200 10\n";
      Trace trace = read("\r\nA title\r\n" + "x".repeat(200_000) + "\n" + impossibleDay + LOG);
      assertThat(replay(trace)).isEqualTo(REPLAY);
      assertThat(trace.skipped()).containsEntry("broken", 3L);
      assertThat(trace.warnings()).singleElement().asString().contains("line 2:", "3 in all");
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void readsSquidsPaddedFieldsInAnyLocale() throws IOException {
    String log =
        """
        1596254400.500      7 10.0.0.1 TCP_MISS/200 1200 GET http://h/a - HIER_DIRECT/::1 text/html
        1596254401.499 123456 10.0.0.2 TCP_MEM_HIT/200   90 GET http://h/b c jo HIER_NONE/- -
        1596254402.000      0 10.0.0.1 TCP_MISS/200 - GET http://h/c - HIER_DIRECT/::1 -
        1596254402.000      0 10.0.0.1 TCP_MI
        1596254402.100     50 10.0.0.1 TCP_TUNNEL/200 4000 CONNECT h:443 - HIER_DIRECT/::1 -
        1596254402.200      0 10.0.0.1 TCP_MISS_ABORTED/000 0 GET http://h/a - HIER_NONE/- -
        1596254402.500      1 10.0.0.2 TCP_HIT/200 1207 GET http://h/a - NONE/- text/html
        """;
    Locale usual = Locale.getDefault();
    try {
      for (Locale locale : List.of(Locale.US, Locale.FRANCE, Locale.forLanguageTag("tr"))) {
        Locale.setDefault(locale);
        Trace trace = read(log);
        assertThat(replay(trace))
            .containsExactly(
                "0 10.0.0.1 /http://h/a 1200",
                "0 10.0.0.2 /http://h/b%20c 90",
                "2 10.0.0.2 /http://h/a 1200");
        assertThat(trace.skipped())
            .isEqualTo(Map.of("broken", 1L, "not_get", 1L, "not_200", 1L, "no_size", 1L));
        assertThat(trace.warnings()).singleElement().asString().contains("line 4:", "Squid");
      }
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void readsOracleGeneralAndDealsItsRequestsInTurn() throws IOException {
    ByteBuffer records = ByteBuffer.allocate(4 * 24 + 5).order(ByteOrder.LITTLE_ENDIAN);
    records.putInt(-3).putLong(-1).putInt(-1).putLong(4);
    records.putInt(-3).putLong(7).putInt(0).putLong(-1);
    records.putInt(-2).putLong(8).putInt(10).putLong(Long.MAX_VALUE);
    records.putInt(-1).putLong(-1).putInt(5).putLong(-1);
    Trace trace = Trace.read(TraceFile.of(write(Zstd.compress(records.array()))), 2);
    assertThat(replay(trace))
        .containsExactly(
            "0 c0 /18446744073709551615 4294967295",
            "1 c1 /8 10",
            "2 c0 /18446744073709551615 4294967295");
    assertThat(trace.skipped()).containsEntry("no_size", 1L).containsEntry("broken", 1L);
    assertThat(trace.warnings()).singleElement().asString().contains("record 5:", "ends within");
  }

  @Test
  void replaysBackwardTimesInFileOrderWithOneWarning() throws IOException {
    Trace trace = read(LOG + LOG + LOG);
    assertThat(replay(trace)).hasSize(15).element(5).isEqualTo("4 a /one 10");
    assertThat(trace.warnings()).singleElement().asString().contains("line 10:", "backwards");
  }

  @Test
  void aLogMayGrowButNotChangeWhileInUse() throws IOException {
    Trace trace = read(LOG);
    Files.writeString(folder.resolve("a.log"), LOG, StandardOpenOption.APPEND);
    assertThat(replay(trace)).isEqualTo(REPLAY);
    Files.writeString(folder.resolve("a.log"), LOG.replace("/one", "/two"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> replay(trace))
        .withMessageContaining("changed");
  }

  @Test
  void saysWhyAFileCannotBeReplayed() throws IOException {
    assertRefused(folder.resolve("none"), "no such file");
    assertRefused(folder, "directory");
    assertRefused(write(new byte[0]), "empty");
    assertRefused(write("Dear reader\n".getBytes(UTF_8)), "not in a known format");
    assertRefused(write(LOG.replace(" 200 ", " 304 ").getBytes(UTF_8)), "no GET with status 200");
    assertRefused(write(Arrays.copyOf(gzip(LOG.getBytes(UTF_8)), 100)), "cut short");
    assertRefused(write(Arrays.copyOf(Zstd.compress(LOG.getBytes(UTF_8)), 100)), "zstd");
    assertRefused(write("PK\3\4....".getBytes(UTF_8)), "zip");
  }

  @Property(seed = "1", tries = 500)
  void aDamagedLineIsSkippedOrSafeToSend(
      @ForAll @IntRange(max = 60) int at, @ForAll @StringLength(max = 6) String damage)
      throws IOException {
    byte[] bytes = new StringBuilder(LOG).insert(at, damage).toString().getBytes(ISO_8859_1);
    RecordReader reader =
        new CommonLogReader(new BufferedInputStream(new ByteArrayInputStream(bytes)));
    for (TraceRecord entry = reader.next(); entry != null; entry = reader.next()) {
      if (entry instanceof TraceRecord.Access access) {
        assertThat(new Document(access.target(), access.sizeBytes()).target()).matches("/[!-~]*");
      }
    }
  }

  private static void assertRefused(Path file, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Trace.read(file))
        .withMessageStartingWith(file + ": ")
        .withMessageContaining(cause);
  }

  static List<String> replay(Trace trace) {
    try (Requests pass = trace.open()) {
      return Stream.generate(pass::next)
          .takeWhile(Objects::nonNull)
          .map(
              r ->
                  "%s %s %s %s"
                      .formatted(
                          r.timeNanos() / 1_000_000_000,
                          trace.clientName(r.client()),
                          r.document().target(),
                          r.document().sizeBytes()))
          .toList();
    }
  }

  private Trace read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private Trace read(byte[] bytes) throws IOException {
    return Trace.read(write(bytes));
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("a.log"), bytes);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
