package org.loopwright.engine.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Vectors;

/**
 * The Newton equations at one iterate, which remove its residuals and move S Z towards a target.
 */
final class Newton {
  private static final int MOST_REFINEMENTS = 12;

  /**
   * A step.
   *
   * @param slacks dS, and {@code duals} dZ
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Direction(
      double[] x,
      double[] multipliers,
      List<Matrix> slacks,
      List<Matrix> duals,
      List<Matrix> scaledSlacks,
      List<Matrix> scaledDuals) {
    Direction plus(double factor, Direction other) {
      return new Direction(
          Vectors.sum(x, factor, other.x),
          Vectors.sum(multipliers, factor, other.multipliers),
          sum(slacks, factor, other.slacks),
          sum(duals, factor, other.duals),
          sum(scaledSlacks, factor, other.scaledSlacks),
          sum(scaledDuals, factor, other.scaledDuals));
    }
  }

  private final Sdp program;
  private final Point point;
  private final List<Scaling> scalings;
  private final SchurSystem system;
  private final List<Matrix> scaledResiduals;

  Newton(Sdp program, Point point, List<Scaling> scalings) {
    this.program = program;
    this.point = point;
    this.scalings = scalings;
    system = new SchurSystem(program, scalings);
    scaledResiduals = each(k -> scalings.get(k).scaledSlack(point.slackResiduals.get(k)));
  }

  static List<Matrix> sum(List<Matrix> a, double factor, List<Matrix> b) {
    return IntStream.range(0, a.size())
        .mapToObj(k -> a.get(k).plus(b.get(k).times(factor)))
        .toList();
  }

  private List<Matrix> each(IntFunction<Matrix> block) {
    return IntStream.range(0, scalings.size()).mapToObj(block).toList();
  }

  /**
   * The direction whose scaled steps add up to the aims.
   *
   * <p>The factored Schur complement is only a preconditioner near the optimum. Corrections are
   * therefore computed with the blocks themselves, and combined for the least dual residual (the
   * generalized conjugate residual method), until that residual is at most {@code enough}.
   */
  Direction towards(List<Matrix> aims, double enough) {
    List<Matrix> scaled = sum(aims, -1, scaledResiduals);
    Direction direction =
        new Direction(
            new double[point.x.length],
            new double[point.multipliers.length],
            point.slackResiduals,
            each(k -> scalings.get(k).unscaledDual(scaled.get(k))),
            scaledResiduals,
            scaled);
    direction =
        direction.plus(
            1,
            along(
                system.solve(
                    Vectors.sum(point.dualResidual, 1, effect(direction)),
                    point.equationResiduals)));
    double[] residual = Vectors.sum(point.dualResidual, 1, effect(direction));
    List<Direction> corrections = new ArrayList<>();
    List<double[]> effects = new ArrayList<>();
    while (corrections.size() < MOST_REFINEMENTS && Vectors.norm(residual) > enough) {
      Direction correction = along(system.solve(residual, new double[point.multipliers.length]));
      double[] effect = effect(correction);
      for (int i = 0; i < effects.size(); i++) {
        double overlap =
            -Vectors.dot(effect, effects.get(i)) / Vectors.dot(effects.get(i), effects.get(i));
        correction = correction.plus(overlap, corrections.get(i));
        effect = Vectors.sum(effect, overlap, effects.get(i));
      }
      Direction refined =
          direction.plus(-Vectors.dot(effect, residual) / Vectors.dot(effect, effect), correction);
      double[] left = Vectors.sum(point.dualResidual, 1, effect(refined));
      if (!(Vectors.norm(left) < Vectors.norm(residual))) {
        break;
      }
      corrections.add(correction);
      effects.add(effect);
      direction = refined;
      residual = left;
    }
    return direction;
  }

  /** The change of the dual residual along a direction. */
  private double[] effect(Direction direction) {
    return Vectors.sum(
        Point.support(program, direction.duals, direction.multipliers),
        -1,
        program.cost.curvature(direction.x));
  }

  /** The direction that follows from dx alone, with no residual and no aim. */
  private Direction along(SchurSystem.Step step) {
    List<Matrix> slacks = each(k -> program.blocks.get(k).apply(step.x()));
    List<Matrix> scaled = each(k -> scalings.get(k).scaledSlack(slacks.get(k)));
    List<Matrix> opposite = each(k -> scaled.get(k).negated());
    return new Direction(
        step.x(),
        step.multipliers(),
        slacks,
        each(k -> scalings.get(k).unscaledDual(opposite.get(k))),
        scaled,
        opposite);
  }
}
