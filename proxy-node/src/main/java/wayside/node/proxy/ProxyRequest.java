package wayside.node.proxy;

import java.util.concurrent.Executor;
import java.util.stream.Stream;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.rules.RequestDirectives;
import wayside.node.uplink.Caller;
import wayside.node.uplink.Withheld;

/**
 * A client's request as an origin would get it: with an absolute URL, and no hop-by-hop fields.
 *
 * @param loop the event loop of the client's connection, on which the request's HTTP work is done
 */
record ProxyRequest(RequestHead head, Caller caller, Executor loop) {
  Url url() {
    return head.url();
  }

  boolean isHead() {
    return head.method().equals("HEAD");
  }

  /** Whether nothing in the request stands in the way of a whole response for the store. */
  boolean isPlain() {
    return Stream.of("If-None-Match", "If-Modified-Since", "Range", "Authorization")
            .noneMatch(head.fields()::has)
        && !RequestDirectives.of(head).noStore();
  }

  /** What is left to do when the origin has judged the conditions (RFC 9111, section 4.3.2). */
  ProxyRequest withoutConditions() {
    return new ProxyRequest(
        head.withFields(head.fields().without("If-None-Match").without("If-Modified-Since")),
        caller,
        loop);
  }

  /** The same as a GET that goes on after the client has had its response. */
  ProxyRequest inBackground() {
    return new ProxyRequest(new RequestHead("GET", url(), head.fields()), caller.absent(), loop);
  }

  ProxyRequest withHead(RequestHead other) {
    return new ProxyRequest(other, caller, loop);
  }

  /** The request as the cache is to see it. */
  ProxyRequest as(Url identity, Fields fields, Withheld withheld) {
    return new ProxyRequest(
        new RequestHead(head.method(), identity, fields), caller.withholding(withheld), loop);
  }
}
