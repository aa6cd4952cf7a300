package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;

class SubstitutesTest {
  @ParameterizedTest
  @CsvSource({
    "http, text/html, application/pdf, true",
    "http, */*, text/plain, true",
    "http, text/html, text/plain, false",
    "http, */*, text/html, false",
    "https, */*, application/pdf, false"
  })
  void aPageLeavesAFileInPlaceWhereAPortalCouldHaveSentIt(
      String scheme, String accepted, String heldType, boolean stays) {
    Url url = Url.parse(scheme + "://example.org/a");
    RequestHead request = new RequestHead("GET", url, Fields.of("Accept", accepted));

    assertThat(Substitutes.leavesInPlace(request, ofType(heldType), ofType("text/html")))
        .isEqualTo(stays);
  }

  private static ResponseHead ofType(String type) {
    return new ResponseHead(200, "OK", Fields.of("Content-Type", type));
  }
}
