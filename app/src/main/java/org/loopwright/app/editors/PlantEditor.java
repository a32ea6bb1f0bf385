package org.loopwright.app.editors;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.editors.MatricesForm.Block;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.RootsText;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.model.Uncertainty;
import org.loopwright.engine.model.ZeroPoleGain;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedProblem;

/**
 * Edits the plant in one of four forms. Switching forms shows the same plant in another way and
 * changes nothing; every keystroke that gives a valid plant is applied.
 */
public final class PlantEditor extends VBox {
  private static final int DIGITS = 10;

  /** Above this order a plant is not written out as text. */
  private static final int MOST_TEXT_ORDER = 40;

  private final Workbench workbench;
  private final Refill refill = new Refill();
  private final ObjectProperty<PlantForm> form = new SimpleObjectProperty<>(PlantForm.EXPRESSION);
  private final TextField expression = field("plant-expression", "1/(s(s+1)) exp(-0.1s)");
  private final TextField zeros = field("plant-zeros", "none");
  private final TextField poles = field("plant-poles", "0, -1±2j");
  private final TextField gain = field("plant-gain", "1");
  private final TextField delay = field("plant-delay", "none");
  private final TextField sampleTime = field("plant-sample-time", "continuous");
  private final KnownParameters known = new KnownParameters();
  private final FractionalForm fractional;
  private final MatricesForm matrices;
  private final MatricesForm generalized;
  private final Label summary = Controls.named("plant-summary", Controls.hint(""));

  public PlantEditor(Workbench workbench, Runnable addPlants) {
    this.workbench = workbench;
    matrices =
        new MatricesForm(
            List.of(
                new Block("A", "states", "states"),
                new Block("B", "states", "inputs"),
                new Block("C", "outputs", "states"),
                new Block("D", "outputs", "inputs")),
            typed -> workbench.edits().setPlant(() -> stateSpace(typed.get())));
    generalized =
        new MatricesForm(
            GeneralizedPlant.BLOCKS.stream().map(PlantEditor::generalizedBlock).toList(),
            typed -> workbench.edits().setGeneralizedPlant(() -> generalizedProblem(typed.get())));
    fractional =
        new FractionalForm(this::submitFractional, workbench.faults().of(Faults.FRACTIONAL));
    matrices.setId("matrices");
    generalized.setId("generalized");
    prepareExpression();
    Stream.of(expression, zeros, poles, gain, delay, sampleTime)
        .forEach(
            field -> {
              refill.onInput(field.textProperty(), text -> submit());
              field.focusedProperty().subscribe((before, now) -> workbench.document().endGesture());
            });
    getChildren()
        .add(
            Controls.section(
                "Plant",
                Controls.segments(List.of(PlantForm.values()), PlantForm::label, form),
                in(
                    PlantForm.EXPRESSION,
                    Controls.column(expression, new ParameterSliders(workbench))),
                in(
                    PlantForm.ROOTS,
                    Controls.column(
                        Controls.labelled("Zeros", zeros),
                        Controls.labelled("Poles", poles),
                        Controls.labelled("Gain", gain))),
                in(PlantForm.MATRICES, matrices),
                in(
                    PlantForm.GENERALIZED,
                    Controls.column(
                        Controls.hint(
                            "Maps (w, u) to (z, y) under u = K y. It takes the place of plant and"
                                + " weights."),
                        generalized)),
                Controls.shownWhen(
                    form.isEqualTo(PlantForm.ROOTS).or(form.isEqualTo(PlantForm.MATRICES)),
                    Controls.labelled("Delay, s", delay)),
                Controls.labelled("Sample time, s", sampleTime),
                Controls.named(
                    "plant-fault",
                    Controls.fault(
                        workbench.faults().of(Faults.PLANT), expression, zeros, poles, gain)),
                setBar(addPlants),
                uncertaintyForm()));
    refill.onInput(form, chosen -> fill());
    workbench
        .document()
        .projectProperty()
        .map(Project::problem)
        .subscribe(problem -> summary.setText(describe(problem)));
    workbench
        .document()
        .whenReplaced(
            () -> {
              refill.quietly(
                  () -> form.set(PlantForm.naturalFor(workbench.document().project().problem())));
              fill();
            });
  }

