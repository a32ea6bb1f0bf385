package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.loopwright.engine.analysis.H2Norm;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Pseudospectrum;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Riccati;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.StandardForm;

/**
 * Strictly feasible points of each {@link GoalInequality} for a given gain, from matrix equations.
 */
final class InteriorPoints {
  private static final double SLACK = 0.1;
  private static final int LOOSENINGS = 30;
  private static final int DECADES = 16;

  private InteriorPoints() {}

  /** The plant whose closed loop a goal concerns; nothing if it cannot be formed. */
  static Optional<GeneralizedPlant> plantOf(StaticForm form, Goal goal) {
    if (goal.kind().isNorm()) {
      return Optional.of(form.plantFor(goal.signal()));
    }
    StandardForm standard = form.task().form();
    StateSpace loop = standard.loop();
    Optional<GeneralizedPlant> open =
        goal.kind() == Goal.Kind.DECAY_RATE
            ? Optional.of(new GeneralizedPlant(loop, loop.inputs(), loop.outputs()))
            : perturbed(standard, goal.epsilon());
    return open.map(plant -> StaticForm.withoutFeedthrough(plant.withStatesOf(form.order())));
  }

  /** Nothing if the delivered controller holds other filters than an integrator in each channel. */
  private static Optional<GeneralizedPlant> perturbed(StandardForm standard, double epsilon) {
    StateSpace model = standard.problem().loopPlant().finitePart();
    StateSpace root = StateSpace.identity(model.order()).times(Math.sqrt(epsilon));
    StandardForm plain =
        StandardForm.of(
            new GeneralizedProblem(Pseudospectrum.perturbed(model).filtered(root, root)));
    StandardForm like = standard.heldStates() > 0 ? plain.withIntegrators() : plain;
    GeneralizedPlant own = standard.plant();
    StateSpace probe =
        StateSpace.gain(Matrix.build(own.controls(), own.measurements(), (i, j) -> 1 + i + j));
    return standard.padeOrder() == 0
            && model.order() > 0
            && like.plant().measurements() == own.measurements()
            && like.deliver(probe).equals(standard.deliver(probe))
        ? Optional.of(like.plant())
        : Optional.empty();
  }

