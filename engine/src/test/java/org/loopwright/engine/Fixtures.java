package org.loopwright.engine;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.MatrixText;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.problem.Weights;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** Models and problems that tests share. */
public final class Fixtures {
  private Fixtures() {}

  public static Model model(String expression) {
    return ExpressionParser.parse(expression, 0);
  }

  public static StateSpace system(String expression) {
    return model(expression).finitePart();
  }

  public static Matrix matrix(String text) {
    return MatrixText.parse(text);
  }

  /** A weighted problem from alternating names and expressions. */
  public static WeightedProblem weighted(Model plant, Scheme scheme, String... weights) {
    Map<String, Model> models = new HashMap<>();
    for (int i = 0; i < weights.length; i += 2) {
      models.put(weights[i], model(weights[i + 1]));
    }
    return new WeightedProblem(plant, new Weights(scheme, models));
  }

  public static WeightedProblem byRecipe(Model plant, Scheme scheme, double bandwidth) {
    return new WeightedProblem(
        plant,
        new WeightRecipe(scheme, List.of(WeightRecipe.Channel.around(bandwidth)))
            .weightsFor(plant));
  }

  /** Hol (2006), Example 7.20, whose full-order optimum is 1.7781. */
  public static WeightedProblem twoMasses() {
    return byRecipe(model("(s+3000)/(2s^2(s^2+s+3000))"), Scheme.FOUR_BLOCK, 8.216);
  }

  public static Outcome run(Request request) {
    try (DesignService service = new DesignService()) {
      return service.run(request);
    }
  }

  public static Design design(Request request) {
    Outcome.Result result = run(request).results().get(0);
    return result.design().orElseThrow(() -> new AssertionError(result.message()));
  }

  /** A file of the reference data. The test is skipped where that is absent. */
  public static Path shared(String name) {
    Path file = Path.of(System.getProperty("shared.data", "absent"), name);
    Assumptions.assumeTrue(Files.exists(file), "the reference data are absent");
    return file;
  }

  public static Problem sharedProblem(String name) {
    return ProjectFile.readProblem(shared(name + ".json"));
  }

  /**
   * A model's response at frequencies that are even on a logarithmic scale, with relative noise.
   */
  public static MeasuredResponse measure(
      Model model, double low, double high, int points, double noise) {
    FrequencyResponse response = FrequencyResponse.of(model);
    SplittableRandom random = new SplittableRandom(points);
    return MeasuredResponse.of(
        IntStream.range(0, points)
            .mapToDouble(i -> low * Math.pow(high / low, i / (points - 1.0)))
            .mapToObj(
                w ->
                    new MeasuredResponse.Point(
                        w,
                        response
                            .at(w)
                            .times(
                                new Complex(
                                    1 + noise * random.nextGaussian(),
                                    noise * random.nextGaussian())),
                        1))
            .toList(),
        model.rational().sampleTime());
  }

  /** What a program prints. The test is skipped where it is not installed. */
  public static String execute(Path folder, String... command)
      throws IOException, InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    } catch (IOException absent) {
      return Assumptions.abort(command[0] + " is not installed");
    }
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new AssertionError(command[0] + " failed:\n" + output);
    }
    return output;
  }
}
