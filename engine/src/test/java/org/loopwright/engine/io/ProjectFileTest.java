package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;

class ProjectFileTest {
  private static final String LAG = "{\"name\": \"Tür\", \"num\": [1], \"den\": [1, 2]}";

  @TempDir Path folder;

  @Test
  void aProjectReopensWithEverythingInIt() {
    WeightedProblem problem = Fixtures.twoMasses();
    List<Project.Entry> designs =
        Fixtures.run(Request.comparison(problem, 2, 2)).designs().stream()
            .map(design -> new Project.Entry(design, 4, design.succeeded(), false))
            .toList();
    Project saved =
        Project.of(problem)
            .withProblem(
                problem,
                Optional.of(
                    new WeightRecipe(
                        Scheme.FOUR_BLOCK, List.of(WeightRecipe.Channel.around(8.216)))))
            .withDesigns(designs);
    Path file = folder.resolve("project.json");
    ProjectFile.write(saved, file);
    assertThat(ProjectFile.read(file)).isEqualTo(saved);
    assertThat(ProjectFile.readProblem(file)).isEqualTo(problem);
    assertThat(folder.toFile().list()).containsExactly("project.json");
  }

  @Property(tries = 50, seed = "1")
  void everyKindOfProblemSurvivesSaving(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    GeneralizedPlant plant = random.generalized(random.between(1, 3));
    for (Problem problem :
        List.of(
            new GeneralizedProblem(plant.with(plant.system().withSampleTime(0.1))),
            Fixtures.byRecipe(new Model(random.openLoop(1), 0.1, ""), Scheme.LOOP_SHAPING, 1),
            Fixtures.byRecipe(Model.of(plant.p22()), Scheme.FOUR_BLOCK, 1))) {
      assertThat(ProjectFile.parse(ProjectFile.format(Project.of(problem))).problem())
          .isEqualTo(problem);
    }
  }

  @Test
  void structuresGoalsAndSetsOfPlantsSurviveSaving() {
    Problem set =
        Fixtures.twoMasses()
            .joinedBy(List.of(Fixtures.byRecipe(Fixtures.model("0.6/s^2"), Scheme.FOUR_BLOCK, 1)));
    Project.Settings settings =
        Project.Settings.suggestedFor(set)
            .withStructure(
                Structure.series(Block.PID, Block.LOW_PASS)
                    .with(new Parameter("filter", "rad/s", 30, 10, 100, true)))
            .withGoals(
                List.of(
                    Goal.limit(Goal.Kind.HINF, 3)
                        .on(Goal.Signal.of(FeedbackLoop.Channel.T))
                        .over(new FrequencyGrid.Band(1, 50)),
                    Goal.objective(Goal.Kind.HINF)
                        .on(new Goal.Signal(Optional.empty(), List.of(1), List.of(0)))
                        .weighted(2)));
    Project saved =
        Project.of(set)
            .withSettings(settings)
            .withDesigns(
                List.of(
                    new Project.Entry(
                        Fixtures.design(Request.fullOrder(set).with(settings)), 0, true, false)));
    assertThat(ProjectFile.parse(ProjectFile.format(saved))).isEqualTo(saved);
  }

