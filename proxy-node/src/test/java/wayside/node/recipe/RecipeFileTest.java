package wayside.node.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.http.Url;
import wayside.node.uplink.Lifetimes;

class RecipeFileTest {
  static final Recipes SITE =
      Recipes.parse(
          "site.yaml",
          """
          recipe: 1
          hosts: [b.example.org]
          public: [a.example.org, open.example.org]
          ignore-query: [token, utm_source]
          mirrors:
            - - https://a.example.org/debian
              - http://c.example.org/
              - https://b.example.org/pub/debian/
              - http://d.example.org:8080/debian/
          rules:
            - paths: "**/*.iso"
              lifetime: 7d
              follow-redirects: true
          """);

  @ParameterizedTest
  @CsvSource({
    "https://b.example.org/pub/debian/x?token=1&v=2, https://a.example.org/debian/x?v=2, true",
    "https://a.example.org/debian/x?%74oken=1&utm_source, https://a.example.org/debian/x, true",
    "http://d.example.org:8080/debian/x?token=1, http://c.example.org/x?token=1, false",
    "http://b.example.org/pub/debian/x, , false",
    "https://b.example.org/pub/debian-old/x, , false",
    "https://b.example.org/pub/debian/../x, , false",
    "https://b.example.org/pub/debian/%2e%2e%2fx, , false",
    "https://b.example.org/x?token=1;file=2&tokens=3&, , false",
    "https://a.example.org/x?token=1, , false",
  })
  void anIdentityLacksOnlyWhatTheOperatorNamed(String text, String identity, boolean drops) {
    Url url = Url.parse(text);
    if (identity == null) {
      assertThat(SITE.identityOf(url)).isSameAs(url);
    } else {
      assertThat(SITE.identityOf(url)).hasToString(identity);
    }
    assertThat(SITE.dropsQueryOf(url)).isEqualTo(drops);
  }

  @Test
  void mirrorsShareTheirRulesAndArePublicOnlyTogether() {
    Url first = Url.parse("https://a.example.org/debian/x.iso?token=1");
    assertThat(SITE.ruleFor(first).lifetime()).isEqualTo(Duration.ofDays(7));
    assertThat(SITE.ruleFor(first.withTarget("/x.iso"))).isSameAs(UrlRule.NONE);
    assertThat(SITE.isPublic(first.withTarget("/x.iso"))).isTrue();
    assertThat(SITE.isPublic(first)).isFalse();
    assertThat(SITE.then(Recipes.publicHosts(List.of("b.example.org"))).isPublic(first)).isTrue();
  }

  @Test
  void lifetimeRulesComeFirstThenFilesThenBuiltInRecipes() {
    Url url = Url.parse("https://b.example.org/dists/a/x.iso");
    Recipes recipes = Recipes.builtIn("apt", List.of("b.example.org")).then(SITE);
    assertThat(recipes.ruleFor(url).lifetime()).isEqualTo(Duration.ofDays(7));
    UrlRule byLifetime = Lifetimes.apt().before(recipes).ruleFor(url);
    assertThat(byLifetime.isIndex()).isTrue();
    assertThat(byLifetime.followsRedirects()).isFalse();
  }

  /** A tilde stands for a line break, and @ for a sound beginning of three lines. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                                | 1: the file is empty
          hosts: a                                          | 1: a recipe begins with
          later: 1~recipe: 2                                | 2: this release reads only
          recipe: 1~rule: x                                 | 2: unknown key 'rule'
          recipe: 1~hosts: a~hosts: b                       | 3: 'hosts' is given twice
          recipe: 1~hosts: *                                | 2: not valid YAML
          recipe: 1~hosts: *example                         | 2: aliases are not supported
          recipe: 1~hosts:~ - a~ - https://b/               | 4: 'https://b/' is not a host
          recipe: 1~hosts: [[[[[[[[[a]]]]]]]]]              | 2: this is nested too deeply
          recipe: 1~ignore-query: a                         | 2: say which hosts
          recipe: 1~---~recipe: 1                           | 2: not valid YAML
          recipe: 1~mirrors: [http://a/, http://b/]         | 2: expected a list
          recipe: 1~mirrors:~- [https://a/, http://b/]      | 3: https://a/ has no mirror
          recipe: 1~mirrors:~- [http://a/, http://a/b/]     | 3: the mirrors http://a/ and
          @- lifetime: 1d                                   | 4: a rule needs 'paths'
          @- paths: a.iso                                   | 4: a path begins with
          @- paths: /a/{sha}                                | 4: cannot read '{sha}'
          @- paths: /a**                                    | 4: ** must stand alone
          @- paths: /a-{name}                               | 4: {name} must first
          @- paths: /a~  lifetime: soon                     | 5: 'soon' is not immutable
          @- paths: /{hex40}~  digest: sha256               | 4: a path with a sha256 digest
          @- paths: /{hex32}~  digest: md5                  | 5: a rule with a digest needs
          @- paths: /a~  follow-redirects: maybe            | 5: 'maybe' is not true or false
          @- paths: /a~  redirect-fields: Content-Length    | 5: a recipe cannot name
          @- paths: /a~  offline-answer: {A: "b\\r\\nC: d"} | 5: 'b  C: d' is not
          """)
  void aMalformedFileIsRefusedWithItsLine(String text, String message) {
    String yaml = text.replace("@", "recipe: 1~hosts: a~rules:~").replace('~', '\n');
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Recipes.parse("my.yaml", yaml))
        .withMessageStartingWith("my.yaml:" + message);
  }
}
