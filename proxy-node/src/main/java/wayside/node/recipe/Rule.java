package wayside.node.recipe;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;
import wayside.node.recipe.UrlRule.Kind;
import wayside.node.recipe.UrlRule.Terms;

/** Some URLs, and what holds for them. */
sealed interface Rule {
  /**
   * Null if the URL is not one of them.
   *
   * @param hosts the URL's own, and those of its mirrors
   * @param segments as {@link Segments#of} gives them
   */
  @Nullable UrlRule apply(Url url, List<String> hosts, @Nullable List<String> segments);

  /** One rule of a recipe. */
  record ByShape(
      Hosts scope, List<PathPattern> paths, ContentDigest.@Nullable Algorithm digest, Terms terms)
      implements Rule {
    @Override
    public @Nullable UrlRule apply(Url url, List<String> hosts, @Nullable List<String> segments) {
      if (segments == null || !scope.includesAny(hosts)) {
        return null;
      }
      boolean hasQuery = url.target().indexOf('?') >= 0;
      for (PathPattern path : paths) {
        String digits = path.match(segments, hasQuery);
        if (digits != null) {
          return new UrlRule(terms, digest == null ? null : new ContentDigest(digest, digits));
        }
      }
      return null;
    }
  }

  /** One --lifetime option. It may cover pages too, so a file's name says whether it is one. */
  record ByPattern(UrlPattern pattern, Kind kind, Duration lifetime) implements Rule {
    private static final Set<String> NEVER_PAGES =
        Set.of(
            ("7z aar apk avi bin bz2 cab crate deb dmg epub exe flac gem gguf gif gz img iso jar jpeg"
                    + " jpg m3u8 m4a m4s mkv mov mp3 mp4 mpd msi ogg pbf pdf pkg png rpm tar tgz ts"
                    + " udeb wasm wav webm webp whl woff woff2 xz zim zip zst css js")
                .split(" "));

    @Override
    public @Nullable UrlRule apply(Url url, List<String> hosts, @Nullable List<String> segments) {
      if (!pattern.matches(url) || (segments == null && Segments.climbsAnywhere(url.target()))) {
        return null;
      }
      String name = segments == null ? "" : segments.get(segments.size() - 1);
      int dot = name.lastIndexOf('.');
      boolean html =
          dot < 0 || !NEVER_PAGES.contains(name.substring(dot + 1).toLowerCase(Locale.ROOT));
      return new UrlRule(Terms.of(kind, lifetime, html), null);
    }
  }
}
