package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import javafx.geometry.VerticalDirection;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.Shape;

/** Gestures on a hand-tuned controller. A pixel is worth about 3 % in frequency, and 1 dB. */
class HandGestureTest extends ChartFixture {
  private void begin(String plant, double sampleTime, Factor... factors) {
    Project project =
        ProjectFile.parse("{\"expression\": \"" + plant + "\", \"Ts\": " + sampleTime + "}");
    interact(
        () -> {
          workbench.show(project);
          workbench.hand().begin(() -> new Shape(Optional.empty(), List.of(List.of(factors))));
        });
    settle();
  }

  private void begin(Factor... factors) {
    begin("1/(s(s+2))", 0, factors);
  }

  private double value(int index, Quantity quantity) {
    return shape().get(new Shape.Place(0, index)).get(quantity);
  }

  @Test
  void theCurveSetsTheGainAndADragIsOneStep() {
    begin(Factor.of(Kind.GAIN, 1));
    Project before = project();
    double level = -20 * Math.log10(2 * Math.hypot(2, 2));
    drag(Slot.LOOP_MAGNITUDE, 2, level, 2, level + 20);
    assertThat(value(0, Quantity.GAIN)).isCloseTo(10, withinPercentage(12));
    // k/(s(s+2)) crosses over where ω² = √(4 + k²) − 2.
    double crossover = Math.sqrt(Math.hypot(2, value(0, Quantity.GAIN)) - 2);
    assertThat(selected().figures().orElseThrow().phaseMargin())
        .isCloseTo(90 - Math.toDegrees(Math.atan(crossover / 2)), within(1e-6));
    push(KeyCode.SHORTCUT, KeyCode.Z);
    assertThat(project()).isEqualTo(before);
  }

  @Test
  void aClosedLoopPoleSlidesAlongTheLocus() {
    begin(Factor.of(Kind.GAIN, 2));
    // The poles are −1 ± j √(k − 1).
    double pixel = 1 / onScreen(Slot.ROOT_LOCUS, -1, 2).distance(onScreen(Slot.ROOT_LOCUS, -1, 1));
    dragTo(Slot.ROOT_LOCUS, poleNear(-1, 1), -1.4, 2);
    assertThat(Math.sqrt(value(0, Quantity.GAIN) - 1)).isCloseTo(2, within(2 * pixel));
    dragTo(Slot.ROOT_LOCUS, poleNear(-1, 2), -1, 0.5);
    assertThat(value(0, Quantity.GAIN)).isCloseTo(1.25, withinPercentage(4));
  }

  @Test
  void aNotchIsAddedMovedDeepenedWidenedAndDeleted() {
    begin(Factor.of(Kind.GAIN, 2));
    openMenu(Slot.LOOP_MAGNITUDE, onScreen(Slot.LOOP_MAGNITUDE, 3, 20));
    press("Add notch here");
    assertThat(value(1, Quantity.FREQUENCY)).isCloseTo(3, withinPercentage(4));
    pull(Slot.LOOP_MAGNITUDE, "Notch", 0.5, -10);
    assertThat(value(1, Quantity.FREQUENCY)).isCloseTo(1.5, withinPercentage(7));
    assertThat(value(1, Quantity.DEPTH)).isCloseTo(0.0316, withinPercentage(12));

    // At a width of 3/4 the upper shoulder lies at twice the frequency.
    dragTo(Slot.LOOP_MAGNITUDE, "Notch upper", 2 * value(1, Quantity.FREQUENCY), 0);
    double width = value(1, Quantity.WIDTH);
    assertThat(width).isCloseTo(0.75, withinPercentage(7));
    moveTo(onScreen(Slot.LOOP_MAGNITUDE, "Notch")).scroll(VerticalDirection.UP);
    settle();
    assertThat(value(1, Quantity.WIDTH)).isNotEqualTo(width);
    assertThat(onFx(() -> chart(Slot.LOOP_MAGNITUDE).activeHandle().orElseThrow().hint()))
        .contains("wheel");
    clickOn(MouseButton.MIDDLE);
    assertThat(shape().loops().get(0)).hasSize(1);
  }

  @Test
  void aLeadFollowsThePointerOnBothBodeCharts() {
    begin(Factor.of(Kind.GAIN, 2), Factor.of(Kind.LEAD, 2, 3));
    pull(Slot.LOOP_MAGNITUDE, "Lead", 2, 0);
    assertThat(value(1, Quantity.FREQUENCY)).isCloseTo(4, withinPercentage(5));
    // A ratio of 3 gives 30°, and one of 13.9 gives 60°.
    pull(Slot.LOOP_PHASE, "Lead", 1, 30);
    assertThat(value(1, Quantity.RATIO)).isCloseTo(13.9, withinPercentage(20));
  }

