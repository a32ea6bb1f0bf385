package org.loopwright.plots.canvas;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;

/** Paints the part of a chart that seldom changes: title, axes and grid. */
final class AxesPainter {
  static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
  private static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 12);
  private static final BasicStroke HAIRLINE = new BasicStroke(1);

  private AxesPainter() {}

  static void paint(Graphics2D g, String title, String caption, Frame frame, Theme theme) {
    // JFreeChart restores this hint after use, which fails if it was unset.
    g.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_NORMALIZE);
    g.setColor(theme.background());
    g.fill(new Rectangle2D.Double(0, 0, frame.width(), frame.height()));
    if (frame.x().label().isEmpty() && frame.y().label().isEmpty()) {
      paintMessage(g, title, frame, theme);
      return;
    }
    XYPlot plot =
        new XYPlot(null, new TickedAxis(frame.x(), theme), new TickedAxis(frame.y(), theme), null);
    plot.setInsets(new RectangleInsets(Frame.TOP, 0, 0, Frame.RIGHT));
    plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
    AxisSpace below = new AxisSpace();
    below.setBottom(Frame.BOTTOM);
    plot.setFixedDomainAxisSpace(below);
    AxisSpace beside = new AxisSpace();
    beside.setLeft(Frame.LEFT);
    plot.setFixedRangeAxisSpace(beside);
    plot.setBackgroundPaint(null);
    plot.setOutlinePaint(theme.grid());
    plot.setRenderer(new XYLineAndShapeRenderer());
    plot.setDomainGridlinePaint(theme.grid());
    plot.setRangeGridlinePaint(theme.grid());
    plot.setDomainGridlineStroke(HAIRLINE);
    plot.setRangeGridlineStroke(HAIRLINE);
    plot.setDomainMinorGridlinesVisible(true);
    plot.setDomainMinorGridlinePaint(theme.minorGrid());
    plot.setDomainMinorGridlineStroke(HAIRLINE);
    plot.draw(g, new Rectangle2D.Double(0, 0, frame.width(), frame.height()), null, null, null);

    g.setFont(TITLE);
    g.setColor(theme.text());
    g.drawString(title, (float) Frame.LEFT, 17);
    double taken = Frame.LEFT + g.getFontMetrics().stringWidth(title) + 12;
    g.setFont(SMALL);
    g.setColor(theme.mutedText());
    // A caption sheds its last parts until it fits.
    for (int end = caption.length(); end > 0; end = caption.lastIndexOf(" · ", end - 1)) {
      double start =
          frame.width() - Frame.RIGHT - g.getFontMetrics().stringWidth(caption.substring(0, end));
      if (start >= taken) {
        g.drawString(caption.substring(0, end), (float) start, 17);
        return;
      }
    }
  }

  /** A chart without quantities has only its title, which says why. */
  private static void paintMessage(Graphics2D g, String text, Frame frame, Theme theme) {
    g.setFont(TITLE.deriveFont(Font.PLAIN));
    g.setColor(theme.mutedText());
    float y = (float) (0.4 * frame.height());
    for (String line :
        HandlePainter.wrapped(text, g.getFontMetrics(), Math.min(420, frame.width() - 40))) {
      g.drawString(line, (float) (frame.width() - g.getFontMetrics().stringWidth(line)) / 2, y);
      y += 18;
    }
  }

  /** A linear axis over the uniform coordinate, with ticks of our own. */
  @SuppressWarnings("serial") // It lives for one painting.
  private static final class TickedAxis extends NumberAxis {
    private final Axis axis;

    TickedAxis(Axis axis, Theme theme) {
      super(axis.label());
      this.axis = axis;
      setRange(axis.coordinateAt(0), axis.coordinateAt(1));
      setAxisLineVisible(false);
      setTickMarksVisible(false);
      setLabelFont(SMALL);
      setTickLabelFont(SMALL);
      setLabelPaint(theme.mutedText());
      setTickLabelPaint(theme.mutedText());
      setLabelInsets(new RectangleInsets(1, 1, 1, 1));
    }

    @Override
    public List<NumberTick> refreshTicks(
        Graphics2D g, AxisState state, Rectangle2D area, RectangleEdge edge) {
      return RectangleEdge.isTopOrBottom(edge)
          ? Ticks.of(axis, area.getWidth() / 52, TextAnchor.TOP_CENTER)
          : Ticks.of(axis, area.getHeight() / 24, TextAnchor.CENTER_RIGHT);
    }
  }
}
