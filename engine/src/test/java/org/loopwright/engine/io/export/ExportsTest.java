package org.loopwright.engine.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Verifier;

class ExportsTest {
  private static final String HOSTILE = "*/ #error \\\n\"\"\" '); system('x') ??/ @name@ <b> é";
  private static final int STEPS = 400;

  @TempDir Path folder;

  private static Deliverable deliver(Problem problem, StateSpace controller, double sampleTime) {
    Design design =
        new Design(
            Design.Role.OPTIMIZED,
            "",
            "",
            controller,
            Verifier.measure(problem, controller, Objective.HINF),
            StopReason.CONVERGED,
            List.of(),
            0,
            Insight.NONE);
    Project project =
        new Project(
            HOSTILE,
            "",
            problem,
            Optional.empty(),
            Project.Settings.suggestedFor(problem),
            List.of());
    return Deliverable.of(
        project.withImplementation(
            new Implementation(sampleTime, Sampling.Method.TUSTIN, 0, 0, Double.POSITIVE_INFINITY)),
        new Project.Entry(design, 0, true, false).withName(HOSTILE));
  }

  private static Deliverable deliver(Problem problem, int order) {
    return deliver(
        problem,
        Fixtures.design(Request.fixedOrder(problem, order)).controller(),
        problem.sampleTime() > 0 ? problem.sampleTime() : 0.002);
  }

  static Stream<Deliverable> designs() {
    Problem tanks =
        Fixtures.byRecipe(
            Fixtures.model("[2/(s+1), 1/(0.4s+1); 0.8/(0.3s+1), 2/(s+1)]"),
            Scheme.MIXED_SENSITIVITY,
            3);
    return Stream.of(
        deliver(
            Fixtures.twoMasses(),
            Fixtures.design(Request.fullOrder(Fixtures.twoMasses())).controller(),
            0.001),
        deliver(tanks, 3),
        deliver(
            Fixtures.byRecipe(Fixtures.model("50/(s(s+5)) exp(-0.021s)"), Scheme.LOOP_SHAPING, 8),
            4),
        deliver(
            Fixtures.byRecipe(
                ExpressionParser.parse("0.004837(z+0.9672)/((z-1)(z-0.9048)) z^-1", 0.1),
                Scheme.FOUR_BLOCK,
                1),
            3),
        deliver(
            new GeneralizedProblem(
                new GeneralizedPlant(new RandomSystems(4).stable(3, 4, 3), 1, 2), List.of()),
            0));
  }

  /** Compiles a program around the header, and returns the numbers that it prints. */
  private double[] runC(Deliverable deliverable, String body, String... flags)
      throws IOException, InterruptedException {
    Files.writeString(folder.resolve("k.h"), Exports.c(deliverable, "k"));
    Files.writeString(
        folder.resolve("main.c"),
        "#include <math.h>\n"
            + "#include <stdio.h>\n"
            + "#include \"k.h\"\n"
            + "int main(void) {\n"
            + "k_state k; k_real e[K_INPUTS], u[K_OUTPUTS]; k_init(&k);\n"
            + body
            + "\nreturn 0;\n}\n");
    Fixtures.execute(
        folder,
        Stream.concat(
                Stream.of(
                    "gcc",
                    "-std=c99",
                    "-Wall",
                    "-Wextra",
                    "-Werror",
                    "-pedantic",
                    "main.c",
                    "-o",
                    "main",
                    "-lm"),
                Stream.of(flags))
            .toArray(String[]::new));
    return Fixtures.execute(folder, "./main").lines().mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theCodeComputesWhatTheSampledControllerDoes(Deliverable deliverable)
      throws IOException, InterruptedException {
    StateSpace sampled = deliverable.implementation().sampled(deliverable.design().controller());
    Matrix x = Matrix.zeros(sampled.order(), 1);
    DoubleStream.Builder outputs = DoubleStream.builder();
    for (int step = 0; step < STEPS; step++) {
      int time = step;
      Matrix e =
          Matrix.build(sampled.inputs(), 1, (i, j) -> 0.3 + Math.sin(1e-3 * time * time + i));
      Arrays.stream(sampled.c().times(x).plus(sampled.d().times(e)).transposed().toArray()[0])
          .forEach(outputs);
      x = sampled.a().times(x).plus(sampled.b().times(e));
    }
    double[] expected = outputs.build().toArray();
    double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    String body =
        """
        for (int i = 0; i < K_INPUTS; i++) e[i] = 5;
        k_step(&k, e, u);
        k_reset(&k);
        for (int t = 0; t < %d; t++) {
          for (int i = 0; i < K_INPUTS; i++) e[i] = (k_real)(0.3 + sin(1e-3 * t * t + i));
          k_step(&k, e, u);
          for (int i = 0; i < K_OUTPUTS; i++) printf("%%.17g\\n", (double)u[i]);
        }\
        """
            .formatted(STEPS);
    assertThat(runC(deliverable, body)).containsExactly(expected, within(1e-9 * size));
    assertThat(runC(deliverable, body, "-DK_REAL=float"))
        .containsExactly(expected, within(2e-2 * size));
  }

  @ParameterizedTest
  @CsvSource({"1/(s+1),2(s+1)/s", "'diag(1/(s+1), 1/(s+1))','diag(2(s+1)/s, 2(s+1)/s)'"})
  void anIntegratorLeavesItsLimitSoonAfterTheErrorTurns(String plant, String controller)
      throws IOException, InterruptedException {
    // Without anti-windup, 100 s of error would take 100 s of the opposite error to unwind.
    double[] u =
        runC(
            deliver(
                Fixtures.byRecipe(Fixtures.model(plant), Scheme.FOUR_BLOCK, 2),
                Fixtures.system(controller),
                0.01),
            """
            for (int i = 0; i < K_OUTPUTS; i++) { k.upper[i] = 3; k.lower[i] = -5; }
            for (int t = 0; t < 20000; t++) {
              for (int i = 0; i < K_INPUTS; i++) e[i] = t < 10000 ? 1 : -1;
              k_step(&k, e, u);
              printf("%.17g\\n", u[0]);
            }\
            """);
    assertThat(u[9999]).isEqualTo(3);
    assertThat(u[10_010]).isLessThan(2);
    assertThat(Arrays.stream(u).min().orElseThrow()).isEqualTo(-5);
  }

  private static void assertPrintsGamma(String output, Deliverable deliverable) {
    Matcher gamma = Pattern.compile("gamma = (\\S+)").matcher(output);
    assertThat(gamma.find()).as(output).isTrue();
    assertThat(Double.parseDouble(gamma.group(1)))
        .isCloseTo(deliverable.design().value(), withinPercentage(1e-2));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void octaveFindsTheSameGamma(Deliverable deliverable) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("design.m"), Exports.matlab(deliverable));
    assertPrintsGamma(Fixtures.execute(folder, "octave-cli", "-q", "design.m"), deliverable);
  }

