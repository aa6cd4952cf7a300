package wayside.node;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;
import wayside.node.rules.CacheRules;

/** The caching rules for each URL: a node speaks for its own origin, and for no other. */
final class CacheRulesByUrl implements Function<Url, CacheRules> {
  private final @Nullable Url origin;
  private final CacheRules forward;
  private final CacheRules reverse;

  CacheRulesByUrl(NodeSettings settings) {
    this.origin = settings.origin;
    Recipes recipes = settings.recipes();
    this.forward = CacheRules.forward().with(recipes);
    this.reverse = CacheRules.reverse().with(recipes);
  }

  @Override
  public CacheRules apply(Url url) {
    return origin != null && origin.hasSameOrigin(url) ? reverse : forward;
  }
}
