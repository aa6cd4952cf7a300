package wayside.node.recipe;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Fields;
import wayside.node.http.Url;
import wayside.node.recipe.ContentDigest.Algorithm;
import wayside.node.recipe.Recipes.Ignored;
import wayside.node.recipe.Recipes.Ranked;
import wayside.node.recipe.UrlRule.Kind;
import wayside.node.recipe.UrlRule.Terms;

/** Reads the format that docs/recipes.md describes. */
final class RecipeFile {
  private static final int MAX_CHARS = 64 << 10;

  /** Each request may be held against every one. */
  private static final int MAX_PATHS = 1024;

  private static final Pattern DURATION = Pattern.compile("(\\d{1,6}) ?([smhd])");

  /** These frame a message, or belong to one user or connection. */
  private static final Pattern RESERVED_FIELD =
      Pattern.compile(
          "(?i)content-(length|range|encoding)|transfer-encoding|connection|upgrade|set-cookie2?");

  private int paths;

  private RecipeFile() {}

  /** A built-in recipe is given its hosts; the operator's own names them. */
  static Recipes read(String file, String yaml, @Nullable Hosts given) {
    if (yaml.length() > MAX_CHARS) {
      throw new IllegalArgumentException(file + ":1: a recipe is at most 64 KB");
    }
    return new RecipeFile().recipe(YamlValue.parse(file, yaml), given);
  }

  private Recipes recipe(YamlValue root, @Nullable Hosts given) {
    // The version comes first, since a later one may have keys that are unknown here.
    YamlValue version = root.pairs().get("recipe");
    if (version == null) {
      throw root.wrong("a recipe begins with 'recipe: 1'");
    }
    if (!version.text().equals("1")) {
      throw version.wrong("this release reads only 'recipe: 1'");
    }
    Map<String, YamlValue> keys =
        root.pairs("recipe", "hosts", "public", "ignore-query", "mirrors", "rules");
    Hosts scope = given != null ? given : hosts(keys.get("hosts"));
    YamlValue ruleList = keys.get("rules");
    YamlValue scoped = ruleList != null ? ruleList : keys.get("ignore-query");
    if (scoped != null && scope.names().isEmpty()) {
      throw scoped.wrong("say which hosts this is for, as in 'hosts: [example.org]'");
    }
    List<Ranked> rules = new ArrayList<>();
    if (ruleList != null) {
      ruleList.items().forEach(item -> rules.add(new Ranked(1, rule(item, scope))));
    }
    Set<String> names = Set.copyOf(list(keys.get("ignore-query"), RecipeFile::parameterName));
    List<Ignored> ignored = names.isEmpty() ? List.of() : List.of(new Ignored(scope, names));
    Mirrors mirrors = mirrors(keys.get("mirrors"));
    Hosts publicHosts = hosts(keys.get("public"));
    return root.checked(() -> new Recipes(rules, ignored, mirrors, publicHosts));
  }

  private Rule rule(YamlValue item, Hosts scope) {
    Map<String, YamlValue> keys =
        item.pairs(
            "paths",
            "lifetime",
            "digest",
            "html",
            "types",
            "vary",
            "follow-redirects",
            "redirect-fields",
            "offline-answer");
    YamlValue pathList = keys.get("paths");
    if (pathList == null) {
      throw item.wrong("a rule needs 'paths'");
    }
    YamlValue named = keys.get("digest");
    Algorithm digest = named == null ? null : named.as(RecipeFile::algorithm);
    List<PathPattern> patterns =
        pathList.each(text -> patterns(text, digest)).stream().flatMap(List::stream).toList();
    YamlValue lifetime = keys.get("lifetime");
    Duration duration = lifetime == null ? null : lifetime.as(RecipeFile::lifetime);
    Kind kind = lifetime == null ? Kind.UNRULED : lifetime.as(RecipeFile::kind);
    if (named != null && kind != Kind.IMMUTABLE) {
      throw named.wrong("a rule with a digest needs 'lifetime: immutable'");
    }
    Terms terms =
        new Terms(
            kind,
            duration,
            flag(keys.get("html")),
            list(keys.get("types"), RecipeFile::mediaType),
            list(keys.get("vary"), RecipeFile::fieldName),
            flag(keys.get("follow-redirects")),
            list(keys.get("redirect-fields"), RecipeFile::fieldName),
            fields(keys.get("offline-answer")));
    if (!terms.redirectFields().isEmpty() && !terms.followsRedirects()) {
      throw item.wrong("'redirect-fields' needs 'follow-redirects: true'");
    }
    if (!terms.types().isEmpty() && (kind != Kind.INDEX || terms.followsRedirects())) {
      throw item.wrong("'types' is only for an index whose redirects are not followed");
    }
    return new Rule.ByShape(scope, patterns, digest, terms);
  }

