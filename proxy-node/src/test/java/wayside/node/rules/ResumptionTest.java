package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.rules.Messages.date;
import static wayside.node.rules.Messages.get;
import static wayside.node.rules.Messages.response;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 9110, section 15.3.7.3. A body of 100 bytes broke off after 40. */
class ResumptionTest {
  private static final String TAG = "ETag: \"a\"";
  private static final String OLD = "Last-Modified: " + date(-60);
  private static final String REST = "Content-Range: bytes 40-99/100";

  @Test
  void onlyAStrongValidatorAllowsIt() {
    assertThat(Resumption.strongValidator(response(200, TAG, OLD))).contains("\"a\"");
    assertThat(Resumption.strongValidator(response(200, OLD))).contains(date(-60));
    assertThat(Resumption.of(response(200, "Last-Modified: " + date(-59)), 100)).isEmpty();
    assertThat(Resumption.of(response(200, "ETag: W/\"a\"", OLD), 100)).isEmpty();
    assertThat(Resumption.of(response(200, "ETag: bare"), 100)).isEmpty();
    assertThat(Resumption.of(response(203, TAG), 100)).isEmpty();
  }

  @Test
  void theRequestAsksForTheRestOfThatVersion() {
    assertThat(begun(TAG).request(get("Accept: x", "Range: bytes=0-5", "If-None-Match: *"), 40))
        .isEqualTo(get("Accept: x", "Range: bytes=40-", "If-Range: \"a\""));
  }

  @Test
  void theRestOfTheSameVersionContinuesIt() {
    assertThat(begun(TAG).isContinuedBy(response(206, TAG, REST, "Content-Length: 60"), 40))
        .isTrue();
    assertThat(begun(OLD).isContinuedBy(response(206, OLD, REST), 40)).isTrue();
    assertThat(
            Resumption.of(response(200, TAG), ResponseKind.UNKNOWN_LENGTH)
                .orElseThrow()
                .isContinuedBy(response(206, TAG, REST), 40))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bytes 39-99/100",
        "bytes 40-98/100",
        "bytes 40-100/101",
        "bytes 40-99/*",
        "lines 40-99/100"
      })
  void otherBytesDoNot(String range) {
    assertThat(begun(TAG).isContinuedBy(response(206, TAG, "Content-Range: " + range), 40))
        .isFalse();
  }

  @Test
  void anythingElseDoesNot() {
    assertThat(
            List.of(
                response(200, TAG, REST),
                response(206, TAG),
                response(206, REST),
                response(206, "ETag: \"b\"", REST),
                response(206, "ETag: W/\"a\"", REST),
                response(206, TAG, REST, "Content-Encoding: gzip"),
                response(206, TAG, REST, "Content-Length: 100")))
        .noneMatch(response -> begun(TAG).isContinuedBy(response, 40));
    assertThat(begun(OLD).isContinuedBy(response(206, "Last-Modified: " + date(0), REST), 40))
        .isFalse();
  }

  @Test
  void aPartUnderStatus200IsNotTheWholeAgain() {
    assertThat(begun(TAG).isRepeatedBy(response(200, TAG))).isTrue();
    assertThat(begun(TAG).isRepeatedBy(response(200, TAG, REST))).isFalse();
    assertThat(begun(TAG).isRepeatedBy(response(200, TAG, "Content-Length: 60"))).isFalse();
  }

  private static Resumption begun(String validator) {
    return Resumption.of(response(200, validator), 100).orElseThrow();
  }
}