  private Node uncertaintyForm() {
    ObservableValue<Problem> problem = workbench.document().projectProperty().map(Project::problem);
    return new UncertaintyForm(
        workbench,
        form.isEqualTo(PlantForm.EXPRESSION),
        form.flatMap(
            shown ->
                problem.map(
                    now -> shown != PlantForm.GENERALIZED && now instanceof WeightedProblem)),
        new VBox(
            Controls.shownWhen(
                form.flatMap(shown -> problem.map(now -> !shown.holds(now.loopPlant()))),
                Controls.hint(
                    "This form cannot hold the plant's ranges: an edit here gives them up.")),
            Controls.attachedWhen(
                form.isEqualTo(PlantForm.MATRICES).or(form.isEqualTo(PlantForm.GENERALIZED)),
                fractional)));
  }

  private void prepareExpression() {
    expression.setAccessibleText("Plant expression");
    expression.setTooltip(new Tooltip("Any other name, as in 1/(m s^2 + c s + k), gets a slider"));
    workbench.document().whenLoaded(known::clear);
    // Typed values pass to the sliders, or they would overrule them at the next keystroke.
    expression
        .focusedProperty()
        .subscribe(
            (before, focused) -> {
              if (!focused
                  && expression.getText().contains("where")
                  && workbench.faults().of(Faults.PLANT).get().isEmpty()) {
                refill.quietly(() -> expression.setText(Formula.of(expression.getText()).body()));
              }
            });
  }

  private static TextField field(String id, String prompt) {
    TextField field = Controls.named(id, Controls.styled(new TextField(), "formula"));
    field.setPromptText(prompt);
    return field;
  }

  private Node setBar(Runnable addPlants) {
    Hyperlink add = Controls.named("add-plants", new Hyperlink("Add plants…"));
    add.setTooltip(new Tooltip("One controller must then serve them all"));
    add.setOnAction(event -> addPlants.run());
    Hyperlink remove = new Hyperlink("Remove the others");
    remove.setOnAction(event -> workbench.removeOtherPlants());
    ObservableValue<Integer> members =
        workbench.document().projectProperty().map(project -> project.problem().members().size());
    Label count = Controls.hint("");
    count.textProperty().bind(members.map(size -> "The first of a set of " + size + " plants"));
    Stream.of(add, remove)
        .forEach(link -> Controls.styled(link, "small-link").setMinWidth(USE_PREF_SIZE));
    return Controls.column(
        Controls.row(Controls.stretched(summary), add),
        Controls.shownWhen(
            members.map(size -> size > 1), Controls.row(Controls.stretched(count), remove)));
  }

  private Node in(PlantForm owner, Node node) {
    return Controls.attachedWhen(form.isEqualTo(owner), node);
  }

  private static Block generalizedBlock(String name) {
    String rows = "AB".indexOf(name.charAt(0)) >= 0 ? "states" : name.charAt(1) == '1' ? "z" : "y";
    return new Block(
        name, rows, "AC".indexOf(name.charAt(0)) >= 0 ? "states" : name.endsWith("1") ? "w" : "u");
  }