  /** A point at a level a little worse than the gain's own; nothing if a norm is not finite. */
  static Optional<GoalInequality> near(StaticForm form, Goal goal, Matrix gain) {
    GeneralizedPlant plant = plantOf(form, goal).orElseThrow();
    StateSpace loop = plant.close(StateSpace.gain(gain));
    double value = valueOf(goal, loop);
    double size =
        goal.kind().isNorm()
            ? Math.max(value, goal.limit().orElse(value > 0 ? 0 : 1))
            : speedOf(loop);
    return DoubleStream.iterate(SLACK * size, slack -> 2 * slack)
        .limit(Double.isFinite(value) ? LOOSENINGS : 0)
        .mapToObj(
            slack -> at(goal, plant, loop, goal.kind().isNorm() ? value + slack : value - slack))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /**
   * The paper's start for a decay rate, P = I with the rate that this proves; for other goals,
   * {@link #near}.
   */
  static Optional<GoalInequality> loose(StaticForm form, Goal goal, Matrix gain) {
    if (goal.kind() != Goal.Kind.DECAY_RATE) {
      return near(form, goal, gain);
    }
    GeneralizedPlant plant = plantOf(form, goal).orElseThrow();
    StateSpace loop = plant.close(StateSpace.gain(gain));
    double speed = speedOf(loop);
    double proved = -SymmetricEigen.of(loop.a()).value(loop.order() - 1);
    return Optional.of(new GoalInequality(goal, plant, proved - SLACK * speed, speed));
  }

  /** A point midway between a level and the gain's own value; nothing if they are close already. */
  static Optional<GoalInequality> tighter(StaticForm form, GoalInequality loose, Matrix gain) {
    Goal goal = loose.goal();
    GeneralizedPlant plant = plantOf(form, goal).orElseThrow();
    StateSpace loop = plant.close(StateSpace.gain(gain));
    double value = valueOf(goal, loop);
    return goal.cost(loose.level()) - goal.cost(value) > 1e-3 * Math.abs(goal.cost(value))
        ? at(goal, plant, loop, (value + loose.level()) / 2)
        : Optional.empty();
  }

  /** The goal's value; for the pseudospectral decay, a value that is no worse. */
  private static double valueOf(Goal goal, StateSpace loop) {
    return switch (goal.kind()) {
      case HINF -> HinfNorm.of(loop).value();
      case H2 -> H2Norm.of(loop);
      default -> -Poles.abscissa(loop);
    };
  }

  private static Optional<GoalInequality> at(
      Goal goal, GeneralizedPlant plant, StateSpace loop, double level) {
    double speed = speedOf(loop);
    return lyapunovMatrix(goal.kind(), loop, level)
        .flatMap(new LyapunovFrame(plant)::with)
        .map(frame -> new GoalInequality(goal, frame.plant(), level, speed));
  }

  /** The mean magnitude of the poles, which one near the origin does not drag down. */
  static double speedOf(StateSpace loop) {
    return Poles.of(loop).stream()
        .mapToDouble(Complex::abs)
        .filter(size -> size > 0)
        .average()
        .orElse(1);
  }

  private static Optional<Matrix> lyapunovMatrix(Goal.Kind kind, StateSpace loop, double level) {
    return switch (kind) {
      case HINF -> boundedReal(loop, 0, level);
      case H2 -> energy(loop, level);
      case PSEUDOSPECTRAL_DECAY -> boundedReal(loop, level, 1);
      default ->
          Optional.of(
                  Sylvester.dualLyapunov(
                      Schur.of(loop.a().shifted(level)), Matrix.identity(loop.order())))
              .filter(InteriorPoints::isDefinite);
    };
  }

  /**
   * Solves the Riccati equation with the largest margin δ I, in decades, that leaves it solvable.
   */
  private static Optional<Matrix> boundedReal(StateSpace loop, double shift, double gamma) {
    Matrix b = loop.b().times(1 / Math.sqrt(gamma));
    Matrix c = loop.c().times(1 / Math.sqrt(gamma));
    Matrix d = loop.d().times(1 / gamma);
    Matrix dc = d.transposed().times(c);
    Matrix inverse = d.transposed().times(d).negated().shifted(1).inverse();
    Matrix a = loop.a().shifted(shift).plus(b.times(inverse).times(dc));
    Matrix g = b.times(inverse).times(b.transposed()).negated();
    Matrix q = c.transposed().times(c).plus(dc.transposed().times(inverse).times(dc));
    return DoubleStream.iterate(q.norm() > 0 ? 100 * q.norm() : 1, margin -> margin / 10)
        .limit(DECADES)
        .mapToObj(margin -> Riccati.stabilizingSolution(a, g, q.shifted(margin)))
        .flatMap(Optional::stream)
        .filter(InteriorPoints::isDefinite)
        .findFirst();
  }

  /**
   * The inverse of a Gramian in which half of the level's slack is spent on exciting every state.
   */
  private static Optional<Matrix> energy(StateSpace loop, double eta) {
    Schur a = Schur.of(loop.a());
    Matrix seen = loop.c().transposed().times(loop.c());
    Matrix own = Sylvester.lyapunov(a, loop.b().timesOwnTranspose());
    Matrix every = Sylvester.lyapunov(a, Matrix.identity(loop.order()));
    double excitation = seen.norm() > 0 ? 0.5 * (eta * eta - own.dot(seen)) / every.dot(seen) : 1;
    return Optional.of(own.plus(every.times(excitation)))
        .filter(InteriorPoints::isDefinite)
        .map(gramian -> SymmetricEigen.of(gramian).apply(value -> eta / value));
  }

  private static boolean isDefinite(Matrix matrix) {
    return matrix.isFinite() && SymmetricEigen.of(matrix).value(0) > 1e-15 * matrix.norm();
  }
}
