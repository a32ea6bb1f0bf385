package org.loopwright.app.controls;

import atlantafx.base.theme.Styles;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import javafx.beans.property.Property;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextFormatter;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.util.StringConverter;
import javafx.util.converter.IntegerStringConverter;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Factories that give the views one look. */
public final class Controls {
  private Controls() {}

  /** A part of the left column, which a click on its title folds away. */
  public static Fold section(String title, Node... content) {
    return styled(new Fold(title.toUpperCase(Locale.ROOT), true, content), "section");
  }

  public static VBox column(Node... content) {
    return styled(new VBox(content), "column");
  }

  public static HBox row(Node... content) {
    return styled(new HBox(content), "row");
  }

  /** A control after its label, taking the rest of the width. */
  public static HBox labelled(String text, Region control) {
    Label label = styled(new Label(text), "field-label");
    label.setLabelFor(control);
    control.setAccessibleText(text);
    return row(label, stretched(control));
  }

  public static <T extends Region> T stretched(T control) {
    control.setMaxWidth(Double.MAX_VALUE);
    HBox.setHgrow(control, Priority.ALWAYS);
    return control;
  }

  public static Region spacer() {
    return stretched(new Region());
  }

  public static <T extends Node> T styled(T node, String... classes) {
    node.getStyleClass().addAll(classes);
    return node;
  }

  public static <T extends Node> T named(String id, T node) {
    node.setId(id);
    return node;
  }

  public static Button button(String text, Feather icon, Runnable action) {
    Button button = new Button(text, new FontIcon(icon));
    button.setMinWidth(Region.USE_PREF_SIZE);
    button.setOnAction(event -> action.run());
    return button;
  }

  public static MenuItem item(String text, Runnable action) {
    MenuItem item = new MenuItem(text);
    item.setOnAction(event -> action.run());
    return item;
  }

  public static Label hint(String text) {
    return wrapping(styled(new Label(text), "hint"));
  }

  /**
   * A message in red that takes no room while it is empty, and marks its fields while it is not.
   */
  public static Label fault(ObservableValue<String> message, Node... fields) {
    Label label = wrapping(styled(new Label(), "fault"));
    label.textProperty().bind(message);
    label
        .textProperty()
        .subscribe(
            text ->
                Arrays.stream(fields)
                    .forEach(
                        field ->
                            field.pseudoClassStateChanged(Styles.STATE_DANGER, !text.isEmpty())));
    label
        .textProperty()
        .addListener(
            (property, before, text) -> {
              if (!text.isEmpty()) {
                Fold.reveal(label);
              }
            });
    return shownWhen(label.textProperty().isNotEmpty(), label);
  }

  private static Label wrapping(Label label) {
    label.setWrapText(true);
    label.setMinHeight(Region.USE_PREF_SIZE);
    return label;
  }

  /** Takes a node out of the layout while a condition is false. */
  public static <T extends Node> T shownWhen(ObservableValue<Boolean> condition, T node) {
    node.visibleProperty().bind(condition);
    node.managedProperty().bind(node.visibleProperty());
    return node;
  }

  /**
   * Takes a large node out of the scene while a condition is false, since even hidden ones slow
   * every frame.
   */
  public static Node attachedWhen(ObservableValue<Boolean> condition, Node node) {
    VBox holder = shownWhen(condition, new VBox());
    holder
        .visibleProperty()
        .subscribe(shown -> holder.getChildren().setAll(shown ? List.of(node) : List.of()));
    return holder;
  }

  public static <T> ComboBox<T> choice(List<T> items, Function<T, String> text) {
    ComboBox<T> box = new ComboBox<>(FXCollections.observableArrayList(items));
    box.setConverter(
        new StringConverter<>() {
          @Override
          public String toString(@Nullable T item) {
            return item == null ? "" : text.apply(item);
          }

          @Override
          public T fromString(String ignored) {
            return box.getValue();
          }
        });
    box.getSelectionModel().selectFirst();
    return box;
  }

  /** A row of joined buttons, of which exactly one is down. */
  public static <T> HBox segments(List<T> items, Function<T, String> text, Property<T> value) {
    HBox box = styled(new HBox(), "segments");
    for (T item : items) {
      int index = box.getChildren().size();
      ToggleButton button =
          stretched(
              styled(
                  new ToggleButton(text.apply(item)),
                  index == 0
                      ? Styles.LEFT_PILL
                      : index == items.size() - 1 ? Styles.RIGHT_PILL : Styles.CENTER_PILL));
      button.setMinWidth(Region.USE_PREF_SIZE);
      button.setOnAction(
          event -> {
            button.setSelected(true);
            value.setValue(item);
          });
      value.subscribe(current -> button.setSelected(item.equals(current)));
      box.getChildren().add(button);
    }
    return box;
  }

  /** A spinner for a whole number, which ignores anything else that is typed. */
  public static Spinner<Integer> counter(int least, int most, int value) {
    Spinner<Integer> spinner = new Spinner<>(least, most, value);
    spinner.setEditable(true);
    spinner
        .getEditor()
        .setTextFormatter(
            new TextFormatter<String>(
                change -> change.getControlNewText().matches("\\d{0,4}") ? change : null));
    spinner
        .getValueFactory()
        .setConverter(
            new IntegerStringConverter() {
              @Override
              public Integer fromString(String text) {
                return text.isEmpty()
                    ? spinner.getValue()
                    : Integer.valueOf(Math.max(least, Math.min(most, Integer.parseInt(text))));
              }
            });
    return styled(spinner, "counter");
  }

  /** A small button with an icon alone, whose name is its tooltip. */
  public static Button icon(String name, Feather icon, Runnable action) {
    Button button = styled(button("", icon, action), Styles.FLAT, Styles.BUTTON_ICON, "small-icon");
    button.setAccessibleText(name);
    button.setTooltip(new Tooltip(name));
    return button;
  }

  /** Text that wraps, and follows a value. */
  public static Label text(ObservableValue<String> text, String style) {
    Label label = wrapping(styled(new Label(), style));
    label.textProperty().bind(text);
    return label;
  }
}
