package org.loopwright.app.window;

import java.util.Comparator;
import javafx.geometry.Point2D;
import javafx.scene.input.ContextMenuEvent;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.plots.canvas.Handle;

/** The window, with a hand that works the charts' handles. */
abstract class ChartFixture extends WindowFixture {

  Handle handle(Slot slot, String id) {
    return onFx(() -> chart(slot).chartProperty().get().handles()).stream()
        .filter(handle -> handle.id().equals(id))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no handle " + id + " on " + slot));
  }

  Point2D onScreen(Slot slot, double x, double y) {
    return onFx(() -> chart(slot).localToScreen(chart(slot).pixelOf(x, y)));
  }

  Point2D onScreen(Slot slot, String id) {
    return onScreen(slot, handle(slot, id).x(), handle(slot, id).y());
  }

  /** Drags between two points of the data, in several moves. */
  void drag(Slot slot, double fromX, double fromY, double toX, double toY) {
    Point2D to = onScreen(slot, toX, toY);
    drag(onScreen(slot, fromX, fromY)).moveBy(4, 4).dropTo(to);
    settle();
  }

  /** Drags a handle by a factor along x, and by a difference along y. */
  void pull(Slot slot, String id, double stretch, double rise) {
    Handle handle = handle(slot, id);
    drag(slot, handle.x(), handle.y(), stretch * handle.x(), handle.y() + rise);
  }

  void dragTo(Slot slot, String id, double x, double y) {
    drag(slot, handle(slot, id).x(), handle(slot, id).y(), x, y);
  }

  /** The id of the closed-loop pole nearest to a point. */
  String poleNear(double re, double im) {
    return onFx(() -> chart(Slot.ROOT_LOCUS).chartProperty().get().handles()).stream()
        .filter(handle -> handle.id().startsWith("Closed-loop"))
        .min(Comparator.comparingDouble(handle -> Math.hypot(handle.x() - re, handle.y() - im)))
        .orElseThrow()
        .id();
  }

  /** The headless toolkit does not turn a right click into a request for the menu. */
  void openMenu(Slot slot, Point2D at) {
    moveTo(at);
    interact(
        () ->
            chart(slot)
                .fireEvent(
                    new ContextMenuEvent(
                        ContextMenuEvent.CONTEXT_MENU_REQUESTED,
                        0,
                        0,
                        at.getX(),
                        at.getY(),
                        false,
                        null)));
  }

  void press(String button) {
    clickOn(button);
    settle();
  }

  Shape shape() {
    return onFx(() -> workbench.hand().shapeProperty().get().orElseThrow());
  }

  WeightRecipe.Channel recipe() {
    return project().recipe().orElseThrow().channels().get(0);
  }

  Row selected() {
    return onFx(() -> workbench.selectedRow().orElseThrow());
  }
}
