package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Vectors;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.nonsmooth.Merit.Point;

/**
 * Torczon's multidirectional search with nonsmooth steps (Apkarian and Noll 2006, figure 3). A
 * sweep reflects the simplex through its best vertex, then expands or contracts it, for 2p
 * evaluations. Once the simplex is smaller than a threshold, a step of steepest ε-enlarged descent
 * competes with each sweep (figure 4), and the search ends where there is none.
 *
 * <p>The paper finds that direction by a semidefinite program. Here the same projection of the
 * origin onto the subdifferential is a quadratic program over subgradients, which failed trials add
 * to. For the abscissa the subgradients are those of the poles, in place of the paper's Lyapunov
 * matrix.
 */
final class Simplex implements Search {
  private static final double EXPANSION = 2;
  private static final double CONTRACTION = 0.5;
  private static final double FIRST_SIZE = 0.5;
  private static final double STOPPING_EPSILON = 1e-9;
  private static final int MOST_SUBGRADIENTS = 6;
  private static final int MOST_HALVINGS = 25;

  private final Merit merit;
  private final Budget budget;

  /** The relative size below which the nonsmooth step is called for: the paper's ω. */
  private final double threshold;

  private final double firstEpsilon;
  private List<double[]> edges = List.of();
  private double[] sizes = {};
  private Point best;
  private boolean regular;
  private boolean converged;

  Simplex(Merit merit, double[] start, MultidirectionalSearch.Crisis crisis, Budget budget) {
    this.merit = merit;
    this.budget = budget;
    threshold = crisis == MultidirectionalSearch.Crisis.PREVENTION ? 5e-2 : 1e-5;
    firstEpsilon = crisis == MultidirectionalSearch.Crisis.PREVENTION ? 5e-2 : 1e-4;
    best = merit.evaluate(start);
    converged = !Double.isFinite(best.value()) || start.length == 0;
    rebuild(FIRST_SIZE);
  }

  @Override
  public Point point() {
    return best;
  }

  @Override
  public boolean hasConverged() {
    return converged;
  }

  /** A new simplex at the best point, right-angled and regular by turns. */
  private void rebuild(double size) {
    sizes = merit.parametrization.sizes(best.candidate());
    int n = sizes.length;
    double off = regular ? (Math.sqrt(n + 1) - 1) / (n * Math.sqrt(2)) : 0;
    double on = regular ? off + 1 / Math.sqrt(2) : 1;
    edges =
        IntStream.range(0, n)
            .mapToObj(
                i ->
                    IntStream.range(0, n)
                        .mapToDouble(j -> size * sizes[j] * (i == j ? on : off))
                        .toArray())
            .toList();
    regular = !regular;
  }

  private double length(double[] edge) {
    return Math.sqrt(
        IntStream.range(0, edge.length).mapToDouble(j -> Math.pow(edge[j] / sizes[j], 2)).sum());
  }

  @Override
  public void step() {
    Point base = best;
    double size = edges.stream().mapToDouble(this::length).max().orElse(0);
    Point nonsmooth;
    try {
      nonsmooth = size < threshold ? nonsmoothStep(base, size) : base;
    } catch (NumericalException breakdown) {
      nonsmooth = base;
    }
    if (size < threshold && nonsmooth.value() >= base.value() - 1e-9 * merit.scale(base)) {
      converged = true;
      return;
    }
    Sweep reflected = sweep(base, -1);
    Sweep chosen =
        reflected.vertex < 0
            ? sweep(base, CONTRACTION)
            : Stream.of(reflected, sweep(base, -EXPANSION))
                .min(Comparator.comparingDouble(one -> one.point.value()))
                .orElseThrow();
    accept(chosen);
    if (nonsmooth.value() < best.value()) {
      best = nonsmooth;
      rebuild(
          Math.max(
              size,
              length(Vectors.sum(best.candidate().variables, -1, base.candidate().variables))));
    }
  }

  /**
   * The simplex with its edges scaled by a factor.
   *
   * @param vertex the edge at whose end the best point lies, or −1 if that is still the base
   */
  private record Sweep(double factor, int vertex, Point point) {}

  private Sweep sweep(Point base, double factor) {
    Sweep result = new Sweep(factor, -1, base);
    for (int i = 0; i < edges.size() && !budget.isSpent(); i++) {
      Point vertex =
          merit.evaluate(
              Vectors.sum(base.candidate().variables, factor, edges.get(i)),
              result.point.value(),
              base.hits());
      result = vertex.value() < result.point.value() ? new Sweep(factor, i, vertex) : result;
    }
    return result;
  }

  /** Takes the simplex of a sweep, with its edges now leading from its best vertex. */
  private void accept(Sweep sweep) {
    List<double[]> scaled = edges.stream().map(edge -> Vectors.scaled(sweep.factor, edge)).toList();
    edges =
        sweep.vertex < 0
            ? scaled
            : IntStream.range(0, scaled.size())
                .mapToObj(
                    i ->
                        i == sweep.vertex
                            ? Vectors.scaled(-1, scaled.get(i))
                            : Vectors.sum(scaled.get(i), -1, scaled.get(sweep.vertex)))
                .toList();
    best = sweep.point;
  }

  /** Descends against the shortest ε-subgradient, with ε falling until that works. */
  private Point nonsmoothStep(Point base, double size) {
    List<Piece> all = merit.pieces(base);
    for (double epsilon = firstEpsilon;
        epsilon >= STOPPING_EPSILON && !budget.isSpent();
        epsilon /= 30) {
      double reach = epsilon * merit.scale(base);
      List<Piece> active = new ArrayList<>(enlarged(all, all, reach));
      for (int round = 0; round < MOST_SUBGRADIENTS; round++) {
        double[] direction =
            new TangentProgram(
                    new Metric(
                        Matrix.diagonal(
                            Arrays.stream(sizes).map(one -> 1 / (one * one)).toArray())),
                    active)
                .solve();
        if (!(length(direction) > 1e-9 * merit.scale(base))) {
          break;
        }
        Point end =
            lineSearch(base, Vectors.scaled(Math.max(size, 1e-3) / length(direction), direction));
        if (end.value() < base.value()) {
          return end;
        }
        if (!active.addAll(enlarged(merit.cuts(base, end), all, reach))) {
          break;
        }
      }
    }
    return base;
  }

  /** The pieces within reach of the top of their group, all raised to it. */
  private static List<Piece> enlarged(List<Piece> pieces, List<Piece> all, double reach) {
    return pieces.stream()
        .filter(
            piece ->
                piece.value() + reach
                    >= all.stream()
                        .filter(
                            other ->
                                other.group() == piece.group() && other.group() != Piece.CONSTRAINT)
                        .mapToDouble(Piece::value)
                        .max()
                        .orElse(0))
        .map(piece -> new Piece(piece.group(), 0, piece.gradient(), null))
        .toList();
  }

  /**
   * Halves a step until it descends, or doubles it while it does. Returns the last failure
   * otherwise.
   */
  private Point lineSearch(Point base, double[] step) {
    DoubleFunction<Point> at =
        factor ->
            merit.evaluate(
                Vectors.sum(base.candidate().variables, factor, step), base.value(), base.hits());
    double factor = 1;
    Point point = at.apply(factor);
    for (int count = 0; count < MOST_HALVINGS && point.value() >= base.value(); count++) {
      factor /= 2;
      point = at.apply(factor);
    }
    for (int count = 0; count < MOST_HALVINGS && factor >= 1; count++) {
      factor *= 2;
      Point further = at.apply(factor);
      if (further.value() >= point.value()) {
        break;
      }
      point = further;
    }
    return point;
  }
}
