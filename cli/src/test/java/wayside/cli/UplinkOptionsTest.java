package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UplinkOptionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--parent=https://ann:secret@127.0.0.1 | must begin with http://",
        "--parent=ann:secret%@127.0.0.1        | %25",
        "--parent=ann:secret@127.0.0.1/x       | cannot have a path",
        "--parent=ann:secret                   | valid host and port",
        "--ca=no-such.pem                      | no-such.pem does not exist",
        "--map=https://a.test                  | only a plain-HTTP name",
        "--map=a.test=b.test/debian            | neither side has a path",
        "--map=a.test --map=A.test=b.test      | mapped twice",
        "--uplink-rate=fast                    | 250KB or 2Mbit",
        "--uplink-rate=0                       | at least",
        "--lifetime=*.mp4                      | not a rule",
        "--lifetime=*.mp4=long                 | not a duration",
        "--lifetime=a.test/*=1h                | not a pattern",
        "--recipe=apt                          | say which hosts",
        "--recipe=pip=a.test                   | no recipe 'pip'; the built-in ones are apt,",
        "--recipe=oci=a.test:5000              | give no scheme or port",
        "--recipe=no-such.yaml                 | no-such.yaml",
        "--public-host=a.test,https://b.test   | 'https://b.test' is not a host",
        "--connect-port=0                      | 1 to 65535",
      })
  void aBadValueIsNamedAndAPasswordIsNot(String arguments, String reason) {
    Outcome outcome = Outcome.of(("node --port=0 " + arguments).split(" "));
    outcome.assertOneLine(2, reason);
    assertThat(outcome.err()).doesNotContain("secret");
  }

  @Test
  void aBadRuleInAFileIsNamedWithItsSetting(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("node.yaml"), "port: 0\nlifetime:\n  '/a?b=*': 1h\n  /c: soon\n");
    Outcome.of("node", "--config", file.toString()).assertOneLine(2, "node.yaml:2", "'soon'");
  }

  @Test
  void aMalformedRecipeStopsTheStartWithItsNameAndLine(@TempDir Path folder) throws IOException {
    Path recipe =
        Files.writeString(
            folder.resolve("site.yaml"), "recipe: 1\r\nhost: a.test\r\n", StandardCharsets.UTF_16);
    Path config =
        Files.writeString(
            folder.resolve("node.yaml"),
            "port: 0\nrecipe:\n  - apt=*\n  - pypi=a.test, b.test\n  - " + recipe + "\n");
    Outcome.of("node", "--config", config.toString())
        .assertOneLine(2, "site.yaml:2: unknown key 'host'");
  }

  @ParameterizedTest
  @CsvSource({"250KB, 256000", "1MB/s, 1048576", "2Mbit, 250000", "1.5 mbit/s, 187500"})
  void aRateIsInBytesOrBits(String text, long bytesPerSecond) {
    assertThat(new UplinkOptions.Rate().convert(text)).isEqualTo(bytesPerSecond);
  }
}
