package org.loopwright.engine.synthesis.scalings;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.SdpSolution;

/**
 * The global search of Apkarian and Tuan (1998, section 5) over the scalings that are single
 * numbers, from the best one known.
 *
 * <p>The paper discards a cell at a fixed γ if the minorant of f is positive on it. Here one
 * program finds the least γ at which it is not, which answers that test for every γ. The cell with
 * the lowest such bound is divided next, across its longest edge or, in every fourth generation,
 * through the program's solution. That is a normal rule in the paper's sense, though with more
 * bisections than it advises. A repeated parameter stays gain-scheduled in the bounds. The work
 * grows exponentially with the number of scalings.
 */
final class BranchAndBound {
  /** The search ends when no cell can beat the best γ by this share. */
  private static final double GAP = 3e-3;

  private static final int MOST_CELLS = 1000;

  /** A column with less of the weight than this would leave a sliver. */
  private static final double LEAST_WEIGHT = 0.05;

  /** Below this f, a division cannot raise the bound. */
  private static final double EXACT = 1e-5;

  /** The factors from the best scaling at which the simplicial search tries to end its range. */
  private static final double[] RANGES = {1.5, 4, 16, 256};

  /** A cell, its bound on γ, and the weights of the solution that gave it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Node(Matrix cell, int generation, double bound, double[] weights) {}

  private final Search search;
  private final Partition partition;

  /** The point whose scalings are s = 1. */
  private final ScaledPoint origin;

  private final PriorityQueue<Node> open =
      new PriorityQueue<>(Comparator.comparingDouble(Node::bound));
  private int cells;

  private BranchAndBound(Search search, Partition partition) {
    this.search = search;
    this.partition = partition;
    origin =
        search
            .best()
            .orElseGet(
                () -> {
                  ScaledPoint centre = search.centre(2 * search.scheduled.gamma());
                  return centre.withScaling(centre.balance().transposed().timesOwnTranspose());
                });
  }

  /** Searches over simplices, and returns whether none is left. */
  static boolean simplicial(Search search) {
    BranchAndBound run = new BranchAndBound(search, new Simplices());
    return run.from(() -> List.of(Simplices.around(run.ends(false), run.ends(true))));
  }

  /** Searches over cones, and returns whether none is left. */
  static boolean conical(Search search) {
    BranchAndBound run = new BranchAndBound(search, new Cones());
    return run.from(() -> Cones.filling(run.dimension()));
  }

  private int dimension() {
    return origin.channels().scalars().size();
  }

  /** A cell whose bound reaches this is of no further interest. */
  private double level() {
    return Math.min((1 - GAP) * search.upper(), FrankWolfe.HIGHEST * search.scheduled.gamma());
  }

  private boolean from(Supplier<List<Matrix>> roots) {
    if (dimension() == 0 || search.floor.bound() >= level()) {
      return true;
    }
    try {
      search.floor.fence(origin, search.budget);
      roots.get().forEach(cell -> examine(cell, 0, search.scheduled.gamma()));
      while (!open.isEmpty() && open.element().bound < level()) {
        if (cells >= MOST_CELLS || search.budget.isSpent()) {
          return false;
        }
        Node node = open.remove();
        boolean bisects =
            node.generation % 4 != 3
                || Arrays.stream(node.weights).filter(weight -> weight > 0).count() < 2;
        (bisects ? partition.bisect(node.cell) : partition.divide(node.cell, node.weights))
            .forEach(cell -> examine(cell, node.generation + 1, node.bound));
      }
      return true;
    } finally {
      search.floor.raise(origin, search.budget);
    }
  }

  /**
   * For each scaling, a value above or below which the bound is too high. Where none is found, the
   * certified bound shows it.
   */
  private double[] ends(boolean upper) {
    double[] ends = new double[dimension()];
    for (int j = 0; j < ends.length; j++) {
      for (double range : RANGES) {
        ends[j] = upper ? range : 1 / range;
        Inequalities program = Inequalities.withGamma(origin, true);
        Affine small = upper ? relative(program.v, origin.v()) : relative(program.w, origin.w());
        program.lmi.require(
            small.block(j, j + 1, 0, 1).times(range).shifted(-1).negativeSemidefinite());
        if (search.budget.isSpent()
            || boundOf(program, search.floor.solve(program, search.budget)) >= level()) {
          break;
        }
      }
    }
    return ends;
  }

  /** The column of the scalings that are single numbers, as multiples of the origin's. */
  private Affine relative(Affine scaling, Matrix unit) {
    Channels channels = origin.channels();
    Affine multiples = scaling.congruence(Channels.root(unit).inverse());
    return Affine.blocks(
        channels.scalars().stream()
            .map(block -> Affine.row(channels.entry(multiples, block)))
            .toArray(Affine[][]::new));
  }

  /** The solver's estimate, which only steers the search; 0 if it has none. */
  private double boundOf(Inequalities program, LmiSolution solution) {
    if (solution.status() == SdpSolution.Status.INFEASIBLE) {
      return Double.POSITIVE_INFINITY;
    }
    return solution.details().dualResidual() < 1e-4
        ? Math.min(
            solution.number(program.gamma), solution.details().dualValue() * origin.gamma() * 1.001)
        : 0;
  }

  private void examine(Matrix cell, int generation, double inherited) {
    if (search.budget.isSpent()) {
      open.add(new Node(cell, generation, inherited, new double[0]));
      return;
    }
    cells++;
    int d = dimension();
    Inequalities program = Inequalities.withGamma(origin, true);
    Affine t = relative(program.v, origin.v()).dot(Matrix.build(d, 1, (i, j) -> 1));
    Affine place =
        Affine.blocks(
            Affine.row(relative(program.w, origin.w())), Affine.row(t), Affine.row(Affine.of(1)));
    Matrix rows = partition.inequalities(cell);
    program.lmi.require(
        place
            .premultipliedBy(Matrix.unitColumnScale(rows.transposed()).times(rows))
            .nonnegativeEntries());
    LmiSolution solution = search.floor.solve(program, search.budget);
    double bound = Math.max(inherited, boundOf(program, solution));
    if (bound >= level()) {
      return;
    }
    if (!solution.isUsable()) {
      open.add(new Node(cell, generation, bound, new double[0]));
      return;
    }
    program
        .towards(solution, 1)
        .ifPresent(found -> search.offer(origin.withScalings(found.w(), found.v())));
    Matrix at = solution.value(place);
    if (at.get(d, 0) - Partition.height(at.rowRange(0, d + 1)) > EXACT) {
      double[] weights = rows.rowRange(0, d + 1).times(at).transposed().toArray()[0];
      double least = LEAST_WEIGHT * Arrays.stream(weights).sum();
      open.add(
          new Node(
              cell,
              generation,
              bound,
              Arrays.stream(weights).map(weight -> weight > least ? weight : 0).toArray()));
    }
  }
}
