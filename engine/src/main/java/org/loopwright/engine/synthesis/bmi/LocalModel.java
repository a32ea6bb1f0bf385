package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Constraint;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * The problem of minimizing γ near a controller, to second order (Hol 2006, sections 7.3.1 and
 * 7.3.2).
 *
 * <p>Its semidefinite program gives the Lagrange multipliers, and a step that is zero if the
 * first-order conditions hold. The multipliers give the Hessian of the reduced Lagrangian on the
 * subspace that keeps the active constraints active, as in example 7.20.
 */
final class LocalModel {
  /** The multipliers of the peaks add up to 1. Smaller ones than this count as zero. */
  private static final double ACTIVE = 1e-4;

  private static final double RANK_TOLERANCE = 1e-5;
  private static final double PROGRAM_TOLERANCE = 1e-10;

  private final LoopSample loop;
  private final LocalCoordinates coordinates;
  private final List<PeakConstraint> constraints;

  /** The bounds as slacks + normals · d ≥ 0, with normals of unit length. */
  private final List<Matrix> normals = new ArrayList<>();

  private final List<Double> slacks = new ArrayList<>();

  /**
   * The solution of the program.
   *
   * @param decrease the share of γ that the step promises
   * @param multipliers one for each peak and further frequency, then one for each bound
   */
  record Step(Matrix change, double decrease, List<Matrix> multipliers) {}

  /**
   * The second-order findings.
   *
   * @param peaks how many peaks are active
   * @param bounds how many bounds are active
   * @param least the least curvature on the subspace; infinite if that has no direction
   * @param weakest the direction of that curvature
   * @param factor F for which F Fᵀ is a convex stand-in for the Hessian
   */
  record Curvature(int peaks, int bounds, double least, Matrix weakest, Matrix factor) {}

  /** The model at a loop's peaks, and at further frequencies where peaks may arise. */
  LocalModel(LoopSample loop, LocalCoordinates coordinates, Collection<Double> further) {
    this.loop = loop;
    this.coordinates = coordinates;
    double[] values = loop.parameters();
    List<Matrix> changes =
        coordinates.gainChanges(values).stream().map(LoopSample::doubled).toList();
    constraints =
        Stream.concat(loop.peaks().stream().map(Peak::frequency), further.stream())
            .distinct()
            .map(frequency -> new PeakConstraint(loop, changes, frequency, loop.norm()))
            .toList();
    for (int i = 0; i < values.length; i++) {
      Parameter bounds = coordinates.map().parameter(i);
      Matrix row = coordinates.steps().rowRange(i, i + 1);
      addBound(row, values[i] - bounds.lower());
      addBound(row.negated(), bounds.upper() - values[i]);
    }
  }

  private void addBound(Matrix row, double slack) {
    // A bound that is many unit steps away would only spoil the scale of the program.
    if (slack < 100 * row.norm()) {
      normals.add(row.times(1 / row.norm()));
      slacks.add(slack / row.norm());
    }
  }

  /** Minimizes the linearized γ plus ‖Fᵀd‖²/2 + damping ‖d‖²/2; nothing if the program fails. */
  Optional<Step> step(Matrix factor, double damping, Budget budget) {
    int size = coordinates.size();
    Lmi lmi = new Lmi();
    Affine d = lmi.matrix(size, 1);
    Affine rise = lmi.scalar();
    List<Constraint> required = new ArrayList<>();
    for (PeakConstraint constraint : constraints) {
      Matrix level = constraint.level().shifted(-1);
      Affine excess = rise.scaling(Matrix.identity(level.rows()).negated()).plus(level);
      if (level.rows() == 1) {
        excess = excess.plus(d.dot(Stacked.rows(constraint.slopes())));
      } else {
        for (int k = 0; k < size; k++) {
          excess = excess.plus(d.block(k, k + 1, 0, 1).scaling(constraint.slopes().get(k)));
        }
      }
      required.add(lmi.require(excess.negativeSemidefinite()));
    }
    for (int i = 0; i < normals.size(); i++) {
      required.add(
          lmi.require(
              d.premultipliedBy(normals.get(i)).shifted(slacks.get(i)).positiveSemidefinite()));
    }
    lmi.minimize(rise);
    Matrix root = Definite.factor(factor.timesOwnTranspose().shifted(damping)).lower().transposed();
    lmi.penalize(1, d.premultipliedBy(root));
    LmiSolution solution = lmi.solve(budget::isSpent, PROGRAM_TOLERANCE);
    if (!solution.isUsable() || budget.isSpent()) {
      return Optional.empty();
    }
    List<Matrix> multipliers = required.stream().map(solution::dual).toList();
    return Optional.of(new Step(solution.value(d), mostDecrease(multipliers, root), multipliers));
  }

