package wayside.node.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.listener.ClientListener;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.ListenerLimits;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;
import wayside.node.upstream.UpstreamClient;
import wayside.node.upstream.UpstreamLimits;
import wayside.node.wire.EventLoops;

/** The least that makes a forward proxy of a listener and an upstream client. */
public record Relay(UpstreamClient upstream, Predicate<InetSocketAddress> guard)
    implements RequestHandler {
  public static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  public Relay(UpstreamClient upstream) {
    this(upstream, UpstreamClient.ANYWHERE);
  }

  @Override
  public Mono<Reply> handle(ClientRequest request) {
    return forward(request).map(response -> new Reply(response, bytes -> {}));
  }

  private Mono<Response> forward(ClientRequest request) {
    if (request.method().equals("CONNECT")) {
      Url server = Url.parse("https://" + request.target());
      return upstream.connect(server.host(), server.port(), Fields.NONE, guard);
    }
    Fields fields = request.fields();
    RequestHead head =
        new RequestHead(
            request.method(),
            Url.parse(request.target()),
            fields.has("Upgrade") ? fields : fields.without("Connection"));
    return upstream.send(head, request.body(), request.interim(), guard);
  }

  /** Prints its port, and runs until standard input ends. */
  public static void main(String[] arguments) throws IOException {
    try (var loops = new EventLoops("relay", LiveNodes.EVENT_LOOPS);
        var upstream = new UpstreamClient(loops, UpstreamLimits.DEFAULT);
        var listener =
            ClientListener.start(
                ANY_PORT,
                loops,
                "node",
                ListenerLimits.DEFAULT,
                any -> true,
                plain -> {},
                new Relay(upstream))) {
      System.out.println("port " + listener.address().getPort());
      System.in.readAllBytes();
    }
  }
}
