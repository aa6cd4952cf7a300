package wayside.cli;

import picocli.CommandLine.ITypeConverter;
import wayside.node.http.Url;

/** Reads a URL, or the start of one, that names what a node holds. */
final class StoredUrl implements ITypeConverter<Url> {
  @Override
  public Url convert(String text) {
    try {
      if (text.strip().contains(" ")) {
        throw new IllegalArgumentException("write a space in a URL as %20");
      }
      return Url.parse(text.strip());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("'" + text + "': " + e.getMessage(), e);
    }
  }
}
