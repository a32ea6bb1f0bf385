package org.loopwright.app.window;

import java.util.Optional;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import javafx.util.Duration;

/** The size and place of the window and of its table, as they were left. */
final class Geometry {
  private static final double TABLE_HEIGHT = 145;

  private Geometry() {}

  /** The table keeps the height that it was given, or dragged to, when the window is resized. */
  static SplitPane overTable(
      Node pages, Region table, ObservableValue<Boolean> shown, UserSettings settings) {
    SplitPane split = new SplitPane(pages, table);
    split.setOrientation(Orientation.VERTICAL);
    table.setPrefHeight(settings.number("table", TABLE_HEIGHT, 60, 400));
    split.addEventFilter(
        MouseEvent.MOUSE_RELEASED,
        event -> {
          if (shown.getValue()) {
            table.setPrefHeight(table.getHeight());
            settings.put("table", table.getHeight());
          }
        });
    Runnable place =
        () -> split.setDividerPositions(1 - (table.getPrefHeight() + 3) / split.getHeight());
    split.heightProperty().subscribe((before, height) -> Platform.runLater(place));
    shown.subscribe(
        wanted -> {
          if (!wanted) {
            split.getItems().remove(table);
          } else if (!split.getItems().contains(table)) {
            split.getItems().add(table);
            place.run();
          }
        });
    return split;
  }

  /** Under GTK a window manager may undo the size of a window as it appears, so it is set twice. */
  static void show(Stage stage, UserSettings settings) {
    double x = settings.number("x", Double.NaN, -1e6, 1e6);
    double y = settings.number("y", Double.NaN, -1e6, 1e6);
    Optional<Screen> last =
        Double.isNaN(x + y)
            ? Optional.empty()
            : Screen.getScreensForRectangle(x + 40, y + 40, 1, 1).stream().findFirst();
    Rectangle2D screen = last.orElse(Screen.getPrimary()).getVisualBounds();
    stage.setMinWidth(Math.min(1000, screen.getWidth()));
    stage.setMinHeight(Math.min(600, screen.getHeight()));
    double width = settings.number("width", 1400, stage.getMinWidth(), screen.getWidth());
    double height = settings.number("height", 880, stage.getMinHeight(), screen.getHeight());
    if (last.isPresent()) {
      stage.setX(Math.max(screen.getMinX(), Math.min(x, screen.getMaxX() - width)));
      stage.setY(Math.max(screen.getMinY(), Math.min(y, screen.getMaxY() - height)));
    }
    Runnable size =
        () -> {
          stage.setWidth(width);
          stage.setHeight(height);
        };
    size.run();
    stage.show();
    PauseTransition settling = new PauseTransition(Duration.millis(250));
    settling.setOnFinished(
        event -> {
          size.run();
          stage.setMaximized(settings.flag("maximized"));
        });
    settling.play();
    stage.addEventHandler(WindowEvent.WINDOW_HIDING, event -> remember(stage, settings));
  }

  private static void remember(Stage stage, UserSettings settings) {
    settings.put("maximized", stage.isMaximized());
    if (!stage.isMaximized()) {
      settings.put("x", stage.getX());
      settings.put("y", stage.getY());
      settings.put("width", stage.getWidth());
      settings.put("height", stage.getHeight());
    }
    settings.save();
  }
}
