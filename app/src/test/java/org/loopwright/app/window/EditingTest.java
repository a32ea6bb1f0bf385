package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.control.Slider;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.WeightedProblem;

class EditingTest extends WindowFixture {

  private double steadyGain() {
    return FrequencyResponse.dcGain(project().problem().loopPlant().rational()).get(0, 0);
  }

  @Test
  void badInputChangesNothing() throws IOException {
    design();
    Project good = project();
    paste("#plant-expression", "1/(s+");
    assertThat(label("#plant-fault")).contains("column 6");
    paste("#plant-expression", "s^2/(s+1)");
    assertThat(label("#plant-fault")).contains("improper");
    paste("#bandwidth", "NaN");
    assertThat(label("#weights-fault")).contains("Bandwidth", "NaN");
    clickOn("#design");
    assertThat(label("#general-fault")).contains("Correct the input");
    Files.writeString(file(), "{\"num\": [1]}");
    push(KeyCode.SHORTCUT, KeyCode.O);
    assertThat(label("#general-fault")).contains("project.json", "den");
    assertThat(project()).isEqualTo(good);
  }

  @Test
  void aPlantCanBeEnteredAsRootsOrPastedAsMatrices() {
    clickOn("Zeros, poles");
    paste("#plant-zeros", "-4");
    paste("#plant-poles", "-1±1j");
    paste("#plant-gain", "3");
    assertThat(steadyGain()).isCloseTo(6, within(1e-10));
    clickOn(lookup(".editors").lookup("Matrices").<Node>query());
    paste("#matrices #cell-0-0", "-1\t0\t0\r\n0\t-2\t0\r\n0\t0\t-4\r\n");
    assertThat(label("#plant-fault")).contains("B is 2×1 but must be 3×1");
    clickOn("B");
    paste("#matrices #matrix-text", "[1; 1; 1]");
    clickOn("C");
    paste("#matrices #cell-0-0", "[1 2 4]");
    assertThat(label("#plant-fault")).isEmpty();
    assertThat(steadyGain()).isCloseTo(3, within(1e-10));
  }

  @Test
  void editingTheGeneralizedFormMakesItTheProblem() {
    clickOn("Generalized");
    assertThat(project().problem()).isInstanceOf(WeightedProblem.class);
    paste("#generalized #cell-0-0", "-3");
    assertThat(((GeneralizedProblem) project().problem()).plant().a().get(0, 0)).isEqualTo(-3);
  }

  @Test
  void aTypedWeightIsCheckedBesideItsField() {
    clickOn("Typed");
    paste("#weight-W2", "s+1");
    assertThat(label("#fault-W2")).startsWith("W2 is improper: add a pole");
    paste("#weight-W2", "0.25");
    assertThat(label("#fault-W2")).isEmpty();
    assertThat(((WeightedProblem) project().problem()).weight("W2").orElseThrow().d())
        .isEqualTo(Matrix.row(0.25));
  }

  @Test
  void aDragIsOneStepToUndoAndOutdatesTheDesigns() {
    design();
    Project before = project();
    drag("#peak-slider .thumb").moveBy(8, 0).moveBy(8, 0).drop();
    assertThat(project().designs()).hasSize(3).allMatch(Project.Entry::outdated);
    clickOn("Edit").clickOn("Undo");
    assertThat(project()).isEqualTo(before);
    assertThat(lookup("#peak").queryTextInputControl().getText()).isEqualTo("2");
  }

  @Test
  void unsavedWorkIsNotLeftWithoutConsent() {
    push(KeyCode.SHORTCUT, KeyCode.S);
    paste("#plant-expression", "7/(s+1)");
    answer = Unsaved.CANCEL;
    push(KeyCode.SHORTCUT, KeyCode.O);
    assertThat(steadyGain()).isCloseTo(7, within(1e-10));
  }

  @Test
  void thePlantCanBeReducedAndSampled() {
    for (String command : List.of("Reduce the plant…", "Sample the plant…")) {
      clickOn("Edit").clickOn(command);
      await(() -> !lookup("Replace the plant").queryButton().isDisabled());
      clickOn("Replace the plant");
    }
    assertThat(Poles.of(project().problem().loopPlant().rational()))
        .containsExactly(Complex.ONE, Complex.ONE);
  }

  @Test
  void theBandwidthSliderIsCentredOnEachProjectThatIsOpened() {
    Project faster = Project.around(ExpressionParser.parse("1/(s^2 (s + 300))", 0));
    interact(() -> workbench.load(faster, Optional.empty()));
    settle();
    Slider slider = lookup("#bandwidth-slider").queryAs(Slider.class);
    assertThat(slider.getValue()).isCloseTo((slider.getMin() + slider.getMax()) / 2, within(1e-9));
  }

  @Test
  void aPidIsToldOfTheRollOffThatTheWeightsDemand() {
    interact(
        () -> workbench.changeSettings("", old -> old.withStructure(Structure.series(Block.PID))));
    assertThat(label("#structure-advice")).contains("add a low-pass");
    assertThat(workbench.runs().statusProperty().get()).startsWith("Press Design");
    interact(
        () ->
            workbench.changeSettings(
                "", old -> old.withStructure(Structure.series(Block.PID, Block.LOW_PASS))));
    assertThat(label("#structure-advice")).isEmpty();
  }
}
