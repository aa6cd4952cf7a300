package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.rules.Messages.date;
import static wayside.node.rules.Messages.get;
import static wayside.node.rules.Messages.request;
import static wayside.node.rules.Messages.response;
import static wayside.node.rules.Messages.seconds;
import static wayside.node.rules.Messages.stored;
import static wayside.node.rules.Messages.timing;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/** No field value makes a rule throw, run long or break its promises. */
class ArbitraryInputTest {
  static final List<String> NAMES =
      List.of(
          "Age",
          "Accept-Encoding",
          "Accept-Language",
          "Cache-Control",
          "CDN-Cache-Control",
          "Connection",
          "Content-Language",
          "Content-Length",
          "Content-Location",
          "Content-Range",
          "Date",
          "ETag",
          "Expires",
          "If-Modified-Since",
          "If-None-Match",
          "If-Range",
          "Last-Modified",
          "Location",
          "Max-Forwards",
          "Pragma",
          "Range",
          "Set-Cookie",
          "Vary",
          "Via");
  private static final List<String> PIECES =
      List.of(
          ",",
          ", ",
          " ",
          "\t",
          ";",
          "=",
          "\"",
          "\\",
          "(",
          ")",
          "-",
          "/",
          "..",
          "?",
          "#",
          ":",
          "%",
          "*",
          "W/",
          "a",
          "0",
          "60",
          "99999999999999999999",
          "\0",
          "ÿ",
          "bytes=",
          "http://",
          "max-age=",
          "max-age=60",
          "s-maxage=",
          "max-stale",
          "public",
          "private",
          "no-cache",
          "no-store",
          "stale-if-error=",
          "vary",
          "date",
          "\"a\"",
          date(-99),
          date(99));

  @Provide
  Arbitrary<String> values() {
    return Arbitraries.of(PIECES).list().ofMaxSize(6).map(pieces -> String.join("", pieces));
  }

  @Provide
  Arbitrary<Fields> sections() {
    return Arbitraries.of(NAMES)
        .flatMap(name -> values().map(value -> List.of(name, value)))
        .list()
        .ofMaxSize(12)
        .map(lines -> Fields.of(lines.stream().flatMap(List::stream).toList()));
  }

  @Property(seed = "2", tries = 2000)
  void anyMessagesAreJudged(@ForAll("sections") Fields asked, @ForAll("sections") Fields answered) {
    applyEveryRule(asked, answered);
  }

  @Property(seed = "3", tries = 2000)
  void aPeerComesToTheSameVerdictAndAForwardProxyKeepsNoCookie(
      @ForAll("sections") Fields extra, @ForAll boolean reverse) {
    CacheRules rules = reverse ? CacheRules.reverse() : CacheRules.forward();
    ResponseHead response = new ResponseHead(200, "OK", extra.plus("Cache-Control", "max-age=60"));
    if (rules.admit(get(), response, timing(0)) instanceof Storability.Storable here) {
      StoredHead stored = here.stored();
      StoredHead atPeer = stored(rules.restore(Messages.URL, stored.head(), stored.ageNanos(0), 0));
      assertThat(!reverse && stored.head().fields().has("Set-Cookie")).isFalse();
      assertThat(atPeer.head()).isEqualTo(stored.head());
      assertThat(atPeer.vary()).isEqualTo(stored.vary());
      assertThat(atPeer.expiresAtNanos()).isEqualTo(stored.expiresAtNanos());
    }
  }

  @Property(seed = "4")
  void noGarbageBeforeItHidesABan(@ForAll("values") String garbage) {
    for (String ban : List.of("no-store", "private")) {
      ResponseHead response = response(200, "Cache-Control: max-age=60, " + garbage + ", " + ban);
      assertThat(CacheRules.forward().admit(get(), response, timing(0)))
          .isInstanceOf(Storability.Refused.class);
    }
  }

