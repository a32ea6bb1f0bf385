package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.StateSpace;

class MinimalRealizationTest {
  private static void assertRealizes(
      StateSpace system, int row, int column, String entry, double w) {
    Complex exact = SisoResponse.of(ExpressionParser.parse(entry, system.sampleTime())).at(w);
    assertThat(FrequencyResponse.of(system).at(w).get(row, column).minus(exact).abs())
        .as(entry)
        .isLessThan(1e-3 * exact.abs());
  }

  /**
   * A column needs the degree of its common denominator, 6. By the ranks of its residues the square
   * needs 11.
   */
  @Test
  void stiffMatricesKeepTheirResponseAndNoCopyOfAPole() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      double slow = 1.3 * Math.pow(10, random.nextInt(7) - 3);
      double fast = 2.7 * Math.pow(10, random.nextInt(6));
      double w = 1.1 * Math.pow(10, random.nextInt(4));
      String mode = "(s^2+" + 0.02 * w + "s+" + w * w + ")";
      List<String> entries =
          List.of(
              "1/(s^2(s+" + slow + "))",
              "3/(s^2" + mode + ")",
              "(s+" + fast / 3 + ")/(s^2(s+" + fast + ")" + mode + ")",
              "7/(s(s+" + slow + ")(s+" + fast + "))");
      int width = 1 + trial % 2;
      String text =
          (width == 1 ? "[%s; %s; %s; %s]" : "[%s, %s; %s, %s]").formatted(entries.toArray());
      StateSpace system = ExpressionParser.parse(text, 0).finitePart();
      assertThat(system.order()).as(text).isLessThanOrEqualTo(width == 1 ? 6 : 11);
      for (int k = 0; k < 4; k++) {
        assertRealizes(system, k / width, k % width, entries.get(k), slow);
        assertRealizes(system, k / width, k % width, entries.get(k), 0.9 * w);
      }
    }
  }

  /** Each is a column times a row, so its degree is that of the scalar between them. */
  @ParameterizedTest
  @CsvSource({
    "1e9/(s^2(s+1e-3)(s+1e6)), 0, 4",
    "(s+1e5)/((s^2+1e-3s+1e-4)^2(s+1e6)), 0, 5",
    "1e-6(z+0.5)/((z-1)^2(z-0.9999)(z-1e-9)), 0.001, 4"
  })
  void aMatrixOfRankOneHasEachPoleOnce(String scalar, double sampleTime, int order) {
    StateSpace system =
        ExpressionParser.parse("[g, 3*g; -700*g, -2100*g]".replace("g", scalar), sampleTime)
            .finitePart();
    assertThat(system.order()).isEqualTo(order);
    assertRealizes(system, 1, 1, "-2100*" + scalar, 0.02);
  }
}
