package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.Label;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Design;

class TuningFlowTest extends WindowFixture {
  @Test
  void aPidWithANotchIsTunedOnASetOfPlantsWithoutStartingValues() throws IOException {
    chosen =
        List.of(
            Files.writeString(
                folder.resolve("soft.json"), "{\"expression\": \"1250/(s^2(s^2+s+2500))\"}"));
    clickOn("#add-plants");
    clickOn("#structure").clickOn(Structure.Form.BLOCKS.label());
    clickOn("#add-block").clickOn("Notch");
    clickOn("#add-goal").clickOn("Highest bandwidth within the limits");
    design();
    Design tuned = onFx(() -> workbench.selectedProperty().get().orElseThrow());
    assertThat(tuned.succeeded()).isTrue();
    assertThat(tuned.order()).isEqualTo(4);
    assertThat(lookup(".binding").queryAs(Label.class).getText())
        .contains("dB on plant", "binding");
    assertThat(chart(Slot.LOOP_MAGNITUDE).chartProperty().get().caption()).contains("worst");

    clickOn("Values, bounds and locks…");
    await(() -> lookup("#value-filter").tryQuery().isPresent());
    retype("#value-filter", "100");
    clickOn("#lock-filter");
    design();
    assertThat(onFx(() -> workbench.selectedProperty().get().orElseThrow()).insight().parameters())
        .anyMatch(parameter -> parameter.name().equals("filter") && parameter.value() == 100);
  }

  @Test
  void aLimitThatCannotBeMetIsMarked() {
    clickOn("#add-goal").clickOn(lookup(".menu-item").lookup("Peak of S").<Node>query());
    retype("#limit-PEAK_SENSITIVITY", "0.01");
    clickOn("#add-goal").clickOn(lookup(".menu-item").lookup("Bandwidth").<Node>query());
    design();
    assertThat(lookup(".violated").queryAs(Label.class).getText()).endsWith("not met");
  }
}
