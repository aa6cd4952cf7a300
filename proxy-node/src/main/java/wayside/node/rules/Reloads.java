package wayside.node.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import wayside.node.http.Fields;
import wayside.node.recipe.UrlRule;

/**
 * Package managers tell caches to stand aside, since most cannot tell an index from a package. Apt
 * and pip say max-age=0, dnf no-cache, and Maven no-store too. A recipe can tell, so it need not.
 */
public final class Reloads {
  private static final Set<String> DISTRUST = Set.of("no-cache", "no-store", "max-age");

  private Reloads() {}

  /** The fields of a GET or HEAD, without what the rule for its URL makes needless. */
  public static Fields eased(Fields request, UrlRule ruleOfUrl) {
    if (!request.has("Cache-Control") && !request.has("Pragma")) {
      return request;
    }
    UrlRule rule = ruleOfUrl.forRequest(request);
    if (!rule.isArtifact() && !rule.isIndex()) {
      boolean needless = rule.immutable() && "max-age=0".equals(request.joined("Cache-Control"));
      return needless ? request.without("Cache-Control") : request;
    }
    List<String> kept = new ArrayList<>(Syntax.members(request, "Cache-Control"));
    kept.removeIf(member -> DISTRUST.contains(Syntax.lowerCase(member.split("=", 2)[0].trim())));
    if (rule.isIndex()) {
      // Caches further on must still validate. Unlike no-cache, this allows a copy when offline.
      kept.add("max-age=0");
    }
    Fields rest = request.without("Pragma").without("Cache-Control");
    return kept.isEmpty() ? rest : rest.plus("Cache-Control", String.join(", ", kept));
  }
}
