package org.loopwright.app.editors;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Weights;

/** A field for each weight of the scheme. */
final class TypedWeightsForm extends VBox {
  private static final int DIGITS = 6;

  private final Workbench workbench;
  private final ObservableValue<Scheme> scheme;
  private final Refill refill = new Refill();
  private final Map<String, TextField> fields = new LinkedHashMap<>();

  /** The weights that have not been retyped, whose text is rounded and must not be read back. */
  private final Map<String, Model> untouched = new HashMap<>();

  TypedWeightsForm(Workbench workbench, ObservableValue<Scheme> scheme) {
    this.workbench = workbench;
    this.scheme = scheme;
    getStyleClass().add("column");
    Arrays.stream(Scheme.values())
        .flatMap(any -> any.weights().stream())
        .distinct()
        .forEach(
            name -> {
              TextField field =
                  Controls.named("weight-" + name, Controls.styled(new TextField(), "formula"));
              field
                  .promptTextProperty()
                  .bind(scheme.map(chosen -> chosen.requires(name) ? "required" : "none"));
              fields.put(name, field);
              refill.onInput(
                  field.textProperty(),
                  text -> {
                    untouched.remove(name);
                    submit("weight " + name);
                  });
              Label fault =
                  Controls.named(
                      "fault-" + name,
                      Controls.fault(workbench.faults().of(Faults.WEIGHTS + "." + name), field));
              getChildren()
                  .add(
                      Controls.shownWhen(
                          scheme.map(chosen -> chosen.weights().contains(name)),
                          Controls.column(
                              Controls.styled(Controls.labelled(name, field), "short-label"),
                              fault)));
            });
  }

  void submit(String gesture) {
    workbench
        .edits()
        .setWeights(
            gesture,
            () -> {
              Map<String, Model> models = new HashMap<>();
              fields.forEach(
                  (name, field) -> {
                    String text = field.getText();
                    if (scheme.getValue().weights().contains(name) && !text.isBlank()) {
                      double sampleTime =
                          text.contains("z")
                              ? workbench.edits().plant().rational().sampleTime()
                              : 0;
                      Model kept = untouched.get(name);
                      models.put(
                          name,
                          kept != null
                              ? kept
                              : InputException.within(
                                  name, () -> ExpressionParser.parse(text, sampleTime)));
                    }
                  });
              return new Weights(scheme.getValue(), models);
            });
  }

  void fill(Weights weights) {
    untouched.clear();
    untouched.putAll(weights.models());
    refill.quietly(
        () ->
            fields.forEach(
                (name, field) ->
                    field.setText(
                        weights
                            .get(name)
                            .map(weight -> ModelText.expression(weight, DIGITS).replace("\n", ""))
                            .orElse(name.startsWith("V") ? "1" : ""))));
  }
}
