package org.loopwright.engine.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Robustness;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.problem.Weights;
import org.loopwright.engine.service.Request;

class DataTuningTest {
  private static Problem onData(Model model, MeasuredResponse data, Weights weights) {
    return new WeightedProblem(model.withMeasured(Optional.of(data)).restingOnData(true), weights);
  }

  @Test
  void aWrongModelDoesNotKeepTheDataFromThePublishedOptimum() {
    // Hol (2006), Example 7.20. The model has the resonance a fifth too high, and half as much gain
    // again.
    WeightedProblem truth = Fixtures.twoMasses();
    Problem problem =
        onData(
            Fixtures.model("3300/(s^2(s^2+s+4400))"),
            Fixtures.measure(truth.plant(), 0.05, 2000, 4000, 0),
            truth.weights());
    Design design = Fixtures.design(Request.fixedOrder(problem, 4));
    double onTruth = Verifier.measure(truth, design.controller(), Objective.HINF).value();
    assertThat(onTruth).isBetween(1.778, 1.80);
    assertThat(design.value()).isCloseTo(onTruth, withinPercentage(0.3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[2/(10s+1), 1/(4s+1); 0.8/(3s+1), 2/(12s+1)] | 0 | MIXED_SENSITIVITY | 0.5 | 2",
        "2/(s^2-19.62) | 0 | LOOP_SHAPING | 12 | 4",
        "0.004837(z+0.9672)/((z-1)(z-0.9048)) | 0.1 | FOUR_BLOCK | 1.5 | 3"
      })
  void exactDataGiveWhatTheirModelGives(
      String expression, double sampleTime, Scheme scheme, double bandwidth, int order) {
    Model plant = ExpressionParser.parse(expression, sampleTime);
    WeightedProblem truth = Fixtures.byRecipe(plant, scheme, bandwidth);
    MeasuredResponse data =
        Fixtures.measure(
            plant, bandwidth / 500, Math.min(1e4 * bandwidth, 3.14 / sampleTime), 390, 0);
    Problem problem =
        onData(
            plant,
            data.assuming(data.integrators(), Poles.abscissa(plant.rational()) > 0 ? 1 : 0),
            truth.weights());
    StateSpace tuned = Fixtures.design(Request.fixedOrder(problem, order)).controller();
    assertThat(Verifier.measure(truth, tuned, Objective.HINF).value())
        .isCloseTo(Fixtures.design(Request.fixedOrder(truth, order)).value(), withinPercentage(2));
  }

  @Test
  void goalsThatNeedPolesAreRefused() {
    WeightedProblem truth = Fixtures.twoMasses();
    Problem problem =
        onData(truth.plant(), Fixtures.measure(truth.plant(), 1, 100, 50, 0), truth.weights());
    assertThatThrownBy(
            () -> Fixtures.run(Request.fixedOrder(problem, 3).withObjective(Objective.ABSCISSA)))
        .hasMessageContaining("design on the model");
  }

  @Test
  void theMotorBenchIsFittedAndItsDataAloneGiveAControllerThatSuitsTheFit() {
    Project project = ProjectFile.read(Fixtures.shared("measured/motor-bench-motor.csv"));
    Model fitted = project.problem().loopPlant();
    assertThat(fitted.rational().order()).isLessThanOrEqualTo(10);
    assertThat(Fit.medianError(fitted)).isLessThan(0.05);
    Problem problem = project.problem().restingOnData(true);
    for (Request request :
        List.of(
            Request.fixedOrder(problem, 6),
            Request.fixedOrder(problem, 0)
                .withStructure(Structure.series(Block.PID))
                .withGoals(
                    List.of(
                        Goal.limit(Goal.Kind.BANDWIDTH, 130),
                        Goal.objective(Goal.Kind.PEAK_SENSITIVITY))))) {
      Design design = Fixtures.design(request);
      Robustness onModel = Robustness.of(fitted, design.controller());
      assertThat(design.succeeded()).isTrue();
      assertThat(onModel.stable()).isTrue();
      assertThat(onModel.peakDecibels())
          .isCloseTo(
              Robustness.of(problem.loopPlant(), design.controller()).peakDecibels(), within(1.0));
    }
  }
}
