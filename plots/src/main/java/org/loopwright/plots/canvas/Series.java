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
    DOT,
    /** A triangle that points down at the point. */
    POINTER,
    /** Tiny dots, for measured points. */
    SPECKS,
    /** Rectangles, each between two points in turn. */
    FRAMES,
    /** Such rectangles, which dim what lies under them. */
    VEILS;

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
   * What a curve on a plane runs along, and its value at each point; empty for any other series.
   */
  final String quantity;

  final double[] parameter;

  /**
   * Copies the points.
   *
   * @param label the name in the cursor's readout; empty for a series that it should skip
   */
  public Series(String label, Ink ink, Style style, double[] x, double[] y) {
    this(label, ink, style, x, y, "", new double[0]);
  }

  private Series(
      String label,
      Ink ink,
      Style style,
      double[] x,
      double[] y,
      String quantity,
      double[] parameter) {
    this.quantity = quantity;
    this.parameter = parameter.clone();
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

  /**
   * This curve with an ascending quantity at each point, at which the cursor reads it under a name.
   */
  public Series along(String name, String itsQuantity, double[] values) {
    return new Series(name, ink, style, x, y, itsQuantity, values);
  }

  public String label() {
    return label;
  }

  /** The finite values of y. */
  public DoubleStream values() {
    return Arrays.stream(y).filter(Double::isFinite);
  }

  /** The value at an abscissa, if x ascends; NaN outside the series. */
  public double at(double position) {
    return interpolate(x, y, position);
  }

  static double interpolate(double[] x, double[] y, double position) {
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
