package org.loopwright.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.app.examples.Examples;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.MatrixExponential;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.RobustFigures;

/** The flexible satellite of Noll, Torki and Apkarian (2004, section 7.5). */
class SatelliteTest {
  private static final Problem SATELLITE =
      new Examples.Example("", "satellite.json").load().problem();

  /** The published limit on the yaw under a unit step of torque, in radians. */
  private static final double POINTING = 4e-4;

  private static final double STEP = 0.1;

  private static Design design(String method) {
    try (DesignService service = new DesignService()) {
      return service.run(Request.fullOrder(SATELLITE).withMethod(method)).designs().get(0);
    }
  }

  private static StateSpace loop(Design design, double delta) {
    return new GeneralizedPlant(SATELLITE.family().at(delta), 1, 3).close(design.controller());
  }

  /** The largest yaw, the last, and the gain in energy from w to z. */
  private record Run(double peak, double last, double gain) {}

  /**
   * Applies a unit step of torque for ten minutes, while δ jumps between its ends. The law sees the
   * time and the state.
   */
  private static Run simulate(Design design, BiPredicate<Double, Matrix> stiff) {
    List<StateSpace> loops = List.of(loop(design, -1), loop(design, 1));
    int n = loops.get(0).order();
    List<Matrix> steps =
        loops.stream()
            .map(
                loop ->
                    Matrix.above(
                        Matrix.beside(loop.a(), loop.b().columnRange(3, 4)),
                        Matrix.zeros(1, n + 1)))
            .map(motion -> MatrixExponential.of(motion.times(STEP)))
            .toList();
    Matrix errors = Matrix.beside(loops.get(0).c(), loops.get(0).d().columnRange(3, 4));
    Matrix yaw = errors.rowRange(0, 1).times(1 / 400.0);
    Matrix state = Matrix.identity(n + 1).columnRange(n, n + 1);
    double peak = 0;
    double energy = 0;
    int count = 6000;
    for (int k = 0; k < count; k++) {
      state = steps.get(stiff.test(k * STEP, state) ? 1 : 0).times(state);
      peak = Math.max(peak, yaw.times(state).norm());
      energy += Math.pow(errors.times(state).norm(), 2);
    }
    return new Run(peak, yaw.times(state).norm(), Math.sqrt(energy / count));
  }

  @Test
  void theNominalDesignFailsAtBothEndsOfTheRange() {
    Design nominal = design("");
    assertThat(nominal.value()).isCloseTo(0.1422, within(1e-4));
    assertThat(Poles.areStable(loop(nominal, -1))).isFalse();
    assertThat(Poles.areStable(loop(nominal, 1))).isFalse();
    assertThat(simulate(nominal, (time, state) -> true).peak).isGreaterThan(POINTING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"frank-wolfe", "robust-lagrangian"})
  void aRobustDesignKeepsItsGuarantee(String method) {
    Design robust = design(method);
    RobustFigures figures = robust.insight().robust().orElseThrow();
    double guaranteed = figures.guaranteedTimeVarying();
    assertThat(figures.lowerBound()).isBetween(0.1422, guaranteed);
    assertThat(guaranteed).isLessThan(1.08 * figures.lowerBound());
    for (int k = -100; k <= 100; k++) {
      StateSpace loop = loop(robust, k / 100.0);
      assertThat(Poles.areStable(loop)).isTrue();
      assertThat(HinfNorm.of(loop).value()).isLessThanOrEqualTo(guaranteed);
    }
    Random random = new Random(1);
    // The last two pump the flexible mode: at twice its frequency, and as one does a swing.
    List<BiPredicate<Double, Matrix>> laws =
        List.of(
            (time, state) -> true,
            (time, state) -> false,
            (time, state) -> random.nextBoolean(),
            (time, state) -> Math.sin(2 * 0.711 * time) > 0,
            (time, state) -> state.get(1, 0) * state.get(3, 0) < 0);
    for (BiPredicate<Double, Matrix> law : laws) {
      Run run = simulate(robust, law);
      assertThat(run.peak).isLessThan(POINTING);
      assertThat(run.last).isLessThan(run.peak);
      assertThat(run.gain).isLessThan(guaranteed);
    }
  }

  @Test
  void theCommandShowsTheGuaranteeAndTheLowerBound(@TempDir Path folder) throws IOException {
    String file =
        Files.writeString(
                folder.resolve("satellite.json"), Examples.read("examples/satellite.json"))
            .toString();
    assertThat(output("design", file, "--method", "conical"))
        .containsPattern("Guaranteed γ +0\\.\\d+ +constant parameters")
        .containsPattern("Lower bound +0\\.\\d+");
    JsonNode figures =
        new ObjectMapper()
            .readTree(output("design", file, "--method", "simplicial", "--json"))
            .get("robust");
    assertThat(
            figures.get("guaranteedTimeVarying").asDouble() / figures.get("lowerBound").asDouble())
        .isBetween(1.0, 1.01);
  }

  private static String output(String... arguments) {
    StringWriter out = new StringWriter();
    assertThat(
            Commands.run(
                List.of(arguments),
                file -> false,
                new PrintWriter(out),
                new PrintWriter(new StringWriter())))
        .isZero();
    return out.toString();
  }
}
