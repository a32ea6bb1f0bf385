package org.loopwright.plots.canvas;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Paints the part of a chart that moves: its curves, markers and notes. */
final class SeriesPainter {
  private static final double KEY_COLUMN = 150;
  private static final float[] DASHES = {5, 4};
  private static final double MARKER = 3.5;

  private SeriesPainter() {}

  static void paint(Graphics2D g, Chart chart, Frame frame, Theme theme) {
    List<Path2D> lines = new ArrayList<>();
    for (Series series : chart.series()) {
      g.setColor(theme.of(series.ink));
      if (series.style == Series.Style.SPECKS) {
        paintSpecks(g, series, frame);
      } else if (series.style == Series.Style.FRAMES || series.style == Series.Style.VEILS) {
        paintRectangles(g, series, frame, theme);
      } else if (series.style.isMarker()) {
        paintMarkers(g, series, frame);
      } else {
        Path2D line = PixelPath.of(series.x, series.y, frame);
        paintLine(g, series, line, frame);
        if (!series.label.isEmpty()) {
          lines.add(line);
        }
      }
    }
    List<Rectangle2D> taken = new ArrayList<>();
    chart.notes().forEach(note -> paintNote(g, note, frame, theme, taken, lines));
  }

  private static void paintLine(Graphics2D g, Series series, Path2D line, Frame frame) {
    if (series.style == Series.Style.CEILING) {
      shadeAbove(g, series, frame);
    }
    float width =
        switch (series.style) {
          case BOLD -> 2.3f;
          case LINE -> 1.6f;
          default -> 1;
        };
    boolean dashed = series.style == Series.Style.DASHED || series.style == Series.Style.CEILING;
    g.setStroke(
        new BasicStroke(
            width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL, 1, dashed ? DASHES : null, 0));
    g.draw(line);
  }

  private static void shadeAbove(Graphics2D g, Series series, Frame frame) {
    Rectangle2D area = frame.area();
    DoubleUnaryOperator toY = frame.toPixelY();
    Path2D.Double region = new Path2D.Double();
    region.moveTo(area.getMinX(), area.getMinY());
    for (int step = 0; step <= area.getWidth() / 2 + 1; step++) {
      double x = area.getMinX() + 2.0 * step;
      double y =
          toY.applyAsDouble(
              series.at(
                  frame.valueX(
                      Math.max(area.getMinX() + 0.01, Math.min(x, area.getMaxX() - 0.01)))));
      region.lineTo(
          x,
          Double.isNaN(y) ? area.getMinY() : Math.max(area.getMinY(), Math.min(area.getMaxY(), y)));
    }
    region.lineTo(area.getMaxX() + 2, area.getMinY());
    Color ink = g.getColor();
    g.setColor(Theme.translucent(ink, 38));
    g.fill(region);
    g.setColor(ink);
  }

  /** Squares on whole pixels, which need no rasterizer, and none where the last one lies. */
  private static void paintSpecks(Graphics2D g, Series series, Frame frame) {
    DoubleUnaryOperator toX = frame.toPixelX();
    DoubleUnaryOperator toY = frame.toPixelY();
    Rectangle2D area = frame.area();
    Rectangle2D.Double speck = new Rectangle2D.Double(-9, -9, 2, 2);
    for (int i = 0; i < series.x.length; i++) {
      double x = Math.rint(toX.applyAsDouble(series.x[i])) - 1;
      double y = Math.rint(toY.applyAsDouble(series.y[i])) - 1;
      if (area.contains(x, y) && Math.max(Math.abs(x - speck.x), Math.abs(y - speck.y)) >= 2) {
        speck.setRect(x, y, 2, 2);
        g.fill(speck);
      }
    }
  }

  /** On whole pixels, so that neighbours share their edges. */
  private static void paintRectangles(Graphics2D g, Series series, Frame frame, Theme theme) {
    Color edge = g.getColor();
    Color veil = Theme.translucent(theme.background(), 140);
    Rectangle2D area = frame.area();
    DoubleUnaryOperator toX =
        frame
            .toPixelX()
            .andThen(x -> Math.rint(Math.max(area.getMinX() - 2, Math.min(area.getMaxX() + 2, x))));
    DoubleUnaryOperator toY =
        frame
            .toPixelY()
            .andThen(y -> Math.rint(Math.max(area.getMinY() - 2, Math.min(area.getMaxY() + 2, y))));
    Set<Rectangle2D> boxes = new LinkedHashSet<>();
    for (int i = 0; i + 1 < series.x.length; i += 2) {
      Rectangle2D box = new Rectangle2D.Double();
      box.setFrameFromDiagonal(
          toX.applyAsDouble(series.x[i]),
          toY.applyAsDouble(series.y[i]),
          toX.applyAsDouble(series.x[i + 1]),
          toY.applyAsDouble(series.y[i + 1]));
      boxes.add(box);
    }
    if (series.style == Series.Style.VEILS) {
      g.setColor(veil);
      boxes.forEach(g::fill);
    }
    g.setColor(edge);
    for (Rectangle2D box : boxes) {
      for (double y : new double[] {box.getMinY(), box.getMaxY()}) {
        g.fill(new Rectangle2D.Double(box.getX(), y, box.getWidth() + 1, 1));
      }
      for (double x : new double[] {box.getMinX(), box.getMaxX()}) {
        g.fill(new Rectangle2D.Double(x, box.getY(), 1, box.getHeight()));
      }
    }
  }

