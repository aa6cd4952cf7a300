package wayside.node.proxy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;
import wayside.node.listener.ClientRequest;

/** The mapped names, which DNS may point at this node. Their clients know of no proxy. */
public record MappedNames(List<Url> names) {
  /** The one that a direct request's Host field names, if any. */
  public @Nullable Url serverOf(ClientRequest request) {
    String host = names.isEmpty() ? null : request.fields().first("Host");
    if (host == null || !request.target().startsWith("/")) {
      return null;
    }
    Url asked;
    try {
      asked = Url.parse("http://" + host);
    } catch (IllegalArgumentException e) {
      return null;
    }
    // Any other port is just the one by which the client reached the node.
    Url plain = new Url("http", asked.host(), 80, "/");
    return names.contains(asked) ? asked : names.contains(plain) ? plain : null;
  }
}
