package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.loopwright.engine.Fixtures.model;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

class TextInputTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (s+3000)/(2s^2(s^2+s+3000)) | 0.5 1500 | 1 1 3000 0 0
          1/s(s+1)                    | 1        | 1 1 0
          1/s*(s+1)                   | 1 1      | 1 0
          -s^2/(s+1)**2               | -1 0 0   | 1 2 1
          1/s + 1/s^2                 | 1 1      | 1 0 0
          2 + 3/s + 4s/(s+1)          | 6 5 3    | 1 1 0
          2^-1 · s²/(s−2)³            | 0.5 0 0  | 1 -6 12 -8
          1.5e3/(.5s+1) exp(-2s)      | 3000     | 1 2
          """)
  void expressionsMeanWhatEngineersMean(String text, String numerator, String denominator) {
    TransferFunction ratio = ((ZeroPoleGain) model(text).rational()).toTransferFunction();
    assertThat(ratio.numerator().toArray())
        .containsExactly(Fixtures.matrix(numerator).toArray()[0], within(1e-9));
    assertThat(ratio.denominator().toArray())
        .containsExactly(Fixtures.matrix(denominator).toArray()[0], within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1/(s+1        | column 7, a ')' is missing
          1/(s+1))      | column 8, this ')' closes nothing
          1/(s+x)       | column 6, "x" is unknown
          NaN/s         | "NaN" is unknown
          1,5/s         | decimals take a point
          1/(s-s)       | divides by zero
          s^0.5         | whole number
          1/(z-1)       | z needs a sample time
          1 + exp(-s)   | different delays
          exp(s)        | delay is negative
          1e999         | not a finite number
          (s+1)^200 s   | order is above
          [1, 2; 3]     | row 2
          1/            | ends where
          """)
  void faultsNameThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> model(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Property(tries = 3000, seed = "1")
  void anyTextEndsInAValueOrARefusal(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    List<String> parts =
        List.of(
            "s", "s", "1", "0", "2.5", "1e200", "(", ")", "+", "-", "*", "/", "^", "exp(", "[", "]",
            ",", ";", " ", "diag(", "j", "±", "\t", "\n");
    String text =
        IntStream.range(0, random.between(0, 12))
            .mapToObj(i -> parts.get(random.between(0, parts.size() - 1)))
            .collect(Collectors.joining());
    for (Supplier<Object> reader :
        List.<Supplier<Object>>of(
            () -> model(text), () -> MatrixText.parse(text), () -> RootsText.parse(text, ""))) {
      try {
        assertThat(reader.get()).isNotNull();
      } catch (InputException refusal) {
        assertThat(refusal.reason()).isNotBlank();
      }
    }
  }

  @Property(tries = 100, seed = "2")
  void writtenModelsReadBack(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    Model model =
        new Model(
            random.chance(0.5) ? random.openLoop(1) : random.stable(3, 2, 2),
            random.chance(0.5) ? 0.25 : 0,
            "");
    ComplexMatrix expected = FrequencyResponse.of(model).at(0.9);
    assertThat(
            FrequencyResponse.of(model(ModelText.expression(model, Numbers.EXACT)))
                .at(0.9)
                .minus(expected)
                .gain())
        .isLessThan(1e-7 * expected.gain());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[1.5 -2; 0 4]",
        "[1.5, -2;\n 0, 4];",
        "[[1.5, -2], [0, 4]]",
        "1.5\t-2\r\n0\t4\r\n",
        "1,5\t−2\n\t4",
        "1.5,-2\n0,4"
      })
  void matricesComeInManyForms(String text) {
    assertThat(MatrixText.parse(text)).isEqualTo(Matrix.of(new double[][] {{1.5, -2}, {0, 4}}));
  }

  @Test
  void badMatricesAreRefusedByTheirCell() {
    assertThatThrownBy(() -> MatrixText.parse("[1 2; 3 NaN]"))
        .hasMessageContaining("row 2, column 2");
    assertThatThrownBy(() -> MatrixText.parse("[1 2; 3]")).hasMessageContaining("row 2 has 1");
    assertThatThrownBy(() -> MatrixText.parse("1,234\t5"))
        .hasMessageContaining("decimals or thousands");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0, -1±2j", "0 -1+2j -1-2j", "[0; -1 + 2i; -1 - 2i]", "0, -1 +- j2"})
  void rootsComeInManyForms(String text) {
    assertThat(RootsText.parse(text, "poles"))
        .containsExactly(Complex.ZERO, new Complex(-1, 2), new Complex(-1, -2));
  }

  @Test
  void textWithTwoReadingsIsRefused() {
    assertThatThrownBy(() -> model("[1/(s+1) -2/(s+2)]")).hasMessageContaining("another entry");
    assertThat(model("[1/(s+1) - 2/(s +2)]").rational().isSiso()).isTrue();
    assertThatThrownBy(() -> model("k/s where k = 0.1...5")).hasMessageContaining("two points");
    assertThatThrownBy(() -> MatrixText.parse("1,5 2,5")).hasMessageContaining("decimals");
    assertThat(MatrixText.parse("[1,5; 2, 5]")).isEqualTo(MatrixText.parse("1 5\n2 5"));
  }

  @Test
  void aTermThatIsZeroOnlyAtItsNominalValueKeepsItsDelay() {
    assertThat(model("k exp(-2s)/(s+1) where k = -1..1").delay()).isEqualTo(2);
    assertThatThrownBy(() -> model("(1 + k exp(-s))/(s+1) where k = -1..1"))
        .hasMessageContaining("different delays");
    assertThat(model("(1 + 0 exp(-s))/(s+1)").delay()).isZero();
  }

  @Test
  void sampledIntegratorsSurviveBeingMultipliedOut() {
    assertThat(Poles.of(ExpressionParser.parse("1/(z^3 - 2.9z^2 + 2.8z - 0.9)", 0.1).rational()))
        .endsWith(Complex.ONE, Complex.ONE);
  }
}
