package org.loopwright.engine.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.design;
import static org.loopwright.engine.Fixtures.sharedProblem;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.ModelReport;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.synthesis.Design;

/** Published and independently recomputed values. Skipped without the reference data. */
class ReferenceCasesTest {
  @ParameterizedTest
  @CsvSource({
    "two-mass, 1.7780, 1.7958",
    "four-disk, 1.1266, 1.1379",
    "stage-3x3, 2.0412, 2.0617",
    "troubles/no-control-weight, 0.8, 0.816",
    "troubles/no-sensor-noise, 0.9, 1.02",
    "troubles/cart-pendulum, 1, 100"
  })
  void fullOrderDesignsAreNearTheirOptimum(String name, double least, double most) {
    assertThat(design(Request.fullOrder(sharedProblem("problems/" + name))).value())
        .isBetween(least, most);
  }

  @Test
  void theUnreachableModeIsNamed() {
    assertThat(
            Fixtures.run(Request.fullOrder(sharedProblem("problems/troubles/unreachable-mode")))
                .results()
                .get(0)
                .message())
        .isEqualTo("the mode at 0 rad/s cannot be reached by the control");
  }

  @ParameterizedTest
  @CsvSource({"HE1, 0.153991", "REA1, 0.8815", "AC8, 2.00501", "AC10, 13.237"})
  void staticGainsReachTheBestKnownValues(String name, double best) {
    assertThat(design(Request.fixedOrder(sharedProblem("compleib/" + name), 0)).value())
        .isLessThan(1.005 * best);
  }

  @ParameterizedTest
  @CsvSource({
    "AC1, 0",
    "AC12, 0.316153",
    "HE1, 0.075889",
    "NN11, 0.1037",
    "EB4, 2.05639",
    "REA3, 74.2513",
    "CSE1, 0.0201"
  })
  void noLowOrderBeatsTheFullOrderOnSingularPlants(String name, double bestLowOrder) {
    assertThat(design(Request.fullOrder(sharedProblem("compleib/" + name))).value())
        .isLessThan(1.02 * bestLowOrder + 1e-3);
  }

  @Test
  void theFourDiskSweepFallsToTheFullOrderOptimum() {
    List<Double> values =
        Fixtures.run(Request.comparison(sharedProblem("problems/four-disk"), 1, 8))
            .designs()
            .stream()
            .filter(design -> design.role() == Design.Role.OPTIMIZED)
            .map(Design::value)
            .toList();
    assertThat(values).hasSize(8).isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(values.get(7)).isCloseTo(1.1267, withinPercentage(1));
  }

  @Test
  void analysisMatchesEveryCase() throws IOException {
    ObjectMapper json = new ObjectMapper();
    JsonNode cases = json.readTree(Fixtures.shared("analysis-cases.json").toFile());
    assertThat(cases).isNotEmpty();
    for (JsonNode one : cases) {
      Model model = ProjectFile.parse(one.get("model").toString()).problem().loopPlant();
      List<Double> frequencies =
          one.get("expect").path("response").findValues("frequency").stream()
              .map(JsonNode::asDouble)
              .toList();
      assertMatches(
          one.get("name").asText(),
          json.readTree(ResultLines.analysis("", ModelReport.of(model, frequencies))),
          one.get("expect"),
          model.delay() > 0);
    }
  }

  private static void assertMatches(
      String place, JsonNode actual, JsonNode expected, boolean delayed) {
    if (expected.isObject()) {
      expected
          .properties()
          .forEach(
              entry ->
                  assertMatches(
                      place + "." + entry.getKey(),
                      actual.path(entry.getKey()),
                      entry.getValue(),
                      delayed));
    } else if (expected.isArray()) {
      assertThat(actual.size())
          .as(place)
          .isBetween(
              expected.size(),
              delayed && place.endsWith("gainMargins") ? Integer.MAX_VALUE : expected.size());
      IntStream.range(0, expected.size())
          .forEach(
              i -> assertMatches(place + "[" + i + "]", actual.path(i), expected.get(i), delayed));
    } else if (expected.isNumber()) {
      assertThat(actual.asDouble(Double.NaN))
          .as(place)
          .isCloseTo(expected.asDouble(), withinPercentage(place.endsWith("Time") ? 1 : 0.01));
    } else {
      assertThat(actual).as(place).isEqualTo(expected);
    }
  }

  @Test
  void aMatFileIsTheProblemOfItsJsonForm() {
    assertThat(ProjectFile.readProblem(Fixtures.shared("matlab/ac10-matrices.mat")))
        .isEqualTo(Fixtures.sharedProblem("compleib/AC10"));
  }
}
