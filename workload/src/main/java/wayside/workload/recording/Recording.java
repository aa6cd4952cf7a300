package wayside.workload.recording;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import wayside.workload.movement.Coverage;
import wayside.workload.movement.Stations;
import wayside.workload.movement.Trips;
import wayside.workload.text.InputFiles;

/** What a movement file holds: tracks, or a log of the stations that clients used. Immutable. */
public sealed interface Recording permits Tracks, Associations {
  /**
   * Reads a file, whose format is told by what it holds.
   *
   * @param warnings hears of what was skipped or dropped
   * @throws IllegalArgumentException naming the file and the cause
   */
  static Recording read(Path file, Consumer<String> warnings) {
    List<Format> formats =
        List.of(
            GpxReader::read,
            MovementTableReader::read,
            SetdestReader::read,
            BonnMotionReader::read);
    try {
      for (Format format : formats) {
        try (BufferedInputStream bytes = InputFiles.open(file)) {
          Recording recording = format.read(bytes, text -> warnings.accept(file + ": " + text));
          if (recording != null) {
            return recording;
          }
        }
      }
      throw new IOException(
          "it is not GPX, BonnMotion or ns-2 setdest, nor a table with the header "
              + MovementTableReader.HEADERS);
    } catch (IOException failure) {
      throw InputFiles.unreadable(file, failure);
    }
  }

  /** Whether it has coordinates. If not, it brings its own stations. */
  boolean hasPositions();

  /** The trips in order of their start, among the given stations or else its own. */
  Trips trips(Coverage coverage);

  /**
   * The trips, among stations that were not placed for them: tracks are moved and scaled to fit,
   * and a log's stations become these in order of name.
   */
  Trips fittedTo(Stations stations);
}
