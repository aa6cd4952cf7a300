package wayside.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class NodeCommandTest {
  @TempDir Path folder;

  @Test
  void commandLineGoesBeforeVariablesAndTheyBeforeTheFile() throws IOException {
    Configuration configuration = new Configuration();
    configuration.addFile(ConfigFile.read(file("id:\u00a0file")));
    configuration.addVariables(Map.of("WAYSIDE_ID", " ", "WAYSIDE_LOG_LEVEL", "DEBUG", "ID", "x"));
    assertThat(configuration.options().id()).isEqualTo("file");

    configuration.addVariables(Map.of("WAYSIDE_ID", "variable\r"));
    assertThat(configuration.options().id()).isEqualTo("variable");

    configuration.addCommandLine(
        Wayside.configured(new CommandLine(new NodeCommand())).parseArgs("--id=flag"));
    assertThat(configuration.options().id()).isEqualTo("flag");
  }

  @Test
  void fileSetsUpANodeWhoseLogCanBeReplayed() throws IOException {
    Path log = folder.resolve("access.log");
    String yaml =
        """
        \uFEFF# As Notepad saves it\r
        ID: east\r
        at: [100, -5]\r
        cache: 2 MB\r
        offline: off\r
        connect-port: [443, 8443]\r
        tune: {radius: 2}\r
        access_log: '%s'\r
        """;
    Path config = Files.writeString(folder.resolve("a.yaml"), yaml.formatted(log), UTF_16LE);
    Outcome first;
    try (RunningNode node = new RunningNode("--config", config.toString(), "--cache=3MB");
        RunningOrigin origin = new RunningOrigin()) {
      JsonNode status = statusAt(node.announcement());
      assertThat(List.of("/id", "/position/y", "/offline_mode", "/memory/capacity_bytes"))
          .map(path -> status.at(path).asString())
          .containsExactly("east", "-5.0", "off", "3145728");
      first = load(node.proxy(), origin, "--requests=100");
      assertThat(node.stop().status()).isZero();
    }

    try (RunningOrigin origin = new RunningOrigin("--trace", log.toString())) {
      Outcome replay = load(origin.url().getAuthority(), origin, "--trace=" + log);
      assertThat(replay.err()).isEmpty();
      assertThat(count(replay, "requests")).isEqualTo(100);
      assertThat(count(replay, "origin_bytes"))
          .isEqualTo(count(first, "origin_bytes") + count(first, "local_bytes"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          id: a~cahce: 1MB       | :2: unknown setting 'cahce'; did you mean 'cache'?
          memory: 1MB            | :1: unknown setting 'memory'
          cache: lots            | :1: Invalid value for option '--cache': 'lots' is not a size
          cache: 1MB~Cache: 2MB  | :2: 'Cache' is set twice
          cache: [1MB, 2MB]      | :1: 'cache' takes one value
          cache:                 | :1: a value is missing
          cache=1MB              | :1: expected lines such as 'port: 3128'
          id: a~  cache: 1MB     | :2: not valid YAML
          scheme: fuzy           | :1: Invalid value for option '--scheme': unknown scheme 'fuzy'
          admin-port: 70000      | --admin-port must be 0 to 65535
          admin-listen: 127.0.0.1:80 | not '127.0.0.1:80'; give the port as --admin-port
          tune: {radious: 2}     | unknown constant 'radious'; did you mean radius?
          disk: 1GB              | give --data DIR
          """)
  void mistakeInTheFileStopsTheStartAndIsNamed(String lines, String message) throws IOException {
    refused("--config", file(lines.replace('~', '\n')).toString()).assertOneLine(2, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          WAYSIDE_CAHCE  | 1MB  | WAYSIDE_CAHCE: unknown setting; did you mean WAYSIDE_CACHE?
          WAYSIDE_MEMORY | 1MB  | WAYSIDE_MEMORY: unknown setting
          WAYSIDE_CACHE  | lots | WAYSIDE_CACHE: Invalid value
          WAYSIDE_PEER   | a:1, b:x | WAYSIDE_PEER: Invalid value for option '--peer' (URL): 'b:x'
          """)
  void mistakeInAVariableIsNamed(String name, String value, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Configuration().addVariables(Map.of(name, value)))
        .withMessageStartingWith(message);
  }

  @Test
  void mistypedOptionIsNamed() {
    refused("--cahce", "1MB").assertOneLine(2, "'--cahce'; did you mean --cache?");
  }

  @Test
  void portInUseIsOneLine() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      refused("--admin-port=" + port).assertOneLine(1, ":" + port, "admin port", "already in use");
    }
  }

  @Test
  void fileThatCannotBeUsedIsOneLine() throws IOException {
    Path missing = folder.resolve("missing");
    Path plain = file("text");
    refused("--config=" + missing).assertOneLine(2, missing + ": no such file");
    refused("--config=" + folder).assertOneLine(2, folder + ": it is a directory");
    refused("--access-log=" + missing.resolve("log")).assertOneLine(1, missing + "/log", "exist");
    refused("--data=" + plain).assertOneLine(1, plain.toString(), "directory");
  }

  @Test
  void manualListsExactlyTheOptions() throws IOException {
    List<String> options =
        new CommandLine(new NodeCommand())
            .getCommandSpec().options().stream().map(OptionSpec::longestName).toList();

    String manual = Files.readString(Path.of("..", "docs", "node.md"));
    assertThat(Pattern.compile("(?m)^\\| `(--[a-z-]+)").matcher(manual).results())
        .map(row -> row.group(1))
        .containsExactlyInAnyOrderElementsOf(options);
  }

  @Test
  @Tag("slow")
  void processReadsItsVariablesAndEndsWellOnSigterm() throws Exception {
    Path err = folder.resolve("err");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), Wayside.class.getName(), "node")
            .redirectError(err.toFile());
    builder.environment().put("WAYSIDE_CONFIG", file("port: 0\nid: file").toString());
    builder.environment().put("WAYSIDE_ID", "variable");
    Process process = builder.start();
    try {
      await().atMost(120, SECONDS).until(() -> Files.readString(err).contains("/v1/status"));
      MatchResult ready =
          RunningNode.READY.matcher(Files.readString(err)).results().findFirst().orElseThrow();
      assertThat(statusAt(ready).get("id").asString()).isEqualTo("variable");

      process.destroy();

      assertThat(process.waitFor(60, SECONDS)).isTrue();
      assertThat(process.exitValue()).isZero();
      assertThat(err).content().hasLineCount(2).contains("stopping");
    } finally {
      process.destroyForcibly();
    }
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("node.yaml"), text);
  }

  /** A node that starts after all is stopped, and fails the test by its status. */
  private static Outcome refused(String... options) {
    return new RunningNode(options).stop();
  }

  private static JsonNode statusAt(MatchResult ready) throws IOException {
    URI status = URI.create("http://" + ready.group(2) + "/v1/status");
    try (InputStream body = status.toURL().openStream()) {
      return JsonMapper.shared().readTree(body);
    }
  }

  private static Outcome load(String node, RunningOrigin origin, String workload) {
    return Outcome.of("load", "--json", "--node=" + node, "--origin=" + origin.url(), workload);
  }

  private static long count(Outcome outcome, String key) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.json().get(0).get(key).asLong();
  }
}
