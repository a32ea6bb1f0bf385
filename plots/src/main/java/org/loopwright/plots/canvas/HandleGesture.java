package org.loopwright.plots.canvas;

import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import javafx.scene.Cursor;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import org.jspecify.annotations.Nullable;

/**
 * Points at, drags, turns and deletes handles. Shift makes a drag finer. With the keyboard, Tab
 * chooses a handle, the arrows move it, + and − turn it, Enter clicks it and Delete deletes it.
 * Events that touch no handle pass on.
 */
final class HandleGesture {
  private static final double REACH = 10;
  private static final double CURVE_REACH = 5;
  private static final double NUDGE = 3;
  private static final int SHIFTED = 5;

  /** A handle with the frame and the pixel at which it was taken. */
  private record Grab(Handle handle, Frame frame, Point2D pixel, boolean onCurve) {
    Point2D origin() {
      return onCurve ? pixel : frame.pixel(handle.x(), handle.y());
    }

    void moveBy(double right, double down) {
      Point2D from = origin();
      handle
          .action()
          .move(
              new Handle.Motion(
                  frame.valueX(from.getX()),
                  frame.valueY(from.getY()),
                  frame.valueX(Math.max(0, Math.min(frame.width(), from.getX() + right))),
                  frame.valueY(Math.max(0, Math.min(frame.height(), from.getY() + down))),
                  frame.aspect()));
    }
  }

  private final ChartView view;
  private final ChartGroup group;
  private @Nullable Grab hovered;
  private @Nullable Grab dragged;
  private boolean moved;
  private String chosen = "";
  private boolean byKeys;

  /** The keys pressed since the chart last showed their effect, which must not be lost. */
  private @Nullable Grab nudged;

  /** The way that the dragged or nudged handle has gone, in pixels. */
  private double right;

  private double down;
  private Point2D last = new Point2D.Double();

  HandleGesture(ChartView view, ChartGroup group) {
    this.view = view;
    this.group = group;
    view.addEventFilter(MouseEvent.MOUSE_MOVED, event -> hover(grabAt(view.local(event))));
    view.addEventFilter(MouseEvent.MOUSE_EXITED, event -> hover(null));
    view.addEventFilter(MouseEvent.MOUSE_PRESSED, this::press);
    view.addEventFilter(MouseEvent.MOUSE_DRAGGED, this::drag);
    view.addEventFilter(MouseEvent.MOUSE_RELEASED, this::release);
    view.addEventFilter(ScrollEvent.SCROLL, this::scroll);
    view.addEventFilter(KeyEvent.KEY_PRESSED, this::key);
    view.focusedProperty().subscribe((before, now) -> choose(now ? chosen : ""));
  }

  private List<Handle> handles() {
    return view.chartProperty().get().handles();
  }

  private Optional<Handle> handle(String id) {
    return handles().stream().filter(handle -> handle.id().equals(id)).findFirst();
  }

  /**
   * The handle that is being dragged, pointed at or worked by the keys, as the chart now has it.
   */
  Optional<Handle> active() {
    return handle(
        dragged != null
            ? dragged.handle.id()
            : hovered != null ? hovered.handle.id() : byKeys ? chosen : "");
  }

  /** Where the active handle's hint belongs. */
  Point2D anchor(Handle active, Frame frame) {
    return dragged == null && hovered != null && hovered.onCurve
        ? hovered.pixel
        : frame.pixel(active.x(), active.y());
  }

  boolean isDragging() {
    return dragged != null;
  }

  private @Nullable Grab grabAt(Point2D pixel) {
    Frame frame = view.frame();
    ToDoubleFunction<Handle> distance =
        handle -> frame.pixel(handle.x(), handle.y()).distance(pixel);
    return handles().stream()
        .filter(handle -> frame.shows(handle) && distance.applyAsDouble(handle) <= REACH)
        .min(Comparator.comparingDouble(distance))
        .map(handle -> new Grab(handle, frame, pixel, false))
        .or(
            () ->
                handles().stream()
                    .filter(
                        handle ->
                            handle.curve().filter(curve -> isOn(curve, pixel, frame)).isPresent())
                    .findFirst()
                    .map(handle -> new Grab(handle, frame, pixel, true)))
        .orElse(null);
  }

  private static boolean isOn(Series curve, Point2D pixel, Frame frame) {
    return frame.area().contains(pixel)
        && IntStream.range(1, curve.x.length)
            .anyMatch(
                i ->
                    new Line2D.Double(
                                frame.pixel(curve.x[i - 1], curve.y[i - 1]),
                                frame.pixel(curve.x[i], curve.y[i]))
                            .ptSegDist(pixel)
                        <= CURVE_REACH);
  }

