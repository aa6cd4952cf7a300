package wayside.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.dataformat.csv.CsvMapper;
import tools.jackson.dataformat.csv.CsvSchema;
import wayside.node.http.Url;
import wayside.testbed.text.TextFiles;

/**
 * Reads a list of URLs: one on each line, or a table with a column named {@code url}. A comma or a
 * semicolon can be part of a URL, so only such a heading makes it a separator.
 */
final class UrlList {
  private static final int MAX_BYTES = 16 << 20;
  private static final int MAX_URLS = 100_000;
  private static final int MAX_URL_CHARS = 8_000;
  private static final int MAX_SHOWN_CHARS = 80;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private static final Pattern NOTHING = Pattern.compile("[\\s,;\"]*+(#.*)?");
  private static final Pattern HEADING = Pattern.compile("(?i)\"?urls?\"?");
  private static final Pattern URL_LIKE =
      Pattern.compile("(?i).*://.*|\\W?(www\\.|/|[^\\s./]++\\.[^\\s/]*+/).*");
  private static final Pattern QUOTED = Pattern.compile("([\"'])(?<url>.*?)\\1(?<rest>[\\s,;].*)?");
  private static final Pattern COMMENT = Pattern.compile("\\s#.*");
  private static final Pattern INVISIBLE = Pattern.compile("[\\u200B\\uFEFF]");
  private static final Pattern SECOND_URL = Pattern.compile("(?i).*[,;][\"']?https?://.*");

  private final Set<Url> urls = new LinkedHashSet<>();
  private final Path file;
  private int line;

  private UrlList(Path file) {
    this.file = file;
  }

  /** Each URL once, in the order of the file, and written as a client would send it. */
  static List<Url> read(Path file, Consumer<String> warnings) throws IOException {
    UrlList list = new UrlList(file);
    List<String> titles = list.addAll(TextFiles.read(file, MAX_BYTES).lines().toList());
    if (list.urls.isEmpty()) {
      throw new IllegalArgumentException(
          file + ": it has no URL that begins with http:// or https://");
    }
    titles.forEach(warnings);
    return List.copyOf(list.urls);
  }

  /** Returns a warning for each line that was taken for a title. */
  private List<String> addAll(List<String> lines) {
    List<String> titles = new ArrayList<>();
    for (line = 1; line <= lines.size(); line++) {
      String text = trimmed(lines.get(line - 1));
      if (NOTHING.matcher(text).matches() || HEADING.matcher(text).matches()) {
        continue;
      }
      if (!urls.isEmpty() || URL_LIKE.matcher(text).matches()) {
        add(urlOn(text));
      } else if (addTable(lines.subList(line - 1, lines.size()))) {
        break;
      } else {
        titles.add(file + ":" + line + ": skipped as a title: " + shown(text));
      }
    }
    return titles;
  }

  private String urlOn(String text) {
    Matcher quoted = QUOTED.matcher(text);
    if (quoted.matches() && !String.valueOf(quoted.group("rest")).contains("://")) {
      return trimmed(quoted.group("url"));
    }
    String bare = COMMENT.matcher(text).replaceFirst("").strip();
    boolean several =
        bare.endsWith(",") || bare.endsWith(";") || SECOND_URL.matcher(bare).matches();
    if (bare.contains("://") && (several || bare.contains(" ") || bare.contains("\t"))) {
      throw wrong(
          shown(text) + " is more than a URL; put one in quotes, or head a table's column 'url'");
    }
    return bare;
  }

  /** Says whether the first of these lines is a table's heading. */
  private boolean addTable(List<String> lines) {
    for (char separator : new char[] {'\t', ';', ','}) {
      String[] names = lines.get(0).split(String.valueOf(separator), -1);
      int column =
          IntStream.range(0, names.length)
              .filter(i -> HEADING.matcher(trimmed(names[i])).matches())
              .findFirst()
              .orElse(-1);
      if (column >= 0) {
        addColumn(String.join("\n", lines), separator, column, names.length);
        return true;
      }
    }
    return false;
  }

  private void addColumn(String table, char separator, int column, int width) {
    int headingLine = line;
    CsvSchema schema = CsvSchema.emptySchema().withColumnSeparator(separator);
    try (JsonParser parser = CsvMapper.shared().reader(schema).createParser(table)) {
      while (parser.nextToken() == JsonToken.START_ARRAY) {
        List<String> cells = new ArrayList<>();
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
          if (cells.isEmpty()) {
            line = headingLine + parser.currentTokenLocation().getLineNr() - 1;
          }
          cells.add(trimmed(parser.getString()));
        }
        addCell(cells, column, width);
      }
    } catch (JacksonException e) {
      throw wrong("not valid CSV: " + e.getOriginalMessage());
    }
  }

  private void addCell(List<String> cells, int column, int width) {
    String cell = column < cells.size() ? cells.get(column) : "";
    boolean blank = String.join("", cells).isEmpty();
    if (blank
        || HEADING.matcher(cell).matches()
        || (cells.get(0).startsWith("#") && (column == 0 || cells.size() < width))) {
      return;
    }
    if (cell.isEmpty()) {
      throw wrong("this row has no URL");
    }
    if (cells.stream().skip(width).anyMatch(extra -> !extra.isEmpty())) {
      throw wrong("this row has more cells than the heading; put its URL in quotes");
    }
    add(cell);
  }

  private void add(String typed) {
    try {
      Url url = Url.parse(typed);
      url = url.withTarget(percentEncoded(url.target()));
      if (url.target().length() > MAX_URL_CHARS) {
        throw new IllegalArgumentException("a URL has at most " + MAX_URL_CHARS + " characters");
      }
      urls.add(url);
    } catch (IllegalArgumentException e) {
      throw wrong(shown(typed) + ": " + e.getMessage());
    }
    if (urls.size() > MAX_URLS) {
      throw wrong("a list has at most " + MAX_URLS + " URLs");
    }
  }

  private static String percentEncoded(String target) {
    StringBuilder sent = new StringBuilder();
    for (byte b : target.getBytes(UTF_8)) {
      sent.append(b > ' ' && b <= '~' ? String.valueOf((char) b) : "%" + HEX.toHexDigits(b));
    }
    return sent.toString();
  }

  /** Text that was pasted from a page brings spaces that are not seen. */
  private static String trimmed(String text) {
    return INVISIBLE.matcher(text).replaceAll("").replace('\u00A0', ' ').strip();
  }

  private static String shown(String text) {
    return "'"
        + (text.length() > MAX_SHOWN_CHARS ? text.substring(0, MAX_SHOWN_CHARS) + "..." : text)
        + "'";
  }

  private IllegalArgumentException wrong(String reason) {
    return new IllegalArgumentException(file + ":" + line + ": " + reason);
  }
}
