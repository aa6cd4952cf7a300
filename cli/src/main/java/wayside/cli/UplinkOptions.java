package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;
import wayside.node.NodeSettings;
import wayside.node.recipe.Recipes;
import wayside.node.uplink.Lifetimes;
import wayside.node.uplink.Mapping;
import wayside.node.upstream.Parent;
import wayside.testbed.text.TextFiles;
import wayside.testbed.text.Units;

/** A mixin that says how a node reaches origins, and how it spares a thin uplink. */
final class UplinkOptions {
  @Option(
      names = "--parent",
      paramLabel = "URL",
      converter = ParentUrl.class,
      description = "Reach every origin through this proxy: http://[USER:PASSWORD@]HOST:PORT.")
  private @Nullable Parent parent;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      showDefaultValue = Visibility.NEVER,
      description = "Also trust the certificate authorities in this PEM file. Repeatable.")
  private List<Path> authorities = new ArrayList<>();

  @Option(
      names = "--map",
      paramLabel = "NAME[=URL]",
      showDefaultValue = Visibility.NEVER,
      converter = MappedName.class,
      description =
          "Fetch http://NAME from https://NAME, or from the server at URL, so that it can be"
              + " cached. Repeatable.")
  private List<Mapping> mappings = new ArrayList<>();

  @Option(
      names = "--uplink-rate",
      paramLabel = "RATE",
      converter = Rate.class,
      description = {
        "The most to take from all origins in a second, such as 250KB or 2Mbit.",
        "  Default: no limit"
      })
  private @Nullable Long bytesPerSecond;

  @Option(
      names = "--no-fetch-ahead",
      description =
          "Fetch no segment or piece before a client asks for it, as on a metered uplink.")
  private boolean noFetchAhead;

  @Option(
      names = "--lifetime",
      paramLabel = "RULE",
      showDefaultValue = Visibility.NEVER,
      converter = Rule.class,
      description =
          "How long URLs stay fresh: PATTERN=DURATION, PATTERN=immutable, or apt for the ready"
              + " set. Repeatable; the first match counts.")
  private List<Lifetimes> lifetimes = new ArrayList<>();

  @Option(
      names = "--recipe",
      paramLabel = "NAME=HOST,..|FILE",
      showDefaultValue = Visibility.NEVER,
      converter = Recipe.class,
      description =
          "How the URLs of these hosts (* for all) behave: apt, rpm, pypi, npm, maven, oci or"
              + " huggingface, or your own file. Repeatable.")
  private List<Recipes> recipes = new ArrayList<>();

  @Option(
      names = "--public-host",
      paramLabel = "HOST",
      split = ",",
      showDefaultValue = Visibility.NEVER,
      description = "Hosts whose files any client may have, even if fetched with credentials.")
  private List<String> publicHosts = new ArrayList<>();

  void applyTo(NodeSettings settings) {
    if (parent != null) {
      settings.parent(parent);
    }
    if (bytesPerSecond != null) {
      settings.uplinkRate(bytesPerSecond);
    }
    authorities.forEach(settings::trust);
    settings
        .fetchAhead(!noFetchAhead)
        .mappings(mappings)
        .recipes(recipes.stream().reduce(Recipes.publicHosts(publicHosts), Recipes::then))
        .lifetimes(lifetimes.stream().reduce(Lifetimes.NONE, Lifetimes::then));
  }

  static final class ParentUrl implements ITypeConverter<Parent> {
    @Override
    public Parent convert(String text) {
      try {
        return Parent.parse(text.strip());
      } catch (IllegalArgumentException e) {
        // For any other exception picocli quotes the value, password and all.
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  static final class MappedName implements ITypeConverter<Mapping> {
    @Override
    public Mapping convert(String text) {
      try {
        return Mapping.parse(text);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("'" + text + "': " + e.getMessage(), e);
      }
    }
  }

  /** Links are sold in bits, by powers of 1000. */
  static final class Rate implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return Units.bytesPerSecond(text);
    }
  }

  static final class Rule implements ITypeConverter<Lifetimes> {
    @Override
    public Lifetimes convert(String text) {
      if (text.strip().equalsIgnoreCase("apt")) {
        return Lifetimes.apt();
      }
      int sign = text.lastIndexOf('=');
      if (sign < 0) {
        throw new IllegalArgumentException(
            "'" + text + "' is not a rule such as *.mp4=30d, /assets/*=immutable or apt");
      }
      String pattern = text.substring(0, sign).strip();
      String lifetime = text.substring(sign + 1).strip();
      return lifetime.equalsIgnoreCase("immutable")
          ? Lifetimes.immutable(pattern)
          : Lifetimes.of(pattern, Units.duration(lifetime));
    }
  }

  static final class Recipe implements ITypeConverter<Recipes> {
    private static final int MAX_BYTES = 256 << 10;

    @Override
    public Recipes convert(String text) {
      String[] parts = text.split("=", 2);
      String name = parts[0].strip().toLowerCase(Locale.ROOT);
      if (parts.length == 2 && name.matches("[\\w-]+")) {
        return Recipes.builtIn(name, List.of(parts[1].split(",", -1)));
      }
      if (Recipes.BUILT_IN.contains(name)) {
        throw new IllegalArgumentException(
            "say which hosts it is for, as in %s=example.org or '%s=*'".formatted(name, name));
      }
      try {
        return Recipes.parse(text, TextFiles.read(Path.of(text), MAX_BYTES));
      } catch (IOException e) {
        throw new IllegalArgumentException(ErrorReporter.describe(e), e);
      }
    }
  }
}
