package org.loopwright.engine.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;

/**
 * The program of minimizing a convex cost of x while each block F₀ + Σ xᵢ Fᵢ is positive
 * semidefinite and some equations hold.
 */
public final class Sdp {
  /** The usual bound on the relative residuals and gap. */
  public static final double TOLERANCE = 1e-7;

  final Cost cost;
  final List<Block> blocks;
  final List<Equation> equations;

  Sdp(Cost cost, List<Block> blocks, List<Equation> equations) {
    this.cost = cost;
    this.blocks = List.copyOf(blocks);
    this.equations = List.copyOf(equations);
  }

  public int unknowns() {
    return cost.linear().length;
  }

  /** The linear part of the cost. */
  public double[] linearCost() {
    return cost.linear().clone();
  }

  public List<Integer> blockSizes() {
    return blocks.stream().map(Block::size).toList();
  }

  /** The value of a block at x. */
  public Matrix blockAt(int block, double[] x) {
    return blocks.get(block).constant().plus(blocks.get(block).apply(x));
  }

  /**
   * Solves until the relative residuals and gap are within a tolerance. Where that is looser than
   * the usual one, x must lie strictly inside the blocks.
   *
   * @param stop is asked at each iteration whether to end with the best point so far
   */
  public SdpSolution solve(BooleanSupplier stop, double tolerance) {
    SdpSolution found = new InteriorPoint(this, tolerance, stop).solve();
    if (found.status() != SdpSolution.Status.UNBOUNDED) {
      return found;
    }
    // A ray along which the cost falls counts only if there is a feasible point to start from.
    SdpSolution point =
        new Sdp(Cost.linear(new double[unknowns()]), blocks, equations).solve(stop, tolerance);
    int steps = found.iterations() + point.iterations();
    return point.status() == SdpSolution.Status.OPTIMAL
        ? found.as(found.status(), steps)
        : (point.status() == SdpSolution.Status.INFEASIBLE ? point : found)
            .as(point.status(), steps);
  }

  /** Builds a program with a linear cost entry by entry, which suits sparse data. */
  public static final class Builder {
    private final double[] cost;
    private final List<Integer> sizes = new ArrayList<>();
    private final List<double[][]> constants = new ArrayList<>();
    private final List<SortedMap<Integer, List<Coefficient.Entry>>> coefficients =
        new ArrayList<>();

    public Builder(double[] cost) {
      this.cost = cost.clone();
    }

    /** Adds a block that is zero so far, and returns its number. */
    public int block(int size) {
      sizes.add(size);
      constants.add(new double[size][size]);
      coefficients.add(new TreeMap<>());
      return sizes.size() - 1;
    }

    /** Adds to an entry of F₀ and to its mirror image. */
    public void addConstant(int block, int row, int column, double value) {
      constants.get(block)[row][column] += value;
      constants.get(block)[column][row] = constants.get(block)[row][column];
    }

    /** Adds to an entry of an unknown's Fᵢ and to its mirror image. */
    public void add(int unknown, int block, int row, int column, double value) {
      Objects.checkIndex(unknown, cost.length);
      Objects.checkIndex(row, sizes.get(block));
      Objects.checkIndex(column, sizes.get(block));
      coefficients
          .get(block)
          .computeIfAbsent(unknown, key -> new ArrayList<>())
          .add(new Coefficient.Entry(row, column, value));
    }

    public Sdp build() {
      List<Block> blocks =
          IntStream.range(0, sizes.size())
              .mapToObj(
                  k ->
                      new Block(
                          Matrix.of(constants.get(k)),
                          List.of(),
                          coefficients.get(k).entrySet().stream()
                              .map(
                                  given ->
                                      new Coefficient(
                                          given.getKey(), sizes.get(k), given.getValue()))
                              .toList()))
              .toList();
      return new Sdp(Cost.linear(cost), blocks, List.of());
    }
  }
}
