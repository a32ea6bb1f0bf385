package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;

class FormulaTest {
  @Test
  void parametersTakeTheirValues() {
    Model model =
        ExpressionParser.parse(
            "expo/(m s^2 + 2 c_1 sqrt(k m) s + k) exp(-T s) where m=2, k = 8; c_1=0.5, T=1e-1,"
                + " expo=-3",
            0);
    assertThat(model.delay()).isEqualTo(0.1);
    // At s = 2j the mass and the spring cancel, which leaves -3/(8j).
    Complex value = FrequencyResponse.of(model.rational()).at(2).get(0, 0);
    assertThat(value.minus(new Complex(0, 0.375)).abs()).isLessThan(1e-12);
  }

  @Test
  void aBodyGetsKnownValuesOrOneAndReadsBack() {
    Formula formula =
        Formula.of("1e-3 k/(m s^2 + pi) where old = 4").completedBy(Map.of("m", 0.1 + 0.2));
    assertThat(formula.values()).containsExactly(Map.entry("k", 1.0), Map.entry("m", 0.1 + 0.2));
    assertThat(Formula.of(formula.text())).isEqualTo(formula);
  }

  @Test
  void aNameThatEndsInTheVariableIsAskedAbout() {
    assertThatThrownBy(() -> Formula.of("1/(Ts+1)").completedBy(Map.of()))
        .hasMessageContaining("write T s");
    assertThat(Formula.of("Ks/(mass s) where Ks = 2").completedBy(Map.of()).values())
        .containsOnlyKeys("Ks", "mass");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/(s+a) | where a = 1",
        "1/(s+a) where | names with values",
        "1/(s+a) where a = 0,5 | names with values",
        "1/(s+a) where a = 1, a = 2 | two values",
        "1/(s+a) where a = x | not a finite number",
        "1/(s+1) where s = 1 | reserved",
        "cos(1)/(s+1) | unknown",
        "sqrt(s) | sqrt takes"
      })
  void faultsAreNamed(String text, String cause) {
    assertThatThrownBy(() -> ExpressionParser.parse(text, 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
