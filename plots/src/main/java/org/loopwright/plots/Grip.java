package org.loopwright.plots;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Handle;
import org.loopwright.plots.canvas.Ink;

/** What one handle does to a value. Each gesture is optional. Immutable once it is in a chart. */
final class Grip<T> implements Handle.Action {
  private final Editor<T> editor;
  private final String id;
  private @Nullable BiFunction<T, Handle.Motion, T> move;
  private @Nullable BiFunction<T, Integer, T> turn;
  private @Nullable UnaryOperator<T> delete;
  private boolean arrowsTurn;

  Grip(Editor<T> editor, String id) {
    this.editor = editor;
    this.id = id;
  }

  Grip<T> onMove(BiFunction<T, Handle.Motion, T> action) {
    move = action;
    return this;
  }

  Grip<T> onTurn(BiFunction<T, Integer, T> action) {
    turn = action;
    return this;
  }

  /** For a handle that a few pixels would not move: right and up turn it one way. */
  Grip<T> onArrows(BiFunction<T, Integer, T> action) {
    arrowsTurn = true;
    return onTurn(action);
  }

  Grip<T> onDelete(UnaryOperator<T> action) {
    delete = action;
    return this;
  }

  Handle at(double x, double y, Handle.Look look, Ink ink, String label, String hint) {
    return new Handle(id, x, y, look, ink, label, hint, this);
  }

  @Override
  public void move(Handle.Motion motion) {
    BiFunction<T, Handle.Motion, T> action = move;
    if (action != null) {
      editor.change(id, now -> action.apply(now, motion));
    }
  }

  @Override
  public boolean nudge(int right, int up) {
    return arrowsTurn && turn(right + up);
  }

  @Override
  public boolean turn(int steps) {
    BiFunction<T, Integer, T> action = turn;
    if (action != null) {
      editor.change(id, now -> action.apply(now, steps));
    }
    return action != null;
  }

  @Override
  public boolean isDeletable() {
    return delete != null;
  }

  @Override
  public void delete() {
    if (delete != null) {
      editor.change("", delete);
    }
  }

  @Override
  public void release() {
    editor.release();
  }

  /** A dragged number, without digits that no hand can mean. */
  static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(4)).doubleValue()
        : value;
  }

  static double clamped(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }

  static double gain(double decibels) {
    return Math.pow(10, decibels / 20);
  }

  /** The nearest value that is comfortably within an axis. */
  static double inside(Axis axis, double value) {
    return axis.valueAt(clamped(axis.shareOf(value), 0.025, 0.975));
  }
}
