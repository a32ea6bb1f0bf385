package org.loopwright.app.editors;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Island;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.HandTuning;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.Shape;
import org.loopwright.plots.FrequencyUnit;

/**
 * One factor of a hand-tuned controller: its numbers, each with a lock, and a button to delete it.
 */
final class FactorRow extends HBox {
  private static final int DIGITS = 4;

  private final Refill refill = new Refill();
  private final List<Consumer<Factor>> fillers = new ArrayList<>();
  private final HandTuning hand;
  private final FrequencyUnit unit;
  private final Shape.Place place;
  private final String name;
  private boolean typing;

  FactorRow(Workbench workbench, Shape shape, Shape.Place place) {
    this.place = place;
    hand = workbench.hand();
    unit = workbench.unitProperty().get();
    name = shape.name(place);
    Factor.Kind kind = shape.get(place).kind();
    getStyleClass().add("factor");
    getChildren().add(Controls.styled(new Label(name), "factor-name"));
    kind.quantities().forEach(quantity -> getChildren().add(cell(quantity)));
    if (kind != Factor.Kind.GAIN) {
      getChildren()
          .addAll(
              Controls.spacer(),
              Controls.named(
                  id("delete"),
                  Controls.icon(
                      "Delete " + name,
                      Feather.X,
                      () -> hand.change("", now -> now.without(place)))));
    }
  }

  private String id(String part) {
    return (name + " " + part).toLowerCase(Locale.ROOT).replace(' ', '-');
  }

  private Node cell(Quantity quantity) {
    TextField field = Controls.named(id(quantity.label()), new TextField());
    field.setAccessibleText(name + " " + quantity.label());
    ToggleButton lock =
        Controls.named(id(quantity.label() + " lock"), Controls.styled(new ToggleButton(), "lock"));
    lock.setAccessibleText("Lock " + field.getAccessibleText());
    lock.setTooltip(new Tooltip("The optimizer leaves a locked number alone"));
    lock.selectedProperty()
        .subscribe(locked -> lock.setGraphic(new FontIcon(locked ? Feather.LOCK : Feather.UNLOCK)));
    double scale = quantity == Quantity.FREQUENCY ? unit.toRadians(1) : 1;
    refill.onInput(
        field.textProperty(),
        text -> {
          typing = true;
          hand.change(
              field.getId(),
              now ->
                  now.with(
                      place,
                      now.get(place)
                          .with(quantity, scale * Numbers.parse(text, quantity.label()))));
          typing = false;
        });
    field.focusedProperty().subscribe((before, now) -> hand.release());
    refill.onInput(
        lock.selectedProperty(),
        locked ->
            hand.change("", now -> now.with(place, now.get(place).withLock(quantity, locked))));
    fillers.add(
        factor -> {
          field.setText(Numbers.format(factor.get(quantity) / scale, DIGITS));
          lock.setSelected(factor.locked().contains(quantity));
        });
    Label caption =
        Controls.styled(
            new Label(quantity == Quantity.FREQUENCY ? unit.symbol() : quantity.label()),
            "factor-caption");
    return new VBox(new HBox(Controls.stretched(caption), lock), new Island(field));
  }

  /** Shows the factor, but leaves alone the text that the user is entering. */
  void show(Shape shape) {
    if (!typing) {
      refill.quietly(() -> fillers.forEach(filler -> filler.accept(shape.get(place))));
    }
  }
}
