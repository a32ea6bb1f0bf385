package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Spinner;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.robust.Guarantee;
import org.loopwright.engine.synthesis.robust.RobustReport;
import org.loopwright.plots.canvas.Series;

class UncertaintyFlowTest extends ChartFixture {
  private static final String SMALL =
      """
      {"plant": {"expression": "k/(s+1) where k = 1.5"}, "settings": {"order": 0},
       "weights": {"scheme": "mixed-sensitivity", "W1": {"expression": "1/(s+1)"}, "W2": 0.5}}
      """;

  private String text(String field) {
    return onFx(() -> lookup(field).queryTextInputControl().getText());
  }

  private Formula formula() {
    return Formula.of(project().problem().loopPlant().expression());
  }

  private List<Series> curves(Slot slot) {
    return onFx(() -> chart(slot).chartProperty().get().series());
  }

  private RobustReport report() {
    return onFx(() -> workbench.study().analysis().stateProperty().get().answer().orElseThrow());
  }

  @Test
  void fromARangeToARobustDesign() {
    show(SMALL);
    design();
    int certainCurves = curves(Slot.HEADLINE).size();
    clickOn("Uncertainty");
    paste("#range-k", "0.5..4");
    design();
    assertThat(curves(Slot.HEADLINE))
        .hasSizeGreaterThan(certainCurves + 5)
        .anyMatch(curve -> curve.label().equals("Worst: k = 0.5"));

    open(Page.ROBUSTNESS);
    double nominalWorst = report().worst().measurement().value();
    assertThat(label("#robust-summary")).contains("k = 0.5", "certified");
    press("#design-robustly");
    Design robust = selected().design();
    assertThat(robust.role()).isEqualTo(Design.Role.ROBUST);
    assertThat(label("#robust-origin")).contains("Guaranteed γ");

    // Under a gain K the peak of [W1 S; K S/2] is at ω = 0 or at infinity.
    double gain = robust.controller().d().get(0, 0);
    double exact = Math.max(Math.hypot(1, gain / 2) / (1 + 0.5 * gain), gain / 2);
    assertThat(report().worst().measurement().value())
        .isCloseTo(exact, withinPercentage(3))
        .isLessThan(nominalWorst);
    assertThat(report().gamma(Guarantee.Coverage.CONSTANT))
        .isBetween(exact * (1 - 1e-9), 1.1 * exact);

    paste("#rate-k", "-1");
    assertThat(label("#rate-fault")).contains("not negative");
    paste("#rate-k", "0.1");
    settle();
    assertThat(
            onFx(
                () ->
                    workbench
                        .study()
                        .analysis()
                        .stateProperty()
                        .get()
                        .question()
                        .orElseThrow()
                        .rates()))
        .containsEntry("k", 0.1);
  }

  @Test
  void noGuaranteeOutlivesAnEdit() {
    show(SMALL.replace("k = 1.5", "k = 1..2"));
    open(Page.ROBUSTNESS);
    press("#design-robustly");
    assertThat(selected().design().message()).contains("is certified");
    List<String> justAfter =
        onFx(
            () -> {
              workbench.edits().setRange("k", formula -> formula.withRange("k", -9, 2));
              return Stream.of("#robust-summary", "#robust-origin")
                  .map(id -> lookup(id).queryLabeled().getText())
                  .toList();
            });
    assertThat(justAfter).noneMatch(line -> line.matches(".*(certified|Guaranteed).*"));
    settle();
    assertThat(label("#robust-summary")).contains("unstable at k = -");
    assertThat(selected().warnings()).singleElement().asString().startsWith("Unstable at k = -");
    assertThat(Deliverable.of(project(), selected().entry()).design().message())
        .doesNotContain("is certified");
    open(Page.CONTROLLER);
    assertThat(lookup(".label").queryAllAs(Label.class))
        .noneMatch(label -> String.valueOf(label.getText()).contains("is certified"));
  }

  @Test
  void rangesAndTheWeightSurviveEveryEdit() {
    show(SMALL);
    clickOn("Uncertainty");
    retype("#range-k", "1..1.75");
    paste("#uncertainty-weight", "0.1");
    clickOn("Output");
    assertThat(formula().values()).containsEntry("k", 1.5);
    retype("#plant-expression", "2k/(s+3)");
    drag("#parameter-k-slider .thumb").dropBy(200, 0);
    assertThat(formula().text()).isEqualTo("2k/(s+3) where k = 1.75 in 1..1.75");
    paste("#parameter-k", "9");
    assertThat(label("#plant-fault")).contains("within its range");
    paste("#parameter-k", "1.25");
    paste("#range-k", "±20%");
    assertThat(formula().text()).isEqualTo("2k/(s+3) where k = 1..1.5");
    clickOn("Edit").clickOn("Undo");
    assertThat(text("#range-k")).isEqualTo("1..1.75");

    Problem saved = project().problem();
    assertThat(saved.loopPlant().uncertainty().atOutput()).isTrue();
    push(KeyCode.SHORTCUT, KeyCode.S);
    show(SMALL);
    interact(() -> workbench.open(List.of(file())));
    assertThat(project().problem()).isEqualTo(saved);
    assertThat(text("#uncertainty-weight")).isEqualTo("0.1");

    interact(() -> workbench.edits().replacePlant(Sampling.zeroOrderHold(saved.loopPlant(), 0.01)));
    assertThat(project().problem().family().deltas()).extracting(Delta::name).containsExactly("Δ");
    assertThat(label("#general-fault")).contains("lost the uncertain k.");
    interact(() -> workbench.edits().setUnmodelled("0.2", false));
    paste("#plant-sample-time", "0.02");
    assertThat(project().problem().sampleTime()).isEqualTo(0.02);
    assertThat(project().problem().isUncertain()).isTrue();
  }

