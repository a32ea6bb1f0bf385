package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.model.Uncertainty;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.StandardForm;

/** Ranges on parameters, from the text to the linear fractional model and into files. */
class RangesTest {
  private static final String RANGES = " where a = 1..3, b = 0.2..0.5, k = 2000 in 1000..9000";

  private static void assertSameResponse(LinearSystem found, LinearSystem expected) {
    for (double w : new double[] {0.03, 1.1, 47}) {
      ComplexMatrix value = FrequencyResponse.of(expected).at(w);
      assertThat(FrequencyResponse.of(found).at(w).minus(value).gain())
          .isLessThan(1e-8 * value.gain());
    }
  }

  /** The last two columns are the states, and how often Δ repeats its parameters in all. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/(a s^2 + b s + k) | 2 | 3",
        "k/(s(s+a)) | 2 | 2",
        "k/(s^2 + b s + k) | 2 | 2",
        "(b s + k)/(s^2 (2 s^2 + 3(b s + k))) | 4 | 2",
        "(a s + 1)/(b s + 1) | 1 | 2",
        "a^2/(s^2 + 0.1 a s + a^2) | 2 | 3",
        "(s+a)(s+b)/(s^2+s+k) | 2 | 4",
        "(s^2+s+k)/((s+a)(s+b)) | 2 | 4",
        "3(1/s^2 + 1/(s^2+s+k) - 2/(s^2+b s+9)) | 6 | 2",
        "1/s + a/s | 1 | 1",
        "(1/a + 1/b)/(s+1) | 1 | 3",
        "(a/(s+1))/(1 + a/(s+1)) | 1 | 1",
        "[a/s, 0; 1/s, 1/(s+b)] | 2 | 2",
        "diag(1/(s+a), k/(s+a)) | 2 | 3"
      })
  void theModelIsTheExpressionAtEveryValue(String body, int states, int mostChannels) {
    Formula formula = Formula.of(body + RANGES);
    UncertainSystem family = Fixtures.model(formula.text()).family();
    assertThat(family.system().order()).isEqualTo(states);
    assertThat(family.channels()).isLessThanOrEqualTo(mostChannels);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 5; trial++) {
      double[] deltas = random.doubles(family.deltas().size(), -1, 1).toArray();
      Formula fixed = new Formula(body, formula.values());
      for (int k = 0; k < deltas.length; k++) {
        fixed =
            fixed.with(family.deltas().get(k).name(), family.deltas().get(k).valueAt(deltas[k]));
      }
      assertSameResponse(family.at(deltas), Fixtures.model(fixed.text()).rational());
    }
  }

  private static String randomExpression(SplittableRandom random, int depth) {
    return depth == 0
        ? List.of("a", "b", "2", "1/(s+a)", "(s+b)/(s+7)", "k/(s^2+s+k)", "1/s")
            .get(random.nextInt(7))
        : "("
            + randomExpression(random, depth - 1)
            + List.of(")+(", ")*(", ")/(1+").get(random.nextInt(3))
            + randomExpression(random, depth - 1)
            + ")";
  }

  @Test
  void soItIsForRandomExpressions() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 200; trial++) {
      String body = randomExpression(random, 1 + trial % 2);
      UncertainSystem family = Fixtures.model(body + RANGES).family();
      double[] top = DoubleStream.generate(() -> 1).limit(family.deltas().size()).toArray();
      assertSameResponse(
          family.at(top), Fixtures.model(body + " where a = 3, b = 0.5, k = 9000").rational());
    }
  }

  @Test
  void aPartOfAFamilyHoldsTheSameMembers() {
    UncertainSystem family = Fixtures.model("1/(a s^2 + b s + k)" + RANGES).family();
    assertSameResponse(
        family.within(new double[] {0.5, -0.2, 0}, new double[] {0.5, 0.1, 2}).at(1, -1, 0.25),
        family.at(1, -0.3, 0.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exp(-a s)/s where a = 1..2 | delay",
        "sqrt(a)/s where a = 1..2 | root",
        "a^0.5/s where a = 1..2 | whole power",
        "a/s where a = 2..1 | lower number",
        "a/s where a = 5 in 1..2 | within its range",
        "1/(a s+1) where a = 1 in -1..1 | leading coefficient",
        "a/s where a = 1.. | missing"
      })
  void whatNoModelCanHoldIsRefused(String text, String cause) {
    assertThatThrownBy(() -> Fixtures.model(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void everyKindOfUncertaintyIsSavedAndRead() {
    Model ranged = Fixtures.model("k/(s(s+a)) exp(-0.01s)" + RANGES);
    Model weighted =
        ranged.withUncertainty(
            ranged.uncertainty().withWeight(Optional.of(Fixtures.model("(s+1)/(s+10)")), true));
    UncertainSystem family = ranged.family();
    Model direct =
        Model.of(family.centre())
            .withUncertainty(Uncertainty.NONE.withFractional(Optional.of(family)));
    UncertainSystem wired =
        family.with(
            StandardForm.of(Project.around(direct).problem())
                .withUncertainty()
                .blendedPlant()
                .system());
    for (Project project :
        List.of(
            Project.around(weighted),
            Project.around(direct),
            Project.of(GeneralizedProblem.of(wired, 1, 1)))) {
      assertThat(ProjectFile.parse(ProjectFile.format(project)).problem().family())
          .isEqualTo(project.problem().family());
    }
    assertSameResponse(
        weighted.family().at(1, 1, -1),
        Fixtures.model("9000/(s(s+3)) (1 - (s+1)/(s+10))".replace(") (", ") * (")).rational());
  }

  @Test
  void aStiffMatrixKeepsItsResponseWhenItsStatesAreReduced() {
    String mode = "(s^2+22s+1210000)";
    List<String> entries =
        List.of(
            "k/(s^2(s+0.0013))",
            "3k/(s^2" + mode + ")",
            "k(s+9000)/(s^2(s+27000)" + mode + ")",
            "7k/(s(s+0.0013)(s+27000))");
    StateSpace centre =
        ExpressionParser.parse("[" + String.join(";", entries) + "] where k = 1..3", 0)
            .family()
            .centre();
    assertThat(Collections.frequency(Poles.of(centre), Complex.ZERO)).isEqualTo(2);
    for (int row = 0; row < entries.size(); row++) {
      for (double w : new double[] {0.0013, 1, 990}) {
        Complex exact =
            SisoResponse.of(ExpressionParser.parse(entries.get(row) + " where k = 2", 0)).at(w);
        assertThat(FrequencyResponse.of(centre).at(w).get(row, 0).minus(exact).abs())
            .isLessThan(1e-3 * exact.abs());
      }
    }
  }
}
