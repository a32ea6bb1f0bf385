package org.loopwright.engine.synthesis.scalings;

import java.util.Optional;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.linalg.Vectors;

/**
 * A proved inequality: no scalings s, one for each block that has a single number, admit a γ for
 * which
 *
 * <pre>Σ (aⱼ sⱼ + bⱼ/sⱼ) + constant + errors/γ − γ inputs &gt; 0,</pre>
 *
 * <p>whatever X, Y and the other scalings are. It is the sum of the {@link Inequalities} over exact
 * {@link Trajectories} of the plant and of its transpose. Each number is rounded towards the safe
 * side.
 */
@SuppressWarnings("ArrayRecordComponent")
record Cut(double[] a, double[] b, double constant, double errors, double inputs) {
  /** More than the relative rounding error of any formula here. */
  private static final double ROUNDING = 1e-14;

  /** Nothing if a repeated parameter's scaling could make up for the rest. */
  static Optional<Cut> of(Trajectories.Exact own, Trajectories.Exact dual, Channels channels) {
    for (int block = 0; block < channels.deltas().size(); block++) {
      if (channels.isRepeated(block)
          && !(isExpansive(own, channels, block) && isExpansive(dual, channels, block))) {
        return Optional.empty();
      }
    }
    int q = channels.size();
    return Optional.of(
        new Cut(
            surpluses(own, channels),
            surpluses(dual, channels),
            2 * coupling(own, dual),
            Math.max(0, least(energy(own.outputs(), q).plus(energy(dual.outputs(), q)))),
            -least(energy(own.inputs(), q).plus(energy(dual.inputs(), q)).negated())));
  }

  private static double least(Enclosure number) {
    return Math.nextDown(number.middle().get(0, 0) - number.radius().get(0, 0));
  }

  private static Enclosure energy(Enclosure signals, int from) {
    Enclosure part = Trajectories.rows(signals, from, signals.rows());
    return Trajectories.dot(part, part);
  }

  private static Enclosure ofBlock(Enclosure signals, Channels channels, int block) {
    return Trajectories.rows(signals, channels.offset(block), channels.offset(block + 1));
  }

  private static boolean isSilent(Trajectories.Exact side, int block) {
    return side.f().columns() == 0 || side.silent().contains(block);
  }

  /** Whether zΔ zΔᵀ ⪰ wΔ wΔᵀ. */
  private static boolean isExpansive(Trajectories.Exact side, Channels channels, int block) {
    Enclosure z = ofBlock(side.outputs(), channels, block);
    Enclosure w = ofBlock(side.inputs(), channels, block);
    return isSilent(side, block)
        || z.times(z.transposed()).minus(w.times(w.transposed())).isPositiveDefinite();
  }

  private static double[] surpluses(Trajectories.Exact side, Channels channels) {
    return channels.scalars().stream()
        .mapToDouble(
            block -> {
              Enclosure out = energy(ofBlock(side.outputs(), channels, block), 0);
              return isSilent(side, block)
                  ? Math.max(0, least(out))
                  : least(out.minus(energy(ofBlock(side.inputs(), channels, block), 0)));
            })
        .toArray();
  }

  /**
   * If [P R; Rᵀ P̃] ⪰ 0 and [X I; I Y] ⪰ 0, the terms in X and Y are at least 2 ⟨R, pᵀp̃⟩. R = 0
   * always qualifies.
   */
  private static double coupling(Trajectories.Exact own, Trajectories.Exact dual) {
    if (own.f().columns() == 0 || dual.f().columns() == 0) {
      return 0;
    }
    Enclosure overlap =
        own.f().transposed().times(own.sum().transposed().times(dual.sum())).times(dual.f());
    Matrix left = innerFactor(own.room());
    Matrix right = innerFactor(dual.room());
    Svd svd = Svd.of(left.transposed().times(overlap.middle()).times(right));
    Matrix ones = Matrix.build(left.rows(), right.rows(), (i, j) -> i == j ? 1 - 1e-9 : 0);
    Enclosure r =
        Enclosure.of(left.times(svd.u()).times(ones).times(right.times(svd.v()).transposed()));
    return Enclosure.above(
                Enclosure.beside(own.room(), r), Enclosure.beside(r.transposed(), dual.room()))
            .isPositiveDefinite()
        ? Math.max(0, least(Trajectories.dot(r, overlap)))
        : 0;
  }

  /** A factor of a positive definite matrix less a little, which leaves room for rounding. */
  private static Matrix innerFactor(Enclosure room) {
    Matrix matrix = room.middle().symmetrized();
    double little =
        Math.min(
            0.5 * SymmetricEigen.smallest(matrix),
            1e-8 * matrix.norm() + 10 * room.radius().norm());
    return SymmetricEigen.of(matrix.shifted(-little)).factor();
  }

  /** A γ below which no scalings in a box admit any. The box may reach to zero and to infinity. */
  double bound(double[] low, double[] high) {
    double sum = constant;
    double size = Math.abs(constant);
    for (int j = 0; j < a.length; j++) {
      double lowest = a[j] > 0 && b[j] > 0 ? Math.sqrt(b[j] / a[j]) : Double.NaN;
      boolean inside = lowest >= low[j] * (1 - ROUNDING) && lowest <= high[j] * (1 + ROUNDING);
      double term = inside ? term(j, lowest) : Math.min(term(j, low[j]), term(j, high[j]));
      sum += term;
      size += Math.abs(term);
    }
    return root(sum - ROUNDING * size);
  }

  /** About the most that {@link #bound} can give for any part of a box. */
  double ceiling(double[] low, double[] high) {
    double sum = constant;
    for (int j = 0; j < a.length; j++) {
      sum +=
          a[j] < 0 && b[j] < 0
              ? term(j, Math.max(low[j], Math.min(high[j], Math.sqrt(b[j] / a[j]))))
              : Math.max(term(j, low[j]), term(j, high[j]));
    }
    return sum == Double.POSITIVE_INFINITY ? sum : root(sum);
  }

  /** A little less than a s + b/s. */
  private double term(int j, double s) {
    return lowered(a[j] == 0 ? 0 : a[j] * s) + lowered(b[j] == 0 ? 0 : b[j] / s);
  }

  private static double lowered(double value) {
    return value * (value > 0 ? 1 - ROUNDING : 1 + ROUNDING);
  }

  /** The γ that this cut gives for scalings that need not be each other's inverses. */
  double estimate(double[] s, double[] sigma) {
    return root(constant + Vectors.dot(a, s) + Vectors.dot(b, sigma));
  }

  /** A little less than the positive root of c + errors/γ − γ inputs. */
  private double root(double c) {
    double spread = Math.hypot(c, 2 * Math.sqrt(errors) * Math.sqrt(inputs));
    double gamma = c > 0 ? (c + spread) / (2 * inputs) : 2 * errors / (spread - c);
    return gamma > 0 ? lowered(gamma) : 0;
  }
}
