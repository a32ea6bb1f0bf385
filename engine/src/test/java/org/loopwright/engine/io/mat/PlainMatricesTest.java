package org.loopwright.engine.io.mat;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

class PlainMatricesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "octave-plain.txt",
        "octave-plain.txt.gz",
        "octave-plain-v6.mat",
        "octave-plain-v7.mat"
      })
  void readsWhatOctaveSaves(String file) {
    assertOctavePlain(Saved.read(file));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsTextWithAByteOrderMarkAndCarriageReturns(String encoding) {
    String text = new String(Saved.bytes("octave-plain.txt"), StandardCharsets.UTF_8);
    assertOctavePlain(
        Saved.byName(("\ufeff" + text.replace("\n", "\r\n")).getBytes(Charset.forName(encoding))));
  }

  private static void assertOctavePlain(Map<String, Content> found) {
    assertThat(found.keySet())
        .containsExactly(
            "matrices",
            "bench.motor(1)",
            "bench.motor(2)",
            "c{1,2}",
            "c{2,2}{1}",
            "classes",
            "delayed",
            "diagonal",
            "general",
            "imaginary",
            "sampled",
            "sparse");
    Stream.of("matrices", "bench.motor(2)", "c{1,2}", "c{2,2}{1}", "classes", "sparse")
        .forEach(name -> Saved.assertIsG(found.get(name), 0));
    Saved.assertIs(found.get("bench.motor(1)"), "1/(s+1)", 0, 0);
    Saved.assertIsG(found.get("delayed"), 0.25);
    Saved.assertIs(found.get("diagonal"), "[2/(s+2), 1/(s+1)]", 0, 0);
    Saved.assertIs(found.get("sampled"), "(z+2)/(z^2+3z+5)", 0.1, 0.2);
    Saved.assertUnusable(found.get("imaginary"), "complex");
    Matrix packed = Fixtures.matrix("0 1 1 2 0; -5 -3 3 4 1; 5 6 7 8 9; 2 1 10 11 12");
    assertThat(Saved.plant(found.get("general")))
        .isEqualTo(new GeneralizedPlant(StateSpace.unpacked(packed, 2).withSampleTime(0.5), 1, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"octave-extras.txt", "octave-extras-v7.mat"})
  void passesOverOtherVariablesAndReadsSparseLogicals(String file) {
    assertThat(Saved.read(file)).containsOnlyKeys("matrices");
    Saved.assertIsG(Saved.read(file).get("matrices"), 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"scipy-plain.mat", "hdf5-plain.mat"})
  void readsWhatPythonSaves(String file) {
    Map<String, Content> found = Saved.read(file);
    assertThat(found.keySet())
        .containsExactlyInAnyOrder(
            "matrices", "bench.motor(1)", "bench.motor(2)", "c{2}", "classes");
    Stream.of("matrices", "bench.motor(2)", "c{2}", "classes")
        .forEach(name -> Saved.assertIsG(found.get(name), 0));
  }

  @Test
  void assemblesCompressedChunksAndSparseGroups() {
    Map<String, Content> found = Saved.read("hdf5-chunks.mat");
    Matrix counted = Matrix.build(20, 20, (i, j) -> 20 * i + j);
    assertThat(Saved.model(found.get("counted")).rational())
        .isEqualTo(
            new StateSpace(
                counted, counted.columnRange(0, 3), counted.rowRange(0, 3), Matrix.zeros(3, 3)));
    Saved.assertIsG(found.get("sparse"), 0);
  }

  @Test
  void knowsTheUsualVariants() {
    Map<String, Content> found = Saved.read("scipy-forms.mat");
    Stream.of("sparse", "both", "both (num, den)", "descriptor")
        .forEach(name -> Saved.assertIsG(found.get(name), 0));
    Saved.assertIs(found.get("rows"), "[(s+2)/(s^2+3s+5); (2s+4)/(s^2+3s+5)]", 0, 0);
    Matrix packed = Fixtures.matrix("0 1 0 0; -5 -3 2 1; 6 3 0 4; 2 1 5 0");
    assertThat(Saved.plant(found.get("compleib")))
        .isEqualTo(new GeneralizedPlant(StateSpace.unpacked(packed, 2), 1, 1));
    assertThat(found).doesNotContainKey("compleib (A, B, C)");
  }

  @Test
  void aModalPlantKeepsOnePairOfIntegrators() {
    Model model = Saved.model(Saved.read("scipy-forms.mat").get("modal"));
    assertThat(model.rational().order()).isEqualTo(44);
    for (double w : new double[] {1, 150, 1000, 30_000}) {
      Complex s = new Complex(0, w);
      Complex expected = Complex.real(-1 / (w * w));
      for (int k = 0; k <= 20; k++) {
        Complex upper = new Complex(-0.01, 1).times(Math.pow(10, 2 + k / 10.0));
        for (Complex pole : List.of(upper, upper.conjugate())) {
          expected = expected.times(s.minus(pole.times(0.9))).dividedBy(s.minus(pole));
        }
      }
      Saved.assertClose(FrequencyResponse.of(model).at(w).get(1, 0), expected);
    }
  }

  @Test
  void channelsWithTheSamePolesShareTheirStates() {
    Map<String, Content> found = Saved.read("scipy-forms.mat");
    for (double w : new double[] {0.1, 30, 555, 4000}) {
      Complex den = new Complex(0, w).times(new Complex(2, w));
      for (Complex pole :
          List.of(new Complex(-5, 200), new Complex(-20, 560), new Complex(-130, 1900))) {
        den =
            den.times(new Complex(0, w).minus(pole))
                .times(new Complex(0, w).minus(pole.conjugate()));
      }
      ComplexMatrix column = FrequencyResponse.of(Saved.model(found.get("shared"))).at(w);
      Saved.assertClose(
          column.get(0, 0),
          new Complex(3, w).times(new Complex(4000, w)).times(4e6).dividedBy(den));
      Saved.assertClose(column.get(1, 0), new Complex(500, w).dividedBy(den));
      ComplexMatrix row = FrequencyResponse.of(Saved.model(found.get("sharedRow"))).at(w);
      Saved.assertClose(row.get(0, 0), new Complex(3, w).dividedBy(den));
    }
    assertThat(Saved.model(found.get("shared")).rational().order()).isEqualTo(8);
    assertThat(Saved.model(found.get("sharedRow")).rational().order()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({
    "huge, 50000 states",
    "misfit, B: is 1×2",
    "infinite, not finite",
    "unpaired, conjugate"
  })
  void saysWhyMatricesAreNoPlant(String name, String reason) {
    Saved.assertUnusable(Saved.read("scipy-forms.mat").get(name), reason);
  }
}
