package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonToken;
import tools.jackson.dataformat.yaml.YAMLMapper;
import tools.jackson.dataformat.yaml.YAMLParser;
import wayside.testbed.text.TextFiles;

/** Reads settings from YAML. Values stay as they were written: {@code on} is not a boolean here. */
final class ConfigFile {
  private static final int MAX_BYTES = 1 << 20;

  private final Path file;
  private final YAMLParser parser;

  private ConfigFile(Path file, YAMLParser parser) {
    this.file = file;
    this.parser = parser;
  }

  static List<Setting> read(Path file) throws IOException {
    // Lines that were pasted from a page have no-break spaces, which YAML takes for letters.
    String text = TextFiles.read(file, MAX_BYTES).replace('\u00A0', ' ');
    try (YAMLParser parser = (YAMLParser) YAMLMapper.shared().createParser(text)) {
      return new ConfigFile(file, parser).settings();
    } catch (JacksonException e) {
      throw new IllegalArgumentException(syntaxError(file, e), e);
    }
  }

  private List<Setting> settings() {
    List<Setting> settings = new ArrayList<>();
    JsonToken first = parser.nextToken();
    if (first == null) {
      return settings;
    }
    if (first != JsonToken.START_OBJECT && !parser.getString().isEmpty()) {
      throw wrong("expected lines such as 'port: 3128'");
    }
    while (first == JsonToken.START_OBJECT && parser.nextToken() == JsonToken.PROPERTY_NAME) {
      String name = parser.currentName();
      String place = place();
      settings.add(new Setting(name, values(), place));
    }
    if (parser.nextToken() != null) {
      throw wrong("the file has a second YAML document");
    }
    return settings;
  }

  /** One value, a list of them, or a mapping whose pairs become {@code name=value}. */
  private List<String> values() {
    List<String> values = new ArrayList<>();
    JsonToken token = parser.nextToken();
    if (token == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        values.add(scalar());
      }
    } else if (token == JsonToken.START_OBJECT) {
      while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        values.add(name + "=" + scalar());
      }
    } else {
      values.add(scalar());
    }
    return values;
  }

  private String scalar() {
    JsonToken token = parser.currentToken();
    if (token == null || !token.isScalarValue()) {
      throw wrong("expected a plain value");
    }
    if (parser.isCurrentAlias()) {
      throw wrong("aliases are not supported; put a value that begins with * in quotes");
    }
    if (token == JsonToken.VALUE_NULL || parser.getString().isBlank()) {
      throw wrong("a value is missing");
    }
    return parser.getString();
  }

  private IllegalArgumentException wrong(String reason) {
    return new IllegalArgumentException(place() + ": " + reason);
  }

  private String place() {
    return file + ":" + parser.currentTokenLocation().getLineNr();
  }

  private static String syntaxError(Path file, JacksonException failure) {
    if (failure.getCause() instanceof MarkedYamlEngineException marked) {
      String line = marked.getProblemMark().map(mark -> ":" + (mark.getLine() + 1)).orElse("");
      return file + line + ": not valid YAML: " + marked.getProblem();
    }
    return file + ": not valid YAML: " + failure.getOriginalMessage();
  }
}
