package org.loopwright.plots.canvas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.TextAnchor;
import org.junit.jupiter.api.Test;

class CanvasTest {
  private static final Frame FRAME =
      new Frame(
          400, 300, new Axis("", Axis.Kind.LINEAR, 0, 1), new Axis("", Axis.Kind.LINEAR, 0, 1));

  private static List<String> labels(Axis axis, double room) {
    return Ticks.of(axis, room, TextAnchor.CENTER).stream()
        .map(NumberTick::getText)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  @Test
  void ticksFallOnDecadesAndRightAngles() {
    assertThat(labels(new Axis("", Axis.Kind.FREQUENCY, 1e-3, 1e4), 8))
        .containsExactly("10⁻³", "0.01", "0.1", "1", "10", "100", "1000", "10⁴");
    assertThat(labels(new Axis("", Axis.Kind.DEGREES, -300, 10), 4))
        .containsExactly("−270", "−180", "−90", "0");
  }

  @Test
  void thinningKeepsAOnePointPeak() {
    double[] x = IntStream.range(0, 100_000).mapToDouble(i -> i * 1e-5).toArray();
    double[] y = IntStream.range(0, x.length).mapToDouble(i -> i == 54_321 ? 0.9 : 0.1).toArray();
    Path2D path = PixelPath.of(x, y, FRAME);
    int points = 0;
    for (PathIterator segments = path.getPathIterator(null); !segments.isDone(); segments.next()) {
      points++;
    }
    assertThat(points).isLessThan(4 * 400);
    assertThat(path.getBounds2D().getMinY())
        .isCloseTo(FRAME.toPixelY().applyAsDouble(0.9), within(1e-9));
  }

  @Test
  void anInfiniteValueLeavesTheChartUpwards() {
    Rectangle2D bounds =
        PixelPath.of(
                new double[] {0.1, 0.5, 0.9},
                new double[] {0.5, Double.POSITIVE_INFINITY, 0.5},
                FRAME)
            .getBounds2D();
    assertThat(bounds.getMinY()).isBetween(Frame.TOP - 5, Frame.TOP);
    assertThat(bounds.getMaxY()).isCloseTo(FRAME.toPixelY().applyAsDouble(0.5), within(1e-9));
  }
}
