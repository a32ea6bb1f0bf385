package org.loopwright.app.window;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Workbench;
import org.loopwright.app.window.PlantDialog.Proposal;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.reduction.Reduction;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.ValueCharts;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.Ink;

/** The dialogs that sample the plant and that reduce it. */
final class PlantDialogs {
  private PlantDialogs() {}

  static void sample(Workbench workbench, ChartGroup charts, Stage owner) {
    Model plant = workbench.edits().plant();
    FrequencyUnit unit = workbench.unitProperty().get();
    TextField sampleTime =
        Controls.named(
            "sample-time",
            new TextField(
                Numbers.format(0.1 / workbench.edits().recipe().channels().get(0).bandwidth(), 1)));
    ComboBox<Sampling.Method> method =
        Controls.choice(List.of(Sampling.Method.values()), Sampling.Method::title);
    TextField prewarp = new TextField();
    prewarp.setPromptText("none");
    prewarp.disableProperty().bind(method.valueProperty().isNotEqualTo(Sampling.Method.TUSTIN));
    VBox controls =
        Controls.column(
            Controls.labelled("Sample time, s", sampleTime),
            Controls.labelled("Method", method),
            Controls.labelled("Prewarp, " + unit.symbol(), prewarp));
    new PlantDialog("Sample the plant", workbench, charts, owner)
        .show(
            controls,
            false,
            List.of(sampleTime.textProperty(), method.valueProperty(), prewarp.textProperty()),
            () -> {
              String seconds = sampleTime.getText();
              String frequency = prewarp.getText().isBlank() ? "0" : prewarp.getText();
              Sampling.Method chosen = method.getValue();
              return () -> {
                Model sampled =
                    chosen.apply(
                        plant,
                        Numbers.parse(seconds, "sample time"),
                        unit.toRadians(Numbers.parse(frequency, "prewarp")));
                return new Proposal(
                    sampled,
                    "The Nyquist frequency is "
                        + unit.format(Math.PI / sampled.rational().sampleTime())
                        + ".",
                    Optional.empty());
              };
            });
  }

  static void reduce(Workbench workbench, ChartGroup charts, Stage owner) {
    Model plant = workbench.edits().plant();
    int states = plant.rational().order();
    Optional<StateSpace> controller =
        workbench
            .selectedRow()
            .filter(row -> row.figures().isPresent())
            .map(row -> row.design().controller());
    Spinner<Integer> order =
        Controls.named("reduced-order", Controls.counter(0, states, (states + 1) / 2));
    ComboBox<Reduction.Method> method =
        Controls.choice(
            Arrays.stream(Reduction.Method.values())
                .filter(choice -> controller.isPresent() || !choice.needsLoop())
                .toList(),
            choice -> choice.key() + (choice.needsLoop() ? ", under the selected design" : ""));
    method.setValue(Reduction.Method.BALANCED);
    ComboBox<Reduction.Cut> cut =
        Controls.choice(
            List.of(Reduction.Cut.values()),
            choice ->
                choice.key()
                    + (choice == Reduction.Cut.TRUNCATION
                        ? ", exact at high frequency"
                        : ", exact in the steady state"));
    TextField weight = Controls.named("reduction-weight", new TextField());
    weight.setPromptText("none; or stable in s, and large where accuracy matters");
    weight.disableProperty().bind(method.valueProperty().isNotEqualTo(Reduction.Method.BALANCED));
    VBox controls =
        Controls.column(
            Controls.labelled("Order", order),
            Controls.labelled("Ranking", method),
            Controls.labelled("Weight", weight),
            Controls.labelled("Cut", cut));
    new PlantDialog("Reduce the plant", workbench, charts, owner)
        .show(
            controls,
            true,
            List.of(
                order.valueProperty(),
                method.valueProperty(),
                weight.textProperty(),
                cut.valueProperty()),
            () -> {
              int kept = order.getValue();
              Reduction.Method ranking = method.getValue();
              Reduction.Cut how = cut.getValue();
              String typed = ranking == Reduction.Method.BALANCED ? weight.getText() : "";
              return () ->
                  reduced(
                      plant,
                      typed.isBlank()
                          ? Reduction.ofPlant(ranking, plant, controller)
                          : weighted(plant, typed),
                      kept,
                      how);
            });
  }

  private static Reduction weighted(Model plant, String weight) {
    StateSpace system = plant.rational().toStateSpace();
    return InputException.within(
        "weight",
        () ->
            Reduction.frequencyWeighted(
                system,
                ExpressionParser.parse(weight, 0).finitePart().repeated(system.inputs()),
                StateSpace.identity(system.outputs())));
  }

  private static Proposal reduced(Model plant, Reduction reduction, int order, Reduction.Cut cut) {
    StateSpace reduced = reduction.toOrder(order, cut);
    String remark =
        "The largest error is "
            + Numbers.format(Reduction.error(plant.rational().toStateSpace(), reduced), 3)
            + ". Integrators, unstable poles and the delay are kept.";
    return new Proposal(
        new Model(reduced, plant.delay(), ""),
        remark,
        Optional.of(
            ValueCharts.hankelValues(
                "Hankel singular values", reduction.values(), order, Ink.design(1))));
  }
}
