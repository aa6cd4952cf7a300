package wayside.cli;

import picocli.CommandLine.ITypeConverter;
import wayside.node.http.Url;

/** Reads a URL, taking {@code host:port} for plain HTTP. */
final class UrlConverter implements ITypeConverter<Url> {
  @Override
  public Url convert(String text) {
    try {
      return Url.parse(text.contains("://") ? text : "http://" + text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("'" + text + "': " + e.getMessage(), e);
    }
  }
}
