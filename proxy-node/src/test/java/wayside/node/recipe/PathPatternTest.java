package wayside.node.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import wayside.node.http.Url;

class PathPatternTest {
  private final SplittableRandom random = new SplittableRandom(13);

  @Test
  void itAgreesWithARegularExpression() {
    int matched = 0;
    for (int i = 0; i < 2_000; i++) {
      String pattern =
          text(4, "/**", "/*", "/a", "/a*", "/*x*a", "/{hex2}*", "/*{digit}", "/(a|x1)");
      String regex =
          pattern
              .replace("/**", "(/[^/]+)#")
              .replace("*", "[^/]*")
              .replace("#", "*")
              .replace("{hex2}", "[0-9a-f]{2}")
              .replace("{digit}", "[0-9]");
      List<PathPattern> choices = PathPattern.parse(pattern);
      for (int j = 0; j < 5; j++) {
        String path = text(4, "/a", "/x1", "/a1", "/xa", "/axxa", "/1");
        List<String> segments = Objects.requireNonNull(Segments.of(path));
        boolean matches = choices.stream().anyMatch(it -> it.match(segments, false) != null);
        assertThat(matches).as("%s on %s", pattern, path).isEqualTo(path.matches(regex));
        matched += matches ? 1 : 0;
      }
    }
    assertThat(matched).isGreaterThan(500);
  }

  /** A matcher that backtracks would never end. */
  @Test
  void manyStarsCostLittle() {
    List<String> longName = List.of("a".repeat(2_000));
    List<String> manyNames = Objects.requireNonNull(Segments.of("/a".repeat(1_000)));
    assertThat(PathPattern.parse("/" + "*a".repeat(120) + "*b*").get(0).match(longName, false))
        .isNull();
    assertThat(PathPattern.parse("/**/a".repeat(48) + "/**/b/**").get(0).match(manyNames, false))
        .isNull();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PathPattern.parse("/" + "(a|b)".repeat(50)));
  }

  @Test
  void noSpellingBringsAPathFromOutsideAFolderUnderItsRule() {
    Recipes recipes =
        Recipes.parse("r", "{recipe: 1, hosts: '*', rules: {paths: /a/**, lifetime: immutable}}")
            .then(Recipes.lifetime("/a/*", null));
    int ruled = 0;
    for (int i = 0; i < 10_000; i++) {
      String path =
          "/a/" + text(6, "/", "x", ".", "..", "%2e", "%2E%2e", "%2f", "%252e", "\\", "%61");
      if (recipes.ruleFor(Url.parse("http://example.org" + path)).immutable()) {
        String decoded =
            path.replace("%25", "%").replaceAll("%2[eE]", ".").replaceAll("%2f|\\\\", "/");
        assertThat(decoded.split("/")).as(path).doesNotContain("..");
        ruled++;
      }
    }
    assertThat(ruled).isGreaterThan(1_000);
  }

  @Test
  void aUrlAndItsIdentityHaveOneIdentityOneSchemeAndOneRule() {
    Recipes recipes = RecipeFileTest.SITE;
    for (int i = 0; i < 5_000; i++) {
      Url url =
          Url.parse(
              text(
                      1,
                      "https://a.example.org/debian/",
                      "https://b.example.org/pub/debian/",
                      "http://d.example.org:8080/debian/",
                      "http://b.example.org/")
                  + text(5, "x.iso", "/", "../", "?", "&", "token", "token=1", ";", "v=2"));
      Url identity = recipes.identityOf(url);
      assertThat(recipes.identityOf(identity)).as("%s", url).isSameAs(identity);
      assertThat(identity.scheme()).isEqualTo(url.scheme());
      assertThat(recipes.ruleFor(identity).lifetime()).isEqualTo(recipes.ruleFor(url).lifetime());
    }
  }

  private String text(int mostParts, String... parts) {
    return IntStream.rangeClosed(0, random.nextInt(mostParts))
        .mapToObj(i -> parts[random.nextInt(parts.length)])
        .collect(Collectors.joining());
  }
}
