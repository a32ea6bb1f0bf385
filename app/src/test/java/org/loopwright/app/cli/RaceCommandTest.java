package org.loopwright.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

class RaceCommandTest {
  private static final String PROBLEM =
      """
      {"plant": {"num": [1], "den": [1, -1]},
       "weights": {"scheme": "four-block", "W1": 1, "W2": 1, "V1": 1, "V2": 1}}\
      """;

  /**
   * The four-block optimum for 1/(s − 1) is √(1 + X²), where X solves the Riccati equation 2X − X²
   * + 1 = 0. The gain X attains it.
   */
  private static final double GAIN = 1 + Math.sqrt(2);

  private static final double OPTIMUM = Math.hypot(1, GAIN);

  @TempDir Path folder;

  private Result run(String command, String... options) throws IOException {
    return Result.of(
        Stream.concat(Stream.of(command, file("problem.json", PROBLEM)), Stream.of(options))
            .toList());
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void aRaceFromAModelPrintsALineForEachMethod() throws IOException {
    Result result =
        run(
            "race",
            "--methods",
            "mds,nonsmooth,glover-mcfarlane",
            "--start",
            file("k.json", "{\"num\": [5], \"den\": [1]}"),
            "--json");
    assertThat(result.status()).isZero();
    List<JsonNode> lines = result.lines();
    assertThat(lines).hasSize(3);
    for (JsonNode line : lines.subList(0, 2)) {
      assertThat(line.get("order").asInt()).isZero();
      assertThat(line.get("value").asDouble()).isCloseTo(OPTIMUM, withinPercentage(0.1));
      assertThat(line.at("/start/name").asText()).isEqualTo("k.json");
      // At high frequency the four blocks have the norm √(1 + k²).
      assertThat(line.at("/start/value").asDouble())
          .isCloseTo(Math.sqrt(26), withinPercentage(0.01));
      assertThat(line.at("/curve/0/value").asDouble())
          .isCloseTo(Math.sqrt(26), withinPercentage(0.01));
      assertThat(line.get("iterations").asInt()).isPositive();
      assertThat(line.has("optimality")).isFalse();
    }
    assertThat(lines.get(0).get("aboveBest").asDouble()).isZero();
    assertThat(lines.get(2).get("status").asText()).isEqualTo("failed");

    String saved = file("race.jsonl", result.out());
    JsonNode again =
        run("design", "--start", saved, "--start-design", "mds", "--json").lines().get(0);
    assertThat(again.at("/controller/D/0/0").asDouble()).isCloseTo(GAIN, withinPercentage(0.2));
    assertThat(run("design", "--start", saved, "--start-design", "other").err())
        .contains("--start", "\"other\"");
  }

  @Test
  void theTableNamesTheStartAndTheVerdicts() throws IOException {
    Result result = run("race", "--order", "0", "--methods", "nonsmooth", "--optimality");
    assertThat(result.out())
        .startsWith("Start: the first stabilizing")
        .contains("Above best", "2.613")
        .containsPattern("nonsmooth: (local optimum|undecided)\\. \\S");
  }

  @Test
  void aProjectsDesignIsChosenByItsName() throws IOException {
    Project project = ProjectFile.parse(PROBLEM);
    Path saved = folder.resolve("project.json");
    try (DesignService service = new DesignService()) {
      Design design = service.run(Request.fixedOrder(project.problem(), 0)).designs().get(0);
      ProjectFile.write(
          project.withDesigns(
              List.of(
                  new Project.Entry(design.with(StateSpace.gain(5)), 0, true, false)
                      .withName("Mine"),
                  new Project.Entry(design, 1, true, false))),
          saved);
    }
    JsonNode line =
        run(
                "race",
                "--methods",
                "nonsmooth",
                "--start",
                saved.toString(),
                "--start-design",
                "mine",
                "--json")
            .lines()
            .get(0);
    assertThat(line.at("/start/value").asDouble()).isCloseTo(Math.sqrt(26), withinPercentage(0.01));
  }

  @Test
  void designAndCompareGiveAVerdictOnRequest() throws IOException {
    for (Result result :
        List.of(
            run("design", "--order", "0", "--optimality", "--json"),
            run("compare", "--orders", "0", "--optimality", "--json"))) {
      JsonNode verdict = result.lines().get(0).get("optimality");
      // This optimum is all-pass, so the tests may fail to confirm it, but must not reject it.
      assertThat(verdict.get("verdict").asText()).isIn("local optimum", "undecided");
      assertThat(verdict.get("reason").asText()).isNotBlank();
    }
  }

  @Test
  void badInputNamesItsCause() throws IOException {
    Map<String, Result> refusals =
        Map.of(
            "\"quick\" is none of", run("race", "--methods", "quick"),
            "holds no design", run("race", "--start", file("other.json", PROBLEM)),
            "needs a controller of 1 × 1",
                run("race", "--start", file("wide.json", "{\"expression\": \"[1, 2]\"}")),
            "needs --start", run("design", "--start-design", "a"),
            "--threads", run("race", "--threads", "2"));
    refusals.forEach(
        (cause, result) -> {
          assertThat(result.status()).as(cause).isEqualTo(Console.BAD_INPUT);
          assertThat(result.err()).contains(cause);
        });
  }
}
