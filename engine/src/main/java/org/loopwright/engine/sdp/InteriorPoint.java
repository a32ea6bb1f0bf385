package org.loopwright.engine.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Vectors;
import org.loopwright.engine.sdp.SdpSolution.Status;

/**
 * An infeasible primal-dual path-following method with Nesterov–Todd directions and Mehrotra's
 * predictor and corrector (Todd, Toh and Tütüncü 1998).
 *
 * <p>The primal is min cᵀx + ½ xᵀQx with S = F₀ + 𝒜(x) ⪰ 0 and E x = b. The dual is max bᵀλ − ⟨F₀,
 * Z⟩ − ½ xᵀQx with 𝒜*(Z) + Eᵀλ = c + Q x and Z ⪰ 0. Convergence assumes that both have interior
 * points. Once x is feasible it stays so. If one side has no solution, the other side's iterates
 * run off along a ray that proves it. An iteration costs m³/3 for m unknowns, the forming of the
 * Schur complement (see {@link Block}), and O(n³) for each block of size n.
 */
final class InteriorPoint {
  private static final int MOST_ITERATIONS = 150;

  /** The solve ends after so many iterations in which nothing has improved. */
  private static final int PATIENCE = 8;

  /**
   * A ray counts as a proof if it rules out all points up to this multiple of the data's own scale.
   */
  private static final double HORIZON = 1e9;

  /** Likewise, if rounding ends the solve before that. */
  private static final double NEAR_HORIZON = 1e7;

  private final Sdp program;
  private final double tolerance;
  private final BooleanSupplier stop;
  private final int dimension;
  private final double dataSize;
  private final double costSize;

  /** The size of each unknown's coefficients. */
  private final double[] sizes;

  private double fraction = 0.9;

  InteriorPoint(Sdp program, double tolerance, BooleanSupplier stop) {
    this.program = program;
    this.tolerance = tolerance;
    this.stop = stop;
    dimension = program.blocks.stream().mapToInt(Block::size).sum();
    dataSize =
        1
            + Math.sqrt(
                program.blocks.stream().map(Block::constant).mapToDouble(f -> f.dot(f)).sum()
                    + program.equations.stream()
                        .mapToDouble(equation -> equation.b() * equation.b())
                        .sum());
    costSize = 1 + Vectors.norm(program.cost.linear());
    sizes = new double[program.unknowns()];
    program.blocks.forEach(block -> block.addSizes(sizes));
    for (Equation equation : program.equations) {
      Arrays.setAll(sizes, i -> sizes[i] + Math.abs(equation.a()[i]));
    }
  }

  SdpSolution solve() {
    Point point = start();
    SdpSolution best = assess(point);
    double[] records = {
      Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY
    };
    SdpSolution proof = best;
    double leastDoubt = Double.POSITIVE_INFINITY;
    int idle = 0;
    int iteration = 0;
    for (; iteration < MOST_ITERATIONS && idle < PATIENCE; iteration++) {
      SdpSolution now = assess(point);
      if (now.error() <= Math.min(tolerance, Sdp.TOLERANCE)
          || ((now.error() <= tolerance || program.cost.isConstant()) && isInterior(point))) {
        return (program.cost.isConstant() ? assess(withoutDuals(point)) : now)
            .as(Status.OPTIMAL, iteration);
      }
      best = isBetter(now, best) ? now : best;
      double[] progress = {
        now.error(),
        now.isFeasible() ? Double.POSITIVE_INFINITY : infeasibilityDoubt(point),
        unboundednessDoubt(point)
      };
      if (progress[1] <= 1 / HORIZON || progress[2] <= 1 / HORIZON) {
        return now.as(progress[1] <= 1 / HORIZON ? Status.INFEASIBLE : Status.UNBOUNDED, iteration);
      }
      if (progress[1] < leastDoubt) {
        leastDoubt = progress[1];
        proof = now;
      }
      if (stop.getAsBoolean()) {
        return best.as(Status.STOPPED, iteration);
      }
      idle = now.error() > 1e-2 ? 0 : idle + 1;
      for (int i = 0; i < records.length; i++) {
        if (progress[i] < 0.8 * records[i]) {
          records[i] = progress[i];
          idle = 0;
        }
      }
      Optional<Point> next = step(point);
      if (next.isEmpty()) {
        break;
      }
      point = next.get();
    }
    return best.isFeasible() || leastDoubt > 1 / NEAR_HORIZON
        ? best.as(Status.INACCURATE, iteration)
        : proof.as(Status.INFEASIBLE, iteration);
  }

