package wayside.testbed.model;

import java.util.Locale;

/** The nodes within a radius of a requester, the requester among them. All three papers use it. */
record ZoneModel(double nodes) {
  ZoneModel {
    if (nodes < 1) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "a zone of this density and size has %.3g nodes, and must hold at least the requester",
              nodes));
    }
  }

  static ZoneModel of(double density, double radius) {
    return new ZoneModel(density * Math.PI * radius * radius);
  }

  /** The chance that one of the others has a copy, if each has one with the given chance. */
  double hit(double each) {
    return 1 - StrictMath.pow(1 - each, nodes - 1);
  }
}
