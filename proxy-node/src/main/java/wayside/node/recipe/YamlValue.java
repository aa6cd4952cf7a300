package wayside.node.recipe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A value in a YAML file. Whatever is wrong with it is told with the file's name and its line. */
record YamlValue(String file, Node node) {
  private static final int MAX_DEPTH = 8;
  private static final String STAR_HINT = "put a value that begins with * in quotes";

  static YamlValue parse(String file, String yaml) {
    // Lines that were pasted from a page have no-break spaces, which YAML takes for letters.
    String text = yaml.replace('\u00A0', ' ');
    LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 1).build();
    try {
      requireSmallTree(file, new Parse(settings).parseString(text));
      return new Compose(settings)
          .composeString(text)
          .map(root -> new YamlValue(file, root))
          .orElseThrow(() -> wrong(file, 0, "the file is empty"));
    } catch (MarkedYamlEngineException e) {
      String context = e.getContext() == null ? "" : e.getContext();
      String hint = context.contains("alias") ? "; " + STAR_HINT : "";
      int line = e.getProblemMark().map(mark -> mark.getLine()).orElse(0);
      throw wrong(file, line, "not valid YAML: " + (context + " " + e.getProblem()).strip() + hint);
    } catch (ReaderException e) {
      String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
      int line = (int) before.chars().filter(c -> c == '\n').count();
      throw wrong(
          file, line, "not valid YAML: it has the character U+%04X".formatted(e.getCodePoint()));
    } catch (YamlEngineException e) {
      throw wrong(file, 0, "not valid YAML: " + e.getMessage());
    }
  }

  /**
   * The library builds its tree by recursion, and aliases would let a small file mean a vast one.
   */
  private static void requireSmallTree(String file, Iterable<Event> events) {
    int depth = 0;
    for (Event event : events) {
      int line = event.getStartMark().map(mark -> mark.getLine()).orElse(0);
      depth +=
          event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
      if (event instanceof AliasEvent) {
        throw wrong(file, line, "aliases are not supported; " + STAR_HINT);
      }
      if (depth > MAX_DEPTH) {
        throw wrong(file, line, "this is nested too deeply");
      }
    }
  }

  /** The pairs of a mapping, which may have only these keys, or any if none is given. */
  Map<String, YamlValue> pairs(String... keys) {
    if (!(node instanceof MappingNode mapping)) {
      throw wrong("expected lines such as '" + (keys.length == 0 ? "name" : keys[0]) + ": ...'");
    }
    Map<String, YamlValue> pairs = new LinkedHashMap<>();
    for (NodeTuple pair : mapping.getValue()) {
      YamlValue key = new YamlValue(file, pair.getKeyNode());
      if (keys.length > 0 && !List.of(keys).contains(key.text())) {
        throw key.wrong("unknown key '" + key.text() + "'; expected " + String.join(", ", keys));
      }
      if (pairs.put(key.text(), new YamlValue(file, pair.getValueNode())) != null) {
        throw key.wrong("'" + key.text() + "' is given twice");
      }
    }
    return pairs;
  }

  /** A list's items. Any other value is a list of one. */
  List<YamlValue> items() {
    if (!(node instanceof SequenceNode list)) {
      return List.of(this);
    }
    if (list.getValue().isEmpty()) {
      throw wrong("the list is empty");
    }
    return list.getValue().stream().map(item -> new YamlValue(file, item)).toList();
  }

  String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw wrong("expected a plain value");
    }
    if (scalar.getValue().isBlank()) {
      throw wrong("a value is missing");
    }
    return scalar.getValue().strip();
  }

  <T> T as(Function<String, T> reader) {
    String text = text();
    return checked(() -> reader.apply(text));
  }

  <T> List<T> each(Function<String, T> reader) {
    List<T> values = new ArrayList<>();
    items().forEach(item -> values.add(item.as(reader)));
    return List.copyOf(values);
  }

  /** Lays the blame for a refusal on this value. */
  <T> T checked(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException e) {
      throw wrong(String.valueOf(e.getMessage()));
    }
  }

  IllegalArgumentException wrong(String reason) {
    return wrong(file, node.getStartMark().map(mark -> mark.getLine()).orElse(0), reason);
  }

  private static IllegalArgumentException wrong(String file, int lineIndex, String reason) {
    return new IllegalArgumentException(
        file + ":" + (lineIndex + 1) + ": " + reason.replaceAll("\\p{Cntrl}", " "));
  }
}