  @Property(seed = "5")
  void aPartLiesWithinTheBody(
      @ForAll @IntRange(min = -1, max = 12) int first,
      @ForAll @IntRange(min = -1, max = 12) int last,
      @ForAll @IntRange(max = 10) int length) {
    String range = "Range: bytes=" + (first < 0 ? "" : first) + "-" + (last < 0 ? "" : last);
    if (ResponseKind.to(get(range), response(200), length) instanceof ResponseKind.Part part) {
      assertThat(part.first()).isBetween(0L, part.last());
      assertThat(part.last()).isLessThan(length);
    }
  }

  /** At this length a recursive parser overflows the stack, and a quadratic one crawls. */
  @ParameterizedTest
  @ValueSource(strings = {"a", "9", ",", " ", "\"", "\\\"", "a,", "a;", "a ", "/.."})
  void hugeValuesAreJudged(String piece) {
    String run = piece.repeat(200_000 / piece.length());
    for (String value : List.of(run, "a=\"" + run, "a=(" + run)) {
      Fields all = Fields.of(NAMES.stream().flatMap(name -> Stream.of(name, value)).toList());
      applyEveryRule(all.without("If-Range").with("Range", "bytes=" + value), all.without("Vary"));
    }
  }

  /** A 206 that is taken for a part lies within its whole, and is as long as it says. */
  static void checkPart(Fields asked, Fields answered) {
    ResponseHead partial = new ResponseHead(206, "", answered);
    Versions.Part part = Versions.partIn(partial);
    if (part != null) {
      assertThat(part.extent().end()).isLessThanOrEqualTo(part.length());
      assertThat(answered.all("Content-Range")).hasSize(1);
      String stated = answered.first("Content-Length");
      assertThat(stated == null || Long.parseLong(stated.trim()) == part.extent().length())
          .isTrue();
    }
    Versions.wholeOf(get().withFields(asked), partial)
        .ifPresent(
            whole -> {
              assertThat(whole.fields().has("Content-Range")).isFalse();
              assertThat(whole.fields().all("Content-Length"))
                  .containsExactly(Long.toString(part.length()));
              assertThat(Versions.areSame(whole, partial)).isTrue();
            });
  }

  static void applyEveryRule(Fields asked, Fields answered) {
    RequestHead request = get().withFields(asked);
    ResponseHead response = new ResponseHead(200, "OK", answered);
    StoredHead stored = stored("ETag: \"a\"", "Cache-Control: max-age=60", "Vary: Accept-Encoding");
    Timing timing = new Timing(0, 1, Messages.NOON);
    if (CacheRules.reverse().admit(request, response, timing)
        instanceof Storability.Storable verdict) {
      assertThat(verdict.stored().ageNanos(Long.MAX_VALUE)).isPositive();
      assertThat(verdict.stored().expiresAtNanos()).isPositive();
    }
    Validation.confirms(new ResponseHead(304, "", answered), stored, 9);
    Validation.confirms(response, stored, 9);
    assertThat(
            CacheRules.forward()
                .freshen(request, stored, response, timing)
                .head()
                .fields()
                .all("ETag"))
        .containsExactly("\"a\"");
    Reuse.of(request, stored, seconds(61));
    stored.vary().key(asked);
    Languages.aliasesOf(asked);
    Languages.aliasOf(asked, new ResponseHead(200, "OK", answered));
    assertThat(ResponseKind.to(request, response, 9).head().status()).isIn(200, 206, 304, 416);
    Resumption.of(stored.head(), 9)
        .orElseThrow()
        .isContinuedBy(new ResponseHead(206, "", answered.with("ETag", "\"a\"")), 1);
    assertThat(Invalidation.after(request("PUT"), response)).allMatch(Messages.URL::hasSameOrigin);
    MaxForwards.spendHop(request("TRACE").withFields(asked));
    checkPart(asked, answered);
    Via via = new Via("pi");
    assertThat(via.isLoop(via.appendTo(asked))).isTrue();
  }
}
