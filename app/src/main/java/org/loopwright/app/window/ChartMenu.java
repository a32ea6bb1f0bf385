package org.loopwright.app.window;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import javafx.geometry.Point2D;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.editors.HandPanel;
import org.loopwright.app.state.HandTuning;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.plots.canvas.ChartImage;
import org.loopwright.plots.canvas.ChartView;

/** The menu of a chart, at a right click or the menu key, and Ctrl+C on it. */
final class ChartMenu {
  private static final KeyCombination COPY = KeyCombination.keyCombination("Shortcut+C");

  private ChartMenu() {}

  static void install(ChartView view, Slot slot, FileActions files) {
    install(view, () -> items(view, slot, files.workbench()), files);
  }

  /** Gives a chart the items that every chart has, after some of its own. */
  static void install(ChartView view, Supplier<List<MenuItem>> own, FileActions files) {
    ContextMenu menu = new ContextMenu();
    view.setOnContextMenuRequested(
        event -> {
          ChartImage picture = view.picture();
          menu.getItems().setAll(own.get());
          menu.getItems()
              .addAll(
                  Controls.item("Copy as an image", () -> copy(view)),
                  Controls.item(
                      "Save as PNG…", () -> files.export("chart.png", name -> picture.png())),
                  Controls.item(
                      "Save as SVG…", () -> files.export("chart.svg", name -> picture.svg())),
                  Controls.item("Reset zoom", view::resetZoom));
          menu.show(view.getScene().getWindow(), event.getScreenX(), event.getScreenY());
          event.consume();
        });
    view.addEventHandler(
        KeyEvent.KEY_PRESSED,
        event -> {
          if (COPY.match(event)) {
            copy(view);
          }
        });
  }

  private static List<MenuItem> items(ChartView view, Slot slot, Workbench workbench) {
    List<MenuItem> items = new ArrayList<>();
    Point2D place = view.cursorPlace();
    HandTuning hand = workbench.hand();
    view.activeHandle()
        .filter(handle -> handle.action().isDeletable())
        .ifPresent(
            handle ->
                items.addAll(
                    List.of(
                        Controls.item("Delete: " + handle.label(), handle.action()::delete),
                        new SeparatorMenuItem())));
    if (slot.showsFactors() || slot == Slot.ROOT_LOCUS) {
      double frequency = workbench.unitProperty().get().toRadians(place.getX());
      String where = hand.shapeProperty().get().isPresent() ? " here" : " to a hand-tuned copy";
      for (Kind kind : HandPanel.ADDABLE) {
        items.add(
            Controls.item(
                "Add " + kind.label().toLowerCase(Locale.ROOT) + where,
                slot.showsFactors()
                    ? () -> hand.addAt(kind, frequency)
                    : () -> hand.addAt(kind, new Complex(place.getX(), place.getY()))));
      }
      items.add(new SeparatorMenuItem());
    }
    return items;
  }

  private static void copy(ChartView view) {
    Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.IMAGE, view.image()));
  }
}
