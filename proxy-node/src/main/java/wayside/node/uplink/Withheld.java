package wayside.node.uplink;

import java.util.ArrayList;
import java.util.List;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;

/**
 * What a request's origin must be told, and the cache must not. The cache works on the URL under
 * which all clients find the document, so no signature or credential can reach the store or a peer.
 *
 * @param url the one that the client named, with its mirror and its whole query
 */
public record Withheld(Url url, Fields credentials) {
  RequestHead restore(RequestHead request) {
    List<String> lines =
        new ArrayList<>(request.fields().with("Host", url.authority()).namesAndValues());
    lines.addAll(credentials.namesAndValues());
    return new RequestHead(request.method(), url, Fields.of(lines));
  }

  @Override
  public String toString() {
    return "withheld";
  }
}
