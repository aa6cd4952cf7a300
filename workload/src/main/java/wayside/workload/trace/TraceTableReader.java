package wayside.workload.trace;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.workload.text.Cells;
import wayside.workload.text.Lines;
import wayside.workload.text.Numbers;
import wayside.workload.text.Times;
import wayside.workload.trace.TraceRecord.Broken;
import wayside.workload.trace.TraceRecord.Named;
import wayside.workload.trace.TraceRecord.Skip;

/** Reads a table with a request on each line: CSV, TSV, or columns with blanks between them. */
final class TraceTableReader implements RecordReader {
  static final List<Character> BLANK_SEPARATORS = List.of(Cells.BLANKS);

  private static final int LINES_SEARCHED = 100;
  private static final int UNKNOWN = -1;
  private static final BigDecimal MAX_SIZE = BigDecimal.TEN.pow(15);
  private static final Pattern HTTP_STATUS = Pattern.compile("\\d{3}");

  private final Lines lines;
  private final List<String> firstLines = new ArrayList<>();
  private final List<Long> firstNumbers = new ArrayList<>();
  private final @Nullable Layout layout;
  private int firstLinesRead;
  private long number;
  private int timeDecimals = UNKNOWN;

  TraceTableReader(BufferedInputStream bytes, List<Character> separators, ColumnMap given)
      throws IOException {
    lines = new Lines(bytes);
    String line;
    while (firstLines.size() < LINES_SEARCHED && (line = lines.nextRow()) != null) {
      firstLines.add(line);
      firstNumbers.add(lines.number());
    }
    layout = Layout.find(firstLines, separators, given);
    firstLinesRead = layout == null ? 0 : layout.header() + 1;
  }

  @Override
  public boolean fits() {
    return layout != null;
  }

  @Override
  public @Nullable TraceRecord next() throws IOException {
    if (layout == null) {
      throw new IOException("it has no table with an id and a size; " + Layout.ADVICE);
    }
    for (String line = nextRow(); line != null; line = nextRow()) {
      TraceRecord entry = parse(Cells.split(line, layout.separator()), layout);
      if (!(entry instanceof Broken && isCommentOrHeader(line, layout))) {
        return entry;
      }
    }
    return null;
  }

  @Override
  public String place() {
    return "line " + number;
  }

  private @Nullable String nextRow() throws IOException {
    if (firstLinesRead < firstLines.size()) {
      number = firstNumbers.get(firstLinesRead);
      return firstLines.get(firstLinesRead++);
    }
    String line = lines.nextRow();
    number = lines.number();
    return line;
  }

  /** Files that were joined repeat their header. */
  private boolean isCommentOrHeader(String line, Layout layout) {
    return line.startsWith("#")
        || (layout.header() >= 0 && line.equals(firstLines.get(layout.header())));
  }

  private TraceRecord parse(List<String> cells, Layout layout) throws IOException {
    if (cells.isEmpty()) {
      return new Broken("a quote is not closed on its line");
    }
    // A separator within a cell would shift the others.
    boolean complete = Cells.width(cells) <= layout.width();
    for (int position : layout.positions().values()) {
      complete &= position < cells.size();
    }
    if (!complete) {
      return new Broken("expected " + layout.width() + " cells, found " + Cells.width(cells));
    }
    Instant time = null;
    for (Column column : Column.TIMES) {
      if (time == null && layout.positions().containsKey(column)) {
        String cell = cell(cells, column, layout);
        time = time(column, cell);
        if (time == null) {
          return new Broken(
              "the time %s is not a number or a date such as 2024-12-31 23:59:00"
                  .formatted(Cells.quote(cell)));
        }
      }
    }
    return request(cells, layout, time);
  }

  private TraceRecord request(List<String> cells, Layout layout, @Nullable Instant time)
      throws IOException {
    String id = cell(cells, Column.ID, layout);
    String size = cell(cells, Column.SIZE, layout);
    long sizeBytes = sizeBytes(size);
    if (id.isEmpty()) {
      return new Broken("the id is empty");
    } else if (sizeBytes == UNKNOWN) {
      return new Broken("the size " + Cells.quote(size) + " is not a whole number of bytes");
    }
    String method = cell(cells, Column.METHOD, layout);
    String status = cell(cells, Column.STATUS, layout);
    if (!method.isEmpty() && !method.equalsIgnoreCase("GET")) {
      return Skip.NOT_GET;
    } else if (!status.equals("200") && HTTP_STATUS.matcher(status).matches()) {
      return Skip.NOT_200;
    } else if (sizeBytes == 0) {
      return Skip.NO_SIZE;
    }
    String client = cell(cells, Column.CLIENT, layout);
    return new Named(time, client.isEmpty() ? null : client, TraceTargets.of(id), sizeBytes);
  }

  private @Nullable Instant time(Column column, String cell) {
    int decimals = timeDecimals == UNKNOWN ? column.decimals(cell) : timeDecimals;
    Instant time = Times.parse(cell, decimals);
    if (time != null) {
      timeDecimals = decimals;
    }
    return time;
  }

  private long sizeBytes(String cell) throws IOException {
    if (cell.isEmpty() || cell.equals("-")) {
      return 0;
    }
    if (Numbers.looksGrouped(cell)) {
      // Skipping these would leave a trace of small objects only.
      throw new IOException(
          "the size %s on %s is ambiguous; write whole bytes with no thousands separator"
              .formatted(Cells.quote(cell), place()));
    }
    BigDecimal size = Numbers.parse(cell);
    boolean sound =
        size != null
            && size.signum() >= 0
            && size.compareTo(MAX_SIZE) < 0
            && size.compareTo(BigDecimal.valueOf(size.longValue())) == 0;
    return size != null && sound ? size.longValue() : UNKNOWN;
  }

  private static String cell(List<String> cells, Column column, Layout layout) {
    Integer position = layout.positions().get(column);
    return position == null ? "" : cells.get(position);
  }
}
