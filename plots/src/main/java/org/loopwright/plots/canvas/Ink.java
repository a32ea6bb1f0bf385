package org.loopwright.plots.canvas;

/**
 * What a curve is drawn with. A {@link Theme} turns it into a colour.
 *
 * @param index a design's place in the palette, or a negative number for the fixed inks
 * @param faded whether the curve should recede, as that of an outdated design does
 */
public record Ink(int index, boolean faded) {
  public static final Ink PLANT = new Ink(-1, false);
  public static final Ink GUIDE = new Ink(-2, false);
  public static final Ink ALERT = new Ink(-3, false);

  public static final Ink DATA = new Ink(-4, false);

  public static Ink design(int index) {
    return new Ink(index, false);
  }

  public Ink fade() {
    return new Ink(index, true);
  }
}