  @Test
  void editedCoefficientsOverruleTheExpression() {
    Model plant =
        ProjectFile.parse("{\"num\": [7], \"den\": [1, 1], \"expression\": \"1/(s+1)\"}")
            .problem()
            .loopPlant();
    assertThat(FrequencyResponse.dcGain(plant.rational()).get(0, 0)).isCloseTo(7, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void encodingsChangeNothing(String charset, boolean marked) throws IOException {
    Path file =
        Files.write(
            folder.resolve("lag.json"),
            ((marked ? "\ufeff" : "") + LAG + "\r\n").getBytes(charset));
    assertThat(ProjectFile.read(file)).isEqualTo(ProjectFile.parse(LAG));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"num": [1], "den": [1, NaN]}                                  | den: at entry 2, a finite number is expected, not NaN
          {"num": [1, 0, 0], "den": [1, 1]}                              | the plant is improper
          {"num": [1], "den": [0]}                                       | den: the denominator is zero
          {"num": [1]}                                                   | den: this key is missing
          {"num": [1], "den": [1, 1], "Delay": 1}                        | Delay: keys are case-sensitive
          {"num": [1], "den": [1, 1], "Ts": 0.1, "delay": 0.25}          | whole number of samples
          {"plant": {"A": [[1, 2], [3]], "B": [[1]], "C": [[1]]}}        | plant.A: row 2 has 1 entries
          {"plant": {"A": [[1]], "B": [[1], [2]], "C": [[1]]}}           | plant.B: is 2×1 but must be 1×1
          {"A": [[1]], "B1": [[1]], "B2": [[1]], "C1": [[1]]}            | C2: a generalized plant needs this matrix
          {"plant": 1, "weights": {"scheme": "four"}}                    | weights.scheme: "four" is none of
          {"plant": 1, "weights": {"scheme": "loop-shaping", "W4": 1}}   | weights.W4
          {"plant": 1, "formatVersion": 99}                              | format version 99
          {"num": [1], "num": [2]}                                       | line 1
          {"num": [1                                                     | not valid JSON
          [1, 2]                                                         | a model is expected
          """)
  void badFilesAreRefusedByPlaceAndCause(String text, String message) {
    assertThatThrownBy(() -> ProjectFile.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void missingFilesAndFoldersAreNamedAsSuch() {
    assertThatThrownBy(() -> ProjectFile.read(folder.resolve("absent.json")))
        .hasMessage("there is no such file");
    assertThatThrownBy(
            () -> ProjectFile.write(ProjectFile.parse(LAG), folder.resolve("absent/project.json")))
        .hasMessageContaining("folder does not exist");
  }

  /** Another processor rounds otherwise, and may choose other states. A real edit still counts. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "num": [2], "den": [1, 2, 3.000000000000001, 1] | k/(s^3+2s^2+3s+1) | true
          "num": [2], "den": [1, 2, 3.000001, 1] | k/(s^3+2s^2+3s+1) | false
          "A": [[-1]], "B": [[-3]], "C": [[-0.6666666666666667], [-1]] | [k/(s+1); 3/(s+1)] | true
          "A": [[-1]], "B": [[-3]], "C": [[-0.6667], [-1]] | [k/(s+1); 3/(s+1)] | false
          """)
  void rangesSurviveTheRoundingOfAnotherMachine(String numbers, String body, boolean kept) {
    Model plant =
        ModelJson.read(
            JsonInput.parse("{" + numbers + ", \"expression\": \"" + body + " where k = 1..3\"}"));
    assertThat(plant.uncertainty().isPresent()).isEqualTo(kept);
  }

  @Test
  void aHistoryThatBeganUnstableCanBeOpenedAgain() {
    Design found = Fixtures.design(Request.fullOrder(ProjectFile.parse(LAG).problem()));
    Project.Entry entry =
        new Project.Entry(
            new Design(
                found.role(),
                "",
                "",
                found.controller(),
                found.measurement(),
                found.stopReason(),
                List.of(),
                0,
                Insight.NONE.withHistory(List.of(Double.POSITIVE_INFINITY, 2.0))),
            0,
            true,
            false);
    assertThat(
            DesignJson.readEntry(JsonInput.parse(DesignJson.writeEntry(entry).toString()))
                .design()
                .insight()
                .history())
        .containsExactly(Double.POSITIVE_INFINITY, 2.0);
  }

  @ParameterizedTest
  @CsvSource({"dt, Ts", "sample_time, Ts", "InputDelay, delay", "ioDelay, delay"})
  void anotherToolsNameForAKeyIsNotIgnored(String theirs, String ours) {
    String model = "{\"num\": [1], \"den\": [1, 0.5], \"" + theirs + "\": %s}";
    assertThatThrownBy(() -> ProjectFile.parse(model.formatted("0.1")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(theirs, ours);
    assertThat(ProjectFile.parse(model.formatted("0")).problem().sampleTime()).isZero();
  }
}
