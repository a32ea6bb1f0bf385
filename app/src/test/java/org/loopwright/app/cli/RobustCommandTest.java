package org.loopwright.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Under a gain K, 1/(s + a) has S = (s + a)/(s + a + K), which peaks at 2 for K = 3 and a = −2. */
class RobustCommandTest {
  private static final String UNCERTAIN =
      """
      {"A": [[1]], "B": [[1]], "C": [[1]], "D": [[0]],
       "uncertainty": {"deltas": [{"name": "a", "low": -2, "high": 0}], "Bd": [[-1]], "Cd": [[1]]}}\
      """;

  @TempDir Path folder;

  private Result run(String plant, double gain, String... options) throws IOException {
    Path problem =
        Files.writeString(
            folder.resolve("problem.json"),
            "{\"plant\": "
                + plant
                + ", \"weights\": {\"scheme\": \"mixed-sensitivity\", \"W1\": 1}}");
    Path controller = Files.writeString(folder.resolve("k.json"), "{\"D\": [[" + gain + "]]}");
    List<String> arguments =
        new ArrayList<>(
            List.of("robust", problem.toString(), "--controller", controller.toString()));
    arguments.addAll(List.of(options));
    return Result.of(arguments);
  }

  @Test
  void theLineHoldsTheWorstCaseAndWhatEachGuaranteeCovers() throws IOException {
    Result result = run(UNCERTAIN, 3, "--rate", "a=0.5", "--json");
    assertThat(result.status()).isZero();
    JsonNode line = result.line();
    assertThat(line.at("/worstCase/value").asDouble()).isCloseTo(2, within(1e-6));
    assertThat(line.at("/worstCase/parameters/a").asDouble()).isEqualTo(-2);
    assertThat(line.at("/instability/scale").asDouble()).isCloseTo(2, within(0.01));
    assertThat(line.findValuesAsText("covers"))
        .containsOnly("time-varying", "constant", "rate-bounded");
    for (JsonNode guarantee : line.get("guarantees")) {
      assertThat(guarantee.get("value").asDouble()).isBetween(2.0, 2.01);
      assertThat(guarantee.get("margin").asDouble()).isBetween(1.96, 2.0);
    }
  }

  @Test
  void theTableNamesTheRates() throws IOException {
    assertThat(run(UNCERTAIN, 3, "--rate", "a=0.5").out())
        .contains(
            "The worst γ found is 2", "within their rate bounds", "a by at most 0.5 per second");
  }

  @Test
  void anUnstableMemberFailsWithoutABound() throws IOException {
    Result result = run(UNCERTAIN, 1.5, "--json");
    assertThat(result.status()).isOne();
    assertThat(result.line().get("status").asText()).isEqualTo("failed");
    assertThat(result.line().get("guarantees"))
        .isNotEmpty()
        .allMatch(each -> each.get("value").isNull());
  }

  @ParameterizedTest
  @CsvSource({
    "--rate, b=1, rate of b",
    "--rate, a=-1, rate of a",
    "--time-limit, 0, must be positive"
  })
  void aBadOptionIsNamed(String option, String value, String message) throws IOException {
    Result result = run(UNCERTAIN, 3, option, value);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void aCertainPlantIsRefused() throws IOException {
    Result result = run("{\"num\": [1], \"den\": [1, 1]}", 3, "--json");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.line().get("message").asText()).contains("no uncertainty");
  }

  @Test
  void aMissingFileDoesNotStopTheOthers() throws IOException {
    Result result =
        run(
            UNCERTAIN,
            3,
            "--json",
            folder.resolve("absent.json").toString(),
            folder.resolve("problem.json").toString());
    assertThat(result.status()).isEqualTo(Console.BAD_INPUT);
    assertThat(result.out().lines().map(line -> line.contains("guarantees")))
        .containsExactly(true, false, true);
  }
}