  private List<PathPattern> patterns(String text, @Nullable Algorithm digest) {
    List<PathPattern> patterns = PathPattern.parse(text);
    paths += patterns.size();
    require(paths <= MAX_PATHS, "a recipe has at most " + MAX_PATHS + " paths, with their choices");
    if (digest != null) {
      require(
          patterns.stream().allMatch(pattern -> pattern.hexDigits() == digest.hexDigits),
          "a path with a %s digest needs {hex%d}".formatted(digest, digest.hexDigits));
    }
    return patterns;
  }

  private static Mirrors mirrors(@Nullable YamlValue lists) {
    Mirrors all = Mirrors.NONE;
    for (YamlValue list : lists == null ? List.<YamlValue>of() : lists.items()) {
      List<Url> folders = list.each(Mirrors::folder);
      if (folders.size() < 2) {
        throw list.wrong("expected a list such as '- [http://a.example/, http://b.example/pub/]'");
      }
      Mirrors before = all;
      all = list.checked(() -> before.plus(Mirrors.of(folders)));
    }
    return all;
  }

  private static Hosts hosts(@Nullable YamlValue value) {
    if (value == null) {
      return Hosts.NONE;
    }
    List<Hosts> each = value.each(text -> Hosts.parse(List.of(text.split(",", -1))));
    return value.checked(() -> each.stream().reduce(Hosts.NONE, Hosts::plus));
  }

  private static @Nullable Fields fields(@Nullable YamlValue mapping) {
    if (mapping == null) {
      return null;
    }
    List<String> lines = new ArrayList<>();
    mapping
        .pairs()
        .forEach(
            (name, value) -> {
              lines.add(value.checked(() -> fieldName(name)));
              lines.add(value.as(text -> matching(text, "[ -~]{1,256}", "a field's value")));
            });
    return Fields.of(lines);
  }

  private static <T> List<T> list(@Nullable YamlValue value, Function<String, T> reader) {
    return value == null ? List.of() : value.each(reader);
  }

  private static boolean flag(@Nullable YamlValue value) {
    return value != null
        && value
            .as(text -> matching(text, "(?i)true|false", "true or false"))
            .equalsIgnoreCase("true");
  }

  private static Kind kind(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "immutable" -> Kind.IMMUTABLE;
      case "index" -> Kind.INDEX;
      default -> Kind.TIMED;
    };
  }

  private static Duration lifetime(String text) {
    if (kind(text) != Kind.TIMED) {
      return kind(text) == Kind.INDEX ? Duration.ZERO : UrlRule.IMMUTABLE_LIFETIME;
    }
    Matcher duration = DURATION.matcher(text);
    require(
        duration.matches(), "'" + text + "' is not immutable, index or a time such as 10m or 7d");
    ChronoUnit unit =
        switch (duration.group(2)) {
          case "s" -> ChronoUnit.SECONDS;
          case "m" -> ChronoUnit.MINUTES;
          case "h" -> ChronoUnit.HOURS;
          default -> ChronoUnit.DAYS;
        };
    return Duration.of(Long.parseLong(duration.group(1)), unit);
  }

  private static Algorithm algorithm(String text) {
    for (Algorithm known : Algorithm.values()) {
      if (known.toString().replace("-", "").equalsIgnoreCase(text.replace("-", ""))) {
        return known;
      }
    }
    throw new IllegalArgumentException(
        "'" + text + "' is none of the digests " + Arrays.toString(Algorithm.values()));
  }

  private static String fieldName(String text) {
    require(!RESERVED_FIELD.matcher(text).matches(), "a recipe cannot name the field " + text);
    return matching(text, "[\\w-]{1,64}", "a field's name");
  }

  private static String mediaType(String text) {
    return matching(text, "[\\w.+-]+/[\\w.+-]+", "a media type").toLowerCase(Locale.ROOT);
  }

  private static String parameterName(String text) {
    return Segments.decoded(matching(text, "[!-~&&[^&=?#*,;]]{1,64}", "one parameter's name"));
  }

  private static String matching(String text, String regex, String what) {
    require(text.matches(regex), "'" + text + "' is not " + what);
    return text;
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(fault);
    }
  }
}
