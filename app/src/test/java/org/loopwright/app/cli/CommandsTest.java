package org.loopwright.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.app.examples.Examples;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

class CommandsTest {
  private static final String PROBLEM =
      """
      {"plant": {"num": [1], "den": [1, 0, -1]},
       "weights": {"scheme": "four-block", "W1": 1, "W2": 1, "V1": 1, "V2": 1}}\
      """;

  @TempDir Path folder;

  private static Result run(String... arguments) {
    return Result.of(List.of(arguments));
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void analyzeKeepsToItsContract() throws IOException {
    Result result =
        run(
            "analyze",
            file("lag.json", "{\"num\": [2], \"den\": [1, 1]}"),
            "--at",
            "1,10",
            "--json");
    assertThat(result.out()).hasLineCount(1);
    JsonNode line = result.lines().get(0);
    assertThat(line.at("/poles/0").toString()).isEqualTo("[-1.0,0.0]");
    assertThat(line.at("/dcGain/0/0").asDouble()).isCloseTo(2, within(1e-12));
    assertThat(line.at("/h2").asDouble()).isCloseTo(Math.sqrt(2), within(1e-12));
    assertThat(line.at("/response/0/phaseDegrees").asDouble()).isCloseTo(-45, within(1e-10));
    assertThat(line.at("/loop/phaseMargins/0/degrees").asDouble()).isCloseTo(120, within(1e-9));
    assertThat(
            run("analyze", file("ramp.json", "{\"num\": [1], \"den\": [1, 0]}"), "--json")
                .lines()
                .get(0)
                .at("/hinf/value")
                .isNull())
        .isTrue();
    assertThat(run("analyze", folder.resolve("lag.json").toString()).out())
        .contains("Phase margin", "120°");
  }

  @Test
  void analyzeSaysWhenMoreGainMarginsFollow() throws IOException {
    String delayed = file("delayed.json", "{\"num\": [2], \"den\": [1, 1], \"delay\": 1}");
    String plain = file("plain.json", "{\"num\": [2], \"den\": [1, 3, 3, 1]}");
    assertThat(run("analyze", delayed).out()).contains("more follow");
    assertThat(run("analyze", delayed, "--json").out()).contains("\"moreGainMargins\":true");
    assertThat(run("analyze", plain).out()).doesNotContain("more follow");
    assertThat(run("analyze", plain, "--json").out()).contains("\"moreGainMargins\":false");
  }

  private String structured(String structure) throws IOException {
    return file(
        "structured.json",
        """
        {"plant": {"num": [1], "den": [1, 3, 2]},
         "weights": {"scheme": "mixed-sensitivity", "W1": {"num": [0.5, 1], "den": [1, 0.01]},
                     "W2": 0.1},
         "settings": {"structure": %s}}
        """
            .formatted(structure));
  }

  private String piWithLock(String name) throws IOException {
    return structured(
        """
        {"form": "blocks", "blocks": ["pi"],
         "parameters": [{"name": "%s", "value": 1, "locked": true}]}
        """
            .formatted(name));
  }

  @ParameterizedTest
  @CsvSource({"design, --order", "compare, --orders"})
  void aParameterThatTheStructureLacksIsNamed(String command, String option) throws IOException {
    Result misspelt = run(command, piWithLock("kp"), option, "1", "--json");
    assertThat(misspelt.status()).isZero();
    assertThat(List.of(misspelt.err(), misspelt.lines().get(0).get("message").asText()))
        .allSatisfy(text -> assertThat(text).contains("no parameter 'kp'", "'Kp', 'Ki'"));
    Result correct = run(command, piWithLock("Kp"), option, "1", "--json");
    assertThat(correct.err()).doesNotContain("warning");
    assertThat(correct.lines().get(0).at("/parameters/0/value").asDouble()).isEqualTo(1);
  }

  @Test
  void aParameterMayBeMissingAtSomeOrdersOnly() throws IOException {
    String file =
        structured(
            """
            {"form": "transfer-function", "parameters": [{"name": "a1", "value": 1}]}
            """);
    List<JsonNode> lines = run("compare", file, "--orders", "0..1", "--json").lines();
    assertThat(lines.get(0).get("message").asText()).contains("At order 0", "'a1'");
    assertThat(lines.get(1).get("message").asText()).doesNotContain("'a1'");
  }

  @ParameterizedTest
  @CsvSource({"design, --order, 3", "design, --order, full", "compare, --orders, 1..3"})
  void aStructureSaysThatItOverrulesTheOrder(String command, String option, String orders)
      throws IOException {
    Result result = run(command, piWithLock("Kp"), option, orders, "--json");
    assertThat(result.status()).isZero();
    assertThat(List.of(result.err(), result.lines().get(0).get("message").asText()))
        .allSatisfy(
            text -> assertThat(text).contains("order 1, which overrules " + option + " " + orders));
  }

  @Test
  void everyFileGetsItsLineInOrder() throws IOException {
    Result result =
        run(
            "design",
            "absent.json",
            file("good.json", PROBLEM),
            file("bad.json", "{"),
            "--order",
            "1",
            "--json");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.lines())
        .extracting(line -> line.get("status").asText())
        .containsExactly("failed", "ok", "failed");
    assertThat(result.lines().get(1).fieldNames())
        .toIterable()
        .contains(
            "file",
            "status",
            "message",
            "method",
            "objective",
            "order",
            "value",
            "controller",
            "seconds");
    assertThat(result.lines().get(1).at("/controller/A").size()).isEqualTo(1);
    assertThat(result.err()).contains("absent.json: there is no such file");
  }

