package org.loopwright.app.state;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.WeightRecipe;

/**
 * Where a new factor goes, and what comes with it. An integrator is placed by the zero that ends
 * its action.
 */
final class Placement {
  private static final double DAMPING = 0.7;
  private static final double RATIO = 6;
  private static final double DEPTH = 0.1;
  private static final double WIDTH = 0.3;

  /** How far above a zero the pole lies that keeps the controller proper. */
  private static final double FAR = 30;

  private Placement() {}

  /** One gain for all channels, which crosses over at the recipe's bandwidth. */
  static Shape plainGain(Project project) {
    Model plant = project.problem().loopPlant();
    double bandwidth =
        project
            .recipe()
            .orElseGet(() -> WeightRecipe.suggestedFor(plant))
            .channels()
            .get(0)
            .bandwidth();
    double gain = 1 / FrequencyResponse.of(plant).gainAt(bandwidth);
    double usable = gain > 0 && Double.isFinite(gain) ? rounded(gain) : 1;
    StateSpace positive =
        StateSpace.gain(
            Matrix.build(
                plant.rational().inputs(),
                plant.rational().outputs(),
                (i, j) -> i == j ? usable : 0));
    return Shape.of(
        unstablePoles(plant, positive.times(-1)) < unstablePoles(plant, positive)
            ? positive.times(-1)
            : positive);
  }

  /** A real unstable pole marks the wrong sign, where a pair of them marks a lack of phase. */
  private static double unstablePoles(Model plant, StateSpace gain) {
    try {
      return Poles.rates(FeedbackLoop.of(plant, gain).poles(), plant.rational().sampleTime())
          .stream()
          .filter(pole -> pole.re() > 0)
          .mapToDouble(pole -> pole.im() == 0 ? 1 : 0.1)
          .sum();
    } catch (NumericalException illPosed) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /**
   * The place that an engineer would try first: by the crossover, or for a notch on the highest
   * resonance.
   */
  static Factor usual(Kind kind, Problem problem, Shape shape, int loop) {
    double sampleTime = problem.sampleTime();
    FeedbackLoop closed = FeedbackLoop.of(problem.loopPlant(), shape.controller(sampleTime));
    List<Complex> poles = Poles.rates(Poles.of(problem.loopPlant().rational()), sampleTime);
    double crossover =
        closed.margins().get(loop).phaseMargins().stream()
            .findFirst()
            .map(Margins.PhaseMargin::frequency)
            .orElseGet(() -> FrequencyGrid.Band.of(poles).middle());
    double frequency =
        switch (kind) {
          case NOTCH ->
              poles.stream()
                  .filter(pole -> pole.im() > Math.max(crossover, 4 * Math.abs(pole.re())))
                  .map(Complex::abs)
                  .max(Comparator.comparingDouble(w -> closed.brokenLoops().get(loop).magnitude(w)))
                  .orElse(5 * crossover);
          case POLE, POLE_PAIR -> 6 * crossover;
          case ZERO, ZERO_PAIR -> crossover / 2;
          case LEAD -> crossover;
          default -> crossover / 8;
        };
    return at(kind, frequency, sampleTime);
  }

  static Factor at(Kind kind, double frequency, double sampleTime) {
    double corner =
        rounded(Bilinear.warp(Math.min(frequency, 0.95 * Math.PI / sampleTime), sampleTime));
    return switch (kind) {
      case POLE -> Factor.of(kind, corner);
      case POLE_PAIR, ZERO_PAIR -> Factor.of(kind, corner, DAMPING);
      case LEAD -> Factor.of(kind, corner, RATIO);
      case NOTCH -> Factor.of(kind, corner, DEPTH, WIDTH);
      default -> Factor.of(Kind.ZERO, corner);
    };
  }

  static Factor at(Kind kind, Complex point, double sampleTime) {
    Complex root =
        Bilinear.toContinuous(
            kind == Kind.POLE || kind == Kind.ZERO ? Complex.real(point.re()) : point, sampleTime);
    return switch (kind) {
      case POLE, ZERO -> Factor.of(kind, rounded(-root.re()));
      case POLE_PAIR, ZERO_PAIR ->
          Factor.of(kind, rounded(root.abs()), rounded(-root.re() / root.abs()));
      default -> at(kind, root.abs(), 0);
    };
  }

  /**
   * Adds a factor so that the loop's gain at and above an integrator, and at a lead, stays as it
   * was.
   */
  static Shape inserted(Factor factor, boolean integrates, Shape shape, int loop) {
    if (integrates) {
      return shape
          .plus(loop, List.of(Factor.of(Kind.INTEGRATOR), factor))
          .times(loop, factor.frequency());
    }
    double far = rounded(FAR * factor.frequency());
    int missing = -factor.kind().excess() - shape.spareZeros(loop);
    Shape added =
        shape.plus(
            loop,
            missing <= 0
                ? List.of(factor)
                : List.of(
                    factor,
                    missing == 1
                        ? Factor.of(Kind.POLE, far)
                        : Factor.of(Kind.POLE_PAIR, far, DAMPING)));
    return factor.kind() == Kind.LEAD
        ? added.times(loop, 1 / Math.sqrt(factor.get(Quantity.RATIO)))
        : added;
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(4)).doubleValue()
        : value;
  }
}
