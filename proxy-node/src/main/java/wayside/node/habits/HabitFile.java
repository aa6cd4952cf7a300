package wayside.node.habits;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import wayside.core.message.NodeId;
import wayside.core.prediction.Habit;

/** What a predictor has learned, as JSON in the data directory. It names no client. */
final class HabitFile {
  private static final Logger LOG = LoggerFactory.getLogger(HabitFile.class);
  private static final String NAME = "habits.json";
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 2 << 20;

  private record Contents(int version, List<Row> habits) {}

  private record Row(List<String> cameFrom, Map<String, Double> exits) {
    static Row of(Habit habit) {
      Map<String, Double> exits = new TreeMap<>();
      habit.exits().forEach((exit, count) -> exits.put(exit.name(), count));
      return new Row(habit.cameFrom().stream().map(NodeId::name).toList(), exits);
    }

    Habit habit() {
      Map<NodeId, Double> counts = new TreeMap<>();
      exits.forEach((exit, count) -> counts.put(new NodeId(exit), count));
      return new Habit(cameFrom.stream().map(NodeId::new).toList(), counts);
    }
  }

  private final JsonMapper json =
      JsonMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build();
  private final Path file;

  HabitFile(Path directory) {
    this.file = directory.resolve(NAME);
  }

  /** None if the file is missing or cannot be trusted. */
  List<Habit> read() {
    String fault;
    try (InputStream bytes = Files.newInputStream(file)) {
      Contents contents = json.readValue(bytes.readNBytes(MAX_BYTES), Contents.class);
      if (contents.version() == VERSION) {
        return contents.habits().stream().map(Row::habit).toList();
      }
      fault = "it is of version " + contents.version();
    } catch (NoSuchFileException none) {
      return List.of();
    } catch (IOException unreadable) {
      fault = "it cannot be read: " + unreadable.getMessage();
    } catch (RuntimeException malformedOrOutOfRange) {
      fault = "it is damaged";
    }
    LOG.warn("Ignoring {} because {}; movement is learned afresh", file, fault);
    return List.of();
  }

  /** A power loss leaves the old file or the new. Returns false if it could not be written. */
  boolean write(List<Habit> habits) {
    byte[] bytes =
        json.writeValueAsBytes(new Contents(VERSION, habits.stream().map(Row::of).toList()));
    try {
      Path draft = file.resolveSibling(NAME + ".new");
      Files.write(draft, bytes, CREATE, TRUNCATE_EXISTING, DSYNC);
      Files.move(draft, file, ATOMIC_MOVE);
      return true;
    } catch (IOException e) {
      LOG.warn("Cannot write {}, so a restart forgets recent movement: {}", file, e.getMessage());
      return false;
    }
  }
}
