package org.loopwright.plots.canvas;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.loopwright.engine.io.Numbers;

/**
 * Paints the cursor: a line at one abscissa with the value of every named curve, or a point's
 * place.
 */
final class CursorPainter {
  private static final int LINE_HEIGHT = 14;

  private CursorPainter() {}

  private record Line(String text, Color colour) {}

  static void paint(Graphics2D g, Chart chart, Frame frame, Theme theme, double atX, double atY) {
    Rectangle2D area = frame.area();
    double x = frame.toPixelX().applyAsDouble(atX);
    if (!(x >= area.getMinX() && x <= area.getMaxX())) {
      return;
    }
    List<Line> lines =
        new ArrayList<>(
            List.of(new Line(chart.x().label() + "  " + Numbers.format(atX, 4), theme.text())));
    if (chart.plane()) {
      lines.add(new Line(chart.y().label() + "  " + Numbers.format(atY, 4), theme.text()));
    } else {
      g.setColor(theme.mutedText());
      g.setStroke(new BasicStroke(1));
      g.draw(new Line2D.Double(x, area.getMinY(), x, area.getMaxY()));
      chart.series().stream()
          .filter(series -> !series.label.isEmpty() && !Double.isNaN(series.at(atX)))
          .limit((long) Math.max(0, area.getHeight() / LINE_HEIGHT - 2))
          .forEach(
              series ->
                  lines.add(
                      new Line(
                          series.label + "  " + Numbers.format(series.at(atX), 4),
                          theme.of(new Ink(series.ink.index(), false)))));
    }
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
