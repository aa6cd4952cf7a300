package wayside.node.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.rules.Messages.fields;
import static wayside.node.rules.Messages.get;
import static wayside.node.rules.Messages.request;

import java.util.List;
import org.junit.jupiter.api.Test;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;

/** RFC 9110, section 7.6; RFC 9211. */
class ForwardingTest {
  @Test
  void hopByHopFieldsAreRemoved() {
    assertThat(
            HopByHopFields.remove(
                fields(
                    "Connection: close, A",
                    "connection: b",
                    "a: 1",
                    "B: 2",
                    "C: 3",
                    "Keep-Alive: x",
                    "TE: trailers",
                    "Transfer-Encoding: chunked",
                    "Upgrade: x",
                    "Proxy-Connection: x",
                    "Proxy-Authorization: x")))
        .isEqualTo(fields("C: 3"));
  }

  @Test
  void viaListsThisNodeLast() {
    Via via = new Via("pi");
    assertThat(via.appendTo(Fields.NONE, "1.0")).isEqualTo(fields("Via: 1.0 pi"));
    assertThat(via.appendTo(fields("Via: 1.1 a", "Via: 2 b")))
        .isEqualTo(fields("Via: 1.1 a, 2 b, 1.1 pi"));
    assertThat(new Via("hütte 1").appendTo(Fields.NONE))
        .isEqualTo(fields("Via: 1.1 h%C3%BCtte%201"));
  }

  @Test
  void aNodeKnowsItsOwnHopAndNoOther() {
    Via via = new Via("pi");
    assertThat(via.isLoop(fields("Via: 1.1 a (\"), HTTP/1.1  pi (x), 1.1 b (\")"))).isTrue();
    assertThat(via.isLoop(fields("Via: 1.1 pi2, 1.1 api (pi)"))).isFalse();
    assertThat(via.isLoop(Fields.NONE)).isFalse();
  }

  @Test
  void maxForwardsCountsDownForTraceAndOptions() {
    assertThat(MaxForwards.spendHop(request("TRACE", "Max-Forwards: 1")))
        .contains(request("TRACE", "Max-Forwards: 0"));
    assertThat(MaxForwards.spendHop(request("OPTIONS", "Max-Forwards: 0"))).isEmpty();
    for (RequestHead request :
        List.of(get("Max-Forwards: 0"), request("TRACE"), request("TRACE", "Max-Forwards: -1"))) {
      assertThat(MaxForwards.spendHop(request)).contains(request);
    }
  }

  @Test
  void cacheStatusListsThisNodeLast() {
    assertThat(CacheStatus.hit().ttl(-3).appendTo(fields("Cache-Status: cdn; hit"), "pi"))
        .isEqualTo(fields("Cache-Status: cdn; hit, pi; hit; ttl=-3"));
    CacheStatus miss = CacheStatus.forwarded(ForwardReason.URI_MISS).forwardStatus(200);
    assertThat(miss.stored().collapsed().member("pi"))
        .isEqualTo("pi; fwd=uri-miss; fwd-status=200; stored; collapsed");
    assertThat(miss.detail(Storability.Refused.SET_COOKIE.token()).member("pi"))
        .endsWith("; detail=set-cookie");
  }

  @Test
  void textInCacheStatusStaysText() {
    assertThat(CacheStatus.hit().detail("a\"\\\r\n").member("7"))
        .isEqualTo("\"7\"; hit; detail=\"a\\\"\\\\??\"");
  }
}
