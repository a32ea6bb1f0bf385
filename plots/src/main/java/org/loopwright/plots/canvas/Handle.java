package org.loopwright.plots.canvas;

import java.util.Optional;

/**
 * A point of a chart that the user can act on, by mouse or keyboard.
 *
 * @param id the same for the same thing in successive charts
 * @param label what it is and where it stands
 * @param hint how to use it
 * @param curve a curve of x that may be grabbed in its place, anywhere along its length
 */
public record Handle(
    String id,
    double x,
    double y,
    Look look,
    Ink ink,
    String label,
    String hint,
    Optional<Series> curve,
    Action action) {
  /** How a handle is drawn. */
  public enum Look {
    SQUARE,
    DIAMOND,
    TRIANGLE,
    DISC,
    POLE,
    ZERO,
    /** Not drawn until it is pointed at, since the chart marks the point itself. */
    HIDDEN,
    /** A disc that jumps to wherever the chart is clicked. */
    TARGET
  }

  /**
   * A move from where the handle was grabbed, in data units.
   *
   * @param aspect the units of x in a pixel over those of y, on linear axes
   */
  public record Motion(double fromX, double fromY, double x, double y, double aspect) {
    /** The factor by which x has changed. */
    public double stretch() {
      return x / fromX;
    }

    public double rise() {
      return y - fromY;
    }
  }

  /** What a handle does. Throughout a drag, the action is that of the handle as it was grabbed. */
  public interface Action {
    default void move(Motion motion) {}

    /** An arrow key. Returns false to have it move the handle by a few pixels instead. */
    default boolean nudge(int right, int up) {
      return false;
    }

    /** The wheel, or + and −. Returns false if the handle has no use for them. */
    default boolean turn(int steps) {
      return false;
    }

    /** A click without a drag, or Enter. */
    default void click() {}

    default boolean isDeletable() {
      return false;
    }

    /** A middle click, or Delete. */
    default void delete() {}

    /** A drag, or a spell of keys, has ended. */
    default void release() {}
  }

  public Handle(
      String id, double x, double y, Look look, Ink ink, String label, String hint, Action action) {
    this(id, x, y, look, ink, label, hint, Optional.empty(), action);
  }

  public Handle along(Series grabbed) {
    return new Handle(id, x, y, look, ink, label, hint, Optional.of(grabbed), action);
  }
}
