package wayside.node.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;

/** Folders on different servers that, by the operator's word, hold the same files. */
record Mirrors(List<Mirror> all) {
  static final Mirrors NONE = new Mirrors(List.of());

  private static final int MAX_MIRRORS = 256;

  /**
   * One folder of a list.
   *
   * @param first the list's first folder with the same scheme, so that what came by plain HTTP
   *     never answers an https URL
   * @param hosts those of all the list's folders with that scheme
   */
  record Mirror(Url folder, Url first, List<String> hosts) {
    Url inFirst(Url url) {
      return folder.equals(first)
          ? url
          : first.withTarget(first.target() + url.target().substring(folder.target().length()));
    }

    private boolean holds(Url url) {
      return folder.hasSameOrigin(url) && url.target().startsWith(folder.target());
    }
  }

  Mirrors {
    if (all.size() > MAX_MIRRORS) {
      throw new IllegalArgumentException("at most " + MAX_MIRRORS + " mirrors");
    }
    for (int i = 0; i < all.size(); i++) {
      for (Mirror other : all.subList(0, i)) {
        if (other.holds(all.get(i).folder) || all.get(i).holds(other.folder)) {
          throw new IllegalArgumentException(
              "the mirrors " + other.folder + " and " + all.get(i).folder + " overlap");
        }
      }
    }
  }

  static Url folder(String text) {
    Url url = Url.parse(text);
    if (!text.matches("[!-~&&[^?#*]]{1,256}") || Segments.of(url.target()) == null) {
      throw new IllegalArgumentException(
          "a mirror is the URL of a folder, such as https://example.org/debian/");
    }
    return url.target().endsWith("/") ? url : url.withTarget(url.target() + "/");
  }

  static Mirrors of(List<Url> folders) {
    List<Mirror> mirrors = new ArrayList<>();
    for (Url folder : folders) {
      List<Url> alike = folders.stream().filter(it -> it.scheme().equals(folder.scheme())).toList();
      if (alike.size() < 2) {
        throw new IllegalArgumentException(
            folder + " has no mirror with its scheme; http and https never share a copy");
      }
      mirrors.add(new Mirror(folder, alike.get(0), alike.stream().map(Url::host).toList()));
    }
    return new Mirrors(List.copyOf(mirrors));
  }

  Mirrors plus(Mirrors others) {
    return new Mirrors(Stream.concat(all.stream(), others.all.stream()).toList());
  }

  @Nullable Mirror holding(Url url) {
    for (Mirror mirror : all) {
      if (mirror.holds(url)) {
        // A path that climbs out of the folder names a file that the others need not have.
        return Segments.climbsAnywhere(url.target()) ? null : mirror;
      }
    }
    return null;
  }
}
