package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.rules.Messages.date;
import static wayside.node.rules.Messages.fields;
import static wayside.node.rules.Messages.get;
import static wayside.node.rules.Messages.request;
import static wayside.node.rules.Messages.response;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.http.ResponseHead;

/** RFC 9110, sections 13 and 14. The body has 100 bytes. */
class ResponseKindTest {
  private static final String TAG = "ETag: \"a,\\\"";
  private static final String RANGE = "Range: bytes=10-";
  private static final ResponseHead HEAD = response(200, TAG, "Last-Modified: " + date(-9));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bytes=0-0                        | 0-0
      Bytes=10-19                      | 10-19
      bytes=90-                        | 90-99
      bytes=90-99999999999999999999999 | 90-99
      bytes=-10                        | 90-99
      bytes=-999                       | 0-99
      bytes=200-, ,5-6                 | 5-6
      bytes=100-                       | 416
      bytes=-0                         | 416
      bytes=0-1,5-6                    | 206
      bytes=0-60,40-99                 | 200
      bytes=5-4                        | 200
      bytes=1-2,x                      | 200
      bytes=1--2                       | 200
      bytes=-                          | 200
      bytes=                           | 200
      lines=1-2                        | 200
      """)
  void ranges(String range, String expected) {
    assertAnswer(expected, HEAD, "Range: " + range);
  }

  @Test
  void rangesAreForGetsOfA200WithAKnownLength() {
    assertAnswer("404", response(404), RANGE);
    assertThat(ResponseKind.to(request("HEAD", RANGE), HEAD, 100))
        .isInstanceOf(ResponseKind.Whole.class);
    assertThat(ResponseKind.to(get(RANGE), HEAD, ResponseKind.UNKNOWN_LENGTH))
        .isEqualTo(new ResponseKind.Whole(HEAD));
  }

  @Test
  void rangesOfEmptyAndHugeBodies() {
    assertThat(ResponseKind.to(get("Range: bytes=0-"), HEAD, 0))
        .isInstanceOf(ResponseKind.Unsatisfiable.class);
    assertThat(ResponseKind.to(get("Range: bytes=-1"), HEAD, 0))
        .isInstanceOf(ResponseKind.Whole.class);
    assertThat(
            ResponseKind.to(get(RANGE), HEAD, 5_000_000_000L)
                .head()
                .fields()
                .first("Content-Range"))
        .isEqualTo("bytes 10-4999999999/5000000000");
  }

  @Test
  void ifNoneMatchComparesWeakly() {
    assertAnswer("304", HEAD, "If-None-Match: \"x\", W/\"a,\\\", \"y\"");
    assertAnswer("304", HEAD, "If-None-Match: \"x\"", "If-None-Match: \"a,\\\"", RANGE);
    assertAnswer("304", response(200), "If-None-Match: *");
    assertAnswer("200", HEAD, "If-None-Match: \"a\"");
    assertAnswer("200", response(200), "If-None-Match: \"a\"");
    assertAnswer("404", response(404, TAG), "If-None-Match: *");
  }

  @Test
  void ifModifiedSinceYieldsToIfNoneMatch() {
    assertAnswer("304", HEAD, "If-Modified-Since: " + date(-9));
    assertAnswer("304", HEAD, "If-Modified-Since: " + date(-8));
    assertAnswer("200", HEAD, "If-Modified-Since: " + date(-10));
    assertAnswer("200", HEAD, "If-Modified-Since: tomorrow");
    assertAnswer("200", HEAD, "If-Modified-Since: " + date(0), "If-None-Match: \"x\"");
  }

  @Test // RFC 9111, section 4.3.2
  void dateStandsInForAMissingLastModified() {
    assertAnswer("304", response(200), "If-Modified-Since: " + date(0));
    assertAnswer("200", response(200), "If-Modified-Since: " + date(-1));
  }

  @Test
  void ifRangeNeedsAnExactStrongMatch() {
    assertAnswer("10-99", HEAD, RANGE, "If-Range: \"a,\\\"");
    assertAnswer("10-99", HEAD, RANGE, "If-Range: " + date(-9));
    assertAnswer("200", HEAD, RANGE, "If-Range: \"b\"");
    assertAnswer("200", HEAD, RANGE, "If-Range: " + date(-8));
    assertAnswer("200", HEAD, "Range: bytes=500-", "If-Range: \"b\"");
    assertAnswer("200", response(200, "ETag: W/\"a\""), RANGE, "If-Range: W/\"a\"");
    assertAnswer("200", response(200, "Last-Modified: " + date(0)), RANGE, "If-Range: " + date(0));
  }

  @Test
  void eachHeadDescribesItsOwnContent() {
    String lifetime = "Cache-Control: max-age=9";
    String dated = "Date: " + date(0);
    ResponseHead full = response(200, dated, lifetime, "Content-Type: a/b", "Content-Digest: d");
    assertThat(ResponseKind.to(get(), full, 100).head().fields())
        .isEqualTo(full.fields().plus("Content-Length", "100"));
    assertThat(ResponseKind.to(get(RANGE), full, 100).head().fields())
        .isEqualTo(
            fields(
                dated,
                lifetime,
                "Content-Type: a/b",
                "Content-Range: bytes 10-99/100",
                "Content-Length: 90"));
    assertThat(ResponseKind.to(get("If-None-Match: *"), full, 100).head().fields())
        .isEqualTo(fields(dated, lifetime));
    assertThat(ResponseKind.to(get(RANGE), full, 5).head().fields())
        .isEqualTo(fields(dated, "Content-Range: bytes */5", "Content-Length: 0"));
    assertThat(ResponseKind.to(get(), response(204), 0).head()).isEqualTo(response(204));
  }

  private static void assertAnswer(String expected, ResponseHead head, String... requestLines) {
    ResponseKind answer = ResponseKind.to(get(requestLines), head, 100);
    assertThat(
            answer instanceof ResponseKind.Part part
                ? part.first() + "-" + part.last()
                : String.valueOf(answer.head().status()))
        .isEqualTo(expected);
  }
}
