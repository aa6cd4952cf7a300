package wayside.node.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.https.SiteCa;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;
import wayside.node.peer.RelayHeader;
import wayside.node.proxy.MappedNames;

/** Answers for the node's own files on the client port, and leaves the rest to the proxy. */
public final class SetupRoutes implements RequestHandler {
  private static final Fields COMMON =
      Fields.of("Cache-Control", "no-cache", "X-Content-Type-Options", "nosniff")
          .with(
              "Content-Security-Policy",
              "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline';"
                  + " frame-ancestors 'none'");

  /** The content depends on the node's URL, as the client knows it. */
  private record File(Fields fields, Function<Url, byte[]> content) {
    static File text(String type, Function<Url, String> text) {
      return new File(COMMON.with("Content-Type", type), node -> text.apply(node).getBytes(UTF_8));
    }
  }

  private final Map<String, File> files = new HashMap<>();
  private final RequestHandler proxy;
  private final MappedNames mapped;
  private volatile @Nullable InetSocketAddress listening;

  public SetupRoutes(RequestHandler proxy, MappedNames mapped, PacFile pac, @Nullable SiteCa ca) {
    this.proxy = proxy;
    this.mapped = mapped;
    File script = File.text("application/x-ns-proxy-autoconfig", pac::scriptFor);
    File page = File.text("text/html; charset=utf-8", new SetupPage(ca)::htmlFor);
    files.putAll(
        Map.of("/proxy.pac", script, "/wpad.dat", script, "/setup", page, "/setup/", page));
    files.put(
        "/setup/qr.svg",
        File.text("image/svg+xml", node -> QrCode.svgOf(node.withTarget("/setup").toString())));
    if (ca != null) {
      files.put("/setup/root.pem", File.text("application/x-pem-file", node -> ca.rootPem()));
      // By this type iOS knows to offer it as a profile.
      Fields der = COMMON.with("Content-Type", "application/x-x509-ca-cert");
      files.put("/setup/root.crt", new File(der, node -> ca.rootDer()));
    }
  }

  /** The port is known only once it is open. */
  public void listeningOn(InetSocketAddress address) {
    listening = address;
  }

  @Override
  public Mono<Reply> handle(ClientRequest request) {
    Url url = ownUrlOf(request);
    File file = url == null ? null : files.get(url.target().split("\\?", 2)[0]);
    if (url == null || file == null) {
      return proxy.handle(request);
    }
    request.body().discard();
    Body body = Body.of(file.content().apply(url));
    return Mono.just(
        new Reply(new Response(new ResponseHead(200, "OK", file.fields()), body), bytes -> {}));
  }

  /** What reached the node once will again, be it a name, a shared address or a mapped port. */
  private @Nullable Url ownUrlOf(ClientRequest request) {
    String target = request.target();
    // Every request comes by here, and nearly all are spared a second parsing of their URL.
    if (!(target.contains("/setup")
            || target.contains("/proxy.pac")
            || target.contains("/wpad.dat"))
        || !(request.method().equals("GET") || request.method().equals("HEAD"))
        || request.fields().has(RelayHeader.FIELD)
        || mapped.serverOf(request) != null) {
      return null;
    }
    try {
      if (target.startsWith("/")) {
        String host = request.fields().first("Host");
        return host == null ? null : Url.parse("http://" + host).withTarget(target);
      }
      Url url = Url.parse(target);
      return isOfThisPort(url) ? url : null;
    } catch (IllegalArgumentException | SocketException e) {
      return null;
    }
  }

  /** A name would need a lookup. The proxy makes one, and then asks this port directly. */
  private boolean isOfThisPort(Url url) throws SocketException {
    InetSocketAddress own = listening;
    if (own == null || url.port() != own.getPort() || !url.scheme().equals("http")) {
      return false;
    }
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(url.host());
    return address != null
        && (own.getAddress().isAnyLocalAddress()
            ? NetworkInterface.getByInetAddress(address) != null
            : own.getAddress().equals(address));
  }
}
