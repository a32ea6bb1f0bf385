package org.loopwright.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CertifyCommandTest {
  /** Hol (2006), equation (5.32). */
  private static final String FOURTH_ORDER =
      """
      {"A": [[-7, 4, 0, 0.2], [-0.5, -2, 0, 0], [3, 4, -0.5, 0], [3, 4, 2, -1]],
       "B1": [[0.9], [2], [0.1], [-4]], "B2": [[0.2, 0], [0.2, 0], [0.1, 0], [0, -0.2]],
       "C1": [[0, -10, -3, 0]], "C2": [[0.8, 0.1, 0, 0]],
       "D11": [[0]], "D12": [[3, -4]], "D21": [[0.3]]}
      """;

  private static final String LAGS =
      """
      {"plant": {"num": [1], "den": [1, 3, 3, 1]},
       "weights": {"scheme": "mixed-sensitivity", "W1": {"num": [0.5, 0.3], "den": [1, 0]},
                   "W2": 0.1}}
      """;

  @TempDir Path folder;

  private Result run(String problem, String options) throws IOException {
    Path file = Files.writeString(folder.resolve("problem.json"), problem);
    List<String> arguments =
        Stream.concat(Stream.of("certify", file.toString()), Arrays.stream(options.split(" ")))
            .toList();
    return Result.of(arguments);
  }

  @Test
  void theLineIsThatOfADesignWithALowerBound() throws IOException {
    Result result = run(FOURTH_ORDER, "--box -43:-33,-33:-23 --json");
    assertThat(result.status()).isZero();
    JsonNode line = result.line();
    assertThat(line.at("/status").asText()).isEqualTo("ok");
    assertThat(line.at("/order").asInt(-1)).isZero();
    assertThat(line.at("/value").asDouble()).isBetween(0.18319, 0.1834);
    assertThat(line.at("/lowerBound").asDouble()).isBetween(0.181, 0.18321);
    assertThat(line.at("/controller/D/1/0").asDouble()).isCloseTo(-26.8404, within(0.01));
  }

  @Test
  void parametersAreBoxedAndHeldByName() throws IOException {
    Result result = run(FOURTH_ORDER, "--box K(2,1)=-33:-23 --hold K(1,1)=-35.9155 --gap 0.001");
    assertThat(result.out())
        .contains(
            "No static gain in this range, with K(1,1) held at -35.9155, does better than γ ="
                + " 0.183")
        .contains("in -33:-23");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "0:3,0:1,0:2"})
  void theFilterOfAPidIsHeldAtItsTunedValue(String box) throws IOException {
    JsonNode line = run(LAGS, "--structure pid --json --box " + box).line();
    assertThat(line.at("/message").asText())
        .startsWith("No PID controller in this range, with filter");
    assertThat(line.at("/box").size()).isEqualTo(3);
    assertThat(line.at("/lowerBound").asDouble() / line.at("/value").asDouble())
        .isBetween(0.99, 1.0);
  }

  @Test
  void aFilesOwnStructureKeepsItsValues() throws IOException {
    String settings =
        """
        {"settings": {"structure": {"form": "blocks", "blocks": ["pi", "lead"],
          "parameters": [{"name": "lead 1 pole", "value": 5, "locked": true},
                         {"name": "lead 1 ratio", "value": 4}]}},
        """;
    JsonNode line = run(settings + LAGS.substring(1), "--box 0.5:1.5,0.3:0.6 --json").line();
    assertThat(line.at("/message").asText()).contains("pole held at 5 and lead 1 ratio held at 4,");
    assertThat(line.at("/box/Ki/1").asDouble()).isEqualTo(0.6);
    assertThat(line.at("/stopReason").asText()).isEqualTo("converged");
  }

  @Test
  void aBoxWithoutAStableLoopFails() throws IOException {
    Result result = run(LAGS, "--structure pi --box 9:30,0.1:10 --json");
    assertThat(result.status()).isEqualTo(Console.NO_DESIGN);
    assertThat(result.line().at("/message").asText()).endsWith("stabilizes the loop.");
    assertThat(result.line().at("/lowerBound").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--box 0:1 | the free parameters are K(1,1), K(2,1)",
        "--box 1:0,0:1 | the lower one first",
        "--box 0:1,2 | not of the form LO:HI",
        "--box 0:1,0:x | K(2,1)",
        "--box Kp=0:1 | no parameter",
        "--box K(1,1)=0:1,K(1,1)=0:2 | only once",
        "--box 0:1 --hold 3 | NAME=VALUE",
        "--box 0:1,0:1 --gap 0 | gap",
        "--box 0:1,0:1 --degree 0 | at least 1",
        "--box 0:1,0:1 --degree 500 | variables",
        "--box 0:1,0:1 --relaxation magic | s-procedure",
        "--box 0:1,0:1 --structure pi | as many controls as measurements"
      })
  void badInputIsRefusedWithItsCause(String options, String cause) throws IOException {
    Result result = run(FOURTH_ORDER, options + " --json");
    assertThat(result.status()).isEqualTo(Console.BAD_INPUT);
    assertThat(result.line().at("/message").asText()).contains(cause);
    assertThat(result.line().at("/lowerBound").isNull()).isTrue();
  }

  @Test
  void eachFileGetsItsOwnLine() throws IOException {
    Path other = Files.writeString(folder.resolve("lags.json"), LAGS);
    Result result = run(FOURTH_ORDER, other + " --box -43:-33,-33:-23 --json");
    assertThat(result.status()).isEqualTo(Console.BAD_INPUT);
    assertThat(result.out().lines().map(line -> line.contains("does better than")))
        .containsExactly(true, false);
  }
}
