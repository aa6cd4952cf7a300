package wayside.node.proxy;

import io.netty.handler.ssl.SslContext;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.https.SiteCa;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Interception;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;
import wayside.node.peer.RelayHeader;

/**
 * Answers a client's CONNECT to a host of the site's certificate authority, and gives the proxy the
 * requests inside it with their https URLs. Every other request goes to the proxy as it is.
 */
public record Interceptor(
    Proxy proxy, SiteCa siteCa, Set<Integer> ports, CertificateRefusals refusals)
    implements RequestHandler {

  @Override
  public Mono<Reply> handle(ClientRequest request) {
    // A relayed CONNECT is one that its client's own station chose to tunnel.
    if (!request.method().equals("CONNECT")
        || request.showedMeshKey()
        || request.fields().has(RelayHeader.FIELD)) {
      return proxy.handle(request);
    }
    try {
      Url server = Tunnels.serverOf(request.target());
      if (ports.contains(server.port()) && siteCa.covers(server.host())) {
        CertificateRefusals.Key key = CertificateRefusals.Key.of(request, server.host());
        if (!refusals.isTunnelled(key)) {
          return Mono.just(Reply.of(200, Fields.NONE, new Intercepted(request, server, key)));
        }
      }
    } catch (ProxyError error) {
      return proxy.refuse(request, error);
    }
    return proxy.handle(request);
  }

  private final class Intercepted implements Interception {
    private final ClientRequest connect;
    private final Url server;
    private final CertificateRefusals.Key key;
    private final long startNanos = refusals.nanos();
    private final Runnable doneWaiting;

    Intercepted(ClientRequest connect, Url server, CertificateRefusals.Key key) {
      this.connect = connect;
      this.server = server;
      this.key = key;
      this.doneWaiting = connect.account().beginWaiting(connect.fields().wireBytes());
    }

    @Override
    public SslContext context() {
      return siteCa.contextFor(server.host());
    }

    @Override
    public RequestHandler handler() {
      return new Decrypted(proxy, server, connect.fields().first(Clients.NAME_FIELD));
    }

    @Override
    public Mono<Reply> tunnel() {
      return proxy.handle(connect);
    }

    @Override
    public void ended(Outcome outcome) {
      doneWaiting.run();
      refusals.note(key, outcome, startNanos);
    }
  }

  /**
   * Takes the requests of one intercepted connection.
   *
   * @param clientName as the CONNECT gave it
   */
  private record Decrypted(Proxy proxy, Url server, @Nullable String clientName)
      implements RequestHandler {
    @Override
    public Mono<Reply> handle(ClientRequest sent) {
      Fields fields =
          clientName == null ? sent.fields() : sent.fields().with(Clients.NAME_FIELD, clientName);
      String target;
      try {
        target = targetOf(sent);
      } catch (ProxyError error) {
        // This target does not say https, so the access log would not know to leave its query out.
        return proxy.refuse(sent.to(sent.target().split("\\?", 2)[0], sent.fields()), error);
      }
      return proxy.handle(sent.to(target, fields)).map(Decrypted::withoutAlternatives);
    }

    private String targetOf(ClientRequest sent) {
      if (sent.fields().has(RelayHeader.FIELD)) {
        throw new ProxyError(403, "http_request_denied", "only a neighbour may relay a request");
      }
      if (sent.method().equals("CONNECT")) {
        throw new ProxyError(
            403, "http_request_denied", "a tunnel cannot be opened inside another");
      }
      String host = sent.fields().first("Host");
      if (host != null) {
        requireServer("https://" + host);
      }
      String target = sent.target();
      if (target.startsWith("/")) {
        return server.withTarget(target).toString();
      }
      if (!target.equals("*")) {
        requireServer(target);
      }
      return target;
    }

    private void requireServer(String url) {
      try {
        if (!Url.parse(url).hasSameOrigin(server)) {
          throw new ProxyError(
              421,
              "http_request_error",
              "this connection is for " + server.withTarget("/") + " only");
        }
      } catch (IllegalArgumentException e) {
        throw new ProxyError(400, "http_request_error", String.valueOf(e.getMessage()));
      }
    }

    /** Alt-Svc would send a browser to HTTP/3, or to another host, and so past the cache. */
    private static Reply withoutAlternatives(Reply reply) {
      Response response = reply.response();
      return new Reply(
          response.withFields(response.head().fields().without("Alt-Svc")), reply.onEnd());
    }
  }
}
