package org.loopwright.plots.canvas;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.loopwright.engine.io.Numbers;

/**
 * Paints the cursor: the value of every named curve at a reading, or the pointer's place on a
 * plane.
 */
final class CursorPainter {
  private static final int LINE_HEIGHT = 14;

  private CursorPainter() {}

  private record Line(String text, Color colour) {}

  /** Charts other than the one that is pointed at give the values alone, in the curves' colours. */
  static void paintReading(
      Graphics2D g, Chart chart, Frame frame, Theme theme, Reading reading, boolean named) {
    Rectangle2D area = frame.area();
    double at = reading.value();
    double x = chart.plane() ? area.getMaxX() : frame.toPixelX().applyAsDouble(at);
    if (!(x >= area.getMinX() && x <= area.getMaxX())) {
      return;
    }
    if (!chart.plane()) {
      g.setColor(theme.mutedText());
      g.setStroke(new BasicStroke(1));
      g.draw(new Line2D.Double(x, area.getMinY(), x, area.getMaxY()));
    }
    List<Line> lines = new ArrayList<>();
    if (named) {
      lines.add(new Line(reading.quantity() + "  " + Numbers.format(at, 4), theme.text()));
    }
    for (Series series : chart.series()) {
      double pointX = chart.plane() ? Series.interpolate(series.parameter, series.x, at) : at;
      double pointY =
          chart.plane() ? Series.interpolate(series.parameter, series.y, at) : series.at(at);
      if (!series.label.isEmpty()
          && !Double.isNaN(pointY)
          && lines.size() < area.getHeight() / LINE_HEIGHT - 1) {
        Color colour = theme.of(new Ink(series.ink.index(), false));
        lines.add(
            new Line(
                (named ? series.label + "  " : "")
                    + (chart.plane() ? Numbers.format(pointX, 3) + ", " : "")
                    + Numbers.format(pointY, chart.plane() ? 3 : 4),
                colour));
        Point2D point = frame.pixel(pointX, pointY);
        if (area.contains(point)) {
          g.setColor(colour);
          g.fill(new Ellipse2D.Double(point.getX() - 3, point.getY() - 3, 6, 6));
        }
      }
    }
    paintBox(g, lines, x, area, theme);
  }

  static void paintPlace(Graphics2D g, Chart chart, Frame frame, Theme theme, Point2D pixel) {
    double x = frame.valueX(pixel.getX());
    double y = frame.valueY(pixel.getY());
    g.setColor(theme.mutedText());
    g.setStroke(new BasicStroke(1));
    g.draw(new Line2D.Double(pixel.getX() - 6, pixel.getY(), pixel.getX() + 6, pixel.getY()));
    g.draw(new Line2D.Double(pixel.getX(), pixel.getY() - 6, pixel.getX(), pixel.getY() + 6));
    paintBox(
        g,
        Stream.concat(
                Stream.of(
                    chart.x().label() + "  " + Numbers.format(x, 4),
                    chart.y().label() + "  " + Numbers.format(y, 4)),
                chart.relief().stream()
                    .map(
                        relief ->
                            relief
                                .reading()
                                .apply(relief.at(chart.x().shareOf(x), chart.y().shareOf(y)))))
            .map(text -> new Line(text, theme.text()))
            .toList(),
        pixel.getX(),
        frame.area(),
        theme);
  }

  /** In the upper corner that is farther from x. */
  private static void paintBox(
      Graphics2D g, List<Line> lines, double x, Rectangle2D area, Theme theme) {
    g.setFont(AxesPainter.SMALL);
    double width =
        10.0
            + lines.stream()
                .mapToInt(line -> g.getFontMetrics().stringWidth(line.text))
                .max()
                .orElse(0);
    double left = x < area.getCenterX() ? area.getMaxX() - width - 4 : area.getMinX() + 4;
    g.setColor(Theme.translucent(theme.background(), 225));
    g.fill(
        new Rectangle2D.Double(left, area.getMinY() + 4, width, lines.size() * LINE_HEIGHT + 6.0));
    for (int i = 0; i < lines.size(); i++) {
      g.setColor(lines.get(i).colour);
      g.drawString(
          lines.get(i).text, (float) left + 5, (float) area.getMinY() + 4 + LINE_HEIGHT * (i + 1));
    }
  }
}
