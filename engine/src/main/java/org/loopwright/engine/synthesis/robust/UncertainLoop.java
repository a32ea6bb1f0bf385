package org.loopwright.engine.synthesis.robust;

import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.WeightedLoop;

/**
 * The closed loop of a finished controller with Δ left open, in continuous time and with any delay
 * approximated.
 */
public final class UncertainLoop {
  private static final double AGREEMENT = 1e-7;
  private static final double ROUNDING = 1e-13;

  private UncertainLoop() {}

  /**
   * The map from (w<sub>Δ</sub>, w) to (z<sub>Δ</sub>, z); nothing if it has no stable realization
   * at Δ = 0.
   */
  public static Optional<UncertainSystem> weighted(Problem problem, StateSpace controller) {
    Problem first = problem.members().get(0);
    try {
      int padeOrder = DelayedFamily.padeOrder(first, controller);
      Optional<StateSpace> closed =
          first.isLoopShaping()
              ? shaped(first, controller, padeOrder)
              : WeightedLoop.of(first, controller).uncertainRealization(padeOrder);
      return closed
          .filter(Poles::areStable)
          .map(Bilinear::toContinuous)
          .map(StateSpace::balanced)
          .map(first.family()::with);
    } catch (NumericalException illPosed) {
      return Optional.empty();
    }
  }

  /**
   * The map from w<sub>Δ</sub> to z<sub>Δ</sub>, without the states of the weights; nothing unless
   * it is stable.
   */
  static Optional<UncertainSystem> forStability(Problem problem, StateSpace controller) {
    return weighted(problem.unweighted(), controller).map(UncertainSystem::loop);
  }

  /**
   * Loop shaping has a realization only for a controller that holds the weights as they are now.
   */
  private static Optional<StateSpace> shaped(
      Problem problem, StateSpace controller, int padeOrder) {
    StandardForm form = StandardForm.of(problem, padeOrder).withUncertainty();
    return form.coreOf(controller)
        .filter(core -> agree(form.deliver(core).packed(), controller.packed()))
        .map(form.plant()::close);
  }

  /**
   * Each entry is judged by its own row and column, or one fast pole would hide a changed weight.
   */
  private static boolean agree(Matrix rebuilt, Matrix given) {
    Matrix error = rebuilt.minus(given);
    double rounding = ROUNDING * given.norm();
    return rowsAgree(error, given, rounding)
        && rowsAgree(error.transposed(), given.transposed(), rounding);
  }

  private static boolean rowsAgree(Matrix error, Matrix given, double rounding) {
    return IntStream.range(0, given.rows())
        .allMatch(
            i ->
                error.rowRange(i, i + 1).norm()
                    <= AGREEMENT * given.rowRange(i, i + 1).norm() + rounding);
  }
}
