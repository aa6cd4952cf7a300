package wayside.testbed.report.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import wayside.testbed.report.plot.Series.Point;

class PlotTest {
  @Test
  void ticksAreRound() {
    assertThat(labels(0.13, 0.58)).containsExactly("0.0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6");
    assertThat(labels(8_100, 8_390)).startsWith("8,100", "8,150").endsWith("8,400");
    assertThat(labels(0, 0)).startsWith("0.0").endsWith("1.0");
  }

  @Test
  void anAxisCoversEveryErrorBar() {
    Random random = new Random(1);
    for (int trial = 0; trial < 1_000; trial++) {
      double size = Math.pow(10, random.nextInt(24) - 9);
      double spread = size * Math.pow(10, -random.nextInt(18));
      List<Value> values =
          Stream.generate(() -> new Value(size + random.nextGaussian() * spread, spread))
              .limit(1 + random.nextInt(4))
              .toList();
      Axis axis = Axis.covering(values);
      assertThat(axis.ticks()).hasSizeBetween(2, 9).extracting(Tick::label).doesNotHaveDuplicates();
      for (Value value : values) {
        assertThat(axis.place(value.low(), 0, 100)).isBetween(-0.01, 100.01);
        assertThat(axis.place(value.high(), 0, 100)).isBetween(-0.01, 100.01);
      }
    }
  }

  @Test
  void onlyAGeometricSweepGetsALogarithmicAxis() {
    assertThat(through(1, 4, 16, 64).logarithmic()).isTrue();
    assertThat(through(1, 20, 40, 60).logarithmic()).isFalse();
    assertThat(through(0, 1, 10, 100).logarithmic()).isFalse();
    assertThat(through(1, 100).logarithmic()).isFalse();
  }

  @Test
  void stylesDifferWithoutColour() {
    assertThat(
            IntStream.range(0, Series.STYLES)
                .mapToObj(style -> Style.of(new Series("", style, List.of())))
                .map(style -> style.marker() + style.hollow()))
        .doesNotHaveDuplicates();
  }

  @Test
  void drawsPointsAndErrorBarsWhereTheyBelongAndLeavesGaps() {
    List<Point> points =
        List.of(
            new Point(Value.exact(0), Value.exact(0)),
            new Point(Value.exact(1), new Value(5, 2.5)),
            new Point(Value.exact(2), Value.exact(Double.NaN)),
            new Point(Value.exact(3), Value.exact(10)));
    LinePlot plot = new LinePlot("x", List.of(), "y", List.of(new Series("a", 0, points)));
    // The vertical axis runs from 0 at 244 px to 10 at 14 px.
    assertThat(new Figure("f", "", "", plot).svg())
        .containsPattern("d=\"M[\\d.]+ 244L[\\d.]+ 129M[\\d.]+ 14\"")
        .containsPattern("d=\"M([\\d.]+) 186.5L\\1 71.5M");
  }

  @Test
  void anUndefinedBarIsNotDrawnAsZero() {
    Series none = new Series("a", 0, List.of(new Point(Value.exact(0), Value.exact(Double.NaN))));
    assertThat(new Figure("f", "", "", new BarPlot("y", List.of(none))).svg())
        .contains(">undefined<")
        .doesNotContain("fill-opacity");
  }

  private static Stream<String> labels(double... values) {
    return Axis.covering(DoubleStream.of(values).mapToObj(Value::exact).toList()).ticks().stream()
        .map(Tick::label);
  }

  private static Axis through(double... values) {
    return Axis.through(DoubleStream.of(values).mapToObj(value -> new Tick(value, "")).toList());
  }
}
