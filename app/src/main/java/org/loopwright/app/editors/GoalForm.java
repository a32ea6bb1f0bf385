package org.loopwright.app.editors;

import atlantafx.base.theme.Styles;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.GoalText;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.FrequencyUnit;

/** One goal: its limit, how the selected design stands on it and, folded away, its details. */
final class GoalForm extends VBox {
  private final Workbench workbench;
  private final Goal.Kind kind;
  private final Label name = Controls.styled(new Label(), "goal-name");
  private final TextField limit = new TextField();
  private final Label standing = Controls.hint("");
  private final ComboBox<Optional<Channel>> map =
      Controls.choice(
          Stream.concat(
                  Stream.of(Optional.<Channel>empty()),
                  Arrays.stream(Channel.values()).map(Optional::of))
              .toList(),
          choice -> choice.map(Channel::name).orElse("Weighted closed loop"));
  private final TextField outputs = field("all");
  private final TextField inputs = field("all");
  private final TextField from = field("0");
  private final TextField to = field("∞");
  private final TextField weight = field("1");
  private final TextField epsilon = new TextField();

  /**
   * Shows a goal.
   *
   * @param onInput gets the changed goal, whose supplier throws if the fields do not make one
   */
  GoalForm(Workbench workbench, Goal goal, Consumer<Supplier<Goal>> onInput, Runnable remove) {
    this.workbench = workbench;
    kind = goal.kind();
    FrequencyUnit unit = workbench.unitProperty().get();
    name.setText(goal.label());
    limit.setId("limit-" + kind);
    limit.setPromptText(kind.isMaximized() ? "maximize" : "minimize");
    limit.setAccessibleText("Limit on " + kind.label());
    limit.setTooltip(new Tooltip("A number makes this a hard limit. Left empty, it is optimized."));
    limit.setDisable(kind.isSparsity());
    goal.limit()
        .ifPresent(
            value ->
                limit.setText(
                    Numbers.format(
                        kind == Goal.Kind.BANDWIDTH ? unit.fromRadians(value) : value, 6)));
    map.setValue(goal.signal().channel());
    outputs.setText(format(goal.signal().outputs()));
    inputs.setText(format(goal.signal().inputs()));
    from.setText(
        goal.band().low() == 0 ? "" : Numbers.format(unit.fromRadians(goal.band().low()), 6));
    to.setText(
        Double.isInfinite(goal.band().high())
            ? ""
            : Numbers.format(unit.fromRadians(goal.band().high()), 6));
    weight.setText(goal.weight() == 1 ? "" : Numbers.format(goal.weight(), 6));
    epsilon.setText(goal.epsilon() == 0 ? "" : Numbers.format(goal.epsilon(), 6));
    Stream.<ObservableValue<?>>concat(
            Stream.of(limit, outputs, inputs, from, to, weight, epsilon)
                .map(TextField::textProperty),
            Stream.of(map.valueProperty()))
        .forEach(input -> input.subscribe((before, now) -> onInput.accept(this::read)));

    ToggleButton more =
        Controls.styled(
            new ToggleButton("", new FontIcon(Feather.SLIDERS)), Styles.FLAT, "small-icon");
    more.setAccessibleText("Details");
    more.setTooltip(new Tooltip(kind.isNorm() ? "Map, channels, band and weight" : "Weight"));
    Button delete =
        Controls.named(
            "remove-" + kind,
            Controls.styled(Controls.button("", Feather.X, remove), Styles.FLAT, "small-icon"));
    delete.setAccessibleText("Remove " + kind.label());
    Label relation = new Label(kind.isMaximized() ? "≥" : "≤");
    relation.visibleProperty().bind(limit.textProperty().isNotEmpty());
    Label unitLabel =
        Controls.styled(
            new Label(kind == Goal.Kind.BANDWIDTH ? unit.symbol() : kind.unit()), "unit");
    getChildren()
        .addAll(
            Controls.row(
                Controls.stretched(name),
                relation,
                Controls.styled(limit, "limit"),
                unitLabel,
                more,
                delete),
            Controls.shownWhen(standing.textProperty().isNotEmpty(), standing),
            Controls.shownWhen(more.selectedProperty(), details(unit)));
    if (kind == Goal.Kind.PSEUDOSPECTRAL_DECAY) {
      getChildren().add(1, perturbation());
    }
  }

