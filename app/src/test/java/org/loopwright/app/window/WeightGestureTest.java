package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.geometry.Point2D;
import javafx.geometry.VerticalDirection;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.model.ZeroPoleGain;
import org.loopwright.engine.problem.WeightedProblem;

class WeightGestureTest extends ChartFixture {
  @Test
  void aRecipesBoundsAreDraggedByCornerPlateauAndSlope() {
    open(Page.OVERVIEW);
    Project before = project();
    pull(Slot.S, "Bandwidth", 2, 0);
    assertThat(recipe().bandwidth()).isCloseTo(16.4, withinPercentage(6));
    assertThat(lookup("#bandwidth").queryTextInputControl().getText())
        .isEqualTo(Numbers.format(recipe().bandwidth(), 4));
    pull(Slot.S, "Corner", 0.5, 0);
    assertThat(recipe().integral()).isCloseTo(0.1, withinPercentage(6));
    pull(Slot.S, "Plateau", 1, 6);
    assertThat(recipe().peak()).isCloseTo(4, withinPercentage(6));
    pull(Slot.KS, "Corner", 0.5, 0);
    assertThat(recipe().rollOff()).isCloseTo(2.5, withinPercentage(6));
    pull(Slot.T, "Slope", 1, 12);
    assertThat(recipe().rollOffOrder()).isEqualTo(1);
    type(KeyCode.DOWN);
    assertThat(recipe().rollOffOrder()).isEqualTo(2);

    IntStream.range(0, 6).forEach(step -> push(KeyCode.SHORTCUT, KeyCode.Z));
    assertThat(project()).isEqualTo(before);
  }

  private ZeroPoleGain weight(String name) {
    return Zeros.factor(
        ((WeightedProblem) project().problem()).weights().get(name).orElseThrow().rational());
  }

  @Test
  void typedWeightsKeepTheirPlateauWhileCornerAndSlopeMove() {
    Project typed =
        ProjectFile.parse(
            """
            {"plant": {"expression": "1/(s+1)"},
             "weights": {"scheme": "mixed-sensitivity",
                         "W1": {"expression": "0.5(s+2)/(s+0.02)"}, "W3": {"expression": "50(s+10)/(s+1000)"}}}
            """);
    interact(() -> workbench.show(typed));
    open(Page.CLOSED_LOOP);
    pull(Slot.S, "Corner 2", 3, 0);
    assertThat(weight("W1").zeros().get(0).re()).isCloseTo(-6, withinPercentage(6));
    assertThat(weight("W1").gain()).isCloseTo(0.5, within(1e-12));
    pull(Slot.S, "Plateau", 1, 6);
    assertThat(weight("W1").gain()).isCloseTo(0.25, withinPercentage(6));
    assertThat(lookup("#weight-W1").queryTextInputControl().getText()).startsWith("0.2");

    pull(Slot.T, "Slope", 1, -12);
    // A Butterworth pair is 3 dB up at its corner, over the old plateau of 0.5.
    assertThat(weight("W3").order()).isEqualTo(2);
    assertThat(SisoResponse.of(weight("W3")).magnitude(10))
        .isCloseTo(0.5 * Math.sqrt(2), withinPercentage(0.01));
  }

  @Test
  void chartsZoomPanResetAndCopyByMouseAndByKeys() {
    design();
    Supplier<Point2D> probe = () -> onScreen(Slot.LOOP_PHASE, 100, -180);
    Point2D home = probe.get();
    moveTo(onScreen(Slot.LOOP_MAGNITUDE, 1, -70)).scroll(12, VerticalDirection.UP);
    Point2D zoomed = probe.get();
    assertThat(zoomed.getX())
        .as("the other frequency charts zoom too")
        .isNotCloseTo(home.getX(), within(5.0));
    drag(MouseButton.PRIMARY).moveBy(-20, 0).dropBy(-20, 0);
    assertThat(probe.get().getX()).isCloseTo(zoomed.getX() - 40, within(2.0));
    doubleClickOn(MouseButton.PRIMARY);
    assertThat(probe.get()).isEqualTo(home);

    type(KeyCode.ADD, KeyCode.LEFT);
    assertThat(probe.get().getX()).isGreaterThan(home.getX() + 20);
    type(KeyCode.HOME);
    assertThat(probe.get()).isEqualTo(home);

    push(KeyCode.SHORTCUT, KeyCode.C);
    assertThat(onFx(() -> Clipboard.getSystemClipboard().getImage().getWidth())).isEqualTo(1280);

    double height = chart(Slot.LOOP_PHASE).getHeight();
    press("#enlarge-LOOP_PHASE");
    assertThat(chart(Slot.LOOP_PHASE).getHeight()).isGreaterThan(1.9 * height);
  }
}
