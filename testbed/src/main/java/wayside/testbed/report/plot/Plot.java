package wayside.testbed.report.plot;

/** A drawing whose text stays legible in one column of a paper, or on a phone. */
public abstract sealed class Plot permits LinePlot, BarPlot {
  static final double WIDTH = 440;
  static final double MARGIN = 10;

  Plot() {}

  abstract Canvas draw();
}
