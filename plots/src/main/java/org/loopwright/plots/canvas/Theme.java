package org.loopwright.plots.canvas;

import java.awt.Color;
import java.util.Locale;

/** The colours of charts. Designs take those of Okabe and Ito, which suit colour-blind readers. */
public enum Theme {
  LIGHT,
  DARK;

  /** The number of distinct design colours. */
  public static final int COLOURS = 7;

  private static final int[] ON_LIGHT = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x24292f
  };
  private static final int[] ON_DARK = {
    0x56b4e9, 0xff8a3d, 0x1fc996, 0xe08fbd, 0xf0e442, 0x3d8fd1, 0xe6edf3
  };

  Color background() {
    return pick(0xffffff, 0x0d1117);
  }

  Color text() {
    return pick(0x24292f, 0xc9d1d9);
  }

  Color mutedText() {
    return pick(0x57606a, 0x8b949e);
  }

  Color grid() {
    return pick(0xdfe3e8, 0x2a3038);
  }

  Color minorGrid() {
    return pick(0xf1f3f5, 0x181d24);
  }

  /** The fill of a contour map, at a share of the way from its lowest band to its highest. */
  Color band(double share) {
    float[] low = pick(0xf4f7fb, 0x161d28).getRGBColorComponents(null);
    float[] high = pick(0x5f9bd3, 0x3c74b0).getRGBColorComponents(null);
    float part = (float) share;
    return new Color(
        low[0] + part * (high[0] - low[0]),
        low[1] + part * (high[1] - low[1]),
        low[2] + part * (high[2] - low[2]));
  }

  Color of(Ink ink) {
    Color colour =
        ink.index() >= 0
            ? pick(ON_LIGHT[ink.index() % COLOURS], ON_DARK[ink.index() % COLOURS])
            : ink.index() == Ink.ALERT.index()
                ? pick(0xcf222e, 0xf85149)
                : ink.index() == Ink.DATA.index()
                    ? pick(0x24292f, 0xffffff)
                    : ink.index() == Ink.PLANT.index()
                        ? pick(0x6e7781, 0x7d8894)
                        : pick(0x9aa3ad, 0x636c76);
    return ink.faded() ? translucent(colour, 115) : colour;
  }

  /** An ink's colour for a style sheet. */
  public String css(Ink ink) {
    Color colour = of(ink);
    return String.format(
        Locale.ROOT,
        "#%02x%02x%02x%02x",
        colour.getRed(),
        colour.getGreen(),
        colour.getBlue(),
        colour.getAlpha());
  }

  static Color translucent(Color colour, int alpha) {
    return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), alpha);
  }

  private Color pick(int light, int dark) {
    return new Color(this == LIGHT ? light : dark);
  }
}