  private void hover(@Nullable Grab grab) {
    hovered = grab;
    view.setCursor(grab == null ? Cursor.DEFAULT : grab.onCurve ? Cursor.V_RESIZE : Cursor.HAND);
    view.repaint();
  }

  private void choose(String id) {
    if (!id.equals(chosen)) {
      handle(chosen).ifPresent(handle -> handle.action().release());
      nudged = null;
    }
    chosen = id;
    view.setAccessibleHelp(
        handle(id).map(handle -> handle.label() + ". " + handle.hint()).orElse(""));
    view.repaint();
  }

  private void press(MouseEvent event) {
    view.requestFocus();
    Grab grab = grabAt(view.local(event));
    byKeys = false;
    moved = false;
    choose(grab == null ? "" : grab.handle.id());
    if (grab != null && event.getButton() == MouseButton.MIDDLE) {
      grab.handle.action().delete();
    } else if (grab != null && event.getButton() == MouseButton.PRIMARY) {
      grab.handle.action().release();
      dragged = grab;
      last = grab.pixel;
      right = 0;
      down = 0;
      group.holding.set(true);
      event.consume();
    }
  }

  private void drag(MouseEvent event) {
    if (dragged != null) {
      Point2D now = view.local(event);
      double gearing = event.isShiftDown() ? 1.0 / SHIFTED : 1;
      right += gearing * (now.getX() - last.getX());
      down += gearing * (now.getY() - last.getY());
      last = now;
      moved |= now.distance(dragged.pixel) > 2;
      if (moved) {
        dragged.moveBy(right, down);
      }
      event.consume();
    }
  }

  private void release(MouseEvent event) {
    Grab grab = dragged;
    dragged = null;
    nudged = null;
    group.holding.set(false);
    Point2D pixel = view.local(event);
    if (grab != null) {
      if (!moved || grab.handle.look() == Handle.Look.TARGET) {
        grab.handle.action().click();
      }
      grab.handle.action().release();
      hover(grabAt(pixel));
    } else if (event.isStillSincePress()
        && event.getButton() == MouseButton.PRIMARY
        && view.frame().area().contains(pixel)) {
      handles().stream()
          .filter(handle -> handle.look() == Handle.Look.TARGET)
          .forEach(
              target -> {
                new Grab(target, view.frame(), pixel, true).moveBy(0, 0);
                target.action().click();
              });
    }
  }

  private void scroll(ScrollEvent event) {
    Grab grab = grabAt(view.local(event.getX(), event.getY()));
    if (grab != null
        && !grab.onCurve
        && grab.handle.action().turn((int) Math.signum(event.getDeltaY()))) {
      event.consume();
    }
  }

  private void key(KeyEvent event) {
    if (event.isShortcutDown() || event.isAltDown()) {
      return;
    }
    boolean used =
        event.getCode() == KeyCode.TAB
            ? step(event.isShiftDown() ? -1 : 1)
            : handle(chosen).map(handle -> work(handle, event)).orElse(false);
    if (used) {
      byKeys = true;
      hover(null);
      event.consume();
    }
  }

  /** Chooses the next handle in view. Past the last, the focus moves on as usual. */
  private boolean step(int direction) {
    List<String> ids = handles().stream().filter(view.frame()::shows).map(Handle::id).toList();
    int next = ids.indexOf(chosen) + direction;
    choose(next >= 0 && next < ids.size() ? ids.get(next) : "");
    return !chosen.isEmpty();
  }

  private boolean work(Handle handle, KeyEvent event) {
    int size = event.isShiftDown() ? SHIFTED : 1;
    switch (event.getCode()) {
      case LEFT -> nudge(handle, -size, 0);
      case RIGHT -> nudge(handle, size, 0);
      case UP -> nudge(handle, 0, size);
      case DOWN -> nudge(handle, 0, -size);
      case PLUS, ADD, EQUALS -> handle.action().turn(1);
      case MINUS, SUBTRACT -> handle.action().turn(-1);
      case ENTER -> handle.action().click();
      case DELETE, BACK_SPACE -> handle.action().delete();
      default -> {
        return false;
      }
    }
    return true;
  }

  private void nudge(Handle handle, int across, int up) {
    if (dragged != null || handle.action().nudge(across, up)) {
      return;
    }
    Grab from = nudged;
    if (from == null || !from.handle.equals(handle)) {
      from = new Grab(handle, view.frame(), new Point2D.Double(), false);
      nudged = from;
      right = 0;
      down = 0;
    }
    right += NUDGE * across;
    down -= NUDGE * up;
    from.moveBy(right, down);
  }
}
