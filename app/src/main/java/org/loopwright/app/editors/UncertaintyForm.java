package org.loopwright.app.editors;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Fold;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Document;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.Uncertainty;
import org.loopwright.engine.problem.Problem;

/** The plant's uncertainty, folded away until there is some. */
final class UncertaintyForm extends VBox {
  private static final int DIGITS = 10;

  private final Workbench workbench;
  private final Refill refill = new Refill();
  private final Map<String, RangeField> ranges = new LinkedHashMap<>();
  private final VBox rangeList = Controls.column();
  private final TextField weight = Controls.styled(new TextField(), "formula");
  private final ObjectProperty<Boolean> atOutput = new SimpleObjectProperty<>(false);

  /**
   * Makes the form.
   *
   * @param named whether the plant is shown as an expression, whose parameters can have ranges
   * @param weighted whether it is shown apart from the weights
   * @param fractional the editor for blocks that are entered directly
   */
  UncertaintyForm(
      Workbench workbench,
      ObservableValue<Boolean> named,
      ObservableValue<Boolean> weighted,
      Node fractional) {
    this.workbench = workbench;
    weight.setId("uncertainty-weight");
    weight.setPromptText("(s+0.2)/(0.5s+1)");
    weight.setTooltip(
        new Tooltip(
            "The relative error at each frequency: the plant is G (1 + W Δ), with |Δ| ≤ 1"));
    weight.focusedProperty().subscribe((before, now) -> workbench.document().endGesture());
    Runnable submit = () -> workbench.edits().setUnmodelled(weight.getText(), atOutput.get());
    refill.onInput(weight.textProperty(), text -> submit.run());
    refill.onInput(atOutput, side -> submit.run());
    Fold fold =
        new Fold(
            "Uncertainty",
            false,
            Controls.shownWhen(named, rangeList),
            fractional,
            Controls.shownWhen(
                weighted,
                Controls.column(
                    Controls.labelled("Relative error", weight),
                    Controls.shownWhen(
                        weight.textProperty().isNotEmpty(),
                        Controls.labelled(
                            "It acts at the",
                            Controls.segments(
                                List.of(false, true),
                                after -> after ? "Output" : "Input",
                                atOutput))),
                    Controls.named(
                        "uncertainty-fault",
                        Controls.fault(workbench.faults().of(Faults.UNMODELLED), weight)))));
    getChildren().add(Controls.named("uncertainty", fold));
    Document document = workbench.document();
    ObservableValue<Problem> problem = document.projectProperty().map(Project::problem);
    problem.subscribe(now -> fillRanges());
    problem
        .map(Problem::isUncertain)
        .subscribe(uncertain -> fold.openProperty().set(uncertain || fold.openProperty().get()));
    document.whenLoaded(() -> fold.openProperty().set(false));
    document.whenReplaced(
        () -> {
          fillRanges();
          fillWeight();
          fold.openProperty().set(problem.getValue().isUncertain() || fold.openProperty().get());
        });
    // The text of a field that is hidden could not be corrected.
    Stream.of(named, weighted)
        .forEach(
            shown ->
                shown.subscribe(
                    (before, now) -> {
                      workbench.faults().clear(Faults.UNCERTAINTY);
                      fillRanges();
                      fillWeight();
                    }));
  }

  private void fillRanges() {
    Formula formula = Formula.of(workbench.edits().plant().expression());
    List<String> names = List.copyOf(formula.values().keySet());
    if (!names.equals(List.copyOf(ranges.keySet())) || rangeList.getChildren().isEmpty()) {
      ranges.keySet().forEach(name -> workbench.faults().clear(Faults.rangeOf(name)));
      ranges.clear();
      names.forEach(name -> ranges.put(name, new RangeField(name, workbench)));
      rangeList.getChildren().setAll(ranges.values());
      if (names.isEmpty()) {
        rangeList
            .getChildren()
            .add(Controls.hint("Name a parameter, as in 1/(s^2 + k), to give it a range."));
      }
    }
    ranges.forEach(
        (name, field) -> {
          if (workbench.faults().of(Faults.rangeOf(name)).get().isEmpty()) {
            field.show(formula);
          }
        });
  }

  private void fillWeight() {
    Uncertainty uncertainty = workbench.edits().plant().uncertainty();
    refill.quietly(
        () -> {
          weight.setText(
              uncertainty.weight().map(model -> ModelText.expression(model, DIGITS)).orElse(""));
          atOutput.set(uncertainty.atOutput());
        });
  }
}
