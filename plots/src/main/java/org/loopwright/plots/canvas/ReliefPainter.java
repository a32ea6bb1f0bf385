package org.loopwright.plots.canvas;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.stream.IntStream;

/** Paints a {@link Relief} pixel by pixel, with a line wherever two bands meet. */
final class ReliefPainter {
  private static final int HATCHED = -1;
  private static final int OUTSIDE = -2;

  private ReliefPainter() {}

  /**
   * Paints the relief of a chart, if it has one.
   *
   * @param density device pixels to a unit of the frame
   */
  static void paint(Graphics2D g, Chart chart, Frame frame, Theme theme, double density) {
    Relief relief = chart.relief().orElse(null);
    if (relief == null) {
      return;
    }
    Rectangle2D area = frame.area();
    int width = (int) Math.ceil(area.getWidth() * density);
    int height = (int) Math.ceil(area.getHeight() * density);
    double[] across =
        IntStream.range(0, width)
            .mapToDouble(i -> chart.x().shareOf(frame.valueX(area.getX() + (i + 0.5) / density)))
            .toArray();
    int[] fills =
        IntStream.rangeClosed(0, relief.levels().size())
            .map(band -> theme.band((double) band / relief.levels().size()).getRGB())
            .toArray();
    int background = theme.background().getRGB();
    int hatch = theme.grid().getRGB();
    int contour = theme.of(Ink.PLANT).getRGB();
    int[] pixels = new int[width * height];
    int[] bands = new int[width];
    for (int row = 0; row < height; row++) {
      double up = chart.y().shareOf(frame.valueY(area.getY() + (row + 0.5) / density));
      for (int i = 0; i < width; i++) {
        int band = band(relief, across[i], up);
        boolean edge = (i > 0 && band != bands[i - 1]) || (row > 0 && band != bands[i]);
        bands[i] = band;
        boolean stripe = band == HATCHED && (int) ((i + row) / density) % 8 == 0;
        pixels[row * width + i] =
            edge ? contour : band >= 0 ? fills[band] : stripe ? hatch : background;
      }
    }
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    image.setRGB(0, 0, width, height, pixels, 0, width);
    g.drawImage(
        image,
        (int) area.getX(),
        (int) area.getY(),
        (int) area.getWidth(),
        (int) area.getHeight(),
        null);
  }

  private static int band(Relief relief, double shareX, double shareY) {
    if (Math.max(Math.abs(shareX - 0.5), Math.abs(shareY - 0.5)) > 0.505) {
      return OUTSIDE;
    }
    double height = relief.at(shareX, shareY);
    int band = 0;
    while (band < relief.levels().size() && height >= relief.levels().get(band)) {
      band++;
    }
    return Double.isNaN(height) ? HATCHED : band;
  }
}
