package org.loopwright.app.controls;

import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import org.loopwright.engine.io.Numbers;

/**
 * A labelled slider with a number field. The slider is logarithmic and keeps the sign, unless it
 * spans a range, and the field may exceed it.
 */
public final class SliderField extends HBox {
  private static final int DIGITS = 3;

  private final Slider slider = new Slider();
  private final TextField field = Controls.styled(new TextField(), "number");
  private final Label unit = Controls.styled(new Label(), "unit");
  private final Refill refill = new Refill();
  private boolean editing;
  private DoubleFunction<String> textAt = position -> "";

  /**
   * Makes the control.
   *
   * @param onInput gets the value, whose supplier throws if the field does not hold a number
   * @param onRelease runs when a drag or a spell of typing ends
   */
  public SliderField(
      String id, String name, String help, Consumer<DoubleSupplier> onInput, Runnable onRelease) {
    Label label = Controls.styled(new Label(name), "field-label");
    label.setTooltip(new Tooltip(help));
    label.setLabelFor(field);
    slider.setAccessibleText(name);
    field.setAccessibleText(name);
    label.setMnemonicParsing(false);
    slider.setBlockIncrement(0.02);
    slider.setMinWidth(60);
    slider.setPrefWidth(60);
    getStyleClass().add("row");
    getChildren()
        .addAll(
            label,
            Controls.stretched(new Island(Controls.named(id + "-slider", slider))),
            new Island(Controls.named(id, field)),
            unit);
    refill.onInput(
        slider.valueProperty(), position -> field.setText(textAt.apply(position.doubleValue())));
    refill.onInput(
        field.textProperty(),
        text -> {
          editing = true;
          onInput.accept(() -> Numbers.parse(text, name));
          editing = false;
        });
    slider.addEventFilter(MouseEvent.MOUSE_RELEASED, event -> onRelease.run());
    field.focusedProperty().subscribe((before, now) -> onRelease.run());
  }

  /** Shows a value, but leaves alone the text that the user has just entered. */
  public void show(double value, double least, double most, String unitText) {
    double sign = value < 0 ? -1 : 1;
    textAt = position -> Numbers.format(sign * Math.pow(10, position), DIGITS);
    unit.setText(unitText);
    place(
        Math.log10(Math.max(least, Math.abs(value))),
        Math.log10(least),
        Math.log10(most),
        Numbers.format(value, DIGITS + 1));
  }

  /** Shows a value on a linear slider that cannot leave a range. */
  public void showWithin(double value, double low, double high) {
    double size = Math.max(Math.abs(low), Math.abs(high));
    int digits = Math.min(14, DIGITS + (int) Math.max(0, Math.log10(size / (high - low))));
    textAt =
        share -> {
          double rounded = Numbers.parse(Numbers.format(low + share * (high - low), digits), "");
          return Numbers.format(Math.max(low, Math.min(high, rounded)), Numbers.EXACT);
        };
    unit.setText("");
    place((value - low) / (high - low), 0, 1, Numbers.format(value, digits + 1));
  }

  private void place(double position, double least, double most, String text) {
    refill.quietly(
        () -> {
          if (!slider.isValueChanging() && !slider.isPressed()) {
            slider.setMin(least);
            slider.setMax(most);
            slider.setValue(position);
          }
          if (!editing) {
            field.setText(text);
          }
        });
  }
}
