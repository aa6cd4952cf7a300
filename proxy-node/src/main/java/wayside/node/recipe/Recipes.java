package wayside.node.recipe;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;
import wayside.node.recipe.Mirrors.Mirror;
import wayside.node.recipe.UrlRule.Kind;

/**
 * All that a node has been told of how URLs behave. Each factory refuses bad input with an {@link
 * IllegalArgumentException} that says why.
 */
public final class Recipes {
  public static final Recipes NONE = new Recipes(List.of(), List.of(), Mirrors.NONE, Hosts.NONE);

  /**
   * In the order in which they are tried. One whose files can have any name comes before those that
   * go by a file's name, so that a model called x.rpm is not taken for a package.
   */
  public static final List<String> BUILT_IN =
      List.of("huggingface", "oci", "npm", "maven", "pypi", "rpm", "apt");

  private static final int MAX_RULES = 1024;

  /** Query parameters that are no part of the identity of some hosts' URLs. */
  record Ignored(Hosts scope, Set<String> names) {}

  /** Rules of a lower rank are tried first, and those of one rank in the order given. */
  record Ranked(int rank, Rule rule) {}

  private final List<Ranked> rules;
  private final List<Ignored> ignored;
  private final Mirrors mirrors;
  private final Hosts publicHosts;

  Recipes(List<Ranked> rules, List<Ignored> ignored, Mirrors mirrors, Hosts publicHosts) {
    if (rules.size() + ignored.size() > MAX_RULES) {
      throw new IllegalArgumentException("at most " + MAX_RULES + " rules in all recipes");
    }
    this.rules = rules.stream().sorted(Comparator.comparingInt(Ranked::rank)).toList();
    this.ignored = ignored;
    this.mirrors = mirrors;
    this.publicHosts = publicHosts;
  }

  /** The operator's own recipe. An error begins with the file's name and line. */
  public static Recipes parse(String fileName, String yaml) {
    return RecipeFile.read(fileName, yaml, null);
  }

  /** A built-in recipe for these hosts, on any port; a star stands for all. */
  public static Recipes builtIn(String name, List<String> hosts) {
    if (!BUILT_IN.contains(name)) {
      throw new IllegalArgumentException(
          "there is no recipe '%s'; the built-in ones are %s"
              .formatted(name, String.join(", ", BUILT_IN.stream().sorted().toList())));
    }
    Hosts scope = Hosts.parse(hosts);
    List<Ranked> ranked = new ArrayList<>();
    for (Ranked own : RecipeFile.read(name, resource(name + ".yaml"), scope).rules) {
      // What is said of a named host goes before what is said of all. A rule that goes by the
      // response's type has paths that others' URLs fit too, so it comes after theirs.
      boolean byType = own.rule instanceof Rule.ByShape shape && !shape.terms().types().isEmpty();
      int group = byType ? 3 : scope.includesAll() ? 2 : 1;
      ranked.add(new Ranked(group * BUILT_IN.size() + BUILT_IN.indexOf(name), own.rule));
    }
    return NONE.withRules(ranked);
  }

  /** Hosts whose files anybody may have, even if they were fetched with credentials. */
  public static Recipes publicHosts(List<String> hosts) {
    return new Recipes(List.of(), List.of(), Mirrors.NONE, Hosts.parse(hosts));
  }

  /** One lifetime rule; a null lifetime stands for immutable. */
  public static Recipes lifetime(String pattern, @Nullable Duration lifetime) {
    UrlPattern urls = UrlPattern.parse(pattern);
    Rule rule =
        lifetime == null
            ? new Rule.ByPattern(urls, Kind.IMMUTABLE_BY_PATTERN, UrlRule.IMMUTABLE_LIFETIME)
            : new Rule.ByPattern(urls, Kind.TIMED, lifetime);
    return NONE.withRules(List.of(new Ranked(0, rule)));
  }

  /** These rules in the place and manner of lifetime rules: in front, and following no redirect. */
  public Recipes asLifetimes() {
    List<Ranked> plain = new ArrayList<>();
    for (Ranked ranked : rules) {
      Rule rule =
          ranked.rule instanceof Rule.ByShape it
              ? new Rule.ByShape(it.scope(), it.paths(), it.digest(), it.terms().asLifetime())
              : ranked.rule;
      plain.add(new Ranked(0, rule));
    }
    return withRules(plain);
  }

