package wayside.node.listener;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

class RequestSyntaxTest extends OnBothTransports {
  @Test
  void oddTargetsReachTheOriginUnchanged() {
    RawOrigin origin = targetEcho();
    RawClient client = client();
    for (String target :
        List.of(
            "/f?x=a|b",
            "/f?j={1}",
            "/a[1].png",
            "/f?p=50%",
            "//a/../b/./%2e%2F?",
            "/caf\u00c3\u00a9\u0085\u00a0\u00ff")) {
      assertThat(client.get(origin.url(target)).body()).isEqualTo(target);
    }
  }

  @Test
  void fieldsKeepTheirOrderSpellingAndBytesAndNoneIsAdded() {
    RawOrigin origin = targetEcho();
    client().get(origin.url("/"), "Host: other", "x-B: 1", "X-a:\t\u00e9 \u00ff ", "X-b:");
    assertThat(origin.requests().get(0).fields())
        .isEqualTo(
            Fields.of("Host", origin.authority(), "x-B", "1", "X-a", "\u00e9 \u00ff", "X-b", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Length: 5\r\nTransfer-Encoding: chunked",
        "Transfer-Encoding: chunked\r\nContent-Length: 5",
        "Content-Length: 5\r\nContent-Length: 6",
        "Content-Length: 5, 6",
        "Content-Length: +5",
        "Content-Length: -1",
        "Content-Length:",
        "Content-Length: 99999999999999999999",
        "Content-Length : 5",
        "Content-Length: 5\u000b",
        "Content-Length\u0001: 5",
        "Transfer-Encoding: chunked\r\nTransfer-Encoding: chunked",
        "Transfer-Encoding: chunked, gzip",
        "Transfer-Encoding: xchunked",
        "Transfer-Encoding: \u000bchunked",
        "Transfer-Encoding:",
        "A: b\nContent-Length: 5",
        "A: b\rContent-Length: 5",
        "A: b\0c",
        "A: b\u0001c",
        "No colon",
        ": no name",
        "Host: second"
      })
  void ambiguousFieldsAreRefusedAndNothingAfterThemIsRead(String lines) {
    assertRefused(400, "POST / HTTP/1.1\r\nHost: a\r\n" + lines + "\r\n\r\n0\r\n\r\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET / HTTP/1.1",
        "GET / HTTP/1.1\r\nHost: a b",
        "GET / HTTP/1.1\r\nHost: a/b",
        "GET / HTTP/1.1\r\nHost: user@a",
        "GET / HTTP/1.1\r\n Host: a",
        "GET /a b HTTP/1.1\r\nHost: a",
        "GET /a\u0001 HTTP/1.1\r\nHost: a",
        "G(T / HTTP/1.1\r\nHost: a",
        "GET /",
        "GET / HTTP/1.1\nHost: a",
        "POST / HTTP/1.0\r\nTransfer-Encoding: chunked",
        "CONNECT a:443 HTTP/1.1\r\nHost: a\r\nContent-Length: 5"
      })
  void malformedHeadsAreRefused(String head) {
    assertRefused(400, head + "\r\n\r\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\nHost: a\nContent-Length: 4\n\n",
        "\r\nHost: a\r\nContent-Length: 4\r\nContent-Length: 4\r\n\r\n",
        "\r\nHost: a\r\nContent-Length: 4, 4\r\n\r\n",
        "\r\nContent-Length: 4\r\nConnection: close\r\n\r\n"
      })
  void sloppyRequestsPassInCleanFormAndNothingAfterThemIsRead(String fields) {
    RawOrigin origin = origin((request, out) -> out.respond(200, request.body()));
    RawClient client = client();
    String next = RawClient.request("GET", origin.url("/next"));
    client.send("POST " + origin.url("/") + " HTTP/1.1" + fields + "body" + next);
    assertThat(client.read().body()).isEqualTo("body");
    assertThat(client.readToEnd()).isEmpty();
    assertThat(origin.requests()).hasSize(1);
    assertThat(origin.requests().get(0).fields().all("Content-Length")).containsExactly("4");
  }

  @Test
  void otherVersionsAndCodingsAreNamedAsUnsupported() {
    assertRefused(505, "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
    assertRefused(501, RawClient.request("POST", "/", "Transfer-Encoding: gzip, chunked"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3\r\nabcd\r\n",
        "3\nabc\r\n",
        "3\r\nabc\n",
        "3;a\nb\r\nabc\r\n",
        "0x3\r\nabc\r\n",
        "3 4\r\nabc\r\n",
        "-3\r\nabc\r\n",
        "\r\n",
        "10000000000000003\r\nabc\r\n"
      })
  void aMalformedChunkNeverCompletesARequest(String chunk) {
    RawOrigin origin = targetEcho();
    RawClient client = client();
    client.send(
        RawClient.request("POST", origin.url("/"), "Transfer-Encoding: chunked")
            + chunk
            + "0\r\n\r\n");
    assertProxyError(client.read(), 400, "http_request_error");
    assertThat(client.readToEnd()).isEmpty();
    assertThat(origin.requests()).noneMatch(RawMessage::complete);
  }

  @Test
  void foldedLinesAreUnfoldedAndEmptyLinesBeforeARequestIgnored() {
    RawOrigin origin = origin((request, out) -> out.respond(200, request.field("A")));
    RawClient client = client();
    client.send("\r\n\r\n");
    assertThat(client.get(origin.url("/"), "A: one", "\ttwo").body()).isEqualTo("one two");
  }

  @Test
  void longUrlsAndCookiesPass() {
    RawOrigin origin = targetEcho();
    String target = "/" + "u".repeat(6 * 1024);
    String cookie = "c".repeat(12 * 1024);
    assertThat(client().get(origin.url(target), "Cookie: " + cookie).body()).isEqualTo(target);
    assertThat(origin.requests().get(0).field("Cookie")).isEqualTo(cookie);
  }

  @Test
  void aHeadAtTheLimitsPasses() {
    RawOrigin origin = targetEcho();
    String url = origin.url("/");
    url += "u".repeat(16 * 1024 - ("GET " + url + " HTTP/1.1").length());
    String cookie = "Cookie: " + "c".repeat(64 * 1024 - "Host: aCookie: ".length());
    assertThat(client().get(url, "Host: a", cookie).status()).isEqualTo(200);
  }

  @Test
  void aHeadPastTheLimitsIsRefusedEvenIfItNeverEnds() {
    assertRefused(414, RawClient.request("GET", "/" + "u".repeat(16 * 1024)));
    assertRefused(431, RawClient.request("GET", "/", "Cookie: " + "c".repeat(64 * 1024)));
    assertRefused(431, "GET / HTTP/1.1\r\nHost: a\r\n" + "A: b\r\n".repeat(500) + "\r\n");

    RawClient client = client();
    client.send("GET / HTTP/1.1\r\nCookie: " + "c".repeat(200_000));
    assertProxyError(client.read(), 431, "http_request_error");
  }

  private void assertRefused(int status, String request) {
    AtomicInteger handled = new AtomicInteger();
    RawClient client =
        client(
            unexpected -> {
              handled.incrementAndGet();
              return Mono.error(new ProxyError(418, "handled", "it was let through"));
            });
    client.send(request + RawClient.request("GET", "/next"));
    RawMessage response = client.read();
    assertProxyError(response, status, "http_request_error");
    assertThat(response.field("Connection")).isEqualTo("close");
    assertThat(client.readToEnd()).isEmpty();
    assertThat(handled).hasValue(0);
  }
}