  /** The goal means nothing without its ε, so that is not folded away. */
  private Node perturbation() {
    epsilon.setId("epsilon");
    epsilon.setPromptText(Numbers.format(Goal.usualEpsilon(kind), 6));
    epsilon.setTooltip(
        new Tooltip("The decay rate holds for every change of this norm in the plant's matrix A."));
    return Controls.labelled("Perturbation ε", epsilon);
  }

  private VBox details(FrequencyUnit unit) {
    VBox details = Controls.column();
    if (kind.isNorm()) {
      details
          .getChildren()
          .addAll(
              Controls.labelled("Map", map),
              Controls.labelled("Outputs", outputs),
              Controls.labelled("Inputs", inputs));
    }
    if (kind == Goal.Kind.HINF) {
      details
          .getChildren()
          .addAll(
              Controls.labelled("From, " + unit.symbol(), from),
              Controls.labelled("To, " + unit.symbol(), to));
    }
    details.getChildren().add(Controls.labelled("Weight in sum", weight));
    return details;
  }

  private static TextField field(String prompt) {
    TextField field = new TextField();
    field.setPromptText(prompt);
    return field;
  }

  private static String format(List<Integer> indices) {
    return indices.stream()
        .map(index -> String.valueOf(index + 1))
        .collect(Collectors.joining(", "));
  }

  private static List<Integer> indices(TextField field, String place) {
    if (!field.getText().matches("[\\s,]*([1-9]\\d{0,3}\\b[\\s,]*)*")) {
      throw new InputException(place, "list their numbers, from 1");
    }
    return Arrays.stream(field.getText().split("[\\s,]+"))
        .filter(item -> !item.isEmpty())
        .map(item -> Integer.parseInt(item) - 1)
        .toList();
  }

  private static double number(TextField field, String place, double fallback) {
    return field.getText().isBlank() ? fallback : Numbers.parse(field.getText(), place);
  }

  private Goal read() {
    FrequencyUnit unit = workbench.unitProperty().get();
    double bound = number(limit, kind.label(), Double.NaN);
    Goal goal =
        new Goal(
            kind,
            new Goal.Signal(map.getValue(), indices(outputs, "outputs"), indices(inputs, "inputs")),
            new FrequencyGrid.Band(
                unit.toRadians(number(from, "from", 0)),
                unit.toRadians(number(to, "to", Double.POSITIVE_INFINITY))),
            Double.isNaN(bound)
                ? OptionalDouble.empty()
                : OptionalDouble.of(kind == Goal.Kind.BANDWIDTH ? unit.toRadians(bound) : bound),
            number(weight, "weight", 1),
            number(epsilon, "epsilon", Goal.usualEpsilon(kind)));
    name.setText(goal.label());
    return goal;
  }

  /** Says how a design stands on this goal, or nothing. */
  void show(Optional<Measurement.Reading> reading, boolean severalPlants) {
    Measurement.Status status =
        reading.map(Measurement.Reading::status).orElse(Measurement.Status.OBJECTIVE);
    String verdict =
        switch (status) {
          case OBJECTIVE -> "";
          case MET -> ": met";
          case BINDING -> ": binding";
          case VIOLATED -> ": not met";
        };
    standing.setText(
        reading
            .map(
                found ->
                    GoalText.value(found, workbench.unitProperty().get())
                        + (severalPlants ? " on plant " + (found.member() + 1) : "")
                        + verdict)
            .orElse(""));
    standing.getStyleClass().setAll("label", "hint", status.name().toLowerCase(Locale.ROOT));
  }
}
