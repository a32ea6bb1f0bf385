package org.loopwright.engine.synthesis.robust;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.synthesis.Budget;

/**
 * Bounds for constant parameters, which stay in one part of their box: the part with the worst
 * {@link MultiplierAnalysis} is halved, again and again. With real parameters alone the bound tends
 * to the truth.
 */
final class Subdivision {
  private static final int MOST_HALVINGS = 40;
  private static final double CLOSE = 1.01;

  /** Each part is this much wider, so that rounding leaves no gap between neighbours. */
  private static final double OVERLAP = 1 + 1e-9;

  @SuppressWarnings("ArrayRecordComponent")
  private record Box(double[] centres, double[] radii, double bound) {}

  private final UncertainSystem loop;
  private final Budget budget;

  Subdivision(UncertainSystem loop, Budget budget) {
    // In its own units, a small part of a narrow range would have equal ends.
    this.loop =
        new UncertainSystem(
            loop.system(),
            loop.deltas().stream()
                .map(delta -> new Delta(delta.name(), delta.kind(), delta.size(), -1, 1))
                .toList());
    this.budget = budget;
  }

  /**
   * A certified bound on γ.
   *
   * @param whole the bound for the whole box
   * @param found a γ that is attained, near which the search may end
   */
  double gamma(double whole, double found) {
    return refine(
        1,
        whole,
        CLOSE * found,
        MOST_HALVINGS,
        part -> MultiplierAnalysis.gamma(part, Multipliers.SCALINGS, budget));
  }

  boolean isStable(double scale) {
    return refine(
            scale,
            Double.POSITIVE_INFINITY,
            0,
            MOST_HALVINGS / 2,
            part ->
                MultiplierAnalysis.isStable(part, 1, Multipliers.SCALINGS, budget)
                    ? 0
                    : Double.POSITIVE_INFINITY)
        == 0;
  }

  private double refine(
      double scale,
      double whole,
      double enough,
      int most,
      ToDoubleFunction<UncertainSystem> bound) {
    int count = loop.deltas().size();
    PriorityQueue<Box> boxes =
        new PriorityQueue<>(
            Comparator.comparingDouble(Box::bound)
                .thenComparingDouble(box -> -Arrays.stream(box.radii).sum())
                .reversed());
    boxes.add(
        new Box(
            new double[count], DoubleStream.generate(() -> scale).limit(count).toArray(), whole));
    for (int step = 0; step < most && boxes.element().bound > enough && !budget.isSpent(); step++) {
      Box worst = boxes.remove();
      int widest =
          IntStream.range(0, count)
              .filter(k -> loop.deltas().get(k).isReal())
              .boxed()
              .max(Comparator.comparingDouble(k -> worst.radii[k]))
              .orElseThrow();
      for (int side : new int[] {-1, 1}) {
        double[] centres = worst.centres.clone();
        double[] radii = worst.radii.clone();
        radii[widest] /= 2;
        centres[widest] += side * radii[widest];
        Optional<UncertainSystem> part = stablePart(centres, radii);
        if (part.isEmpty()) {
          return worst.bound;
        }
        boxes.add(new Box(centres, radii, Math.min(worst.bound, bound.applyAsDouble(part.get()))));
      }
    }
    return boxes.element().bound;
  }

  private Optional<UncertainSystem> stablePart(double[] centres, double[] radii) {
    try {
      return Optional.of(
              loop.within(centres, Arrays.stream(radii).map(radius -> OVERLAP * radius).toArray()))
          .filter(part -> Poles.areStable(part.system()));
    } catch (NumericalException illPosed) {
      return Optional.empty();
    }
  }
}
