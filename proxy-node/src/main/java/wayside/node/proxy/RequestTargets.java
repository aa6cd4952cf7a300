package wayside.node.proxy;

import org.jspecify.annotations.Nullable;
import wayside.node.http.FieldNames;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.Url;
import wayside.node.listener.ClientRequest;

/** Works out which URL a request means, as a forward proxy and as a reverse proxy. */
final class RequestTargets {
  /**
   * Applications take these for a trusted proxy's word on the client, scheme, host or path. No
   * cache key holds them, so with one a client could choose what all other clients are given.
   */
  private static final FieldNames FORWARDING_CLAIMS =
      FieldNames.of(
          "client-ip",
          "forwarded",
          "front-end-https",
          "true-client-ip",
          "x-client-ip",
          "x-host",
          "x-http-host-override",
          "x-original-host",
          "x-original-uri",
          "x-original-url",
          "x-real-ip",
          "x-rewrite-url",
          "x-scheme",
          "x-url-scheme");

  private static final String FORWARDED_PREFIX = "X-Forwarded";

  /** On a POST these have an honest use. On a GET they would store another method's answer. */
  private static final FieldNames METHOD_OVERRIDES =
      FieldNames.of("x-http-method", "x-http-method-override", "x-method-override");

  private final @Nullable Url origin;

  private final MappedNames mapped;

  RequestTargets(@Nullable Url origin, MappedNames mapped) {
    this.origin = origin;
    this.mapped = mapped;
  }

  /** The Host field can only choose among servers that the operator named. */
  Url urlOf(ClientRequest request) {
    String target = request.target();
    if (!target.startsWith("/")) {
      try {
        return Url.parse(target);
      } catch (IllegalArgumentException e) {
        throw new ProxyError(400, "http_request_error", String.valueOf(e.getMessage()));
      }
    }
    Url server = serverOfDirect(request);
    if (server == null) {
      throw new ProxyError(
          400,
          "http_request_error",
          "this is a proxy with no origin of its own: use it as one, as curl -x does"
              + " (/setup says how)");
    }
    return server.withTarget(target);
  }

  private @Nullable Url serverOfDirect(ClientRequest request) {
    Url name = mapped.serverOf(request);
    return name == null && request.target().startsWith("/") ? origin : name;
  }

  /** The fields without those that could poison a stored response, which may be a POST's. */
  static Fields harmless(String method, Fields fields) {
    boolean reads = method.equals("GET") || method.equals("HEAD");
    return fields.without(
        name -> {
          // Some servers read an underscore as a hyphen.
          String plain = name.replace('_', '-');
          return plain.regionMatches(true, 0, FORWARDED_PREFIX, 0, FORWARDED_PREFIX.length())
              || FORWARDING_CLAIMS.contains(plain)
              || (reads && METHOD_OVERRIDES.contains(plain));
        });
  }

  /** Keeps a reverse proxy's client from being redirected past it, to the origin's own address. */
  Fields withLocationHere(ClientRequest request, Fields fields) {
    Url server = serverOfDirect(request);
    String location = server == null ? null : fields.first("Location");
    if (server == null || location == null) {
      return fields;
    }
    String root = server.withTarget("/").toString();
    if (!location.regionMatches(true, 0, root, 0, root.length())) {
      return fields;
    }
    String path = location.substring(root.length());
    // With a second slash in front, a client would read the path as another host.
    boolean ambiguous = path.startsWith("/") || path.startsWith("\\");
    return ambiguous ? fields : fields.with("Location", "/" + path);
  }
}
