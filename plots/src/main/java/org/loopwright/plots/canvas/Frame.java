package org.loopwright.plots.canvas;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.function.DoubleUnaryOperator;

/** Where a chart's data lie on a surface of some size, and the map between the two. */
record Frame(double width, double height, Axis x, Axis y) {
  static final double LEFT = 60;
  static final double TOP = 26;
  static final double RIGHT = 16;
  static final double BOTTOM = 38;

  Rectangle2D area() {
    return new Rectangle2D.Double(LEFT, TOP, innerWidth(), innerHeight());
  }

  double innerWidth() {
    return Math.max(1, width - LEFT - RIGHT);
  }

  double innerHeight() {
    return Math.max(1, height - TOP - BOTTOM);
  }

  /** This frame with one range widened, so that a unit has the same length both ways. */
  Frame withEqualScales() {
    double ratio = aspect();
    return ratio > 1
        ? new Frame(width, height, x, y.part(0.5 - ratio / 2, 0.5 + ratio / 2))
        : new Frame(width, height, x.part(0.7 - 0.7 / ratio, 0.7 + 0.3 / ratio), y);
  }

  DoubleUnaryOperator toPixelX() {
    return toPixel(x, LEFT, innerWidth());
  }

  DoubleUnaryOperator toPixelY() {
    return toPixel(y, TOP + innerHeight(), -innerHeight());
  }

  private static DoubleUnaryOperator toPixel(Axis axis, double origin, double length) {
    double from = axis.coordinateAt(0);
    double scale = length / (axis.coordinateAt(1) - from);
    return value -> origin + (axis.forward(value) - from) * scale;
  }

  double shareX(double pixel) {
    return (pixel - LEFT) / innerWidth();
  }

  double shareY(double pixel) {
    return 1 - (pixel - TOP) / innerHeight();
  }

  double valueX(double pixel) {
    return x.backward(x.coordinateAt(shareX(pixel)));
  }

  double valueY(double pixel) {
    return y.backward(y.coordinateAt(shareY(pixel)));
  }

  Point2D pixel(double valueX, double valueY) {
    return new Point2D.Double(
        LEFT + x.shareOf(valueX) * innerWidth(), TOP + (1 - y.shareOf(valueY)) * innerHeight());
  }

  boolean shows(Handle handle) {
    Point2D at = pixel(handle.x(), handle.y());
    return area().intersects(at.getX() - 1, at.getY() - 1, 2, 2);
  }

  /** The units of x in a pixel over those of y. */
  double aspect() {
    return (x.high() - x.low()) / innerWidth() / ((y.high() - y.low()) / innerHeight());
  }
}
