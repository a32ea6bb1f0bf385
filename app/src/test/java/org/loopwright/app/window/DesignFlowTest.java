package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javafx.scene.Node;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Verifier;

class DesignFlowTest extends WindowFixture {
  @Test
  void fromATypedPlantToAReopenedProject() {
    retype("#plant-expression", "(s+40)/(s^2(s^2+s+900)(s^2+2s+8100))");
    assertThat(label("#plant-summary")).startsWith("6 states");
    drag("#bandwidth-slider .thumb").dropBy(-14, 0);
    assertThat(project().recipe().orElseThrow().channels().get(0).bandwidth()).isBetween(1.0, 8.0);

    // An iterate of the optimizer must be drawn while the job is still running.
    Set<Double> liveCurves = new HashSet<>();
    interact(
        () ->
            chart(Slot.LOOP_MAGNITUDE)
                .chartProperty()
                .subscribe(
                    chart ->
                        chart.series().stream()
                            .filter(
                                series ->
                                    workbench.runs().runningProperty().get()
                                        && series.label().startsWith("Optimized"))
                            .forEach(series -> liveCurves.add(series.values().sum()))));
    retype("#order", "7\n");
    design();
    assertThat(liveCurves).isNotEmpty();
    assertThat(project().designs())
        .extracting(entry -> entry.design().role())
        .containsExactly(Design.Role.FULL_ORDER, Design.Role.REDUCED, Design.Role.OPTIMIZED);

    retype("#order", "40\n");
    clickOn("#design");
    await(() -> largest().isPresent());
    Design seen = onFx(this::largest).orElseThrow();
    clickOn("#stop");
    settle();
    Design kept = onFx(this::largest).orElseThrow();
    assertThat(label("#status")).startsWith("Stopped");
    assertThat(kept.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(kept.value()).isLessThanOrEqualTo(seen.value() * (1 + 1e-6));

    Project saved = project();
    push(KeyCode.SHORTCUT, KeyCode.S);
    retype("#plant-expression", "1/s");
    assertThat(project()).isNotEqualTo(saved);
    push(KeyCode.SHORTCUT, KeyCode.O);
    settle();
    assertThat(project()).isEqualTo(saved);
    assertThat(lookup("#designs").queryTableView().getItems()).hasSameSizeAs(saved.designs());
    assertThat(lookup("#plant-expression").queryTextInputControl().getText()).startsWith("(s+40)");
  }

  private Optional<Design> largest() {
    return workbench.document().project().designs().stream()
        .map(Project.Entry::design)
        .filter(design -> design.order() == 40)
        .findFirst();
  }

  @Test
  void everyPageDrawsAndTheControllerCanBeCopied() {
    design();
    for (Page page : Page.values()) {
      open(page);
      page.columns().stream()
          .flatMap(List::stream)
          .filter(slot -> slot != Slot.MAP)
          .forEach(
              slot ->
                  assertThat(chart(slot).chartProperty().get().series())
                      .as("%s", slot)
                      .isNotEmpty());
    }
    clickOn(lookup(".tab-label").lookup(Page.CONTROLLER.title()).<Node>query());
    await(() -> lookup("#controller-text").queryTextInputControl().getText().startsWith("Zeros"));
    clickOn("Transfer function");
    await(() -> !lookup("#controller-text").queryTextInputControl().getText().startsWith("Zeros"));
    clickOn("#copy");
    StateSpace copied =
        ExpressionParser.parse(onFx(() -> Clipboard.getSystemClipboard().getString()), 0)
            .finitePart();
    assertThat(Verifier.measure(project().problem(), copied, Objective.HINF).value())
        .isBetween(1.778, 1.79);
  }

  @Test
  void aRefusalMarksThePartToBlame() {
    retype("#plant-expression", "s/(s+1)^2");
    design();
    assertThat(label("#fault-W1")).contains("mode at 0 rad/s");
    assertThat(lookup("Typed").queryAs(ToggleButton.class).isSelected()).isTrue();
  }
}
