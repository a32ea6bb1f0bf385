package org.loopwright.plots.canvas;

import java.awt.geom.Point2D;

/**
 * Where the cursor stands, on every chart that has its quantity on an axis or along its curves.
 *
 * @param quantity the label of that axis; empty if there is no cursor
 */
record Reading(String quantity, double value) {
  static final Reading NONE = new Reading("", Double.NaN);

  private static final double REACH = 12;

  /** The reading for a pointer. On a plane it is that of the nearest curve with a parameter. */
  static Reading at(Point2D pixel, Chart chart, Frame frame) {
    if (!frame.area().contains(pixel)) {
      return NONE;
    }
    if (!chart.plane()) {
      double x = frame.valueX(pixel.getX());
      return new Reading(chart.x().label(), chart.x().kind() == Axis.Kind.COUNT ? Math.rint(x) : x);
    }
    Reading nearest = NONE;
    double least = REACH;
    for (Series series : chart.series()) {
      for (int i = 0; i < series.parameter.length; i++) {
        double distance = frame.pixel(series.x[i], series.y[i]).distance(pixel);
        if (distance < least) {
          least = distance;
          nearest = new Reading(series.quantity, series.parameter[i]);
        }
      }
    }
    return nearest;
  }

  boolean showsOn(Chart chart) {
    return !quantity.isEmpty()
        && (chart.plane()
            ? chart.series().stream().anyMatch(series -> series.quantity.equals(quantity))
            : chart.x().label().equals(quantity));
  }
}
