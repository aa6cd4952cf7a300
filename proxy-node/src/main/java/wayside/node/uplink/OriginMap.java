package wayside.node.uplink;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Fields;
import wayside.node.http.Url;

/**
 * Where requests may and do go.
 *
 * @param ownOrigin the origin of a reverse proxy
 */
public record OriginMap(
    Destinations destinations, @Nullable Url ownOrigin, List<Mapping> mappings) {
  /** Whether the operator named this URL's server, which opens it to every client. */
  boolean isChosenByOperator(Url url) {
    return (ownOrigin != null && ownOrigin.hasSameOrigin(url)) || mappingOf(url) != null;
  }

  /** The URL to fetch for the one that a client named. */
  Url upstreamOf(Url url) {
    Mapping mapping = mappingOf(url);
    return mapping == null ? url : mapping.upstream().withTarget(url.target());
  }

  /** The fields of a response, as from the server that the client named. */
  Fields asFrom(Url url, Fields fields) {
    Mapping mapping = mappingOf(url);
    return mapping == null ? fields : mapping.withLocationOnName(fields);
  }

  private @Nullable Mapping mappingOf(Url url) {
    for (Mapping mapping : mappings) {
      if (mapping.name().hasSameOrigin(url)) {
        return mapping;
      }
    }
    return null;
  }
}
