package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.rules.Messages.date;
import static wayside.node.rules.Messages.get;
import static wayside.node.rules.Messages.request;
import static wayside.node.rules.Messages.response;
import static wayside.node.rules.Messages.seconds;
import static wayside.node.rules.Messages.stored;
import static wayside.node.rules.Messages.timing;

import org.junit.jupiter.api.Test;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.rules.CacheRules.Freshened;

/** RFC 9111, sections 3.2 and 4.3. */
class ValidationTest {
  private static final String MINUTE = "Cache-Control: max-age=60";
  private static final String TAG = "ETag: \"a\"";
  private static final String WEAK_TAG = "ETag: W/\"a\"";
  private static final String OLD = "Last-Modified: " + date(-1000);
  private static final String NEWER = "Last-Modified: " + date(-5);
  private static final long LENGTH = 10;

  @Test
  void theStoredValidatorsReplaceTheClientsConditions() {
    RequestHead client =
        get(
            "Accept: x",
            "If-None-Match: \"z\"",
            "If-Modified-Since: " + date(0),
            "Range: bytes=1-",
            "If-Range: \"z\"");
    assertThat(Validation.conditional(client, stored(TAG, OLD)))
        .isEqualTo(get("Accept: x", "If-None-Match: \"a\"", "If-Modified-Since: " + date(-1000)));
    assertThat(Validation.conditional(client, stored(MINUTE))).isEqualTo(get("Accept: x"));
    assertThat(Validation.conditional(get(), stored(WEAK_TAG)))
        .isEqualTo(get("If-None-Match: W/\"a\""));
  }

  @Test
  void theDateOfAnErrorPageIsNoValidator() {
    StoredHead notFound = stored(CacheRules.forward().admit(get(), response(404, OLD), timing(0)));
    assertThat(notFound.hasValidator()).isFalse();
    assertThat(Validation.conditional(get(), notFound)).isEqualTo(get());
  }

  @Test // Section 4.3.4
  void a304ConfirmsTheVersionThatItNames() {
    assertConfirms(stored(TAG), response(304, TAG));
    assertConfirms(stored(TAG), response(304, WEAK_TAG));
    assertConfirms(stored(TAG, OLD), response(304, TAG, NEWER));
    assertConfirms(stored("ETag: bare"), response(304, "ETag: bare"));
    assertConfirms(stored(OLD), response(304, OLD));
    assertConfirms(stored(TAG), response(304));
    assertOutdates(stored(TAG, OLD), response(304, "ETag: \"b\"", OLD));
    assertOutdates(stored(OLD), response(304, NEWER));
    assertOutdates(stored(MINUTE), response(304, TAG));
  }

  @Test
  void tagsThatDifferOnlyInFormConfirmAndTheStoredValidatorsStay() {
    assertConfirms(stored(WEAK_TAG), response(304, TAG));
    assertConfirms(stored("ETag: \"a-gzip\""), response(304, TAG));
    assertConfirms(stored(TAG), response(304, "ETag: a"));
    assertConfirms(stored(OLD), response(304, TAG));
    assertOutdates(stored("ETag: \"a-gzip\""), response(304, "ETag: \"b-gzip\""));
    assertOutdates(stored("ETag: \"a-1\""), response(304, "ETag: \"a-2\""));
    assertThat(freshen(stored(WEAK_TAG, OLD), TAG, NEWER).head().fields().toString())
        .contains(WEAK_TAG, OLD)
        .doesNotContain(TAG, NEWER);
  }

  @Test // Section 4.3.5
  void aHeadResponseConfirmsIfAllThatItSaysMatches() {
    StoredHead stored = stored(TAG, OLD);
    assertConfirms(stored, response(200, TAG, OLD, "Content-Length: 10"));
    assertConfirms(stored, response(200));
    assertOutdates(stored, response(200, TAG, "Content-Length: 11"));
    assertOutdates(stored, response(200, TAG, NEWER));
    assertOutdates(stored, response(200, "ETag: \"b\""));
    assertOutdates(stored, response(410, TAG));
  }

  @Test
  void anUpdateReplacesFieldsButNotThoseBoundToTheBody() {
    StoredHead stored =
        stored(TAG, "A: 1", "A: 2", "B: 1", "Content-Length: 10", "Content-Encoding: gzip");
    Freshened update =
        freshen(
            stored,
            "a: 3",
            "C: 1",
            "Content-Length: 0",
            "Content-Encoding: br",
            "Connection: b",
            "B: 2");
    assertThat(stored(update.storability()).head())
        .isEqualTo(
            response(
                200, TAG, "B: 1", "Content-Length: 10", "Content-Encoding: gzip", "a: 3", "C: 1"));
  }

  @Test
  void anUpdateRestartsTheAge() {
    StoredHead stored = stored(TAG, MINUTE, "Age: 50");
    assertThat(stored(freshen(stored).storability()).expiresAtNanos()).isEqualTo(seconds(160));
    assertThat(stored(freshen(stored, "Age: 5").storability()).expiresAtNanos())
        .isEqualTo(seconds(155));
  }

  @Test
  void anUndatedUpdateDoesNotReviveAnOldExpires() {
    Freshened update =
        CacheRules.forward()
            .freshen(
                get(),
                stored(TAG, "Expires: " + date(60)),
                new ResponseHead(304, "", Fields.NONE),
                timing(100));
    assertThat(stored(update.storability()).isFresh(seconds(100))).isFalse();
  }

  @Test
  void anUpdatesCookieGoesToItsOwnClientOnly() {
    Freshened update = freshen(stored(TAG, MINUTE), "Set-Cookie: a=1");
    assertThat(update.head().fields().all("Set-Cookie")).containsExactly("a=1");
    assertThat(stored(update.storability()).head().fields().has("Set-Cookie")).isFalse();
  }

  @Test
  void anUpdateCanEndStorageOrChangeVary() {
    assertThat(freshen(stored(TAG), "Cache-Control: private").storability())
        .isEqualTo(Storability.Refused.PRIVATE);
    assertThat(stored(freshen(stored(TAG), "Vary: Cookie").storability()).vary().names())
        .containsExactly("cookie");
  }

  @Test
  void anAuthorisedValidationDoesNotFreshenTheCopyForOthers() {
    Freshened update =
        CacheRules.forward()
            .freshen(get("Authorization: x"), stored(TAG, MINUTE), response(304), timing(100));
    assertThat(update.storability()).isEqualTo(Storability.Refused.AUTHORIZATION);
  }

  private static Freshened freshen(StoredHead stored, String... lines) {
    return CacheRules.forward().freshen(request("HEAD"), stored, response(304, lines), timing(100));
  }

  private static void assertConfirms(StoredHead stored, ResponseHead response) {
    assertThat(Validation.confirms(response, stored, LENGTH)).isTrue();
  }

  private static void assertOutdates(StoredHead stored, ResponseHead response) {
    assertThat(Validation.confirms(response, stored, LENGTH)).isFalse();
  }
}