  @Test
  void rootsAreAddedAndDraggedOnTheLocus() {
    begin(Factor.of(Kind.GAIN, 4));
    openMenu(Slot.ROOT_LOCUS, onScreen(Slot.ROOT_LOCUS, -3, 4));
    press("Add pole pair here");
    assertThat(value(1, Quantity.DAMPING)).isCloseTo(0.6, within(0.03));
    dragTo(Slot.ROOT_LOCUS, "Pole pair pole 1", -4, 3);
    assertThat(value(1, Quantity.FREQUENCY)).isCloseTo(5, withinPercentage(3));
    assertThat(value(1, Quantity.DAMPING)).isCloseTo(0.8, within(0.03));

    openMenu(Slot.ROOT_LOCUS, onScreen(Slot.ROOT_LOCUS, -3.5, 1));
    press("Add zero here");
    dragTo(Slot.ROOT_LOCUS, "Zero zero 1", 0.5, 0);
    assertThat(value(2, Quantity.FREQUENCY)).isCloseTo(-0.5, within(0.05));

    clickOn("#pole-pair-delete");
    assertThat(label("#hand-fault")).contains("more zeros than poles");
    openMenu(Slot.ROOT_LOCUS, onScreen(Slot.ROOT_LOCUS, "Zero zero 1"));
    clickOn(
        lookup(".menu-item .label")
            .match((Label label) -> label.getText().startsWith("Delete: Zero"))
            .<Node>query());
    assertThat(shape().loops().get(0))
        .extracting(Factor::kind)
        .containsExactly(Kind.GAIN, Kind.POLE_PAIR);
  }

  @Test
  void aSampledControllersPoleGoesWhereItIsDropped() {
    begin("0.1/(z-0.9)", 0.1, Factor.of(Kind.GAIN, 1), Factor.of(Kind.POLE, 20));
    dragTo(Slot.ROOT_LOCUS, "Pole pole 1", 0.5, 0);
    assertThat(Poles.of(selected().design().controller()).get(0).re()).isCloseTo(0.5, within(0.02));
  }

  @Test
  void theKeyboardDoesWhatTheMouseDoes() {
    begin(Factor.of(Kind.GAIN, 2), Factor.of(Kind.NOTCH, 5, 0.1, 0.3));
    interact(chart(Slot.LOOP_MAGNITUDE)::requestFocus);
    type(KeyCode.TAB).type(KeyCode.UP, 4);
    assertThat(20 * Math.log10(value(0, Quantity.GAIN) / 2)).isCloseTo(1, within(0.01));
    settle();
    type(KeyCode.TAB, KeyCode.RIGHT, KeyCode.DOWN);
    settle();
    type(KeyCode.ADD);
    assertThat(value(1, Quantity.FREQUENCY)).isGreaterThan(5);
    assertThat(value(1, Quantity.DEPTH)).isLessThan(0.1);
    assertThat(value(1, Quantity.WIDTH)).isEqualTo(0.33);
    assertThat(chart(Slot.LOOP_MAGNITUDE).getAccessibleHelp()).startsWith("Notch at");
    settle();
    type(KeyCode.DELETE);
    assertThat(shape().loops().get(0)).hasSize(1);
  }

  @Test
  void aCopyIsDetunedThenOptimizedUnderALockAndSaved() {
    design();
    double optimum = selected().measurement().orElseThrow().value();
    press("#by-hand");
    assertThat(selected().measurement().orElseThrow().value())
        .isCloseTo(optimum, withinPercentage(1e-3));
    pull(Slot.LOOP_MAGNITUDE, "Gain", 1, -6);
    Shape detuned = shape();
    press("#optimize");
    assertThat(selected().measurement().orElseThrow().value()).isLessThan(1.002 * optimum);
    push(KeyCode.SHORTCUT, KeyCode.Z);
    assertThat(shape()).isEqualTo(detuned);

    clickOn("#gain-gain-lock");
    press("#optimize");
    assertThat(value(0, Quantity.GAIN))
        .isEqualTo(detuned.get(new Shape.Place(0, 0)).get(Quantity.GAIN));
    assertThat(shape()).isNotEqualTo(detuned);
    push(KeyCode.SHORTCUT, KeyCode.S);
    Project.Entry saved = ProjectFile.read(file()).designs().get(3);
    assertThat(saved.shape()).contains(shape());
    assertThat(saved.design().measurement()).isEqualTo(selected().measurement().orElseThrow());
  }
}
