package wayside.origin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.regex.Pattern;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Answers one request. */
final class OriginHandler {
  private static final Pattern SCHEME_AND_HOST =
      Pattern.compile("^https?://[^/?]*/?", Pattern.CASE_INSENSITIVE);

  private final OriginSettings settings;
  private final Site site;
  private final Links links;
  private final Meter meter;

  OriginHandler(OriginSettings settings, Site site, Links links, Meter meter) {
    this.settings = settings;
    this.site = site;
    this.links = links;
    this.meter = meter;
  }

  Mono<Void> respond(HttpServerRequest request, HttpServerResponse response) {
    String target = SCHEME_AND_HOST.matcher(request.uri()).replaceFirst("/");
    if (target.equals(OriginServer.COUNTS_TARGET)) {
      OriginServer.Counts counts = meter.counts();
      String json =
          "{\"requests\":%s,\"body_bytes\":%s}".formatted(counts.requests(), counts.bodyBytes());
      return sendLine(response, "application/json", json);
    }
    meter.countRequest();
    Transfer transfer =
        new Transfer(
            response,
            links.towards(request.requestHeaders().getAll("Via")),
            meter,
            settings.delay());
    return transfer
        .pause(settings.delay().toNanos())
        .then(Mono.defer(() -> answer(request, target, response, transfer)));
  }

  private Mono<Void> answer(
      HttpServerRequest request, String target, HttpServerResponse response, Transfer transfer) {
    HttpMethod method = request.method();
    if (!method.equals(HttpMethod.GET) && !method.equals(HttpMethod.HEAD)) {
      response.header("Allow", "GET, HEAD");
      return refuse(response, HttpResponseStatus.METHOD_NOT_ALLOWED, "Use GET or HEAD.");
    }
    Representation current = site.find(target).orElse(null);
    if (current == null) {
      return refuse(
          response, HttpResponseStatus.NOT_FOUND, "This origin serves " + site.description());
    }
    boolean rangesServed = method.equals(HttpMethod.GET) && !settings.faults().ignoresRanges();
    Selection selection = Selection.of(request.requestHeaders(), current, rangesServed);
    HttpResponseStatus status = selection.status();
    if (status.equals(HttpResponseStatus.PRECONDITION_FAILED)) {
      return refuse(response, status, "The document has changed.");
    }
    if (status.equals(HttpResponseStatus.REQUESTED_RANGE_NOT_SATISFIABLE)) {
      response.header("Content-Range", "bytes */" + current.sizeBytes());
      return refuse(response, status, "The range is outside the document.");
    }
    describe(response.status(status), target, current);
    if (status.equals(HttpResponseStatus.NOT_MODIFIED)) {
      return response.send();
    }
    describeBody(response, current, selection);
    if (method.equals(HttpMethod.HEAD) || selection.length() == 0) {
      return response.send();
    }
    long cutAfterBytes = settings.faults().cutAfterBytes();
    return cutAfterBytes > 0 && cutAfterBytes < selection.length()
        ? transfer.send(current.bytes(), selection.offset(), cutAfterBytes).then(transfer.cut())
        : transfer.send(current.bytes(), selection.offset(), selection.length());
  }

  private void describe(HttpServerResponse response, String target, Representation current) {
    Instant now = settings.clock().instant();
    long maxAgeSeconds = settings.lifetimes().maxAgeSeconds(target);
    response
        .header("Date", date(now))
        .header("ETag", current.entityTag())
        .header("Last-Modified", date(current.modified().isAfter(now) ? now : current.modified()))
        .header("Cache-Control", "max-age=" + maxAgeSeconds);
    List<String> tags = settings.tags().of(target);
    if (!tags.isEmpty()) {
      response.header("Cache-Tag", String.join(",", tags));
    }
  }

  private void describeBody(
      HttpServerResponse response, Representation current, Selection selection) {
    response
        .header("Accept-Ranges", settings.faults().ignoresRanges() ? "none" : "bytes")
        .header("Content-Type", current.contentType())
        .header("Content-Length", Long.toString(selection.length()));
    if (selection.status().equals(HttpResponseStatus.PARTIAL_CONTENT)) {
      long last = selection.offset() + selection.length() - 1;
      response.header(
          "Content-Range", "bytes " + selection.offset() + "-" + last + "/" + current.sizeBytes());
    }
  }

  private Mono<Void> refuse(HttpServerResponse response, HttpResponseStatus status, String why) {
    return sendLine(response.status(status), "text/plain; charset=utf-8", why);
  }

  private Mono<Void> sendLine(HttpServerResponse response, String type, String line) {
    byte[] body = (line + "\n").getBytes(UTF_8);
    response
        .header("Date", date(settings.clock().instant()))
        .header("Cache-Control", "no-store")
        .header("Content-Type", type)
        .header("Content-Length", Integer.toString(body.length));
    return response.method().equals(HttpMethod.HEAD)
        ? response.send()
        : response.sendByteArray(Mono.just(body)).then();
  }

  private static String date(Instant instant) {
    return DateFormatter.format(Date.from(instant));
  }
}
