package wayside.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import wayside.node.admin.AdminGate;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.keys.AdminToken;
import wayside.node.upstream.UpstreamClient;
import wayside.node.upstream.UpstreamLimits;
import wayside.node.wire.EventLoops;

/**
 * A running node, as the operator's commands reach it. The client is the node's own, because Java's
 * refuses URLs that real clients send, and would tunnel HTTPS past the cache.
 */
final class RemoteNode implements AutoCloseable {
  /** A purge by prefix reads every label on an SD card. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private static final Duration FIRST_ANSWER = Duration.ofSeconds(15);
  private static final int MAX_ANSWER_BYTES = 64 << 20;
  private static final int PAGE = 1_000;

  private final EventLoops loops = new EventLoops("command", 1);
  private final UpstreamClient client =
      new UpstreamClient(
          loops, UpstreamLimits.DEFAULT.withResponseTimeout(PATIENCE).withStallTimeout(PATIENCE));
  private final @Nullable AdminToken token;
  private final Url admin;
  private final Url proxy;
  private final @Nullable Url origin;
  private final List<String> siteHosts;

  /** Makes sure that a node answers there, so that no DELETE can go through a reverse proxy. */
  RemoteNode(Url named, @Nullable AdminToken token) {
    this.token = token;
    try {
      admin = byAddress(named);
      JsonNode status =
          await(
              send("GET", "/v1/status")
                  .timeout(FIRST_ANSWER, Mono.error(() -> failure("no answer from " + named))));
      if (!status.path("proxy").isString()) {
        throw notANode();
      }
      proxy = reachable(Url.parse("http://" + status.get("proxy").asString()));
      origin = status.path("origin").stringValueOpt().map(Url::parse).orElse(null);
      siteHosts = status.path("site_hosts").valueStream().map(JsonNode::asString).toList();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** A query's parameter, for the methods that take a selection. */
  static String selection(String name, String value) {
    return name + "=" + URLEncoder.encode(value, UTF_8);
  }

  List<JsonNode> entries(String selection) {
    List<JsonNode> entries = new ArrayList<>();
    for (String after = ""; ; ) {
      String query = "limit=" + PAGE + (selection.isEmpty() ? "" : "&" + selection);
      JsonNode page =
          await(send("GET", "/v1/entries?" + query + (after.isEmpty() ? "" : "&after=" + after)));
      page.path("entries").forEach(entries::add);
      String next = page.path("next").asString("");
      if (next.compareTo(after) <= 0) {
        return entries;
      }
      after = next;
    }
  }

  /** Whether it holds every byte. A released node lists only such documents. */
  boolean holds(Url url) {
    return entries(selection("url", url.toString())).stream()
        .anyMatch(
            entry ->
                entry.path("held_bytes").asLong(Long.MAX_VALUE)
                    >= entry.path("size_bytes").asLong());
  }

  JsonNode purge(String selection) {
    return await(send("DELETE", "/v1/entries?" + selection));
  }

  /** Whether a client that asks for it bypasses the cache. */
  boolean tunnels(Url url) {
    return url.scheme().equals("https")
        && (origin == null || !origin.hasSameOrigin(url))
        && siteHosts.stream().noneMatch(host -> ("." + url.host()).endsWith("." + host));
  }

  /** Asks as a client would, with the whole URL for a target. */
  Mono<Response> get(Url url, Fields fields) {
    Url through = new Url("http", proxy.host(), proxy.port(), url.toString());
    return client.send(new RequestHead("GET", through, fields), Body.empty(), interim -> {});
  }

  @Override
  public void close() {
    client.close();
    loops.close();
  }

  private Mono<JsonNode> send(String method, String target) {
    RequestHead head = new RequestHead(method, admin.withTarget(target), Fields.NONE);
    return client
        .send(head, Body.empty(), interim -> {})
        .flatMap(response -> withTokenIfAsked(head, response))
        .flatMap(
            response ->
                response
                    .body()
                    .chunks()
                    .reduceWith(ByteArrayOutputStream::new, this::append)
                    .map(bytes -> read(response, bytes.toByteArray())));
  }

  /** Sent unasked to a reverse proxy's port by mistake, the token would reach its origin. */
  private Mono<Response> withTokenIfAsked(RequestHead request, Response response) {
    Fields fields = response.head().fields();
    if (token == null
        || fields.has("Cache-Status")
        || !AdminGate.CHALLENGE.equals(fields.first("WWW-Authenticate"))) {
      return Mono.just(response);
    }
    response.body().discard();
    RequestHead again = request.withFields(Fields.of("Authorization", token.asBearer()));
    return client.send(again, Body.empty(), interim -> {});
  }

  private ByteArrayOutputStream append(ByteArrayOutputStream bytes, byte[] chunk) {
    if (bytes.size() > MAX_ANSWER_BYTES) {
      throw notANode();
    }
    bytes.writeBytes(chunk);
    return bytes;
  }

  private JsonNode read(Response response, byte[] body) {
    JsonNode json;
    try {
      json = JsonMapper.shared().readTree(body);
    } catch (JacksonException e) {
      throw notANode();
    }
    int status = response.head().status();
    String error = json.path("error").stringValueOpt().orElse(null);
    if (response.head().fields().has("Cache-Status") || (status != 200 && error == null)) {
      throw notANode();
    }
    if (status == 401) {
      throw new IllegalArgumentException(
          token == null
              ? "the node has an admin token; give it with --admin-token-file FILE"
              : "the node has another admin token than that of --admin-token-file");
    }
    if (status == 400) {
      throw new IllegalArgumentException(error);
    }
    if (status != 200) {
      throw failure("the node answered " + status + ": " + error);
    }
    return json;
  }

  private static JsonNode await(Mono<JsonNode> answer) {
    try {
      return Objects.requireNonNull(answer.block());
    } catch (ProxyError e) {
      throw failure("cannot reach the node's admin port: " + e.getMessage());
    }
  }

  /** A client port on all addresses, or on the node's loopback, is looked for beside the admin. */
  private Url reachable(Url listening) {
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(listening.host());
    boolean elsewhere =
        address != null
            && !address.isAnyLocalAddress()
            && (!address.isLoopbackAddress() || addressOf(admin).isLoopbackAddress());
    return elsewhere ? listening : new Url("http", admin.host(), listening.port(), "/");
  }

  /** The admin API refuses a Host that is a public name. */
  private static Url byAddress(Url named) {
    String address = NetUtil.toAddressString(addressOf(named));
    return Url.parse("http://" + NetUtil.toSocketAddressString(address, named.port()));
  }

  private static InetAddress addressOf(Url url) {
    try {
      return InetAddress.getByName(url.host());
    } catch (UnknownHostException e) {
      throw failure("cannot resolve '" + url.host() + "'");
    }
  }

  private UncheckedIOException notANode() {
    return failure(
        admin.authority() + " is not a node's admin port, which by default is its --port + 2");
  }

  private static UncheckedIOException failure(String reason) {
    return new UncheckedIOException(reason, new IOException(reason));
  }
}
