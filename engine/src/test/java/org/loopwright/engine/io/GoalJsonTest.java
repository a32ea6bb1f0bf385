package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;

class GoalJsonTest {
  private static Goal read(String text) {
    return TuningJson.goal(JsonInput.parse(text.replace('\'', '"')));
  }

  @Test
  void epsilonIsReadAndWritten() {
    Goal goal = read("{'kind': 'pseudospectral-decay', 'epsilon': 0.25, 'limit': 2}");
    assertThat(goal).isEqualTo(Goal.limit(Goal.Kind.PSEUDOSPECTRAL_DECAY, 2).withEpsilon(0.25));
    assertThat(read(TuningJson.write(goal).toString())).isEqualTo(goal);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'kind': 'pseudospectral-decay', 'epsilon': 0}",
        "{'kind': 'hinf', 'epsilon': 1}"
      })
  void aWrongEpsilonIsNamed(String text) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("epsilon");
  }
}
