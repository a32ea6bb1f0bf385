package org.loopwright.app.editors;

import java.util.Arrays;
import java.util.List;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;

/**
 * The weights, by sliders or typed. Switching between the two changes nothing until one is used.
 */
public final class WeightPanel extends VBox {
  private final Workbench workbench;
  private final Refill refill = new Refill();
  private final BooleanProperty bySliders = new SimpleBooleanProperty(true);
  private final ComboBox<Scheme> scheme =
      Controls.named(
          "scheme",
          Controls.choice(
              List.of(Scheme.FOUR_BLOCK, Scheme.MIXED_SENSITIVITY, Scheme.LOOP_SHAPING),
              WeightPanel::title));
  private final RecipeForm sliders;
  private final TypedWeightsForm typed;

  public WeightPanel(Workbench workbench) {
    this.workbench = workbench;
    sliders = new RecipeForm(workbench, scheme.valueProperty());
    typed = new TypedWeightsForm(workbench, scheme.valueProperty());
    ReadOnlyObjectProperty<Project> project = workbench.document().projectProperty();
    Label formula = Controls.hint("");
    formula.textProperty().bind(scheme.valueProperty().map(WeightPanel::formula));
    Label warning =
        Controls.shownWhen(
            project.map(now -> now.recipe().isEmpty()),
            Controls.hint("The weights are typed now. Moving a slider replaces them."));
    scheme.setAccessibleText("Weighting scheme");
    VBox form =
        Controls.column(
            Controls.row(
                Controls.stretched(scheme),
                Controls.segments(List.of(true, false), on -> on ? "Sliders" : "Typed", bySliders)),
            formula,
            Controls.shownWhen(bySliders, Controls.column(sliders, warning)),
            Controls.shownWhen(bySliders.not(), typed),
            Controls.named("weights-fault", Controls.fault(workbench.faults().of(Faults.WEIGHTS))));
    ObservableValue<Boolean> weighted =
        project.map(
            now ->
                now.problem() instanceof WeightedProblem
                    && now.settings().goals().stream().anyMatch(Goal::usesWeights));
    Label absent = Controls.hint("");
    absent
        .textProperty()
        .bind(
            project.map(
                now ->
                    now.problem() instanceof WeightedProblem
                        ? "No goal uses the weights."
                        : "A generalized plant holds its own weights."));
    getChildren()
        .add(
            Controls.section(
                "Weights",
                Controls.shownWhen(weighted, form),
                Controls.shownWhen(weighted.map(is -> !is), absent)));
    refill.onInput(bySliders, on -> fill());
    refill.onInput(scheme.valueProperty(), this::changeScheme);
    // A fault in one weight shows under its field, so that field must be in view.
    Arrays.stream(Scheme.values())
        .flatMap(any -> any.weights().stream())
        .distinct()
        .forEach(
            name ->
                workbench
                    .faults()
                    .of(Faults.WEIGHTS + "." + name)
                    .subscribe(message -> bySliders.set(bySliders.get() && message.isEmpty())));
    project
        .map(Project::problem)
        .subscribe(
            (before, now) -> {
              if (bySliders.get() || !isFocusWithin() || before instanceof GeneralizedProblem) {
                fill();
              }
            });
    workbench
        .document()
        .whenReplaced(
            () -> {
              refill.quietly(
                  () ->
                      bySliders.set(
                          project.get().recipe().isPresent()
                              || project.get().problem() instanceof GeneralizedProblem));
              fill();
            });
  }

  private void changeScheme(Scheme chosen) {
    if (bySliders.get()) {
      workbench
          .edits()
          .setRecipe("", () -> new WeightRecipe(chosen, workbench.edits().recipe().channels()));
    } else {
      typed.submit("");
    }
  }

  private void fill() {
    if (workbench.document().project().problem() instanceof WeightedProblem weighted) {
      refill.quietly(() -> scheme.setValue(weighted.weights().scheme()));
      if (bySliders.get()) {
        sliders.fill();
      } else {
        typed.fill(weighted.weights());
      }
    }
  }

  private static String title(Scheme scheme) {
    return switch (scheme) {
      case FOUR_BLOCK -> "Four-block";
      case MIXED_SENSITIVITY -> "Mixed sensitivity";
      case LOOP_SHAPING -> "Loop shaping";
    };
  }

  private static String formula(Scheme scheme) {
    return switch (scheme) {
      case FOUR_BLOCK -> "γ = ‖[W1 S; W2 KS] [V1, G V2]‖";
      case MIXED_SENSITIVITY -> "γ = ‖[W1 S; W2 KS; W3 T]‖";
      case LOOP_SHAPING -> "1/γ is the stability margin of W2 G W1";
    };
  }
}
