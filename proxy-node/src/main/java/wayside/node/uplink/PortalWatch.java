package wayside.node.uplink;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.Substitutes;

/** Shows {@link PortalEvidence} what comes over the uplink, and marks a portal's answers. */
public final class PortalWatch {
  /** The store, as far as a portal concerns it. */
  public interface Copies {
    /** The head of the copy that would answer this request, if it is at hand. */
    @Nullable ResponseHead headFor(RequestHead request);

    /** What would take this answer out of every store of the mesh again. */
    Runnable retractionOf(RequestHead request, ResponseHead answer);
  }

  /** Bounds the memory of pages that are read whole before they are passed on. */
  private static final int MAX_PAGES_AT_ONCE = 16;

  private static final Pattern LOCAL_NAME =
      Pattern.compile("[^.\\[]+|.*\\.(?:local|lan|internal|home\\.arpa)\\.?");

  private final PortalEvidence evidence;
  private final Semaphore pages = new Semaphore(MAX_PAGES_AT_ONCE);
  private volatile @Nullable Copies copies;

  PortalWatch(Uptime uptime) {
    this.evidence = new PortalEvidence(uptime);
  }

  public void protect(Copies store) {
    copies = store;
  }

  /** What to tell the operator, or null if there is no portal. */
  public @Nullable String trouble() {
    return evidence.trouble();
  }

  /**
   * The response, marked if it is a portal's.
   *
   * @param server the URL that the request was really sent to
   */
  Mono<Response> screen(RequestHead request, Url server, Response sent) {
    Response response = sent.withFields(Substitutes.unmarked(sent.head().fields()));
    ResponseHead head = response.head();
    Copies store = copies;
    if (store == null || isOnThisSide(server) || saysNothing(request, head)) {
      return Mono.just(response);
    }
    // A portal cannot answer for a site whose certificate has been checked.
    boolean suspect =
        server.scheme().equals("http")
            && (Substitutes.isPage(head) || Substitutes.isRedirect(head) || head.status() == 511);
    Sighting sighting = suspect ? Sighting.of(server, head, store.headFor(request)) : null;
    if (sighting == null || sighting.likenesses().isEmpty()) {
      evidence.ordinary(server);
      return Mono.just(response);
    }
    Runnable retraction = store.retractionOf(request, head);
    return withBodyIfWanted(response, sighting)
        .map(
            whole ->
                evidence.judge(server, sighting, digestOf(whole.body()), retraction)
                    ? whole.withFields(Substitutes.markedAsPortals(head.fields()))
                    : whole);
  }

  private Mono<Response> withBodyIfWanted(Response response, Sighting sighting) {
    Body body = response.body();
    if (body instanceof Body.Held || !evidence.wantsBodyOf(sighting) || !pages.tryAcquire()) {
      return Mono.just(response);
    }
    return body.chunks()
        .collectList()
        .map(parts -> new Response(response.head(), new Body.Held(parts, body.length())))
        .doFinally(signal -> pages.release());
  }

  private static @Nullable DocumentId digestOf(Body body) {
    if (!(body instanceof Body.Held held) || held.length() == 0) {
      return null;
    }
    StringBuilder text = new StringBuilder();
    held.parts().forEach(part -> text.append(new String(part, ISO_8859_1)));
    return DocumentId.of(text.toString());
  }

  /** Portals send errors too, and a 304 for any date after that of their own page. */
  private static boolean saysNothing(RequestHead request, ResponseHead answer) {
    String modified = answer.fields().first("Last-Modified");
    return answer.status() == 304
        ? modified != null && !modified.equals(request.fields().first("If-Modified-Since"))
        : answer.status() >= 400 && answer.status() != 511;
  }

  /** A server of the site's own, or the portal itself, answers whatever the uplink does. */
  private static boolean isOnThisSide(Url server) {
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(server.host());
    return address == null
        ? LOCAL_NAME.matcher(server.host()).matches()
        : address.isSiteLocalAddress() || address.isLinkLocalAddress();
  }
}