  @ParameterizedTest
  @MethodSource("designs")
  void pythonFindsTheSameGamma(Deliverable deliverable) throws IOException, InterruptedException {
    String found =
        Fixtures.execute(
            folder,
            "python3",
            "-c",
            "import importlib.util as u; print(u.find_spec('control') is not None)");
    Assumptions.assumeTrue(found.startsWith("True"), "python-control is not installed");
    Files.writeString(folder.resolve("design.py"), Exports.python(deliverable));
    assertPrintsGamma(Fixtures.execute(folder, "python3", "design.py"), deliverable);
  }

  @Test
  void theMatFileAndTheTableHoldTheController() throws IOException, InterruptedException {
    Deliverable deliverable =
        deliver(
            Fixtures.byRecipe(Fixtures.model("1/(s+1)"), Scheme.FOUR_BLOCK, 2),
            Fixtures.system("2(s+1)/s"),
            0.5);
    assertThat(
            Exports.csv(deliverable)
                .lines()
                .skip(1)
                .map(
                    line ->
                        Arrays.stream(line.split(",", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray()))
        .hasSizeGreaterThan(50)
        .allMatch(
            row ->
                Math.abs(row[5] - 20 * Math.log10(1 / (Math.PI * row[0]))) < 1e-9
                    && Math.abs(row[6] + 90) < 1e-9);
    Files.write(folder.resolve("k.mat"), Exports.mat(deliverable));
    // By Tustin's method, 2 + 2/s is (2.5 z − 1.5)/(z − 1).
    assertThat(
            Fixtures.execute(
                folder,
                "octave-cli",
                "-q",
                "--eval",
                "load k.mat; printf('%g ', D, C * B, Td, sos)"))
        .startsWith("2 2 0.5 2.5 -1.5 0 1 -1 0");
  }

  @Test
  void samplingCostsTheLagOfHalfASampleAndOfTheDelay() {
    Problem problem = Fixtures.byRecipe(Fixtures.model("1/s"), Scheme.FOUR_BLOCK, 1);
    Deliverable plain = deliver(problem, StateSpace.gain(1), 0.02);
    Project.Entry entry = new Project.Entry(plain.design(), 0, true, false);
    Implementation late = new Implementation(0.02, Sampling.Method.TUSTIN, 0, 0.013, 1);
    Model measured =
        problem
            .loopPlant()
            .withMeasured(Optional.of(Fixtures.measure(problem.loopPlant(), 0.01, 1000, 300, 0)))
            .restingOnData(true);
    for (Problem basis :
        List.of(problem, new WeightedProblem(measured, ((WeightedProblem) problem).weights()))) {
      Deliverable delayed = Deliverable.of(Project.of(basis).withImplementation(late), entry);
      assertThat(delayed.designed().phaseMargin()).isCloseTo(90, within(1e-6));
      assertThat(delayed.sampled().phaseMargin())
          .isCloseTo(90 - Math.toDegrees(0.01 + 0.013), within(0.01));
    }
  }

  @Test
  void singlePrecisionIsWarnedOfWhenThePolesCrowdAtOne() {
    StateSpace controller =
        Fixtures.design(Request.fixedOrder(Fixtures.twoMasses(), 4)).controller();
    assertThat(deliver(Fixtures.twoMasses(), controller, 2e-3).warnings()).isEmpty();
    assertThat(deliver(Fixtures.twoMasses(), controller, 1e-5).warnings())
        .singleElement()
        .asString()
        .startsWith("Single precision");
  }
}