  /** A feasible point is worth more to a caller than one with a smaller gap. */
  private static boolean isBetter(SdpSolution one, SdpSolution other) {
    return one.isFeasible() == other.isFeasible() ? one.error() <= other.error() : one.isFeasible();
  }

  /** Large multiples of the identity, sized by the data as in SDPT3. */
  private Point start() {
    List<Matrix> slacks = new ArrayList<>();
    List<Matrix> duals = new ArrayList<>();
    double[] cost = program.cost.linear();
    for (Block block : program.blocks) {
      double[] own = new double[cost.length];
      block.addSizes(own);
      double least = Math.max(10, Math.sqrt(block.size()));
      double slack = Arrays.stream(own).reduce(Math.max(least, block.constant().norm()), Math::max);
      double dual =
          IntStream.range(0, own.length)
              .filter(i -> own[i] > 0)
              .mapToDouble(i -> block.size() * (1 + Math.abs(cost[i])) / (1 + own[i]))
              .reduce(least, Math::max);
      slacks.add(Matrix.identity(block.size()).times(10 * slack));
      duals.add(Matrix.identity(block.size()).times(10 * dual));
    }
    return new Point(
        program, new double[cost.length], new double[program.equations.size()], slacks, duals);
  }

  private SdpSolution assess(Point point) {
    double linear = Vectors.dot(program.cost.linear(), point.x);
    double quadratic = Vectors.dot(point.curvature, point.x) / 2;
    double value = program.cost.constant() + linear + quadratic;
    double dualValue = program.cost.constant() + point.bound - quadratic;
    double gap =
        Math.max(point.complementarity, Math.abs(value - dualValue)) / Math.max(1, Math.abs(value));
    return new SdpSolution(
        Status.INACCURATE,
        value,
        dualValue,
        point.infeasibility() / dataSize,
        Vectors.norm(point.dualResidual) / costSize,
        gap,
        0,
        point.x,
        point.duals,
        point.multipliers);
  }

  private boolean isInterior(Point point) {
    return point.infeasibility() <= Math.min(tolerance, Sdp.TOLERANCE) * dataSize
        && IntStream.range(0, point.slacks.size())
            .allMatch(k -> Cholesky.of(program.blockAt(k, point.x)).isPresent());
  }

  /** Zero solves the dual of a program without a cost. */
  private Point withoutDuals(Point point) {
    return new Point(
        program,
        point.x,
        new double[point.multipliers.length],
        point.slacks,
        point.duals.stream().map(dual -> dual.times(0)).toList());
  }