  private static void paintMarkers(Graphics2D g, Series series, Frame frame) {
    g.setStroke(new BasicStroke(1.5f));
    for (int i = 0; i < series.x.length; i++) {
      double x = frame.toPixelX().applyAsDouble(series.x[i]);
      double y = frame.toPixelY().applyAsDouble(series.y[i]);
      if (!frame.area().intersects(x - 1, y - 1, 2, 2)) {
        continue;
      }
      switch (series.style) {
        case CROSS -> {
          g.draw(new Line2D.Double(x - MARKER, y - MARKER, x + MARKER, y + MARKER));
          g.draw(new Line2D.Double(x - MARKER, y + MARKER, x + MARKER, y - MARKER));
        }
        case RING -> g.draw(new Ellipse2D.Double(x - MARKER, y - MARKER, 2 * MARKER, 2 * MARKER));
        case DOT -> g.fill(new Ellipse2D.Double(x - MARKER, y - MARKER, 2 * MARKER, 2 * MARKER));
        case POINTER -> {
          Path2D.Double triangle = new Path2D.Double();
          triangle.moveTo(x, y - 2);
          triangle.lineTo(x - 4.5, y - 10);
          triangle.lineTo(x + 4.5, y - 10);
          g.fill(triangle);
        }
        default -> g.fill(new Rectangle2D.Double(x - 3, y - 3, 6, 6));
      }
    }
  }

  /**
   * Puts a note at the corner of its point where it covers no other note, and the least of the
   * named curves.
   */
  private static void paintNote(
      Graphics2D g,
      Chart.Note note,
      Frame frame,
      Theme theme,
      List<Rectangle2D> taken,
      List<Path2D> lines) {
    g.setFont(AxesPainter.SMALL);
    double x = frame.toPixelX().applyAsDouble(note.x());
    double y = frame.toPixelY().applyAsDouble(note.y());
    double width = g.getFontMetrics().stringWidth(note.text()) + 4.0;
    Stream<Rectangle2D> places =
        Double.isNaN(note.x()) && Double.isNaN(note.y())
            ? keyPlace(frame.area(), width, taken).stream()
            : IntStream.range(0, 4)
                .mapToObj(
                    corner ->
                        new Rectangle2D.Double(
                            corner < 2 ? x + 5 : x - 5 - width,
                            corner % 2 == 0 ? y - 17 : y + 3,
                            width,
                            14));
    places
        .filter(box -> frame.area().contains(box) && taken.stream().noneMatch(box::intersects))
        .min(
            Comparator.comparingInt(
                box -> lines.stream().mapToInt(line -> covered(line, box)).sum()))
        .ifPresent(
            box -> {
              taken.add(box);
              g.setColor(Theme.translucent(theme.background(), 205));
              g.fill(box);
              g.setColor(theme.of(note.ink()));
              g.drawString(note.text(), (float) box.getX() + 2, (float) box.getY() + 11);
            });
  }

  /** The first free line from the upper right corner, in as many columns as it takes. */
  private static Optional<Rectangle2D> keyPlace(
      Rectangle2D area, double width, List<Rectangle2D> taken) {
    int rows = Math.max(1, (int) (area.getHeight() - 4) / 14);
    return IntStream.range(0, 3 * rows)
        .<Rectangle2D>mapToObj(
            place ->
                new Rectangle2D.Double(
                    area.getMaxX() - 4 - width - KEY_COLUMN * Math.floorDiv(place, rows),
                    area.getY() + 3 + 14.0 * (place % rows),
                    width,
                    14))
        .filter(box -> taken.stream().noneMatch(box::intersects))
        .findFirst();
  }

  /** The number of a line's segments that touch a box. */
  private static int covered(Path2D line, Rectangle2D box) {
    int count = 0;
    double[] to = new double[6];
    for (PathIterator points = line.getPathIterator(null); !points.isDone(); points.next()) {
      double x = to[0];
      double y = to[1];
      count +=
          points.currentSegment(to) == PathIterator.SEG_LINETO
                  && box.intersectsLine(x, y, to[0], to[1])
              ? 1
              : 0;
    }
    return count;
  }
}
