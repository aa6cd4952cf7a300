package wayside.node.https;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaDirectoryTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

  @TempDir Path folder;
  private CaDirectory files;

  @BeforeEach
  void name() {
    files = new CaDirectory(folder.resolve("ca"));
  }

  @Test
  void runningAgainKeepsTheRootAndTheHosts() throws IOException {
    SiteCa first = add("A.example.org.", " b\u00fccher.example");
    Instant later = NOW.plus(Duration.ofDays(700));
    SiteCa second = files.issue(List.of("c.example.org"), List.of("a.example.org"), later);

    assertThat(first.hosts()).containsExactly("a.example.org", "xn--bcher-kva.example");
    assertThat(second.hosts()).containsExactly("c.example.org", "xn--bcher-kva.example");
    assertThat(second.rootPem()).isEqualTo(first.rootPem());
    assertThat(second.end()).isEqualTo(first.end().plus(Duration.ofDays(700)));
    assertThat(folder.resolve("ca").toFile().list()).hasSize(3);
    assertThat(List.of(files.rootKey(), files.site(), files.rootCertificate()))
        .extracting(file -> PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .containsExactly("rw-------", "rw-------", "rw-r--r--");
  }

  @ParameterizedTest
  @CsvSource({
    "*.example.org, wildcard",
    "https://example.org, more than a host",
    "example.org:443, more than a host",
    "10.0.0.1, address",
    "127.1, address",
    "fd00::1, address",
    "org, top-level",
    "a..example.org, not a host name",
    "a_b.example.org, not a host name",
    "'', not a host name",
    "stra\u00dfe.example, xn--"
  })
  void aBadHostIsRefusedAndNothingIsWritten(String host, String words) {
    assertThatIllegalArgumentException().isThrownBy(() -> add(host)).withMessageContaining(words);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aHostCannotSeemDroppedWhileItIsCovered() throws IOException {
    add("example.org", "a.example.org");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> files.issue(List.of(), List.of("a.example.org"), NOW))
        .withMessageContaining("example.org covers it");
  }

  @Test
  void aLostFileOrAWrongClockNeverReplacesTheRoot() throws IOException {
    add("a.example.org");
    String site = Files.readString(files.site());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> files.issue(List.of(), List.of(), Instant.EPOCH))
        .withMessageContaining("clock says 1970");
    for (Path lost : List.of(files.rootKey(), files.rootCertificate())) {
      Files.delete(lost);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> add("b.example.org"))
          .withMessageStartingWith(lost + " is missing");
    }
    assertThat(files.site()).hasContent(site);
  }

  @Test
  void aFaultySiteFileIsNamedWithItsLine() throws IOException {
    add("a.example.org");
    String[] old = Files.readString(files.site()).split("(?=-----BEGIN)", -1);
    add("b.example.org");
    String[] part = Files.readString(files.site()).split("(?=-----BEGIN)", -1);
    String site = part[1];
    String key = part[2];
    String root = part[3];
    String stranger = PemFile.text(Issuer.root(Issuer.newKey(), new Issuer.Validity(NOW, NOW)));
    long keyLine = site.lines().count() + 1;

    assertFault(site + old[2] + root, keyLine, "does not match");
    assertFault(root + Files.readString(files.rootKey()) + root, 1, "no critical name constraints");
    assertFault(site + key + stranger, 1, "not signed by the root");
    assertFault(site + key.substring(0, 60), keyLine, "ends within");
    assertFault(site + key.replaceFirst("\n", "\n?") + root, keyLine + 1, "expected Base64");
    assertFault(root, 1, "found 0 of PRIVATE KEY");
    assertFault(site + key.replace("PRIVATE", "ENCRYPTED PRIVATE"), keyLine, "not ENCRYPTED");

    Files.writeString(files.site(), (site + key + root).replace("\n", " \r\n"), UTF_16);
    assertThat(SiteCa.read(files.site()).hosts()).hasSize(2);
  }

  @Test
  void aChangedCharacterIsRefusedOrChangesNothing() throws IOException {
    SiteCa good = add("a.example.org");
    String text = Files.readString(files.site());
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      StringBuilder changed = new StringBuilder(text);
      changed.setCharAt(random.nextInt(text.length()), (char) ('A' + random.nextInt(26)));
      Files.writeString(files.site(), changed);
      try {
        SiteCa read = SiteCa.read(files.site());
        assertThat(read.hosts()).isEqualTo(good.hosts());
        assertThat(read.end()).isEqualTo(good.end());
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageStartingWith(files.site() + ", line ");
      }
    }
  }

  private void assertFault(String text, long line, String words) throws IOException {
    Files.writeString(files.site(), text);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SiteCa.read(files.site()))
        .withMessageStartingWith(files.site() + ", line " + line + ": ")
        .withMessageContaining(words);
  }

  private SiteCa add(String... hosts) throws IOException {
    return files.issue(List.of(hosts), List.of(), NOW);
  }
}
