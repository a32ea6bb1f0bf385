package org.loopwright.plots.canvas;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Points in data coordinates, drawn in one way. A point that is NaN breaks a line. Immutable. */
public final class Series {
  /** How the points are drawn. */
  public enum Style {
    LINE,
    BOLD,
    THIN,
    DASHED,
    /** A dashed line, with the region above it shaded. */
    CEILING,
    CROSS,
    RING,
    SQUARE,
    DOT;

    boolean isMarker() {
      return compareTo(CROSS) >= 0;
    }
  }

  final String label;
  final Ink ink;
  final Style style;
  final double[] x;
  final double[] y;

  /**
   * Copies the points.
   *
   * @param label the name in the cursor's readout; empty for a series that it should skip
   */
  public Series(String label, Ink ink, Style style, double[] x, double[] y) {
    this.label = label;
    this.ink = ink;
    this.style = style;
    this.x = x.clone();
    this.y = y.clone();
  }

  public static Series point(Ink ink, Style style, double x, double y) {
    return new Series("", ink, style, new double[] {x}, new double[] {y});
  }

  public static Series segment(
      Ink ink, Style style, double fromX, double fromY, double toX, double toY) {
    return new Series("", ink, style, new double[] {fromX, toX}, new double[] {fromY, toY});
  }

  public String label() {
    return label;
  }

  /** The finite values of y. */
  public DoubleStream values() {
    return Arrays.stream(y).filter(Double::isFinite);
  }

  /** The value at an abscissa, if x ascends; NaN outside the series. */
  double at(double position) {
    int found = Arrays.binarySearch(x, position);
    int next = -found - 1;
    if (found >= 0) {
      return y[found];
    }
    return next == 0 || next == x.length
        ? Double.NaN
        : y[next - 1]
            + (y[next] - y[next - 1]) * (position - x[next - 1]) / (x[next] - x[next - 1]);
  }
}
