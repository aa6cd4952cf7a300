package wayside.node.rules;

import java.util.List;
import java.util.regex.Pattern;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;

/**
 * Which differing requests one variant can answer (RFC 9110, section 12.5). A request is brought
 * into a form that others share, and the variant is keyed as if that form had been sent. Keys so
 * keep their meaning for older nodes and for what those stored.
 */
public final class Negotiation {
  private static final String CODINGS = "Accept-Encoding";
  private static final Pattern ZERO_WEIGHT = Pattern.compile("q=0(?:\\.0*+)?");

  private Negotiation() {}

  /** The order of media types has no meaning. Returns the same object if nothing changes. */
  public static Fields withSortedTypes(Fields request, Vary vary) {
    if (!vary.names().contains("accept")) {
      return request;
    }
    List<String> types = Syntax.members(request, "Accept");
    List<String> sorted = types.stream().sorted().toList();
    return sorted.equals(types) ? request : request.with("Accept", String.join(",", sorted));
  }

  /** The form under which an uncompressed body is kept. The same object if nothing changes. */
  public static Fields withoutCodings(Fields request, Vary vary) {
    return vary.names().contains("accept-encoding") && acceptsIdentity(request)
        ? request.without(CODINGS)
        : request;
  }

  /** An error or a redirect may be the very result of the codings that were asked for. */
  public static boolean suitsAnyCodings(ResponseHead response) {
    return response.status() == 200
        && Syntax.members(response.fields(), "Content-Encoding").stream()
            .allMatch("identity"::equalsIgnoreCase);
  }

  /** The fields with which to ask for more bytes of a response that may have been another's. */
  static Fields forRestOf(ResponseHead begun, Fields request) {
    boolean mayBeCompressed =
        request.has(CODINGS)
            && suitsAnyCodings(begun)
            && Vary.of(begun.fields()).names().contains("accept-encoding");
    return mayBeCompressed ? request.with(CODINGS, "identity") : request;
  }

  /** Section 12.5.3: it is acceptable unless it is ruled out by name, or by a star. */
  private static boolean acceptsIdentity(Fields request) {
    boolean accepted = true;
    for (String member : Syntax.members(request, CODINGS)) {
      List<String> parts = Syntax.split(Syntax.lowerCase(member), ';');
      boolean wanted = parts.size() == 1 || !ZERO_WEIGHT.matcher(parts.get(1)).matches();
      if (parts.get(0).equals("identity")) {
        return wanted;
      }
      accepted = parts.get(0).equals("*") ? wanted : accepted;
    }
    return accepted;
  }
}
