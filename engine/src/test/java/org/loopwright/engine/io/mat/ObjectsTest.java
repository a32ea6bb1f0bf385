package org.loopwright.engine.io.mat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.MeasuredResponse;

class ObjectsTest {
  private static final String MIMO = "[(s+2)/(s^2+3s+5), 0; 3/(s+1), s/(s+4)]";

  /** (1 + 2 z⁻¹) / (1 + 0.5 z⁻¹ + 0.25 z⁻²). */
  private static final String FILTER = "(z^2+2z)/(z^2+0.5z+0.25)";

  static Stream<String> matlabLayouts() {
    return Stream.of("objects-v7.mat", "objects-big-endian.mat", "objects-v73.mat");
  }

  @ParameterizedTest
  @ValueSource(strings = {"octave-objects.txt", "octave-objects-v6.mat", "octave-objects-v7.mat"})
  void readsTheObjectsOfOctave(String file) {
    Map<String, Content> found = Saved.read(file);
    assertThat(found).hasSize(10);
    Stream.of("descriptor", "factored", "list{1}", "list{2}.inner")
        .forEach(name -> Saved.assertIsG(found.get(name), 0));
    Saved.assertIs(found.get("filter"), FILTER, 0.1, 0);
    Saved.assertIs(found.get("gain"), "[3, 4]", 0, 0);
    Saved.assertIs(found.get("mimo"), MIMO, 0, 0);
    assertMeasured(found.get("measured"), 1, 0);
    Saved.assertUnusable(found.get("singular"), "singular");
    Saved.assertUnusable(found.get("unspecified"), "unspecified");
  }

  @ParameterizedTest
  @MethodSource("matlabLayouts")
  void addsUpDelaysThatAreCommonToAllChannels(String file) {
    Map<String, Content> found = Saved.read(file);
    Saved.assertIsG(found.get("ratio"), 0.875);
    Saved.assertIsG(found.get("earlyRatio"), 0.75);
    Saved.assertIsG(found.get("internal"), 0.75);
    Saved.assertIs(found.get("mimo"), MIMO, 0, 0.3);
    Saved.assertIs(found.get("filter"), FILTER, 0.1, 0.3);
  }

  @ParameterizedTest
  @MethodSource("matlabLayouts")
  void convertsTimeToSeconds(String file) {
    Map<String, Content> found = Saved.read(file);
    Stream.of("slowRatio", "slowRoots", "slowStates")
        .forEach(name -> Saved.assertIs(found.get(name), "(60s+2)/(3600s^2+180s+5)", 0, 30));
    Saved.assertIs(found.get("fastSamples"), "(z+2)/(z^2+3z+5)", 0.002, 0.006);
  }

  @ParameterizedTest
  @MethodSource("matlabLayouts")
  void namesModelsInArraysAndContainers(String file) {
    Map<String, Content> found = Saved.read(file);
    assertThat(found).hasSize(22).doesNotContainKey("label");
    Saved.assertIsG(found.get("family(:,:,1)"), 0);
    Saved.assertIs(found.get("family(:,:,2)"), "2(s+2)/(s^2+3s+5)", 0, 0);
    Saved.assertIsG(found.get("bench.motor{1}"), 0);
  }

  @ParameterizedTest
  @MethodSource("matlabLayouts")
  void readsResponsesWithTheirUnitsAndDelays(String file) {
    Map<String, Content> found = Saved.read(file);
    assertMeasured(found.get("measured"), 1, 0.1);
    assertMeasured(found.get("slowMeasured"), 1 / 60.0, 0);
    assertMeasured(found.get("earlyMeasured"), 2 * Math.PI, 0);
  }

  @ParameterizedTest
  @MethodSource("matlabLayouts")
  void approximatesNothing(String file) {
    Map<String, Content> found = Saved.read(file);
    Stream.of("unequal", "looped", "bypassed")
        .forEach(name -> Saved.assertUnusable(found.get(name), "different delays"));
    Saved.assertUnusable(found.get("singular"), "singular");
    Saved.assertUnusable(found.get("unspecified"), "unspecified");
    Saved.assertUnusable(found.get("imaginary"), "complex");
    Saved.assertUnusable(found.get("controller"), "class pid");
  }

  /** [G, 2 G] at 1 to 5 units of frequency; the second channel has twice the delay. */
  private static void assertMeasured(Content content, double unit, double delay) {
    MeasuredResponse response = Saved.response(content);
    assertThat(List.of(response.size(), response.outputs(), response.inputs()))
        .containsExactly(5, 1, 2);
    for (int k = 1; k <= 5; k++) {
      assertThat(response.frequency(k - 1)).isEqualTo(k * unit);
      for (int j = 1; j <= 2; j++) {
        Saved.assertClose(
            response.value(k - 1, 0, j - 1),
            Saved.g(k).times(Complex.polar(j, -k * unit * j * delay)));
      }
    }
  }
}