  @Test
  void aFractionalModelIsEnteredDirectlyAndFollowsTheMatrices() {
    show(
        """
        {"A": [[-2]], "B1": [[1]], "B2": [[1]], "C1": [[1]], "C2": [[1]], "D12": [[1]], "D21": [[1]]}
        """);
    clickOn("Uncertainty");
    paste("#delta-blocks", "a = 1..");
    assertThat(label("#delta-fault")).isNotEmpty();
    paste("#delta-blocks", "a = 1..3");
    interact(() -> lookup("#delta-matrix #cell-0-0").queryTextInputControl().setText("-1"));
    clickOn("Cd");
    interact(() -> lookup("#delta-matrix #cell-0-0").queryTextInputControl().setText("1"));
    clickOn("Ddu");
    interact(() -> lookup("#delta-matrix #matrix-text").queryTextInputControl().setText("[0 5]"));
    paste("#generalized #cell-0-0", "-4");
    assertThat(project().problem().family().at(1.0).a()).isEqualTo(Matrix.row(-5));

    interact(
        () ->
            lookup(".counter")
                .match(node -> "w".equals(node.getAccessibleText()))
                .queryAs(Spinner.class)
                .increment());
    assertThat(project().problem().family().system().d().rowRange(0, 1))
        .isEqualTo(Matrix.row(0, 0, 0, 5));
    interact(() -> lookup("#delta-blocks").queryTextInputControl().clear());
    assertThat(project().problem().isUncertain()).isFalse();
    assertThat(label("#general-fault")).isEmpty();
  }

  @Test
  void anotherFormOfThePlantKeepsItsFamily() {
    for (String form : List.of("Matrices", "Generalized")) {
      show(SMALL.replace("k = 1.5", "k = 1..2"));
      clickOn(lookup(".editors").lookup(form).<Node>query());
      paste("#" + form.toLowerCase(Locale.ROOT) + " #cell-0-0", "-3");
      Problem edited = project().problem();
      assertThat(edited.loopPlant().expression()).isEmpty();
      double[] gains =
          DoubleStream.of(-1, 1)
              .map(
                  delta ->
                      FrequencyResponse.of(edited.at(StateSpace.gain(delta)).loopPlant())
                          .at(1)
                          .gain())
              .toArray();
      assertThat(gains[1] / gains[0]).as(form).isCloseTo(2, within(1e-9));
    }
  }

  @Test
  void noGuaranteeOutlivesAnEditOfItsFile() throws IOException {
    show(SMALL.replace("k = 1.5", "k = 1..2"));
    open(Page.ROBUSTNESS);
    press("#design-robustly");
    String saved = ProjectFile.format(project());
    String rewritten = new ObjectMapper().readTree(saved).toString();
    assertThat(ProjectFile.parse(rewritten).designs())
        .singleElement()
        .matches(entry -> !entry.outdated());

    ObjectNode edited = (ObjectNode) new ObjectMapper().readTree(saved);
    edited.putObject("plant").put("expression", "k/(s+1) where k = 1..9");
    show(edited.toString());
    assertThat(Deliverable.of(project(), selected().entry()).design().message())
        .contains("no guarantee")
        .doesNotContain("is certified");
    open(Page.CONTROLLER);
    assertThat(label("#controller-notes")).contains("no guarantee");
  }

  @Test
  void designsByTwoMethodsHaveTwoNames() {
    show(SMALL.replace("k = 1.5", "k = 1..2"));
    List<String> methods =
        Methods.robust().stream().filter(Solver::isFullOrder).map(Solver::name).limit(2).toList();
    for (String method : methods) {
      interact(() -> workbench.runs().designRobustly(method, Faults.ROBUST));
      settle();
    }
    assertThat(project().designs())
        .extracting(Project.Entry::label)
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void aReplacementThatIsRefusedKeepsItsFault() {
    show(SMALL);
    interact(() -> workbench.edits().replacePlant(ExpressionParser.parse("s^2/(s+1)", 0)));
    assertThat(label("#plant-fault")).isNotEmpty();
  }
}