  @Test
  void aDesignThatIsNotFoundExitsWithOne() throws IOException {
    Result result = run("design", file("rod.json", PROBLEM), "--order", "0", "--json");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.lines().get(0).get("value").isNull()).isTrue();
  }

  @Test
  void compareGivesALineForEachOrder() throws IOException {
    Result result = run("compare", file("rod.json", PROBLEM), "--orders", "1..2", "--json");
    assertThat(result.status()).isZero();
    assertThat(result.lines()).extracting(line -> line.get("order").asInt()).containsExactly(1, 2);
    assertThat(result.lines())
        .allSatisfy(
            line ->
                assertThat(line.get("value").asDouble())
                    .isLessThanOrEqualTo(line.get("reducedValue").asDouble(Double.MAX_VALUE))
                    .isCloseTo(line.get("fullOrderValue").asDouble(), withinPercentage(1)));
  }

  @Test
  void sampledAndReducedModelsCanBeReadBack() throws IOException {
    String lags = file("lags.json", "{\"expression\": \"100/((s+1)(s+100))\"}");
    String reduced =
        file("reduced.json", run("reduce", lags, "--order", "1", "--residualize", "--json").out());
    JsonNode report =
        run(
                "analyze",
                file(
                    "sampled.json", run("sample", reduced, "--sample-time", "0.1", "--json").out()),
                "--json")
            .lines()
            .get(0);
    assertThat(report.at("/poles/0/0").asDouble()).isCloseTo(Math.exp(-0.1), within(2e-3));
    assertThat(report.at("/dcGain/0/0").asDouble()).isCloseTo(1, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "design FILE --order -1",
        "design FILE --method magic",
        "design FILE --threads 0",
        "design FILE --time-limit NaN",
        "design FILE --method nonsmooth",
        "compare FILE --orders 3..1",
        "analyze FILE --at NaN",
        "sample FILE --sample-time 0",
        "desing"
      })
  void badArgumentsExitWithTwoAndNoStackTrace(String line) throws IOException {
    String problem = file("rod.json", PROBLEM);
    Result result =
        run(
            Arrays.stream(line.split(" "))
                .map(word -> word.replace("FILE", problem))
                .toArray(String[]::new));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).isNotBlank().doesNotContain("Exception");
  }

  @Test
  void aFilesStructureGoalsAndFurtherPlantsAreObeyed() throws IOException {
    String project =
        file(
            "pi.json",
            """
            {"expression": "1/(s+1) exp(-0.2s)",
             "settings": {"structure": {"form": "blocks", "blocks": ["pi"], "parameters": [{"name": "Ki", "value": 1, "locked": true}]},
                          "goals": [{"kind": "bandwidth"}, {"kind": "peak-sensitivity", "limit": 4}]}}\
            """);
    JsonNode line =
        run(
                "design",
                project,
                "--also",
                file("slow.json", "{\"expression\": \"1/(s+1) exp(-0.3s)\"}"),
                "--json")
            .lines()
            .get(0);
    assertThat(line.at("/status").asText()).isEqualTo("ok");
    assertThat(line.at("/parameters/1/value").asDouble()).isEqualTo(1);
    assertThat(line.at("/goals/1/status").asText()).isEqualTo("binding");
    assertThat(line.at("/goals/1/plant").asInt()).isEqualTo(2);
    assertThat(run("design", project).out()).contains("Kp", "locked", "binding");
  }

  @Test
  void aLimitThatCannotBeMetIsNamed() throws IOException {
    Result result =
        run(
            "design",
            file("rod.json", PROBLEM),
            "--order",
            "1",
            "--objective",
            "abscissa",
            "--hinf-bound",
            "1",
            "--json");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.lines().get(0).get("message").asText()).contains("Not met: γ");
  }

  @Test
  void withoutADisplayTheExampleIsPrinted() {
    Result result = run();
    assertThat(result.status()).isZero();
    assertThat(result.err()).contains("no display");
    assertThat(result.out()).contains("Two masses", "Optimized", "Reduced", "1.78");
  }

  @Test
  void everyExampleSolves() {
    try (DesignService service = new DesignService()) {
      assertThat(Examples.all())
          .isNotEmpty()
          .allSatisfy(
              example -> {
                Project project = example.load();
                List<Design> designs =
                    service
                        .run(
                            Request.comparison(
                                    project.problem(),
                                    project.settings().order(),
                                    project.settings().order())
                                .with(project.settings()))
                        .designs();
                assertThat(designs.get(designs.size() - 1).value())
                    .as(example.title())
                    .isLessThan(5);
              });
    }
  }

  @Test
  void aTableIsImportedOnceItsUnitsAreGivenAndLeavesAsCode() throws IOException {
    // 1/(s + 1), as frequency, real part and imaginary part.
    String table =
        file(
            "lag.txt",
            IntStream.rangeClosed(-40, 40)
                .mapToDouble(i -> Math.pow(1.2, i))
                .mapToObj(w -> w + " " + 1 / (1 + w * w) + " " + -w / (1 + w * w))
                .collect(Collectors.joining("\n")));
    Result refused = run("import", table);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("no heading", "--columns");
    assertThat(
            run("analyze", table, "--columns", "rad/s,re,im", "--json")
                .lines()
                .get(0)
                .at("/poles/0/0")
                .asDouble())
        .isCloseTo(-1, within(1e-9));

    String project = folder.resolve("lag.json").toString();
    JsonNode line =
        run(
                "import",
                table,
                "--columns",
                "rad/s,re,im",
                "--bandwidth",
                "3",
                "-o",
                project,
                "--json")
            .lines()
            .get(0);
    assertThat(line.at("/order").asInt()).isEqualTo(1);
    assertThat(run("design", project, "--order", "2", "--on-data").status()).isZero();
    assertThat(
            run("export", project, "--format", "c", "--sample-rate", "100", "--limit", "4").out())
        .contains("CONTROLLER_PERIOD 0.01", "(controller_real)4.0");
    assertThat(
            run("export", project, "--format", "c", "--sample-rate", "100", "--json")
                .lines()
                .get(0)
                .at("/sampled/stable")
                .asBoolean())
        .isTrue();
    assertThat(run("export", project, "--format", "svg", "--chart", "nyquist").out())
        .contains("<svg", "Nyquist chart");
    assertThat(run("export", project, "--format", "csv", "-o", project).err())
        .contains("the file that is read");
    assertThat(run("export", project, "--format", "c", "--design", "none").err())
        .contains("Optimized");
    assertThat(run("export", project, "--format", "doc").status()).isEqualTo(2);
  }

  @Test
  void octavesVariablesAreChosenByName() throws IOException {
    String matrices =
        Stream.of("num", "den", "A", "B", "C")
            .map(
                name ->
                    "# name: " + name + "\n# type: scalar\n" + (name.equals("A") ? -2 : 4) + "\n\n")
            .collect(Collectors.joining());
    String saved = file("saved.txt", "# Created by Octave\n" + matrices);
    assertThat(run("analyze", saved).err()).contains("several plants", "--variable");
    assertThat(
            run("analyze", saved, "--variable", "matrices (A, B, C)", "--json")
                .lines()
                .get(0)
                .at("/dcGain/0/0")
                .asDouble())
        .isCloseTo(8, within(1e-12));
  }

  @Test
  void aBadFileDoesNotStopABatch() throws IOException {
    String good = file("good.loopwright", PROBLEM);
    String bad = file("bad.json", "{");
    for (List<String> command :
        List.of(List.of("analyze"), List.of("design"), List.of("compare", "--orders", "1"))) {
      Result result =
          run(
              Stream.concat(command.stream(), Stream.of("--json", bad, good, bad))
                  .toArray(String[]::new));
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.lines())
          .extracting(line -> line.path("file").asText())
          .containsExactly(bad, good, bad);
      assertThat(result.lines())
          .extracting(line -> line.path("status").asText().equals("failed"))
          .containsExactly(true, false, true);
    }
  }

  @Test
  void norDoesADefectOrALackOfMemory() {
    StringWriter err = new StringWriter();
    Console console = new Console(new PrintWriter(new StringWriter()), new PrintWriter(err));
    List<String> refusals = new ArrayList<>();
    assertThat(
            console.guarded(
                "a",
                path -> {
                  throw new OutOfMemoryError();
                },
                refusals::add))
        .isEqualTo(1);
    assertThat(console.guarded("b", path -> List.<Integer>of().get(0), refusals::add)).isEqualTo(1);
    assertThat(refusals).hasSize(2);
    assertThat(err.toString())
        .contains("a: there is not enough memory", "b: Loopwright has failed");
  }

  @Test
  void reducingAndSamplingSayThatTheUncertaintyIsLeftOut() throws IOException {
    String uncertain =
        file("uncertain.json", "{\"expression\": \"k/((s+1)(s+2)) where k = 1..2\"}");
    String certain = file("certain.json", "{\"expression\": \"1/((s+1)(s+2))\"}");
    assertThat(run("reduce", uncertain, "--order", "1").err()).contains("nominal plant");
    assertThat(run("sample", uncertain, "--sample-time", "0.1").err()).contains("nominal plant");
    assertThat(run("reduce", certain, "--order", "1").err()).isEmpty();
  }

  @Test
  void theTableOfAComparisonIsFollowedByTheNotes() throws IOException {
    // No gain stabilizes 1/(s² − 1).
    assertThat(run("compare", file("problem.json", PROBLEM), "--orders", "0").out())
        .containsPattern("Order 0: .*no stabilizing controller");
  }
}
