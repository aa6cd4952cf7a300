package wayside.node.upstream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.http.Fields;
import wayside.node.testing.Barrier;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

class ResponseSyntaxTest extends OnBothTransports {
  private static final String OK = "HTTP/1.1 200 OK\r\n";
  private static final String CHUNKS = "4\r\nbody\r\n0\r\n\r\n";
  private static final String SIZED = "Content-Length: 4\r\n\r\nbody";
  private static final String CHUNKED = OK + "Transfer-Encoding: chunked\r\n\r\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        OK + "\r\nbody",
        "ICY 200 OK\r\nicy-name:radio\r\n\r\nbody",
        "HTTP/1.0 200 OK\r\nContent-Length: 4\r\n\r\nbody",
        "HTTP/1.1 200\r\nContent-Length: 4\r\n\r\nbody",
        "HTTP/1.1 200 OK\nContent-Length: 4\n\nbody",
        OK + "Content-Length : 4\r\n\r\nbody and more",
        OK + "Content-Length: 4\r\nContent-Length: 4\r\n\r\nbody",
        "HTTP/1.0 200 OK\r\nContent-Length: 4, 4\r\n\r\nbody",
        OK + "Transfer-Encoding: identity\r\n\r\nbody",
        CHUNKED + "1;a=b\r\nb\r\n3 \r\nody\r\n0\r\nTrailer: dropped\r\n\r\n"
      })
  void responsesWithOneReadingPass(String response) {
    RawMessage received = fetch(response);
    assertThat(received.body()).isEqualTo("body");
    assertThat(received.complete()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        OK + "Content-Length: 5\r\nContent-Length: 4",
        OK + "Content-Length: -5",
        OK + "Content-Length: five",
        OK + "A: b\rSet-Cookie: c",
        OK + "A: b\0c",
        OK + "Cache-Control(: private",
        OK + "Cache-Control: pri\u0001vate",
        OK + "Content-Length: 5\r\nTransfer-Encoding: unknown",
        OK + "No colon",
        OK + "Transfer-Encoding chunked",
        "HTTP/1.1 99 Low",
        "HTTP/1.1 2000 High",
        "HTTP/2.0 200 OK",
        "SSH-2.0-OpenSSH"
      })
  void ambiguousOrMalformedHeadsAreA502(String head) {
    assertProxyError(fetch(head + "\r\n\r\n0\r\n\r\n"), 502, "http_protocol_error");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        OK + "Content-Length: 2\r\nTransfer-Encoding: chunked\r\n\r\n" + CHUNKS,
        OK + "Transfer-Encoding: chunked\r\nContent-Length: none\r\n\r\n" + CHUNKS,
        OK + "Transfer-Encoding: chunked\r\nTransfer-Encoding: Chunked\r\n\r\n" + CHUNKS,
        OK + "Transfer-Encoding: identity, chunked\r\n\r\n" + CHUNKS,
        "HTTP/1.0 200 OK\r\nConnection: keep-alive\r\nTransfer-Encoding: chunked\r\n\r\n" + CHUNKS,
        OK + "Transfer-Encoding: identity\r\n" + SIZED,
        OK + "Content-Length: 04\r\n" + SIZED,
        OK + "A(b: c\r\n d\r\n: e\r\n" + SIZED,
        OK + "A: b\u0001c\u007f\r\n" + SIZED,
        "HTTP/1.1 200 O\u0001K\r\n" + SIZED,
        "http/1.1 200 OK\r\n" + SIZED,
        CHUNKED + "4\nbody\n0\n\n",
        OK + "A: b\n" + SIZED,
        "HTTP/1.1 100 Continue\r\nA(b: c\r\n\r\n" + OK + SIZED,
        "ICY 200 OK\r\nicy-name: radio\r\n" + SIZED
      })
  void sloppyResponsesPassInCleanFormAndEndTheirConnection(String response) {
    RawOrigin origin = origin((request, out) -> out.send(response));
    RawClient client = client();
    for (int i = 0; i < 2; i++) {
      RawMessage received = client.get(origin.url("/"));
      assertThat(received.startLine()).startsWith("HTTP/1.1 200 O");
      assertThat(received.body()).isEqualTo("body");
      assertThat(received.fields().all("Content-Length")).isSubsetOf("4").hasSizeLessThan(2);
      assertThat(received.fields().toString()).doesNotContain("(", "\u0001", "\u007f");
    }
    assertThat(origin.connectionsAccepted()).isEqualTo(2);
  }

  @Test
  void whatWasNotAskedForIsA502() {
    assertProxyError(
        fetch(OK + "Transfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n"),
        502,
        "http_response_transfer_coding");
    assertProxyError(
        fetch("HTTP/1.1 101 Switching\r\nUpgrade: websocket\r\n\r\n"), 502, "http_upgrade_failed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        OK + "Content-Length: 1000\r\n\r\npart",
        CHUNKED + "4\r\npart\r\n",
        CHUNKED + "4\r\npart\r\n0\r\n",
        CHUNKED + "4\r\npart\n0\r\n\r\n",
        CHUNKED + "4\r\npart and more\r\n0\r\n\r\n",
        CHUNKED + "4\r\npart\r\nzz\r\n0\r\n\r\n",
        CHUNKED + "4\r\npart\r\n\r\n\r\n",
        CHUNKED + "4\r\npart\r\n;\r\n\r\n",
        CHUNKED + "4\r\npart\r\n0\r\nHTTP/1.1 200 OK\r\n\r\n",
        CHUNKED + "100000004\r\npart"
      })
  void aBodyThatIsCutShortOrMalformedIsAFailedTransfer(String response) {
    RawMessage received = fetch(response);
    assertThat(received.complete()).isFalse();
    assertThat(received.body()).isEqualTo("part");
  }

  @Test
  void aResetIsNotTheEndOfABodyWithoutALength() {
    Barrier cut = new Barrier();
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.send(OK + "\r\npart");
              cut.pass();
              out.reset();
            });
    RawClient client = client();
    client.ask("GET", origin.url("/"));
    RawMessage head = client.readHead();
    cut.open();
    assertThat(client.readBody(head).complete()).isFalse();
  }

  @Test
  void aHeadThatIsCutShortIsA502() {
    assertProxyError(fetch(OK + "Content-Le"), 502, "http_response_incomplete");
    assertProxyError(fetch(""), 502, "connection_terminated");
  }

  @Test
  void largeFieldsPassUpToTheLimit() {
    String value = "v".repeat(12 * 1024);
    assertThat(fetch(OK + "A: " + value + "\r\n\r\n").field("A")).isEqualTo(value);
    assertProxyError(
        fetch(OK + "A: " + value.repeat(6) + "\r\n\r\n"), 502, "http_response_header_section_size");
  }

  @Test
  void aCompressedBodyStaysCompressed() {
    RawMessage response = fetch(OK + "Content-Encoding: gzip\r\n\r\n\u001f\u008b");
    assertThat(response.field("Content-Encoding")).isEqualTo("gzip");
    assertThat(response.body()).isEqualTo("\u001f\u008b");
  }

  @Test
  void interimResponsesPassAndEachRequestGetsItsOwnBody() {
    RawOrigin origin = hinting();
    RawClient client = client();
    for (String target : List.of("/first", "/second")) {
      assertThat(client.get(origin.url(target)).status()).isEqualTo(102);
      assertThat(client.read().fields()).isEqualTo(Fields.of("Link", "</a.css>"));
      assertThat(client.read().body()).isEqualTo(target);
    }
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  @Test
  void aptIsSparedInterimResponses() {
    RawMessage response =
        client().get(hinting().url("/Release"), "User-Agent: Debian APT-HTTP/1.3 (2.6.1)");
    assertThat(response.body()).isEqualTo("/Release");
  }

  @ParameterizedTest
  @CsvSource({
    "HEAD, 200, Content-Length: 9",
    "HEAD, 200, Transfer-Encoding: chunked",
    "GET, 304, Content-Length: 9",
    "GET, 204, Transfer-Encoding: chunked"
  })
  void noBodyIsAwaitedWhereHttpForbidsOne(String method, int status, String field) {
    RawOrigin origin =
        origin(
            (request, out) -> {
              if (request.target().equals("/next")) {
                out.respond(200, "next");
              } else {
                out.sendHead("HTTP/1.1 " + status + " Status", field);
              }
            });
    RawClient client = client();
    client.ask(method, origin.url("/"));
    assertThat(client.readHead().status()).isEqualTo(status);
    assertThat(client.get(origin.url("/next")).body()).isEqualTo("next");
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  private RawOrigin hinting() {
    return origin(
        (request, out) -> {
          out.sendHead("HTTP/1.1 100 Continue");
          out.sendHead("HTTP/1.1 102 Processing");
          out.sendHead("HTTP/1.1 103 Early Hints", "Link: </a.css>", "Connection: Hop", "Hop: 1");
          out.respond(200, request.target());
        });
  }

  /** What a client gets when the origin sends this and closes. */
  private RawMessage fetch(String response) {
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.send(response);
              out.close();
            });
    return client().get(origin.url("/"));
  }
}
