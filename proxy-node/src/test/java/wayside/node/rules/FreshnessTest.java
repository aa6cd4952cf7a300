package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.rules.Messages.date;
import static wayside.node.rules.Messages.fields;
import static wayside.node.rules.Messages.get;
import static wayside.node.rules.Messages.response;
import static wayside.node.rules.Messages.seconds;
import static wayside.node.rules.Messages.stored;
import static wayside.node.rules.Messages.timing;
import static wayside.node.rules.Messages.withUnknownAge;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.http.ResponseHead;
import wayside.node.recipe.Recipes;

/** RFC 9111, section 4.2. */
class FreshnessTest {
  private static final String MINUTE = "Cache-Control: max-age=60";
  private static final String TAG = "ETag: \"a\"";
  private static final long DAY = 86_400;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      max-age=60                      | 60
      MAX-AGE=0060                    | 60
      max-age="60"                    | 60
      ,, x=1 ,max-age=60,             | 60
      x="max-age=9", max-age=60       | 60
      max-age=60, max-age=9           | 60
      max-age=60, s-maxage=9          | 9
      s-maxage=90, max-age=60         | 90
      max-age=99999999999999999999999 | 2147483648
      max-age=60, no-cache            | 0
      max-age=60, s-maxage=x          | 0
      max-age                         | 0
      max-age=-60                     | 0
      max-age=+60                     | 0
      max-age=60.0                    | 0
      max-age='60'                    | 0
      max-age =60                     | 0
      max-age= 60                     | 0
      public                          | 500
      """)
  void directivesGoBeforeExpires(String directives, long lifetime) {
    assertLifetime(lifetime, TAG, "Cache-Control: " + directives, "Expires: " + date(500));
  }

  @Test
  void expiresCountsFromTheOriginsDate() {
    assertLifetime(30, "Date: " + date(-9 * DAY), "Expires: " + date(30 - 9 * DAY));
    assertLifetime(0, TAG, "Expires: " + date(-1));
    assertLifetime(1L << 31, "Expires: Fri, 31 Dec 9999 23:59:59 GMT");
  }

  @Test // Section 5.3
  void anInvalidExpiresIsInThePastAndRulesOutTheHeuristic() {
    assertLifetime(0, "Expires: 0", "Last-Modified: " + date(-1000));
    assertLifetime(0, TAG, "Expires: " + date(60), "Expires: " + date(90));
  }

  @Test // Section 4.2.2
  void theHeuristicIsATenthOfTheTimeUnchangedUpToADay() {
    assertLifetime(100, "Last-Modified: " + date(-1000));
    assertLifetime(DAY, "Last-Modified: " + date(-999 * DAY));
    assertLifetime(0, "Last-Modified: " + date(1000));
  }

  @Test
  void anOperatorsLifetimeReplacesTheOriginsButLiftsNoBan() {
    CacheRules rules = CacheRules.forward().with(Recipes.lifetime("*?*", Duration.ofDays(1)));
    assertLifetime(DAY, rules, response(200));
    assertLifetime(DAY, rules, response(200, MINUTE));
    assertLifetime(60, rules, response(404, MINUTE));
    assertLifetime(60, rules, response(200, MINUTE, "Cache-Control: must-revalidate"));
    assertLifetime(0, rules, response(200, TAG, "Cache-Control: no-cache"));
    assertThat(rules.admit(get(), response(200, "Cache-Control: private"), timing(0)))
        .isEqualTo(Storability.Refused.PRIVATE);
  }

  @ParameterizedTest // Section 5.1
  @CsvSource(
      delimiter = '|',
      value = {
        "7|7",
        "7, 50|7",
        "x, 50|0",
        "-7|0",
        "7.0|0",
        "7;a=b|0",
        "99999999999999999999|2147483648"
      })
  void theFirstAgeCountsIfItIsValid(String field, long age) {
    assertThat(stored(MINUTE, "Age: " + field, "Age: 30").ageNanos(0)).isEqualTo(seconds(age));
  }

  @Test // Section 4.2.3
  void ageAddsTheExchangeAndTheTimeInStore() {
    StoredHead stored =
        admit(response(200, MINUTE, "Age: 10"), new Timing(seconds(100), seconds(102), null));
    assertThat(stored.headAt(seconds(110)).fields().all("Age")).containsExactly("20");
    assertThat(stored.ttlSeconds(seconds(110))).isEqualTo(40);
    assertThat(stored.expiresAtNanos()).isEqualTo(seconds(150));
    assertThat(stored.isFresh(seconds(150) - 1)).isTrue();
    assertThat(stored.isFresh(seconds(150))).isFalse();
    assertThat(stored.ttlSeconds(seconds(150) + 1)).isEqualTo(-1);
    assertThat(stored.ageNanos(0)).isEqualTo(seconds(12));
  }

  @Test
  void dateAddsAgeOnlyOnANodeThatKnowsTheTime() {
    ResponseHead late = response(200, MINUTE, "Date: " + date(-31));
    assertThat(admit(late, timing(0)).ageNanos(0)).isZero();
    assertThat(admit(late, new Timing(0, 0, Messages.NOON)).ageNanos(0)).isEqualTo(seconds(30));
    assertThat(admit(late, new Timing(0, 0, Instant.EPOCH)).ageNanos(0)).isZero();
  }

  @Test // RFC 9110, section 6.6.1
  void onlyANodeThatKnowsTheTimeSuppliesADate() {
    ResponseHead undated = new ResponseHead(200, "OK", fields(TAG, "Expires: " + date(60)));
    StoredHead dated = admit(undated, new Timing(0, 0, Messages.NOON));
    assertThat(dated.head().fields().all("Date")).containsExactly(date(0));
    assertThat(dated.lifetimeNanos()).isEqualTo(seconds(60));
    assertThat(admit(undated, timing(0)).head()).isEqualTo(undated);
    assertThat(admit(undated, timing(0)).lifetimeNanos()).isZero();
  }

  @Test
  void aCopyKeepsItsAgeAtAPeerWithAnotherUptime() {
    StoredHead atA = stored(MINUTE);
    StoredHead atB = restore(atA.head(), atA.ageNanos(seconds(50)), seconds(-9000));
    assertThat(atB.headAt(seconds(-9000)).fields().all("Age")).containsExactly("50");
    assertThat(atB.expiresAtNanos()).isEqualTo(seconds(-8990));
  }

  @Test
  void anUnknownAgeOutlastsAnyLifetimeAndStaysUnknown() {
    StoredHead undatable = withUnknownAge(stored("Cache-Control: max-age=9999999999"));
    StoredHead atPeer = restore(undatable.head(), undatable.ageNanos(seconds(5)), seconds(7));
    assertThat(atPeer.isFresh(seconds(7))).isFalse();
    assertThat(atPeer.expiresAtNanos()).isEqualTo(seconds(7));
    assertThat(atPeer.ageNanos(seconds(9))).isEqualTo(StoredHead.UNKNOWN_AGE);
    assertThat(atPeer.headAt(seconds(9)).fields().all("Age")).containsExactly("2147483648");
    assertThat(restore(undatable.head(), -1, 0).isFresh(0)).isFalse();
  }

  private static StoredHead admit(ResponseHead response, Timing timing) {
    return stored(CacheRules.forward().admit(get(), response, timing));
  }

  private static StoredHead restore(ResponseHead head, long ageNanos, long nowNanos) {
    return stored(CacheRules.forward().restore(Messages.URL, head, ageNanos, nowNanos));
  }

  private static void assertLifetime(long lifetime, String... lines) {
    assertLifetime(lifetime, CacheRules.forward(), response(200, lines));
  }

  private static void assertLifetime(long lifetime, CacheRules rules, ResponseHead response) {
    assertThat(stored(rules.admit(get(), response, timing(0))).lifetimeNanos())
        .isEqualTo(seconds(lifetime));
  }
}
