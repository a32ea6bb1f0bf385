package org.loopwright.engine.synthesis.fullorder;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Budget;

/**
 * The central H∞ controller of Glover and Doyle (1988) for any D11 and D22, closing u = K y, with a
 * search on γ (Hol 2006, section 2.3.4; Zhou, Doyle and Glover 1996, theorem 17.1).
 *
 * <p>A γ is feasible if both Riccati equations have stabilizing solutions X, Y ≥ 0 and ρ(XY) &lt;
 * γ². Since γ²/ρ is nearly linear in γ², the search takes secant steps wherever X and Y exist, and
 * bisects otherwise. Each trial costs two Schur forms of order 2n.
 */
final class HinfDesign implements RegularDesign {
  private static final double TOLERANCE = 4e-4;
  private static final int TRIALS = 60;

  /** Where the search gives up on an optimum of zero, relative to the first feasible γ. */
  private static final double DEPTH = 1e-6;

  private record Trial(
      double gamma, FullInformation control, FullInformation filter, double radius) {
    boolean feasible() {
      return radius < gamma * gamma;
    }

    double slack() {
      return gamma * gamma / radius - 1;
    }
  }

  private final NormalizedPlant normalized;
  private final GeneralizedPlant plant;
  private final GeneralizedPlant dual;
  private @Nullable Trial best;
  private double infeasible;
  private boolean filterFailedLast;

  private HinfDesign(GeneralizedPlant given) {
    normalized = NormalizedPlant.of(given);
    plant = normalized.plant();
    dual = plant.transposed();
    infeasible =
        Math.max(FullInformation.feedthroughBound(plant), FullInformation.feedthroughBound(dual));
  }

  /**
   * Searches for the optimum; nothing if no γ is feasible.
   *
   * @param guess a γ near the optimum, or NaN
   */
  static Optional<RegularDesign> of(GeneralizedPlant regular, double guess, Budget budget) {
    HinfDesign design = new HinfDesign(regular);
    design.search(guess, budget);
    return design.best == null ? Optional.empty() : Optional.of(design);
  }

  private void search(double guess, Budget budget) {
    double gamma = guess;
    if (Double.isNaN(guess)) {
      Optional<Trial> limit = attempt(Double.POSITIVE_INFINITY);
      if (limit.isEmpty()) {
        return;
      }
      // X and Y only grow as γ falls, so their limits bound the optimum from below.
      infeasible = Math.max(infeasible, Math.sqrt(limit.get().radius));
      gamma = 2 * Math.max(infeasible, roughGain(limit.get()));
    }
    double feasible = Double.POSITIVE_INFINITY;
    double floor = 0;
    double stride = Double.isNaN(guess) ? 2 : 1.005;
    Trial previous = null;
    for (int count = 0; count < TRIALS && !budget.isSpent(); count++) {
      double width = Math.log(feasible / infeasible);
      Trial trial = attempt(gamma).orElse(null);
      if (trial != null && trial.feasible()) {
        floor = best == null ? DEPTH * gamma : floor;
        best = trial;
        feasible = gamma;
        infeasible = Math.max(infeasible, Math.sqrt(trial.radius));
      } else {
        infeasible = Math.max(infeasible, gamma);
      }
      if (feasible <= infeasible * (1 + TOLERANCE) || feasible <= floor) {
        return;
      }
      gamma =
          best == null
              ? infeasible * stride
              : Math.max(feasible / stride, Math.sqrt(feasible * infeasible));
      stride = Math.min(100, stride * stride * stride);
      if (trial != null
          && previous != null
          && (count % 2 == 0 || Math.log(feasible / infeasible) < 0.5 * width)) {
        double root = secant(previous, trial);
        // Stepping a little past the root brings in the other end of the bracket.
        double aimed =
            root
                * (1
                    + (trial.feasible() && root * (1 + TOLERANCE) > feasible ? -0.45 : 0.45)
                        * TOLERANCE);
        gamma = aimed > infeasible && aimed < feasible ? aimed : gamma;
      }
      previous = trial == null ? previous : trial;
    }
  }

  /** A size for γ where the limits give no bound: the gain of the best H2 state feedback. */
  private double roughGain(Trial limit) {
    if (infeasible > 0) {
      return 0;
    }
    double energy =
        plant.b1().transposed().times(limit.control.x()).times(plant.b1()).trace()
            + plant.c1().times(limit.filter.x()).times(plant.c1().transposed()).trace();
    double rough = Math.sqrt(energy / plant.a().norm());
    return rough > 0 && Double.isFinite(rough) ? rough : 1;
  }

  private static double secant(Trial a, Trial b) {
    double squareA = a.gamma * a.gamma;
    double squareB = b.gamma * b.gamma;
    return Math.sqrt(squareB - b.slack() * (squareB - squareA) / (b.slack() - a.slack()));
  }

  /** Solves both equations, beginning with the one that failed last. */
  private Optional<Trial> attempt(double gamma) {
    try {
      boolean swapped = filterFailedLast;
      Optional<FullInformation> first = FullInformation.solve(swapped ? dual : plant, gamma);
      Optional<FullInformation> second =
          first.flatMap(unused -> FullInformation.solve(swapped ? plant : dual, gamma));
      if (second.isEmpty()) {
        filterFailedLast = first.isEmpty() == swapped;
        return Optional.empty();
      }
      FullInformation control = (swapped ? second : first).orElseThrow();
      FullInformation filter = (swapped ? first : second).orElseThrow();
      double radius =
          Eigen.valuesOf(control.x().times(filter.x())).stream()
              .mapToDouble(Complex::abs)
              .max()
              .orElse(0);
      return Optional.of(new Trial(gamma, control, filter, radius));
    } catch (NumericalException breakdown) {
      return Optional.empty();
    }
  }

  @Override
  public double optimum() {
    return Objects.requireNonNull(best).gamma;
  }

  @Override
  public Optional<StateSpace> controller(double backOff) {
    return attempt(optimum() * (1 + backOff)).filter(Trial::feasible).map(this::central);
  }

  private StateSpace central(Trial trial) {
    int w = plant.disturbances();
    int z = plant.errors();
    int freeW = w - plant.measurements();
    int freeZ = z - plant.controls();
    double square = trial.gamma * trial.gamma;
    Matrix f = trial.control.gain();
    Matrix l = trial.filter.gain().transposed();
    Matrix d11 = plant.d11();
    Matrix corner = d11.block(0, freeZ, 0, freeW);
    Matrix d =
        d11.block(freeZ, z, 0, freeW)
            .times(corner.transposed())
            .times(
                corner
                    .timesOwnTranspose()
                    .negated()
                    .shifted(square)
                    .solve(d11.block(0, freeZ, freeW, w)))
            .plus(d11.block(freeZ, z, freeW, w))
            .negated();
    Matrix coupling = trial.filter.x().times(trial.control.x()).times(-1 / square).shifted(1);
    Matrix predicted = plant.c2().plus(f.rowRange(freeW, w));
    Matrix b =
        coupling.solve(
            plant.b2().plus(l.columnRange(freeZ, z)).times(d).minus(l.columnRange(z, l.columns())));
    Matrix c = f.rowRange(w, f.rows()).minus(d.times(predicted));
    Matrix a = plant.a().plus(plant.system().b().times(f)).minus(b.times(predicted));
    return normalized.restore(new StateSpace(a, b, c, d));
  }
}
