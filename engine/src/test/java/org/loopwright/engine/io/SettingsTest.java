package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Task;

class SettingsTest {
  private static Project withSettings(String settings) {
    return ProjectFile.parse(
        ("{'plant': {'num': [0.1], 'den': [1, -0.9], 'Ts': 0.1}, 'settings': " + settings + "}")
            .replace('\'', '"'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'typo': 1}",
        "{'goals': [{'kind': 'hinf', 'typo': 3}]}",
        "{'structure': {'form': 'gain', 'typo': []}}",
        "{'structure': {'form': 'gain', 'parameters': [{'name': 'k', 'typo': true}]}}"
      })
  void aMisspeltKeyIsNamed(String settings) {
    assertThatThrownBy(() -> withSettings(settings))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("typo");
  }

  @Test
  void aBandAboveTheNyquistFrequencyIsRefused() {
    Project project = withSettings("{'goals': [{'kind': 'hinf', 'from': 100, 'to': 200}]}");
    assertThatThrownBy(
            () ->
                Task.of(
                    project.problem(), project.settings().goals(), project.settings().structure()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("31.4");
  }
}
