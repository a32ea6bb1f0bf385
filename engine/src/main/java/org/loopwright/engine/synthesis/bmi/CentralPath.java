package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Riccati;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Budget;

/** An iterate of the curved line search, with the steps that move it (Hol 2006, algorithm 7.2). */
final class CentralPath {
  /** The bounds on X and K are this many times the sizes at the start. */
  private static final double ROOM = 1000;

  /** A corrector ends when a step lowers the barrier by less than this. */
  private static final double CENTERED = 1e-2;

  /**
   * The price of X is this share of its inverse at the start. No direction of X or K ever costs
   * more than the next.
   */
  private static final double FIRST_PRICE = 0.1;

  private static final double MOST_PRICE = 4;

  /** Below this largest τ the valley bends, and an analysis step follows each corrector step. */
  private static final double NEARLY_CONVEX = 0.9;

  private static final int MOST_ANALYSIS_STEPS = 60;

  private final @Nullable ReducedParametrization reduced;
  private Barrier barrier;
  private BarrierPoint point;
  private double mu;

  /**
   * What is optimized.
   *
   * @param plant with the controller's states first and D22 = 0
   * @param freeStates the order of a controller that has no structure, and 0 for any other
   * @param stableStates the order of a controller that must be stable, and 0 for any other
   * @param structured whether steps come from Sylvester equations
   */
  record Setting(
      GeneralizedPlant plant, GainMap map, int freeStates, int stableStates, boolean structured) {
    Setting withFreeStates(int order) {
      return new Setting(plant, map, order, stableStates, structured);
    }
  }

  private CentralPath(Setting setting, double shift, BarrierPoint first, double mu) {
    GeneralizedPlant plant = setting.plant;
    Matrix given = setting.map.at(first.values());
    reduced =
        setting.freeStates == 0
            ? null
            : new ReducedParametrization(setting.freeStates, given.rows(), given.columns());
    point = reduced == null ? first : reduced.normalized(first, given);
    GainMap map = reduced == null ? setting.map : reduced.map();
    // A start without feedback says nothing about the size of a gain, but the plant does.
    double natural =
        Math.max(plant.a().norm(), Math.abs(shift)) / (plant.b2().norm() * plant.c2().norm());
    double size =
        Math.max(
            map.at(point.values()).norm(), natural > 0 && Double.isFinite(natural) ? natural : 1);
    barrier =
        new Barrier(
            plant,
            map,
            shift,
            ROOM * Svd.largest(point.x()),
            ROOM * size,
            1 / Math.pow(Math.max(map.at(point.values()).norm(), 0.1 * size), 2),
            Definite.factor(point.x().shifted(Svd.largest(point.x()) / ROOM))
                .inverse()
                .times(FIRST_PRICE),
            setting.freeStates,
            setting.structured);
    this.mu = mu;
  }

