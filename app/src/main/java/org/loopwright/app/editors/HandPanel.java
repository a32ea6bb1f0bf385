package org.loopwright.app.editors;

import atlantafx.base.theme.Styles;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.HandTuning;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Shape;

/** The factors of the selected design, while that is tuned by hand. */
public final class HandPanel extends VBox {
  /** The kinds that a user can add. */
  public static final List<Kind> ADDABLE =
      List.of(
          Kind.LEAD,
          Kind.NOTCH,
          Kind.INTEGRATOR,
          Kind.POLE,
          Kind.ZERO,
          Kind.POLE_PAIR,
          Kind.ZERO_PAIR);

  private final Workbench workbench;
  private final VBox list = new VBox(3);
  private final List<FactorRow> rows = new ArrayList<>();
  private List<Object> listed = List.of();

  public HandPanel(Workbench workbench) {
    this.workbench = workbench;
    HandTuning hand = workbench.hand();
    FlowPane adders = Controls.styled(new FlowPane(), "chips", "adders");
    for (Kind kind : ADDABLE) {
      Button add =
          Controls.named(
              "add-" + kind, Controls.button(kind.label(), Feather.PLUS, () -> hand.add(kind)));
      add.setAccessibleText("Add " + kind.label().toLowerCase(Locale.ROOT));
      add.setTooltip(
          new Tooltip(
              kind == Kind.NOTCH
                  ? "Adds one on the highest resonance of L"
                  : "Adds one near the crossover"));
      adders.getChildren().add(add);
    }
    Button optimize =
        Controls.named(
            "optimize",
            Controls.styled(
                Controls.button("Optimize from here", Feather.ZAP, hand::optimize),
                Styles.ACCENT,
                Styles.BUTTON_OUTLINED));
    optimize.setTooltip(
        new Tooltip("Tune every number that is not locked, for the goals below (F6)"));
    getChildren()
        .add(
            Controls.section(
                "Hand-tuned controller",
                Controls.shownWhen(
                    hand.shapeProperty().map(shape -> shape.flatMap(Shape::base).isPresent()),
                    Controls.hint(
                        "The copied controller couples its channels, and stays as it is. These"
                            + " factors follow it, in the channel chosen at the top.")),
                adders,
                Controls.row(optimize, Controls.hint("or drag on the charts")),
                Controls.named("hand-fault", Controls.fault(workbench.faults().of(Faults.HAND))),
                list));

    Stream.of(hand.shapeProperty(), workbench.unitProperty(), workbench.channelProperty())
        .forEach(
            input -> input.subscribe(value -> hand.shapeProperty().get().ifPresent(this::fill)));
  }

  private void fill(Shape shape) {
    List<Shape.Place> places = shape.places(workbench.hand().loop());
    List<Object> wanted =
        List.of(places, places.stream().map(shape::name).toList(), workbench.unitProperty().get());
    if (!wanted.equals(listed)) {
      listed = wanted;
      rows.clear();
      places.forEach(place -> rows.add(new FactorRow(workbench, shape, place)));
      list.getChildren().setAll(rows);
    }
    rows.forEach(row -> row.show(shape));
  }
}
