package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.http.Url;
import wayside.node.https.CaDirectory;
import wayside.node.recipe.Recipes;
import wayside.node.uplink.Mapping;

class TunnelledRecipeHostsTest {
  @Test
  void theyAreTheNamedHostsWhoseHttpsTheNodeCannotSee(@TempDir Path folder) throws IOException {
    Recipes recipes =
        Recipes.builtIn("apt", List.of("*"))
            .then(Recipes.builtIn("pypi", List.of("*.a.example.org", "b.example.org", "files.lan")))
            .then(
                Recipes.parse(
                    "site.yaml",
                    """
                recipe: 1
                mirrors:
                  - [https://x.a.example.org/, https://c.example.org/]
                  - [http://d.example.org/, http://e.example.org/]
                """));
    NodeSettings settings = new NodeSettings("a").recipes(recipes);
    assertThat(settings.tunnelledRecipeHosts())
        .containsExactly(
            "a.example.org", "b.example.org", "c.example.org", "files.lan", "x.a.example.org");

    settings.siteCa =
        new CaDirectory(folder).issue(List.of("a.example.org"), List.of(), Instant.now());
    settings
        .origin(Url.parse("https://b.example.org"))
        .mappings(List.of(Mapping.parse("files.lan")));
    assertThat(settings.tunnelledRecipeHosts()).containsExactly("c.example.org");
  }
}