  /**
   * Any feasible x has supportᵀx ≥ bound. This is the reciprocal of the size that x must then have.
   */
  private double infeasibilityDoubt(Point point) {
    return point.bound <= 0
        ? Double.POSITIVE_INFINITY
        : dataSize
            * IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] > 0)
                .mapToDouble(i -> Math.abs(point.support[i]) / sizes[i])
                .max()
                .orElse(0)
            / point.bound;
  }

  /**
   * Likewise for a feasible Z, from how little x violates 𝒜(x) ⪰ 0, E x = 0 and Q x = 0 for the
   * cost that it gains.
   */
  private double unboundednessDoubt(Point point) {
    double gain = -Vectors.dot(program.cost.linear(), point.x);
    double dualSize =
        IntStream.range(0, sizes.length)
            .filter(i -> sizes[i] > 0)
            .mapToDouble(i -> Math.abs(program.cost.linear()[i]) / sizes[i])
            .reduce(1, Math::max);
    return gain <= 0
        ? Double.POSITIVE_INFINITY
        : (dualSize * (dataSize + point.infeasibility())
                + Math.abs(Vectors.dot(point.curvature, point.x)))
            / gain;
  }

  /** The next iterate; nothing if rounding has put an end to progress. */
  private Optional<Point> step(Point point) {
    try {
      List<Scaling> scalings =
          IntStream.range(0, point.slacks.size())
              .mapToObj(k -> Scaling.of(point.slacks.get(k), point.duals.get(k)))
              .flatMap(Optional::stream)
              .toList();
      return scalings.size() < point.slacks.size()
          ? Optional.empty()
          : Optional.of(predictAndCorrect(point, scalings));
    } catch (NumericalException breakdown) {
      return Optional.empty();
    }
  }

  private Point predictAndCorrect(Point point, List<Scaling> scalings) {
    Newton newton = new Newton(program, point, scalings);
    // The dual residual also enters the gap, times x.
    double harmless =
        0.01 * Math.min(tolerance * costSize, point.complementarity / (1 + Vectors.norm(point.x)));
    double enough = Math.max(harmless, 0.01 * Vectors.norm(point.dualResidual));
    List<Matrix> lambdas = scalings.stream().map(Scaling::lambda).toList();
    Newton.Direction predictor =
        newton.towards(lambdas.stream().map(Matrix::negated).toList(), Double.POSITIVE_INFINITY);
    double[] lengths = lengths(predictor, scalings);
    List<Matrix> slacks = Newton.sum(lambdas, lengths[0], predictor.scaledSlacks());
    List<Matrix> duals = Newton.sum(lambdas, lengths[1], predictor.scaledDuals());
    double predicted =
        IntStream.range(0, slacks.size()).mapToDouble(k -> slacks.get(k).dot(duals.get(k))).sum();
    double shortest = Math.min(lengths[0], lengths[1]);
    double centring =
        Math.min(
            1, Math.pow(predicted / point.complementarity, Math.max(1, 3 * shortest * shortest)));
    double target = centring * point.complementarity / dimension;
    fraction = 0.9 + 0.09 * shortest;
    Newton.Direction corrector =
        newton.towards(
            IntStream.range(0, scalings.size())
                .mapToObj(
                    k ->
                        scalings
                            .get(k)
                            .aim(
                                target,
                                predictor
                                    .scaledSlacks()
                                    .get(k)
                                    .times(predictor.scaledDuals().get(k))))
                .toList(),
            enough);
    lengths = lengths(corrector, scalings);
    fraction = 0.9 + 0.09 * Math.min(lengths[0], lengths[1]);
    return new Point(
        program,
        Vectors.sum(point.x, lengths[0], corrector.x()),
        Vectors.sum(point.multipliers, lengths[1], corrector.multipliers()),
        Newton.sum(point.slacks, lengths[0], corrector.slacks()),
        Newton.sum(point.duals, lengths[1], corrector.duals()));
  }

  /**
   * The primal and the dual step length. A quadratic cost ties x to the dual equation, so then they
   * are equal.
   */
  private double[] lengths(Newton.Direction direction, List<Scaling> scalings) {
    double primal = 1;
    double dual = 1;
    for (int k = 0; k < scalings.size(); k++) {
      primal = Math.min(primal, fraction * scalings.get(k).reach(direction.scaledSlacks().get(k)));
      dual = Math.min(dual, fraction * scalings.get(k).reach(direction.scaledDuals().get(k)));
    }
    return program.cost.isLinear()
        ? new double[] {primal, dual}
        : new double[] {Math.min(primal, dual), Math.min(primal, dual)};
  }
}
