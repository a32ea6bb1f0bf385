package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;

import javafx.scene.Node;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.problem.Goal;

class PseudospectralGoalTest extends WindowFixture {
  @Test
  void epsilonIsSetInTheGoalsForm() {
    clickOn("#add-goal").clickOn(lookup(".menu-item").lookup("Pseudospectral decay").<Node>query());
    retype("#epsilon", "0.25");
    assertThat(onFx(() -> workbench.document().project().settings().goals()))
        .contains(Goal.objective(Goal.Kind.PSEUDOSPECTRAL_DECAY).withEpsilon(0.25));
  }
}