  /**
   * Begins at parameters that are strictly within their bounds and put all poles left of the shift.
   *
   * @param share the first μ, as a share of the first γ
   * @return nothing if rounding leaves no strictly feasible point to be found
   */
  static Optional<CentralPath> from(
      Setting setting, double[] parameters, double shift, double share) {
    Matrix gain = setting.map.at(parameters);
    StateSpace loop = setting.plant.close(StateSpace.gain(gain));
    StateSpace closed = new StateSpace(loop.a().shifted(-shift), loop.b(), loop.c(), loop.d());
    double norm = HinfNorm.of(closed).value();
    double[] scales = Balancing.scales(closed.a(), closed.b(), closed.c());
    Matrix inverse = Matrix.diagonal(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
    StateSpace balanced = closed.transformed(inverse, Matrix.diagonal(scales));
    int order = setting.stableStates;
    Matrix y =
        Sylvester.dualLyapunov(
            Schur.of(gain.block(0, order, 0, order).shifted(-shift)), Matrix.identity(order));
    for (double margin = 0.1; margin < 1e4 && norm > 0 && Double.isFinite(norm); margin *= 5) {
      double gamma = (1 + margin) * norm;
      Optional<CentralPath> path =
          strictSolution(balanced, norm, gamma)
              .map(x -> inverse.times(x).times(inverse))
              .map(
                  x ->
                      new CentralPath(
                          setting,
                          shift,
                          new BarrierPoint(
                              gamma, x, Matrix.column(parameters), y.times(0.5 / Svd.largest(y))),
                          share * norm))
              .filter(found -> Double.isFinite(found.value()));
      if (path.isPresent()) {
        return path;
      }
    }
    return Optional.empty();
  }

  /**
   * An X ≻ 0 with 𝓑 ≻ 0, from the Riccati equation of the loop with a little of each state as
   * output.
   */
  private static Optional<Matrix> strictSolution(StateSpace loop, double norm, double gamma) {
    int n = loop.order();
    double reach =
        HinfNorm.of(
                new StateSpace(
                    loop.a(), loop.b(), Matrix.identity(n), Matrix.zeros(n, loop.inputs())))
            .value();
    double weight = (gamma * gamma - norm * norm) / (2 * (reach > 0 ? reach * reach : 1));
    Matrix dt = loop.d().transposed();
    Matrix inverse = dt.times(loop.d()).negated().shifted(gamma * gamma).inverse();
    Matrix cross = dt.times(loop.c());
    return Riccati.stabilizingSolution(
            loop.a().plus(loop.b().times(inverse).times(cross)),
            loop.b().times(inverse).times(loop.b().transposed()).negated(),
            loop.c()
                .transposed()
                .times(loop.c())
                .plus(cross.transposed().times(inverse).times(cross))
                .shifted(weight))
        .map(x -> x.times(1 / gamma))
        .filter(x -> Cholesky.of(x).isPresent());
  }

  double gamma() {
    return point.gamma();
  }

  double mu() {
    return mu;
  }

  Matrix gain() {
    return barrier.map().at(point.values());
  }

  /** The parameters, which are the setting's unless it has free states. */
  double[] parameters() {
    return point.values();
  }

  Barrier barrier() {
    return barrier;
  }

  BarrierPoint point() {
    return point;
  }

  private double value() {
    return barrier.evaluator().value(point, mu);
  }

  /** Takes one corrector step, and says whether another is worth while. */
  boolean correct(Budget budget) {
    relax();
    PlaneSearch search = new PlaneSearch(barrier, point, mu);
    NewtonSystem system = new NewtonSystem(barrier, point, true);
    PlaneSearch.Found found = search.across(system);
    point = found.point();
    if (system.largestTau() < NEARLY_CONVEX) {
      analyze(budget);
    }
    return search.start() - found.value() > CENTERED;
  }

  /**
   * Lowers the prices where X or K has grown in spite of them, since the objective asks for that.
   */
  private void relax() {
    Matrix lower = Definite.factor(point.x()).lower();
    Matrix whitening = Definite.whitening(point.x());
    SymmetricEigen charges =
        SymmetricEigen.of(lower.transposed().times(barrier.price()).times(lower));

    Matrix price =
        charges.value(lower.rows() - 1) <= MOST_PRICE
            ? barrier.price()
            : whitening
                .transposed()
                .times(charges.apply(charge -> Math.min(charge, MOST_PRICE)))
                .times(whitening)
                .symmetrized();
    barrier =
        barrier.with(
            barrier.lyapunovBound(),
            Math.min(barrier.tether(), MOST_PRICE / gain().dot(gain())),
            price);
  }

  /** The analysis step: solves the LMI in γ and X for the present gain, as far as the present μ. */
  void analyze(Budget budget) {
    for (int i = 0; i < MOST_ANALYSIS_STEPS && !budget.isSpent(); i++) {
      PlaneSearch search = new PlaneSearch(barrier, point, mu);
      PlaneSearch.Found found =
          search.along(new NewtonSystem(barrier, point, false).corrector(mu, 0));
      point = found.point();
      if (search.start() - found.value() < 0.1) {
        return;
      }
    }
  }

  /** Raises μ to a share of γ. A step gains about μ, so a long way needs a large one. */
  void loosen(double share) {
    mu = Math.max(mu, share * gamma());
  }

  /** The predictor step, which lowers μ by a factor between 2 and 10. */
  void predict() {
    widenBounds();
    NewtonSystem system = new NewtonSystem(barrier, point, true);
    BarrierPoint step = system.predictor();
    point = new PlaneSearch(barrier, point, mu / 10).along(step, system.bend(step), 1).point();
    double balancing = -1 / new BarrierDerivatives(barrier, point, false).gradient().get(0, 0);
    mu = Math.max(mu / 10, Math.min(mu / 2, balancing));
  }

  /**
   * The barrier alone keeps X well within its bound. If X presses on it, the objective is held
   * back.
   */
  private void widenBounds() {
    if (!barrier.structured() && Svd.largest(point.x()) > 0.99 * barrier.lyapunovBound()) {
      barrier = barrier.with(10 * barrier.lyapunovBound(), barrier.tether(), barrier.price());
    }
  }

  /** Whether the gain presses on its bound. */
  boolean isGainBound() {
    return gain().norm() > 0.99 * barrier.gainBound();
  }
}
