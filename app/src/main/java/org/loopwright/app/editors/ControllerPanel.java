package org.loopwright.app.editors;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Fold;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.synthesis.Solver;

/** The order of the controller and, folded away, the method and its settings. */
public final class ControllerPanel extends VBox {
  public ControllerPanel(Workbench workbench) {
    Refill refill = new Refill();
    Spinner<Integer> order =
        Controls.named("order", Controls.counter(0, Project.Settings.MOST_ORDER, 0));
    order.setTooltip(new Tooltip("The number of states of the controller, integrators included"));
    refill.onInput(
        order.valueProperty(),
        value -> workbench.changeSettings("order", old -> old.withOrder(value)));
    workbench
        .document()
        .projectProperty()
        .map(project -> project.settings().order())
        .subscribe(value -> refill.quietly(() -> order.getValueFactory().setValue(value)));
    getChildren()
        .add(
            Controls.section(
                "Controller",
                new StructureForm(workbench),
                Controls.shownWhen(
                    workbench
                        .document()
                        .projectProperty()
                        .map(project -> project.settings().structure().form().hasOrder()),
                    Controls.labelled("Order", order)),
                Controls.named(
                    "controller-fault", Controls.fault(workbench.faults().of(Faults.CONTROLLER))),
                advanced(workbench, refill)));
  }

  private static Fold advanced(Workbench workbench, Refill refill) {
    List<String> names =
        Stream.concat(
                Stream.of(""),
                Stream.concat(
                        Methods.all().stream().sorted(Comparator.comparing(Solver::isFullOrder)),
                        Methods.robust().stream())
                    .map(Solver::name))
            .toList();
    ComboBox<String> method =
        Controls.named("method", Controls.choice(names, name -> name.isEmpty() ? "auto" : name));
    Label about = Controls.hint("");
    about.textProperty().bind(method.valueProperty().map(ControllerPanel::describe));
    TextField seed = Controls.named("seed", new TextField());
    TextField timeLimit = Controls.named("time-limit", new TextField());
    timeLimit.setPromptText("none");

    refill.onInput(
        method.valueProperty(),
        value -> workbench.changeSettings("", old -> old.withMethod(value)));
    refill.onInput(
        seed.textProperty(),
        text ->
            workbench.changeSettings(
                "seed", old -> old.withSeed(Math.round(Numbers.parse(text, "seed")))));
    refill.onInput(
        timeLimit.textProperty(),
        text ->
            workbench.changeSettings(
                "time limit",
                old ->
                    old.withTimeLimit(
                        text.isBlank()
                            ? Double.POSITIVE_INFINITY
                            : Numbers.parse(text, "time limit"))));
    workbench
        .document()
        .whenReplaced(
            () ->
                refill.quietly(
                    () -> {
                      Project.Settings settings = workbench.document().project().settings();

                      method.setValue(settings.method());

                      seed.setText(String.valueOf(settings.seed()));
                      timeLimit.setText(
                          Double.isFinite(settings.timeLimit())
                              ? Numbers.format(settings.timeLimit(), 6)
                              : "");
                    }));

    return new Fold(
        "Advanced",
        false,
        Controls.labelled("Method", method),
        about,
        Controls.labelled("Seed", seed),
        Controls.labelled("Time limit, s", timeLimit));
  }

  private static String describe(String method) {
    return Stream.concat(Methods.all().stream(), Methods.robust().stream())
        .filter(solver -> solver.name().equals(method))
        .map(
            solver ->
                solver.description()
                    + (solver.isRobust()
                        ? ". Design then makes one robust design."
                        : solver.isFullOrder()
                            ? ". It makes the full-order design; the usual methods make the others."
                            : ""))
        .findFirst()
        .orElse("The usual method for the problem");
  }
}
