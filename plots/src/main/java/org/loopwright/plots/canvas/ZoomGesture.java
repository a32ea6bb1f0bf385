package org.loopwright.plots.canvas;

import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;

/**
 * The wheel zooms about the pointer, a drag pans, and a double click resets. On a chart of
 * functions they act along x, and with Ctrl along y too.
 */
final class ZoomGesture {
  private static final double ZOOM_PER_PIXEL = 0.005;

  private final ChartView view;
  private double lastX;
  private double lastY;

  private ZoomGesture(ChartView view) {
    this.view = view;
  }

  static void install(ChartView view) {
    ZoomGesture gesture = new ZoomGesture(view);
    view.addEventHandler(ScrollEvent.SCROLL, gesture::scroll);
    view.addEventHandler(MouseEvent.MOUSE_PRESSED, gesture::press);
    view.addEventHandler(MouseEvent.MOUSE_DRAGGED, gesture::drag);
  }

  private void scroll(ScrollEvent event) {
    Frame frame = view.frame();
    double factor = Math.exp(-ZOOM_PER_PIXEL * event.getDeltaY());
    double x = frame.shareX(event.getX());
    double y = frame.shareY(event.getY());
    show(
        frame.x().part(x - factor * x, x + factor * (1 - x)),
        frame.y().part(y - factor * y, y + factor * (1 - y)),
        event.isShortcutDown());
    event.consume();
  }

  private void press(MouseEvent event) {
    lastX = event.getX();
    lastY = event.getY();
    if (event.getClickCount() == 2) {
      view.resetZoom();
    }
  }

  private void drag(MouseEvent event) {
    Frame frame = view.frame();
    double x = frame.shareX(lastX) - frame.shareX(event.getX());
    double y = frame.shareY(lastY) - frame.shareY(event.getY());
    lastX = event.getX();
    lastY = event.getY();
    show(frame.x().part(x, 1 + x), frame.y().part(y, 1 + y), event.isShortcutDown());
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