  /** These and the others. The operator's own rules count in this order, before built-in ones. */
  public Recipes then(Recipes others) {
    return new Recipes(
        Stream.concat(rules.stream(), others.rules.stream()).toList(),
        Stream.concat(ignored.stream(), others.ignored.stream()).toList(),
        mirrors.plus(others.mirrors),
        publicHosts.plus(others.publicHosts));
  }

  public boolean isEmpty() {
    return rules.isEmpty() && ignored.isEmpty();
  }

  /** The same for a URL and its identity; {@link UrlRule#NONE} if nothing matches. */
  public UrlRule ruleFor(Url url) {
    if (rules.isEmpty()) {
      return UrlRule.NONE;
    }
    Url identity = identityOf(url.isPrivate() ? url.withTarget(url.target()) : url);
    List<String> hosts = hostsOf(identity);
    List<String> segments = Segments.of(identity.target());
    for (Ranked ranked : rules) {
      UrlRule found = ranked.rule.apply(identity, hosts, segments);
      if (found != null) {
        return found;
      }
    }
    return UrlRule.NONE;
  }

  /**
   * The URL under which copies are kept: without ignored query parameters, and on the first of its
   * mirrors that has its scheme. It is the same instance if nothing changes.
   */
  public Url identityOf(Url url) {
    Url bare = withoutIgnored(url);
    Mirror mirror = mirrors.holding(bare);
    return mirror == null ? bare : mirror.inFirst(bare);
  }

  /** Whether the identity lacks one of the URL's query parameters, which may be a credential. */
  public boolean dropsQueryOf(Url url) {
    return !withoutIgnored(url).equals(url);
  }

  /** Mirrors share their copies, so a URL on one is public only if all of them are. */
  public boolean isPublic(Url url) {
    return publicHosts.includes(url.host())
        && hostsOf(url).stream().allMatch(publicHosts::includes);
  }

  /** The hosts that recipes name and their HTTPS mirrors, sorted. A wildcard gives its domain. */
  public List<String> namedHosts() {
    Stream<Hosts> scopes =
        Stream.concat(
            rules.stream()
                .flatMap(
                    it ->
                        it.rule instanceof Rule.ByShape shape
                            ? Stream.of(shape.scope())
                            : Stream.empty()),
            ignored.stream().map(Ignored::scope));
    return Stream.concat(
            scopes.flatMap(scope -> scope.names().stream()),
            mirrors.all().stream()
                .map(Mirror::folder)
                .filter(it -> it.scheme().equals("https"))
                .map(Url::host))
        .filter(name -> !name.equals("*"))
        .map(name -> name.replace("*.", ""))
        .distinct()
        .sorted()
        .toList();
  }

  private List<String> hostsOf(Url url) {
    Mirror mirror = mirrors.holding(url);
    return mirror == null ? List.of(url.host()) : mirror.hosts();
  }

  private Url withoutIgnored(Url url) {
    int mark = ignored.isEmpty() ? -1 : url.target().indexOf('?');
    if (mark < 0) {
      return url;
    }
    List<String> hosts = hostsOf(url);
    List<Ignored> inScope = ignored.stream().filter(it -> it.scope.includesAny(hosts)).toList();
    String path = url.target().substring(0, mark);
    StringJoiner kept = new StringJoiner("&", path + "?", "").setEmptyValue(path);
    for (String parameter : url.target().substring(mark + 1).split("&", -1)) {
      String name = Segments.decoded(parameter.split("=", 2)[0]);
      // Some servers begin another parameter at a semicolon, and that one may choose the file.
      if (parameter.contains(";") || inScope.stream().noneMatch(it -> it.names.contains(name))) {
        kept.add(parameter);
      }
    }
    return kept.length() == url.target().length() ? url : url.withTarget(kept.toString());
  }

  private Recipes withRules(List<Ranked> others) {
    return new Recipes(others, ignored, mirrors, publicHosts);
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Recipes.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