  /** The dual value, which bounds the decrease however inexact the multipliers are. */
  private double mostDecrease(List<Matrix> multipliers, Matrix root) {
    double total = multipliers.stream().limit(constraints.size()).mapToDouble(Matrix::trace).sum();
    double slack = 0;
    Matrix residual = Matrix.zeros(coordinates.size(), 1);
    for (int i = 0; i < multipliers.size(); i++) {
      Matrix weight = multipliers.get(i).times(1 / total);
      int bound = i - constraints.size();
      if (bound < 0) {
        slack -= weight.dot(constraints.get(i).level().shifted(-1));
        residual = residual.plus(gradient(i, weight));
      } else {
        slack += weight.trace() * slacks.get(bound);
        residual = residual.minus(normals.get(bound).transposed().times(weight.trace()));
      }
    }
    return slack + Math.pow(root.transposed().solve(residual).norm(), 2) / 2;
  }

  private Matrix gradient(int constraint, Matrix multiplier) {
    return Matrix.build(
        coordinates.size(),
        1,
        (k, j) -> constraints.get(constraint).slopes().get(k).dot(multiplier));
  }

  /** The Hessian of the reduced Lagrangian for some multipliers. */
  Matrix hessian(List<Matrix> multipliers) {
    Matrix hessian = Matrix.zeros(coordinates.size(), coordinates.size());
    for (int i = 0; i < constraints.size(); i++) {
      if (multipliers.get(i).trace() > ACTIVE * ACTIVE) {
        hessian =
            hessian.plus(
                constraints
                    .get(i)
                    .curvature(multipliers.get(i), coordinates, i < loop.peaks().size()));
      }
    }
    return hessian;
  }

  Curvature curvature(List<Matrix> multipliers) {
    int size = coordinates.size();
    Map<Integer, Matrix> ranges = new TreeMap<>();
    Matrix mean = Matrix.zeros(size, 1);
    double rank = 0;
    for (int i = 0; i < constraints.size(); i++) {
      Svd svd = Svd.of(multipliers.get(i));
      Matrix range = svd.u().columnRange(0, svd.rank(ACTIVE));
      if (!range.isEmpty()) {
        ranges.put(i, range);
        mean = mean.plus(gradient(i, range.timesOwnTranspose()));
        rank += range.columns();
      }
    }
    // On the subspace all active singular values change alike, and the active bounds stay so.
    Matrix common = mean.times(1 / rank);
    List<Matrix> conditions = new ArrayList<>(List.of(Matrix.zeros(size, 1)));
    ranges.forEach(
        (i, range) ->
            conditions.add(
                Stacked.rows(
                    IntStream.range(0, size)
                        .mapToObj(
                            k ->
                                range
                                    .transposed()
                                    .times(
                                        constraints
                                            .get(i)
                                            .slopes()
                                            .get(k)
                                            .shifted(-common.get(k, 0)))
                                    .times(range))
                        .toList())));
    List<Matrix> held =
        IntStream.range(0, normals.size())
            .filter(i -> multipliers.get(constraints.size() + i).trace() > ACTIVE)
            .mapToObj(i -> normals.get(i).transposed())
            .toList();
    conditions.addAll(held);
    Svd split = Svd.of(Matrix.beside(conditions.toArray(Matrix[]::new)));
    int across = split.rank(RANK_TOLERANCE * Math.max(1, split.value(0)));
    Matrix hessian = hessian(multipliers);
    Matrix normal = split.u().columnRange(0, across);
    Matrix tangent = split.u().columnRange(across, size);
    SymmetricEigen along = SymmetricEigen.of(tangent.transposed().times(hessian).times(tangent));
    DoubleUnaryOperator root = value -> Math.sqrt(Math.abs(value));
    return new Curvature(
        ranges.size(),
        held.size(),
        across == size ? Double.POSITIVE_INFINITY : along.value(0),
        across == size ? Matrix.zeros(size, 1) : tangent.times(along.vectors().columnRange(0, 1)),
        Matrix.beside(
            tangent.times(along.apply(root)),
            normal.times(
                SymmetricEigen.of(normal.transposed().times(hessian).times(normal)).apply(root))));
  }
}
