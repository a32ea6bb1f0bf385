package org.loopwright.plots.canvas;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Paints a chart's handles, and the label and hint of the one in use. */
final class HandlePainter {
  private static final double SIZE = 5;
  private static final double LINE_HEIGHT = 14;
  private static final double WIDEST_HINT = 270;
  private static final Font LABEL = AxesPainter.SMALL.deriveFont(Font.BOLD);

  private HandlePainter() {}

  static void paint(Graphics2D g, Handle handle, Frame frame, Theme theme, boolean active) {
    if (!frame.shows(handle) || (handle.look() == Handle.Look.HIDDEN && !active)) {
      return;
    }
    Point2D at = frame.pixel(handle.x(), handle.y());
    Color ink = theme.of(handle.ink());
    if (active) {
      g.setColor(Theme.translucent(ink, 70));
      g.fill(disc(at, 2.2 * SIZE));
    }
    if (handle.look() == Handle.Look.HIDDEN) {
      return;
    }
    java.awt.Shape outline =
        switch (handle.look()) {
          case SQUARE -> polygon(at, 4, Math.PI / 4, 1.25);
          case DIAMOND -> polygon(at, 4, 0, 1.3);
          case TRIANGLE -> polygon(at, 3, -Math.PI / 2, 1.35);
          default -> disc(at, handle.look() == Handle.Look.POLE ? 1.2 * SIZE : SIZE);
        };
    boolean solid = handle.look() == Handle.Look.DISC || handle.look() == Handle.Look.TARGET;
    g.setColor(solid ? ink : theme.background());
    g.fill(outline);
    g.setColor(solid ? theme.background() : ink);
    g.setStroke(new BasicStroke(handle.look() == Handle.Look.POLE ? 0.8f : 1.8f));
    g.draw(outline);
    if (handle.look() == Handle.Look.POLE) {
      g.setStroke(new BasicStroke(1.8f));
      for (int side : new int[] {-4, 4}) {
        g.draw(new Line2D.Double(at.getX() - 4, at.getY() - side, at.getX() + 4, at.getY() + side));
      }
    }
  }

  private static Ellipse2D disc(Point2D at, double radius) {
    return new Ellipse2D.Double(at.getX() - radius, at.getY() - radius, 2 * radius, 2 * radius);
  }

  private static Path2D polygon(Point2D at, int corners, double turn, double size) {
    Path2D.Double path = new Path2D.Double();
    path.moveTo(at.getX() + size * SIZE * Math.cos(turn), at.getY() + size * SIZE * Math.sin(turn));
    for (int i = 1; i < corners; i++) {
      double angle = turn + 2 * Math.PI * i / corners;
      path.lineTo(
          at.getX() + size * SIZE * Math.cos(angle), at.getY() + size * SIZE * Math.sin(angle));
    }
    path.closePath();
    return path;
  }

  /** A box above or below a point, wherever there is more room. */
  static void paintHint(
      Graphics2D g, String label, String hint, Point2D at, Frame frame, Theme theme) {
    double room = Math.min(WIDEST_HINT, frame.width() - 20);
    List<String> lines = wrapped(label, g.getFontMetrics(LABEL), room);
    int bold = lines.size();
    lines.addAll(wrapped(hint, g.getFontMetrics(AxesPainter.SMALL), room));
    double width =
        12.0
            + IntStream.range(0, lines.size())
                .map(
                    i ->
                        g.getFontMetrics(i < bold ? LABEL : AxesPainter.SMALL)
                            .stringWidth(lines.get(i)))
                .max()
                .orElse(0);
    double height = lines.size() * LINE_HEIGHT + 8;
    double left = Math.max(2, Math.min(frame.width() - width - 2, at.getX() - width / 2));
    double wanted = at.getY() > frame.height() / 2 ? at.getY() - height - 16 : at.getY() + 22;
    double top = Math.max(1, Math.min(frame.height() - height - 1, wanted));
    g.setColor(Theme.translucent(theme.text(), 235));
    g.fill(new RoundRectangle2D.Double(left, top, width, height, 8, 8));
    g.setColor(theme.background());
    for (int i = 0; i < lines.size(); i++) {
      g.setFont(i < bold ? LABEL : AxesPainter.SMALL);
      g.drawString(lines.get(i), (float) left + 6, (float) (top + 1 + LINE_HEIGHT * (i + 1)));
    }
  }

  static List<String> wrapped(String text, FontMetrics metrics, double room) {
    List<String> lines = new ArrayList<>();
    for (String word : text.isEmpty() ? new String[0] : text.split(" ", -1)) {
      int last = lines.size() - 1;
      if (last >= 0 && metrics.stringWidth(lines.get(last) + " " + word) <= room) {
        lines.set(last, lines.get(last) + " " + word);
      } else {
        lines.add(word);
      }
    }
    return lines;
  }
}
