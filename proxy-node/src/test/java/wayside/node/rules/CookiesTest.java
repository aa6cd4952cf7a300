package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.rules.Messages.URL;
import static wayside.node.rules.Messages.get;
import static wayside.node.rules.Messages.request;
import static wayside.node.rules.Messages.response;
import static wayside.node.rules.Messages.stored;
import static wayside.node.rules.Messages.timing;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.recipe.Recipes;
import wayside.node.rules.Storability.Refused;

class CookiesTest {
  private static final String COOKIE = "Set-Cookie: a=1";
  private static final String MINUTE = "Cache-Control: max-age=60";
  private static final String TAG = "ETag: \"a\"";

  private final CacheRules reverse = CacheRules.reverse();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # Cache-Control                    | CDN-Cache-Control    | cookie is stored
          max-age=60                         | ''                   | true
          ''                                 | max-age=60           | true
          public                             | ''                   | false
          public, max-age=0                  | ''                   | false
          max-age=60, no-cache               | ''                   | false
          max-age=60, private="Set-Cookie"   | ''                   | false
          private                            | max-age=60           | false
          ''                                 | max-age=60, no-cache | false
          """)
  void aReverseProxyStoresACookieThatHasALifetime(String general, String targeted, boolean kept) {
    Storability verdict =
        admit(get(), COOKIE, TAG, "Cache-Control: " + general, "CDN-Cache-Control: " + targeted);
    assertThat(cookiesOf(verdict)).hasSize(kept ? 1 : 0);
  }

  @Test
  void aLoginsCookieIsNotStored() {
    String everyone = "Cache-Control: public, max-age=60";
    assertThat(cookiesOf(admit(get("Authorization: x"), COOKIE, everyone))).isEmpty();
    assertThat(cookiesOf(admit(request("POST"), COOKIE, everyone, "Content-Location: b?q")))
        .isEmpty();
  }

  @Test
  void anUpdatesCookieNeedsALifetimeOfItsOwn() {
    StoredHead held = stored(admit(get(), COOKIE, TAG, MINUTE));
    assertThat(cookiesOf(freshen(held))).containsExactly("a=1");
    assertThat(cookiesOf(freshen(held, "Set-Cookie: a=2", MINUTE))).containsExactly("a=2");
    assertThat(cookiesOf(freshen(held, "Set-Cookie: a=2"))).isEmpty();
  }

  @Test
  void aPageThatMayHaveBeenMadeForACookieIsNotStored() {
    RequestHead user = get("Cookie: a=1");
    assertThat(admit(user, TAG)).isEqualTo(Refused.COOKIE);
    assertThat(admit(user, TAG, "Cache-Control: no-cache")).isEqualTo(Refused.COOKIE);
    for (String word : List.of(MINUTE, "Cache-Control: public", "Vary: Cookie")) {
      assertThat(admit(user, TAG, word)).isInstanceOf(Storability.Storable.class);
    }
  }

  @Test
  void anOperatorsLifetimeDoesNotHandOneUsersPageToOthers() {
    CacheRules ruled = reverse.with(Recipes.lifetime("*?*", Duration.ofDays(1)));
    ResponseHead page = response(200, TAG);
    assertThat(ruled.admit(get("Cookie: a=1"), page, timing(0))).isEqualTo(Refused.COOKIE);

    StoredHead keyed = stored(ruled.admit(get("Api-Key: ann"), page, timing(0)));
    assertThat(keyed.isFresh(0)).isFalse();
    assertThat(stored(ruled.restore(URL, keyed.head(), 0, 0)).isFresh(0)).isFalse();

    StoredHead forAll = stored(ruled.admit(get("Cookie: a=1"), response(200, MINUTE), timing(0)));
    assertThat(forAll.ttlSeconds(0)).isEqualTo(86_400);
  }

  private Storability admit(RequestHead request, String... lines) {
    return reverse.admit(request, response(200, lines), timing(0));
  }

  private Storability freshen(StoredHead held, String... lines) {
    return reverse.freshen(get(), held, response(304, lines), timing(100)).storability();
  }

  private static List<String> cookiesOf(Storability verdict) {
    return stored(verdict).head().fields().all("Set-Cookie");
  }
}
