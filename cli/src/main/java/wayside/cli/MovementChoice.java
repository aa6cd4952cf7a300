package wayside.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import picocli.CommandLine.ITypeConverter;
import wayside.workload.movement.MovementModel;

/** What {@code --movement} names. */
sealed interface MovementChoice {
  record MadeUp(MovementModel model) implements MovementChoice {}

  record Recorded(Path file) implements MovementChoice {}

  final class Converter implements ITypeConverter<MovementChoice>, Iterable<String> {
    @Override
    public MovementChoice convert(String text) {
      for (MovementModel model : MovementModel.values()) {
        if (model.toString().equalsIgnoreCase(text)) {
          return new MadeUp(model);
        }
      }
      if (Files.notExists(Path.of(text))) {
        throw new IllegalArgumentException(
            "'%s' is not one of %s, and there is no such file"
                .formatted(text, String.join(", ", this)));
      }
      return new Recorded(Path.of(text));
    }

    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(MovementModel.values()).map(String::valueOf).iterator();
    }
  }
}
