package org.loopwright.engine.synthesis.bmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;

class BarrierTest {
  private static final Layout.Size SIZE = new Layout.Size(2, 2, 2, 0);

  /** Along the Newton step both the slope and the curvature of the barrier equal the decrement. */
  @ParameterizedTest
  @ValueSource(strings = {"bounded", "stable", "reduced", "structured", "series"})
  void stepsSolveTheSystemThatDifferencesGive(String variant) {
    SplittableRandom random = new SplittableRandom(3);
    boolean series = variant.equals("series");
    Layout layout =
        Layout.of(
            series
                ? Structure.series(Block.GAIN, Block.LEAD)
                : variant.equals("bounded")
                    ? Structure.FREE.with(new Parameter("D(1,1)", "", Double.NaN, -0.2, 0.3, false))
                    : Structure.FREE,
            SIZE);
    CentralPath.Setting setting =
        new CentralPath.Setting(
            RandomLoops.plant(random, 3).withStatesOf(2),
            GainMap.of(layout),
            List.of("reduced", "structured").contains(variant) ? 2 : 0,
            variant.equals("stable") ? 2 : 0,
            variant.equals("structured"));
    CentralPath path =
        CentralPath.from(
                setting,
                series
                    ? new double[] {0.01, 2, 3, -0.02, 1, 2}
                    : RandomLoops.gentle(random, layout),
                0,
                0.1)
            .orElseThrow();
    path.analyze(Budget.unlimited());
    NewtonSystem system = new NewtonSystem(path.barrier(), path.point(), true);
    double tau = system.largestTau() / 2;
    BarrierPoint step = system.corrector(path.mu(), tau).change();
    ToDoubleFunction<BarrierPoint> phi =
        point -> path.barrier().evaluator().value(point, path.mu());

    // With s(τ) = −(Hc + τ Hn)⁻¹g, the decrement δ = −g·s has δ' = −sᵀHn s, so sᵀH s = δ − (1 − τ)
    // δ'.
    double decrement = system.corrector(path.mu(), tau).decrement();
    double rate =
        (system.corrector(path.mu(), tau * 1.001).decrement()
                - system.corrector(path.mu(), tau * 0.999).decrement())
            / (0.002 * tau);
    double h = 1e-3 / Math.sqrt(decrement);
    double ahead = phi.applyAsDouble(path.point().plus(h, step));
    double behind = phi.applyAsDouble(path.point().plus(-h, step));

    assertThat((behind - ahead) / (2 * h)).isCloseTo(decrement, within(1e-4 * decrement));
    assertThat((ahead + behind - 2 * phi.applyAsDouble(path.point())) / (h * h))
        .isCloseTo(decrement - (1 - tau) * rate, within(1e-3 * decrement));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void sylvesterEquationsGiveTheDenseSolutionEvenOnTheCentralPath(int fixedStates) {
    SplittableRandom random = new SplittableRandom(5);
    int n = 7;
    for (double offCentre : new double[] {0, 1}) {
      Matrix turning = RandomLoops.matrix(random, n, n);
      Matrix f = turning.minus(turning.transposed()).minus(Matrix.identity(n).times(offCentre));
      Matrix mixing = RandomLoops.matrix(random, n, n).shifted(4);
      Matrix e = mixing.times(Matrix.beside(Matrix.identity(n), Matrix.zeros(n, 3)));
      Matrix m =
          mixing.times(Matrix.beside(f, RandomLoops.matrix(random, n, 2), Matrix.zeros(n, 1)));
      List<Matrix> sides = List.of(RandomLoops.matrix(random, n, n).symmetrized());

      Matrix dense = new KroneckerBlock(e, m, List.of(), fixedStates).solve(sides).get(0);
      Matrix structured = new SylvesterBlock(e, m, 2, fixedStates).solve(sides).get(0);

      assertThat(structured.minus(dense).norm()).isLessThan(1e-8 * dense.norm());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void theReducedParametrizationCoversAnyController(int order) {
    SplittableRandom random = new SplittableRandom(order);
    Matrix gain = RandomLoops.matrix(random, order + 2, order + 1);
    Matrix x = RandomLoops.matrix(random, order + 3, order + 3).timesOwnTranspose().shifted(1);
    ReducedParametrization reduced = new ReducedParametrization(order, gain.rows(), gain.columns());

    BarrierPoint point =
        reduced.normalized(new BarrierPoint(1, x, Matrix.zeros(0, 1), Matrix.zeros(0, 0)), gain);

    Complex s = new Complex(0.3, 1.1);
    assertThat(
            FrequencyResponse.evaluate(
                    StateSpace.unpacked(reduced.map().at(point.values()), order), s)
                .minus(FrequencyResponse.evaluate(StateSpace.unpacked(gain, order), s))
                .gain())
        .isLessThan(1e-10);
    assertThat(point.x().block(0, order, 0, order).shifted(-point.x().get(0, 0)).norm())
        .isLessThan(1e-10);
    assertThat(gain.rows() * gain.columns() - reduced.map().size())
        .isEqualTo(order * (order - 1) / 2);
  }
}
