package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Vectors;

/**
 * The step d that minimizes the pieces' linear model plus ½ dᵀ H⁻¹ d, subject to the constraints.
 *
 * <p>An active-set method solves the dual: the multipliers are nonnegative and add up to 1 in each
 * group. Only pieces that become active are multiplied by H, so with a of them, m pieces and p
 * parameters it costs O(a p² + a m p + a⁴). Pieces may be added, and the next solve starts warm.
 */
final class TangentProgram {
  private static final double RIDGE = 1e-13;

  /** A piece with its multiplier. */
  static final class Active {
    final Piece piece;
    private final double[] image;
    private final List<Double> products = new ArrayList<>();
    double multiplier;

    private Active(Piece piece, double[] image) {
      this.piece = piece;
      this.image = image;
    }
  }

  private final Metric metric;
  private final int groups;
  private final List<Piece> pieces;
  private final List<Active> active = new ArrayList<>();
  private double[] step;

  TangentProgram(Metric metric, List<Piece> pieces) {
    this.metric = metric;
    this.pieces = new ArrayList<>(pieces);
    groups = Math.max(0, pieces.stream().mapToInt(Piece::group).max().orElse(0)) + 1;
    step = new double[metric.size()];
    Piece[] highest = new Piece[groups];
    for (Piece piece : pieces) {
      int group = piece.group();
      if (group >= 0 && (highest[group] == null || piece.value() > highest[group].value())) {
        highest[group] = piece;
      }
    }
    for (Piece piece : highest) {
      if (piece == null) {
        throw new NumericalException("a gradient overflowed");
      }
      activate(piece).multiplier = 1;
    }
  }

  void add(Piece piece) {
    pieces.add(piece);
  }

  List<Active> active() {
    return active;
  }

  /** The linear model of the merit after a step. */
  double model(double[] candidate) {
    return Arrays.stream(levels(candidate)).sum();
  }

  /** The linear model of one group. */
  double model(int group, double[] candidate) {
    return levels(candidate)[group];
  }

  private double[] levels(double[] candidate) {
    double[] highest = new double[groups];
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    for (Piece piece : pieces) {
      if (piece.group() >= 0) {
        highest[piece.group()] = Math.max(highest[piece.group()], piece.at(candidate));
      }
    }
    return highest;
  }

  /** The combination of gradients that the multipliers make, which is −H⁻¹ times the step. */
  double[] combinedGradient() {
    double[] sum = new double[step.length];
    active.forEach(entry -> Vectors.addMultiple(entry.multiplier, entry.piece.gradient(), sum));
    return sum;
  }

  double[] solve() {
    for (int iteration = 0; iteration < 20 + 3 * pieces.size(); iteration++) {
      step = new double[step.length];
      active.forEach(entry -> Vectors.addMultiple(-entry.multiplier, entry.image, step));
      Piece violated = mostViolated();
      if (violated == null) {
        break;
      }
      Active entered = activate(violated);
      rebalance();
      if (!active.contains(entered)) {
        break;
      }
    }
    return step;
  }

  private @Nullable Piece mostViolated() {
    double[] levels = new double[groups + 1];
    double length = 0;
    for (Active entry : active) {
      double change = Vectors.dot(entry.piece.gradient(), step);
      length -= entry.multiplier * change;
      levels[entry.piece.group() + 1] +=
          entry.piece.group() < 0 ? 0 : entry.multiplier * (entry.piece.value() + change);
    }
    Piece worst = null;
    double largest = 1e-7 * length;
    for (Piece piece : pieces) {
      double excess = piece.at(step) - levels[piece.group() + 1];
      if (excess > largest && !isActive(piece)) {
        largest = excess;
        worst = piece;
      }
    }
    return worst;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isActive(Piece piece) {
    return active.stream().anyMatch(entry -> entry.piece == piece);
  }

  private Active activate(Piece piece) {
    Active entry = new Active(piece, metric.times(piece.gradient()));
    for (Active other : active) {
      double product = Vectors.dot(other.piece.gradient(), entry.image);
      other.products.add(product);
      entry.products.add(product);
    }
    entry.products.add(Vectors.dot(piece.gradient(), entry.image));
    active.add(entry);
    return entry;
  }

  /**
   * Moves to the best multipliers for the active set, dropping pieces whose multiplier hits zero.
   */
  private void rebalance() {
    while (true) {
      double[] target = equalityMultipliers();
      double reach = 1;
      int blocking = -1;
      for (int i = 0; i < active.size(); i++) {
        double now = active.get(i).multiplier;
        if (!Double.isFinite(target[i])) {
          reach = 0;
          blocking = active.size() - 1;
        } else if (target[i] <= 0 && now <= reach * (now - target[i])) {
          reach = now == 0 ? 0 : now / (now - target[i]);
          blocking = i;
        }
      }
      for (int i = 0; i < active.size() && reach > 0; i++) {
        active.get(i).multiplier += reach * (target[i] - active.get(i).multiplier);
      }
      if (blocking < 0) {
        return;
      }
      boolean stuck = reach == 0 && blocking == active.size() - 1;
      active.remove(blocking);
      for (Active entry : active) {
        entry.products.remove(blocking);
      }
      if (stuck) {
        return;
      }
    }
  }

  /** Solves the optimality conditions with every active piece level with its group. */
  private double[] equalityMultipliers() {
    int size = active.size() + groups;
    double[][] rows = new double[size][size + 1];
    for (int i = 0; i < active.size(); i++) {
      Active entry = active.get(i);
      for (int j = 0; j < active.size(); j++) {
        rows[i][j] = entry.products.get(j);
      }
      rows[i][i] = rows[i][i] * (1 + RIDGE) + Double.MIN_NORMAL;
      rows[i][size] = entry.piece.value();
      if (entry.piece.group() >= 0) {
        int sum = active.size() + entry.piece.group();
        rows[i][sum] = 1;
        rows[sum][i] = 1;
        rows[sum][size] = 1;
      }
    }
    return eliminate(rows);
  }

  /** Gaussian elimination in place; these systems are too small to be worth a native call. */
  private static double[] eliminate(double[][] rows) {
    int size = rows.length;
    for (int k = 0; k < size; k++) {
      int pivot = k;
      for (int i = k + 1; i < size; i++) {
        pivot = Math.abs(rows[i][k]) > Math.abs(rows[pivot][k]) ? i : pivot;
      }
      double[] top = rows[pivot];
      rows[pivot] = rows[k];
      rows[k] = top;
      for (int i = k + 1; i < size; i++) {
        if (rows[i][k] != 0) {
          Vectors.addMultiple(-rows[i][k] / top[k], top, rows[i]);
        }
      }
    }
    double[] solution = new double[size];
    for (int k = size - 1; k >= 0; k--) {
      solution[k] = (rows[k][size] - Vectors.dot(solution, rows[k])) / rows[k][k];
    }
    return solution;
  }
}