  private static String describe(Problem problem) {
    Model plant = problem.loopPlant();
    LinearSystem system = plant.rational();
    return count(system.order(), "state")
        + ", "
        + count(system.inputs(), "input")
        + ", "
        + count(system.outputs(), "output")
        + (plant.delay() > 0 ? ", a delay" : "");
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private void submit() {
    switch (form.get()) {
      case EXPRESSION ->
          workbench
              .edits()
              .setPlant(
                  () ->
                      ExpressionParser.parse(
                          known
                              .complete(
                                  Formula.of(expression.getText()),
                                  Formula.of(workbench.edits().plant().expression()))
                              .text(),
                          optional(sampleTime, "sample time")));
      case ROOTS ->
          workbench
              .edits()
              .setPlant(
                  () ->
                      delayed(
                          new ZeroPoleGain(
                              RootsText.parse(zeros.getText(), "zeros"),
                              RootsText.parse(poles.getText(), "poles"),
                              Numbers.parse(gain.getText(), "gain"),
                              optional(sampleTime, "sample time"))));
      case MATRICES -> matrices.submit();
      case GENERALIZED -> generalized.submit();
    }
  }

  /** Applies an input to the linear fractional model, around the matrices that are shown. */
  private void submitFractional(Runnable reading) {
    if (form.get() == PlantForm.GENERALIZED) {
      workbench
          .edits()
          .setFractionalProblem(
              () -> {
                reading.run();
                return generalizedProblem(generalized.matrices());
              });
    } else {
      workbench
          .edits()
          .setFractionalPlant(
              () -> {
                reading.run();
                return stateSpace(matrices.matrices());
              });
    }
  }

  private Model stateSpace(Map<String, Matrix> given) {
    List<Matrix> m = Stream.of("A", "B", "C", "D").map(given::get).toList();
    StateSpace system =
        new StateSpace(m.get(0), m.get(1), m.get(2), m.get(3), optional(sampleTime, "sample time"));
    return delayed(system)
        .withUncertainty(
            Uncertainty.NONE.withFractional(
                fractional.around(system, system.inputs(), system.outputs())));
  }

  private GeneralizedProblem generalizedProblem(Map<String, Matrix> given) {
    GeneralizedPlant plant = GeneralizedPlant.of(given, optional(sampleTime, "sample time"));
    return new GeneralizedProblem(
        plant,
        List.of(),
        fractional.around(plant.system(), plant.controls(), plant.measurements()));
  }

  private Model delayed(LinearSystem system) {
    return new Model(system, optional(delay, "delay"), "");
  }

  private static double optional(TextField field, String name) {
    return field.getText().isBlank() ? 0 : Numbers.parse(field.getText(), name);
  }

  /** Shows the last good plant in the chosen form. */
  private void fill() {
    Problem problem = workbench.document().project().problem();
    Model plant = workbench.edits().plant();
    LinearSystem system = plant.rational();
    boolean writable = system.order() <= MOST_TEXT_ORDER;
    workbench.faults().clear(Faults.FRACTIONAL);
    workbench
        .faults()
        .attempt(
            Faults.PLANT,
            () ->
                refill.quietly(
                    () -> {
                      delay.setText(
                          plant.delay() == 0 ? "" : Numbers.format(plant.delay(), Numbers.EXACT));
                      sampleTime.setText(
                          system.isSampled()
                              ? Numbers.format(system.sampleTime(), Numbers.EXACT)
                              : "");
                      switch (form.get()) {
                        case EXPRESSION ->
                            expression.setText(
                                writable || !plant.expression().isEmpty()
                                    ? Formula.of(ModelText.expression(plant, DIGITS))
                                        .body()
                                        .replace("\n", "")
                                    : "");
                        case ROOTS -> {
                          Optional<ZeroPoleGain> factored =
                              writable && system.isSiso()
                                  ? Optional.of(Zeros.factor(system))
                                  : Optional.empty();
                          zeros.setText(
                              factored
                                  .map(value -> RootsText.format(value.zeros(), DIGITS))
                                  .orElse(""));
                          poles.setText(
                              factored
                                  .map(value -> RootsText.format(value.poles(), DIGITS))
                                  .orElse(""));
                          gain.setText(
                              factored
                                  .map(value -> Numbers.format(value.gain(), DIGITS))
                                  .orElse("1"));
                        }
                        case MATRICES -> fillMatrices(plant);
                        case GENERALIZED -> fillGeneralized(problem);
                      }
                    }));
  }

  private void fillMatrices(Model plant) {
    UncertainSystem family = PlantForm.matricesOf(plant);
    StateSpace centre = family.centre();
    matrices.show(Map.of("A", centre.a(), "B", centre.b(), "C", centre.c(), "D", centre.d()));
    fractional.show(family, centre.inputs(), centre.outputs());
  }

  private void fillGeneralized(Problem problem) {
    LinearSystem loop = problem.loopPlant().rational();
    UncertainSystem family = PlantForm.generalized(problem);
    generalized.show(new GeneralizedPlant(family.centre(), loop.inputs(), loop.outputs()).blocks());
    fractional.show(family, loop.inputs(), loop.outputs());
  }
}
