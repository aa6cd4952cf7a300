package wayside.node.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;

/** RFC 9110, sections 13.1.5 and 14, through sockets. */
class RangesTest {
  private static final String DIGITS = "0123456789";
  private static final String MINUTE = "Cache-Control: max-age=60";
  private static final String V1 = "ETag: \"1\"";

  @RegisterExtension static final Site site = new Site();

  @Test
  void storedBodyGivesItsParts() {
    site.store(DIGITS, V1, MINUTE);

    assertPart(site.get("Range: bytes=-3"), "7-9", "789");
    assertPart(site.get("Range: bytes=8-99", "If-Range: \"1\""), "8-9", "89");
    Answered.locally(site.get("Range: bytes=8-", "If-Range: W/\"1\""), DIGITS);
    assertThat(site.get("Range: bytes=0-1,4-5").body())
        .containsSubsequence("bytes 0-1/10\r\n\r\n01\r\n--", "bytes 4-5/10\r\n\r\n45\r\n--");
    RawMessage beyond = site.get("Range: bytes=10-");
    assertThat(beyond.status()).isEqualTo(416);
    assertThat(beyond.field("Content-Range")).isEqualTo("bytes */10");
  }

  @Test
  void staleBodyIsValidatedWholeAndThenCut() {
    site.store("abcdefghij", V1, MINUTE);
    site.skip(60);
    site.willSendHead(304, V1);
    assertPart(site.get("Range: bytes=2-3"), "2-3", "cd");
    assertThat(site.asked().field("Range")).isNull();

    site.skip(60);
    site.willAnswer(200, DIGITS, "ETag: \"2\"", MINUTE);
    assertPart(site.get("Range: bytes=2-3"), "2-3", "23");
    Answered.locally(site.get(), DIGITS);
  }

  @Test
  void bodyThatIsStillArrivingGivesItsParts() {
    Barrier rest = new Barrier();
    site.will(
        (request, out) -> {
          out.sendHead("HTTP/1.1 200 OK", V1, MINUTE, "Content-Length: 10");
          out.send("01234");
          rest.pass();
          out.send("56789");
        });
    RawClient player = site.begin("Range: bytes=0-");
    RawMessage playerHead = player.readHead();

    assertPart(site.get("Range: bytes=1-3", "If-Range: \"1\""), "1-3", "123");
    RawClient ahead = site.begin("Range: bytes=4-7");
    RawMessage aheadHead = ahead.readHead();
    RawClient outdated = site.begin("Range: bytes=4-", "If-Range: \"0\"");
    RawMessage outdatedHead = outdated.readHead();
    rest.open();

    assertPart(player.readBody(playerHead), "0-9", DIGITS);
    assertPart(ahead.readBody(aheadHead), "4-7", "4567");
    assertThat(outdatedHead.status()).isEqualTo(200);
    assertThat(outdated.readBody(outdatedHead).body()).isEqualTo(DIGITS);
  }

  @ParameterizedTest
  @ValueSource(ints = {206, 200})
  void partIsNeverTakenForTheWhole(int status) {
    site.willAnswer(status, "234", V1, MINUTE, "Content-Range: bytes 2-4/10");
    assertThat(site.get("Range: bytes=2-4").body()).isEqualTo("234");

    site.willAnswer(200, DIGITS, V1, MINUTE);
    assertThat(site.get().body()).isEqualTo(DIGITS);
  }

  private static void assertPart(RawMessage response, String range, String body) {
    assertThat(response.status()).isEqualTo(206);
    assertThat(response.field("Content-Range")).isEqualTo("bytes " + range + "/10");
    assertThat(response.body()).isEqualTo(body);
  }
}
