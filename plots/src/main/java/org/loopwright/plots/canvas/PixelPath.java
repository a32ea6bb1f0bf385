package org.loopwright.plots.canvas;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.function.DoubleUnaryOperator;
import org.jfree.chart.util.LineUtils;

/**
 * Builds the path of a curve in pixels. It is cut to a box a little larger than the chart, so that
 * huge and infinite values leave the chart in the right direction, and it is thinned to the first,
 * highest, lowest and last point of each pixel column, so that no peak is lost. Points on a
 * straight line are left out.
 */
final class PixelPath {
  private static final double HUGE = 1e9;
  private static final double STRAIGHT = 0.12;

  private final Path2D.Double path = new Path2D.Double();
  private final Rectangle2D box;
  private boolean open;
  private double column = Double.NaN;
  private double lastX;
  private double lastY;
  private double firstY;
  private double top;
  private double bottom;
  private int held;

  /**
   * The last point of the path, the one that will follow it unless the line goes on, and that
   * line's direction.
   */
  private double anchorX;

  private double anchorY;
  private double pendingX = Double.NaN;
  private double pendingY;
  private double aimX;
  private double aimY;

  private PixelPath(Rectangle2D area) {
    box =
        new Rectangle2D.Double(
            area.getX() - 4, area.getY() - 4, area.getWidth() + 8, area.getHeight() + 8);
  }

  static Path2D of(double[] x, double[] y, Frame frame) {
    PixelPath builder = new PixelPath(frame.area());
    DoubleUnaryOperator toX = frame.toPixelX();
    DoubleUnaryOperator toY = frame.toPixelY();
    Line2D.Double segment = new Line2D.Double();
    double fromX = Double.NaN;
    double fromY = Double.NaN;
    for (int i = 0; i < x.length; i++) {
      double px = toX.applyAsDouble(x[i]);
      double py = toY.applyAsDouble(y[i]);
      double shrink =
          Double.isFinite(px + py) ? Math.max(1, Math.max(Math.abs(px), Math.abs(py)) / HUGE) : 1;
      px = Math.max(-HUGE, Math.min(HUGE, px / shrink));
      py = Math.max(-HUGE, Math.min(HUGE, py / shrink));
      segment.setLine(fromX, fromY, px, py);
      if (!Double.isNaN(fromX + fromY + px + py) && LineUtils.clipLine(segment, builder.box)) {
        builder.add(segment, segment.x2 == px && segment.y2 == py);
      } else {
        builder.lift();
      }
      fromX = px;
      fromY = py;
    }
    builder.lift();
    return builder.path;
  }

  private void add(Line2D.Double segment, boolean endsInside) {
    if (!open) {
      path.moveTo(segment.x1, segment.y1);
      anchorX = segment.x1;
      anchorY = segment.y1;
      open = true;
    }
    if (Math.floor(segment.x2) != column) {
      flush();
      column = Math.floor(segment.x2);
      firstY = segment.y2;
      top = firstY;
      bottom = firstY;
      lineTo(segment.x2, firstY);
    } else {
      top = Math.min(top, segment.y2);
      bottom = Math.max(bottom, segment.y2);
      held++;
    }
    lastX = segment.x2;
    lastY = segment.y2;
    if (!endsInside) {
      lift();
    }
  }

  private void flush() {
    if (held > 0) {
      if (top < Math.min(firstY, lastY)) {
        lineTo(lastX, top);
      }
      if (bottom > Math.max(firstY, lastY)) {
        lineTo(lastX, bottom);
      }
      lineTo(lastX, lastY);
    }
    held = 0;
  }

  private void lift() {
    flush();
    drawPending();
    open = false;
    column = Double.NaN;
  }

  private void lineTo(double x, double y) {
    boolean goesOn =
        !Double.isNaN(pendingX)
            && Math.abs((x - anchorX) * aimY - (y - anchorY) * aimX) <= STRAIGHT
            && (x - pendingX) * aimX + (y - pendingY) * aimY >= 0;
    if (!goesOn) {
      drawPending();
      double length = Math.sqrt((x - anchorX) * (x - anchorX) + (y - anchorY) * (y - anchorY));
      aimX = (x - anchorX) / length;
      aimY = (y - anchorY) / length;
    }
    pendingX = x;
    pendingY = y;
  }

  private void drawPending() {
    if (!Double.isNaN(pendingX)) {
      path.lineTo(pendingX, pendingY);
      anchorX = pendingX;
      anchorY = pendingY;
      pendingX = Double.NaN;
    }
  }
}
