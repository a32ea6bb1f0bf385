package org.loopwright.engine.synthesis.fullorder;

import java.util.Optional;
import org.loopwright.engine.analysis.CoprimeFactors;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/**
 * Robust stabilization of the shaped plant's normalized coprime factors (McFarlane and Glover
 * 1992). The optimum is √(1 + ρ(XZ)), so two Riccati equations suffice and there is no search. Its
 * inverse is the largest stability margin; 0.25 or more shows that the loop shape can be had
 * robustly.
 */
public final class GloverMcFarlane implements Solver {
  @Override
  public String name() {
    return "glover-mcfarlane";
  }

  @Override
  public String description() {
    return "Full-order loop shaping, with the largest coprime stability margin";
  }

  @Override
  public boolean isFullOrder() {
    return true;
  }

  @Override
  public Optional<String> objection(Task task) {
    return task.fullOrderObjection()
        .or(
            () ->
                task.form().problem().isLoopShaping() && task.norm().orElseThrow() == Objective.HINF
                    ? Optional.empty()
                    : Optional.of("it needs the loop-shaping scheme and the H∞ norm"));
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    return new FullOrderRun(task, (plant, guess) -> design(plant.p22().times(-1)), budget, listener)
        .solve();
  }

  private static Optional<RegularDesign> design(StateSpace shaped) {
    return CoprimeFactors.of(shaped)
        .flatMap(
            right ->
                CoprimeFactors.of(shaped.transposed())
                    .map(left -> new Shaped(shaped, right, left.riccatiSolution())));
  }

  private record Shaped(StateSpace plant, CoprimeFactors right, Matrix z) implements RegularDesign {
    @Override
    public double optimum() {
      return Math.sqrt(
          1
              + Eigen.valuesOf(right.riccatiSolution().times(z)).stream()
                  .mapToDouble(Complex::abs)
                  .max()
                  .orElse(0));
    }

    /** The central controller, negated, since the paper's feedback is positive. */
    @Override
    public Optional<StateSpace> controller(double backOff) {
      double square = Math.pow(optimum() * (1 + backOff), 2);
      Matrix x = right.riccatiSolution();
      Matrix f = right.feedback();
      Matrix b =
          z.times(x).shifted(1 - square).solve(z.times(plant.c().transposed())).times(square);
      Matrix a =
          plant.a().plus(plant.b().times(f)).plus(b.times(plant.c().plus(plant.d().times(f))));
      return Optional.of(
          new StateSpace(a, b, plant.b().transposed().times(x).negated(), plant.d().transposed()));
    }
  }
}
