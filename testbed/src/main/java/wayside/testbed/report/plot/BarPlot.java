package wayside.testbed.report.plot;

import java.util.List;

/** A bar from zero for the first point of each series. They lie flat, so that long names fit. */
public final class BarPlot extends Plot {
  private static final double ROW = 24;
  private static final double THICKNESS = 15;
  private static final double MIN_LENGTH = 220;
  private static final double UNDER_AXIS = 48;

  private final String title;
  private final List<Series> series;

  public BarPlot(String title, List<Series> series) {
    this.title = title;
    this.series = List.copyOf(series);
  }

  @Override
  Canvas draw() {
    Axis axis = Axis.fromZero(series.stream().map(BarPlot::length).toList());
    double labels = series.stream().mapToDouble(s -> Canvas.widthOf(s.label())).max().orElse(0);
    double left = MARGIN + labels + 7;
    double overhang = Math.max(MARGIN, axis.overhang() + 2);
    double right = Math.max(WIDTH - overhang, left + Math.max(MIN_LENGTH, Canvas.widthOf(title)));
    double bottom = MARGIN + series.size() * ROW + 2;
    Canvas canvas = new Canvas(right + overhang, bottom + UNDER_AXIS);
    for (Tick tick : axis.ticks()) {
      double x = axis.place(tick.value(), left, right);
      canvas.gridLine(x, MARGIN, x, bottom);
    }
    double zero = axis.place(0, left, right);
    for (int row = 0; row < series.size(); row++) {
      Series each = series.get(row);
      Value value = length(each);
      double y = MARGIN + (row + 0.5) * ROW;
      canvas.text(each.label(), left - 7, y, Canvas.Anchor.END);
      if (!value.isDefined()) {
        canvas.text("undefined", zero + 5, y, Canvas.Anchor.START);
        continue;
      }
      canvas.bar(zero, axis.place(value.centre(), left, right), y, THICKNESS, Style.of(each));
      if (value.hasBar()) {
        canvas.horizontalErrorBar(
            axis.place(value.low(), left, right),
            axis.place(value.high(), left, right),
            y,
            Canvas.INK);
      }
    }
    canvas.rule(zero, MARGIN, zero, bottom);
    axis.drawAcross(canvas, title, left, right, bottom);
    return canvas;
  }

  private static Value length(Series each) {
    return each.points().get(0).y();
  }
}
