package org.loopwright.plots.canvas;

import java.awt.geom.Point2D;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;

/**
 * The wheel or + and − zoom, a drag or the arrows pan, and a double click or Home resets. On a
 * chart of functions they act along x, with Ctrl along y too, and on the vertical axis along y
 * alone. Shift with an arrow moves the cursor.
 */
final class ZoomGesture {
  private static final double ZOOM_PER_PIXEL = 0.005;
  private static final double KEY_ZOOM = 1.25;
  private static final double KEY_PAN = 0.1;
  private static final double CURSOR_STEP = 4;

  private final ChartView view;
  private Point2D last = new Point2D.Double();
  private boolean onAxis;

  private ZoomGesture(ChartView view) {
    this.view = view;
  }

  static void install(ChartView view) {
    ZoomGesture gesture = new ZoomGesture(view);
    view.addEventHandler(ScrollEvent.SCROLL, gesture::scroll);
    view.addEventHandler(MouseEvent.MOUSE_PRESSED, gesture::press);
    view.addEventHandler(MouseEvent.MOUSE_DRAGGED, gesture::drag);
    view.addEventHandler(KeyEvent.KEY_PRESSED, gesture::key);
  }

  private void scroll(ScrollEvent event) {
    zoom(
        view.local(event.getX(), event.getY()),
        Math.exp(-ZOOM_PER_PIXEL * event.getDeltaY()),
        event.isShortcutDown());
    event.consume();
  }

  private void zoom(Point2D about, double factor, boolean vertical) {
    Frame frame = view.frame();
    double x = frame.shareX(about.getX());
    double y = frame.shareY(about.getY());
    boolean alone = about.getX() < Frame.LEFT;
    show(
        alone ? frame.x() : frame.x().part(x - factor * x, x + factor * (1 - x)),
        frame.y().part(y - factor * y, y + factor * (1 - y)),
        vertical || alone);
  }

  private void press(MouseEvent event) {
    last = view.local(event);
    onAxis = last.getX() < Frame.LEFT;
    if (event.getClickCount() == 2) {
      view.resetZoom();
    }
    // Or the tabs around the chart would take the focus.
    event.consume();
  }

  private void drag(MouseEvent event) {
    Frame frame = view.frame();
    Point2D now = view.local(event);
    if (!event.isStillSincePress() && event.isPrimaryButtonDown()) {
      pan(
          onAxis ? 0 : frame.shareX(last.getX()) - frame.shareX(now.getX()),
          frame.shareY(last.getY()) - frame.shareY(now.getY()),
          onAxis || event.isShortcutDown());
      last = now;
    }
  }

  private void pan(double x, double y, boolean vertical) {
    Frame frame = view.frame();
    show(frame.x().part(x, 1 + x), frame.y().part(y, 1 + y), vertical);
  }

  private void key(KeyEvent event) {
    switch (event.getCode()) {
      case LEFT -> arrow(-1, 0, event);
      case RIGHT -> arrow(1, 0, event);
      case UP -> arrow(0, 1, event);
      case DOWN -> arrow(0, -1, event);
      case PLUS, ADD, EQUALS -> zoom(view.pointer(), 1 / KEY_ZOOM, event.isShortcutDown());
      case MINUS, SUBTRACT -> zoom(view.pointer(), KEY_ZOOM, event.isShortcutDown());
      case HOME -> view.resetZoom();
      default -> {
        return;
      }
    }
    event.consume();
  }

  private void arrow(int right, int up, KeyEvent event) {
    Point2D at = view.pointer();
    if (event.isShiftDown()) {
      view.moveCursor(
          new Point2D.Double(at.getX() + CURSOR_STEP * right, at.getY() - CURSOR_STEP * up));
    } else {
      pan(KEY_PAN * right, KEY_PAN * up, up != 0);
    }
  }

  private void show(Axis x, Axis y, boolean vertical) {
    if (isUsable(x) && isUsable(y)) {
      view.zoom(x, y, vertical);
    }
  }

  private static boolean isUsable(Axis axis) {
    double span = axis.coordinateAt(1) - axis.coordinateAt(0);
    return axis.high() - axis.low() > 1e-6 * Math.abs(axis.high())
        && span < (axis.isLogarithmic() ? 40 : 1e30);
  }
}
