package wayside.testbed.report.plot;

import java.util.List;
import wayside.testbed.report.plot.Series.Point;

/** Lines with markers and error bars. An undefined point leaves a gap. */
public final class LinePlot extends Plot {
  private static final double TOP = 14;
  private static final double MIN_HEIGHT = 230;
  private static final double UNDER_AXIS = 50;
  private static final double BESIDE_LABELS = 34;

  private final String xTitle;
  private final String yTitle;
  private final List<Series> series;
  private final Legend legend;
  private final Axis x;
  private final Axis y;
  private final double width;
  private final double left;
  private final double right;
  private final double bottom;

  /** With no {@code xTicks}, the horizontal axis gets round ones. */
  public LinePlot(String xTitle, List<Tick> xTicks, String yTitle, List<Series> series) {
    this.xTitle = xTitle;
    this.yTitle = yTitle;
    this.series =
        series.stream().filter(s -> s.points().stream().anyMatch(Point::isDefined)).toList();
    List<Point> points =
        series.stream().flatMap(s -> s.points().stream()).filter(Point::isDefined).toList();
    legend = new Legend(this.series);
    x =
        xTicks.isEmpty()
            ? Axis.covering(points.stream().map(Point::x).toList())
            : Axis.through(xTicks);
    y = Axis.covering(points.stream().map(Point::y).toList());
    width = Math.max(WIDTH, legend.columnWidth() + 2 * MARGIN);
    left = BESIDE_LABELS + y.widestLabel();
    right = width - Math.max(MARGIN, x.overhang() + 2);
    bottom = TOP + Math.max(MIN_HEIGHT, Canvas.widthOf(yTitle) - 2 * TOP);
  }

  @Override
  Canvas draw() {
    double legendWidth = width - 2 * MARGIN;
    Canvas canvas = new Canvas(width, bottom + UNDER_AXIS + legend.height(legendWidth) + 4);
    for (Tick tick : y.ticks()) {
      double level = up(tick.value());
      canvas.gridLine(left, level, right, level);
      canvas.rule(left - 4, level, left, level);
      canvas.text(tick.label(), left - 7, level, Canvas.Anchor.END);
    }
    canvas.rule(left, TOP, left, bottom);
    canvas.upwardText(yTitle, MARGIN + 2, (TOP + bottom) / 2);
    x.drawAcross(canvas, xTitle, left, right, bottom);
    series.forEach(each -> drawLine(canvas, each));
    series.forEach(each -> drawPoints(canvas, each));
    legend.draw(canvas, MARGIN, legendWidth, bottom + UNDER_AXIS);
    return canvas;
  }

  private void drawLine(Canvas canvas, Series each) {
    StringBuilder path = new StringBuilder();
    boolean joined = false;
    for (Point point : each.points()) {
      if (point.isDefined()) {
        path.append(joined ? 'L' : 'M');
        path.append(Canvas.point(across(point.x().centre()), up(point.y().centre())));
      }
      joined = point.isDefined();
    }
    canvas.line(path.toString(), Style.of(each));
  }

  private void drawPoints(Canvas canvas, Series each) {
    Style style = Style.of(each);
    for (Point point : each.points().stream().filter(Point::isDefined).toList()) {
      double atX = across(point.x().centre());
      double atY = up(point.y().centre());
      if (point.y().hasBar()) {
        canvas.verticalErrorBar(atX, up(point.y().low()), up(point.y().high()), style.colour());
      }
      if (point.x().hasBar()) {
        canvas.horizontalErrorBar(
            across(point.x().low()), across(point.x().high()), atY, style.colour());
      }
      canvas.marker(atX, atY, style);
    }
  }

  private double across(double value) {
    return x.place(value, left, right);
  }

  private double up(double value) {
    return y.place(value, bottom, TOP);
  }
}
