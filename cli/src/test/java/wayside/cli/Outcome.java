package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What a command printed, and its exit status. */
record Outcome(int status, String out, String err) {
  static Outcome of(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Wayside.run(args, new PrintWriter(out), new PrintWriter(err));
    return new Outcome(status, out.toString(), err.toString());
  }

  JsonNode json() {
    return JsonMapper.shared().readTree(out);
  }

  void assertOneLine(int expectedStatus, String... words) {
    assertThat(err).hasLineCount(1).startsWith("wayside: ").contains(words);
    assertThat(err).doesNotContain("Exception", "java.");
    assertThat(status).isEqualTo(expectedStatus);
  }
}
