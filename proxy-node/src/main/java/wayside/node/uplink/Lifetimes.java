package wayside.node.uplink;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;

/** The operator's word on how long documents stay fresh. The first rule that matches counts. */
public final class Lifetimes {
  public static final Lifetimes NONE = new Lifetimes(Recipes.NONE, 0);

  private static final int MAX_RULES = 256;

  private final Recipes rules;
  private final int count;

  private Lifetimes(Recipes rules, int count) {
    if (count > MAX_RULES) {
      throw new IllegalArgumentException("at most " + MAX_RULES + " lifetime rules");
    }
    this.rules = rules;
    this.count = count;
  }

  public static Lifetimes of(String pattern, Duration lifetime) {
    return new Lifetimes(Recipes.lifetime(pattern, lifetime), 1);
  }

  /** For URLs whose content never changes: fresh for a year, even to a client that reloads. */
  public static Lifetimes immutable(String pattern) {
    return new Lifetimes(Recipes.lifetime(pattern, null), 1);
  }

  /** The apt recipe for all hosts, except that clients follow redirects themselves. */
  public static Lifetimes apt() {
    return new Lifetimes(Recipes.builtIn("apt", List.of("*")).asLifetimes(), 1);
  }

  /** These rules, and the others for URLs that none of these matches. */
  public Lifetimes then(Lifetimes others) {
    return new Lifetimes(rules.then(others.rules), count + others.count);
  }

  /** These rules in front of some recipes. */
  public Recipes before(Recipes recipes) {
    return rules.then(recipes);
  }

  public Optional<Duration> lifetimeOf(Url url) {
    return Optional.ofNullable(rules.ruleFor(url).lifetime());
  }

  public boolean isImmutable(Url url) {
    return rules.ruleFor(url).immutable();
  }
}
