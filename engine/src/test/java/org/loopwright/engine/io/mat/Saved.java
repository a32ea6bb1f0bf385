package org.loopwright.engine.io.mat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;

/** The fixtures, which the scripts beside them generate, and the plant that most of them hold. */
final class Saved {
  private Saved() {}

  static byte[] bytes(String name) {
    try (InputStream in = Saved.class.getResourceAsStream("/mat/" + name)) {
      return Objects.requireNonNull(in, name).readAllBytes();
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  static Map<String, Content> read(String name) {
    return byName(bytes(name));
  }

  static Map<String, Content> byName(byte[] bytes) {
    assertThat(MatFiles.recognizes(bytes)).isTrue();
    Map<String, Content> contents = new LinkedHashMap<>();
    MatFiles.read(bytes)
        .forEach(content -> assertThat(contents.put(content.name(), content)).isNull());
    return contents;
  }

  static Model model(Content content) {
    assertThat(content).isInstanceOf(Content.Linear.class);
    return ((Content.Linear) content).model();
  }

  static MeasuredResponse response(Content content) {
    assertThat(content).isInstanceOf(Content.Measured.class);
    return ((Content.Measured) content).response();
  }

  static GeneralizedPlant plant(Content content) {
    assertThat(content).isInstanceOf(Content.Generalized.class);
    return ((Content.Generalized) content).plant();
  }

  static void assertUnusable(Content content, String reason) {
    assertThat(content).isInstanceOf(Content.Unusable.class);
    assertThat(((Content.Unusable) content).reason()).contains(reason);
  }

  /** G(jω) for G(s) = (s + 2) / (s² + 3 s + 5). */
  static Complex g(double frequency) {
    return new Complex(2, frequency)
        .dividedBy(new Complex(5 - frequency * frequency, 3 * frequency));
  }

  static void assertIsG(Content content, double delay) {
    assertIs(content, "(s+2)/(s^2+3s+5)", 0, delay);
  }

  /** Compares with a typed model, which no code of this package has touched. */
  static void assertIs(Content content, String expression, double sampleTime, double delay) {
    Model model = model(content);
    assertThat(model.rational().sampleTime()).isEqualTo(sampleTime);
    assertThat(Math.abs(model.delay() - delay)).isLessThan(1e-12);
    FrequencyResponse expected =
        FrequencyResponse.of(ExpressionParser.parse(expression, sampleTime));
    for (double frequency : new double[] {0.01, 0.7, 3, 25}) {
      ComplexMatrix error =
          FrequencyResponse.of(model.rational()).at(frequency).minus(expected.at(frequency));
      assertThat(error.gain())
          .as("%s at %s rad/s", content.name(), frequency)
          .isLessThan(1e-10 * expected.gainAt(frequency));
    }
  }

  static void assertClose(Complex actual, Complex expected) {
    assertThat(actual.minus(expected).abs())
        .as("%s against %s", actual, expected)
        .isLessThan(1e-9 * expected.abs());
  }
}
