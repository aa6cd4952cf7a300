package wayside.workload.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.workload.recording.Associations.Sighting;
import wayside.workload.recording.TableHeader.Column;
import wayside.workload.recording.TableHeader.Row;
import wayside.workload.text.Cells;
import wayside.workload.text.Lines;
import wayside.workload.text.Numbers;

/** Reads a table with a fix or an association on each row. */
final class MovementTableReader {
  static final String HEADERS = "id,time,x,y or id,time,lat,lon or id,time,station";

  private static final List<Column> NUMERIC =
      List.of(Column.TIME, Column.X, Column.Y, Column.LAT, Column.LON);

  private interface Parser<T> {
    T parse(Row row) throws BrokenRecord;
  }

  private final Lines lines;
  private final TableHeader header;
  private final Consumer<String> warnings;
  private boolean pointSeen;
  private @Nullable String doubtfulComma;

  private MovementTableReader(Lines lines, TableHeader header, Consumer<String> warnings) {
    this.lines = lines;
    this.header = header;
    this.warnings = warnings;
  }

  static @Nullable Recording read(BufferedInputStream bytes, Consumer<String> warnings)
      throws IOException {
    Lines lines = new Lines(bytes);
    String line;
    for (int i = 0; i < Format.LINES_SEARCHED && (line = lines.nextRow()) != null; i++) {
      TableHeader header = TableHeader.of(line);
      if (header != null) {
        return new MovementTableReader(lines, header, warnings).recording();
      }
    }
    return null;
  }

  private Recording recording() throws IOException {
    if (header.has(Column.STATION)) {
      return new Associations(rows(MovementTableReader::sighting));
    }
    return header.has(Column.X)
        ? Tracks.measured(rows(MovementTableReader::inMetres), warnings)
        : Tracks.inDegrees(rows(MovementTableReader::inDegrees), warnings);
  }

  private <T> Collection<List<T>> rows(Parser<T> parser) throws IOException {
    Records<T> records = new Records<>();
    for (String line = lines.nextRow(); line != null; line = lines.nextRow()) {
      try {
        Row row = header.row(line);
        refuseGrouping(row);
        records.add(name(row, Column.ID), parser.parse(row));
      } catch (BrokenRecord broken) {
        // Files that were joined repeat their header.
        if (!line.startsWith("#") && !line.equals(header.line())) {
          records.skip(lines.number(), broken);
        }
      }
    }
    return records.checked(warnings).values();
  }

  /** Skipping or misreading the large numbers only would give figures that look right. */
  private void refuseGrouping(Row row) throws IOException {
    for (Column column : NUMERIC) {
      String cell = header.has(column) ? row.get(column) : "";
      boolean grouped = Numbers.looksGrouped(cell);
      pointSeen |= cell.contains(".") && !cell.contains(":");
      if (grouped && Numbers.parse(cell) == null) {
        throw ambiguous(place(cell));
      } else if (grouped && doubtfulComma == null && cell.contains(",")) {
        doubtfulComma = place(cell);
      }
    }
    if (doubtfulComma != null && (pointSeen || header.separator() == ',')) {
      throw ambiguous(doubtfulComma);
    }
  }

  private String place(String cell) {
    return "the number " + Cells.quote(cell) + " on line " + lines.number();
  }

  private static IOException ambiguous(String place) {
    return new IOException(place + " is ambiguous; write it with no thousands separator");
  }

  private static Sighting sighting(Row row) throws BrokenRecord {
    return new Sighting(Values.seconds(row.get(Column.TIME)), name(row, Column.STATION));
  }

  private static Fix inMetres(Row row) throws BrokenRecord {
    return new Fix(
        Values.seconds(row.get(Column.TIME)),
        Values.number("x", row.get(Column.X)),
        Values.number("y", row.get(Column.Y)));
  }

  private static Fix inDegrees(Row row) throws BrokenRecord {
    return Values.inDegrees(row.get(Column.TIME), row.get(Column.LAT), row.get(Column.LON));
  }

  /** Files that were joined may hold one name both in UTF-8 and in Latin-1. */
  private static String name(Row row, Column column) throws BrokenRecord {
    String latin1 = row.get(column);
    if (latin1.isEmpty()) {
      throw new BrokenRecord("the " + Cells.plain(column.name()) + " is empty");
    }
    String utf8 = new String(latin1.getBytes(ISO_8859_1), UTF_8);
    return utf8.contains("\ufffd") ? latin1 : utf8;
  }
}
