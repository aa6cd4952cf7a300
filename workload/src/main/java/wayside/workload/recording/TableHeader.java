package wayside.workload.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import wayside.workload.text.Cells;

/**
 * The line that names a movement table's columns. One is needed, because metres and degrees look
 * alike.
 *
 * @param positions from 0, of the id, the time and one way to say where
 */
record TableHeader(String line, char separator, int width, Map<Column, Integer> positions) {
  /** What a column can mean, and the headings by which it is recognised. */
  enum Column {
    ID(
        "id client clientid trip tripid track trackid vehicle vehicleid taxi taxiid user userid"
            + " device deviceid node nodeid mac"),
    TIME("time timestamp datetime ts t seconds times timesec timeseconds timeutc"),
    X("x xm easting east"),
    Y("y ym northing north"),
    LAT("lat latitude"),
    LON("lon lng long longitude"),
    STATION("station stationid ap apid accesspoint bssid cell cellid");

    private final String headings;

    Column(String headings) {
      this.headings = headings;
    }
  }

  private static final List<List<Column>> WAYS_TO_SAY_WHERE =
      List.of(
          List.of(Column.X, Column.Y), List.of(Column.LAT, Column.LON), List.of(Column.STATION));

  /** Null if the line is no such header. */
  static @Nullable TableHeader of(String line) throws IOException {
    List<Character> separators = new ArrayList<>(Cells.CSV_SEPARATORS);
    separators.add(Cells.BLANKS);
    for (char separator : separators) {
      List<String> cells = Cells.split(line.replaceFirst("^#", ""), separator);
      List<String> headings = cells.stream().map(Cells::plain).toList();
      for (List<Column> where : WAYS_TO_SAY_WHERE) {
        List<Column> columns = new ArrayList<>(List.of(Column.ID, Column.TIME));
        columns.addAll(where);
        if (columns.stream().noneMatch(column -> find(column, headings).isEmpty())) {
          return new TableHeader(line, separator, cells.size(), positions(columns, headings, line));
        }
      }
    }
    return null;
  }

  boolean has(Column column) {
    return positions.containsKey(column);
  }

  /** The cells of a row that matter. */
  Row row(String text) throws BrokenRecord {
    List<String> cells = Cells.split(text, separator);
    // A separator within a cell would shift the others.
    if (Cells.width(cells) > width
        || positions.values().stream().anyMatch(p -> p >= cells.size())) {
      throw new BrokenRecord("expected " + width + " cells, found " + Cells.width(cells));
    }
    return column -> cells.get(Objects.requireNonNull(positions.get(column)));
  }

  interface Row {
    String get(Column column);
  }

  private static Map<Column, Integer> positions(
      List<Column> columns, List<String> headings, String line) throws IOException {
    Map<Column, Integer> positions = new EnumMap<>(Column.class);
    for (Column column : columns) {
      List<Integer> found = find(column, headings);
      if (found.size() > 1) {
        throw new IOException(
            "the header %s has more than one column that could be the %s; rename the others"
                .formatted(Cells.quote(line), Cells.plain(column.name())));
      }
      positions.put(column, found.get(0));
    }
    return positions;
  }

  private static List<Integer> find(Column column, List<String> headings) {
    List<String> known = List.of(column.headings.split(" ", -1));
    return IntStream.range(0, headings.size())
        .filter(i -> known.contains(headings.get(i)))
        .boxed()
        .toList();
  }
}
