package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.synthesis.nonsmooth.Contender.Mark;

/**
 * The controllers that a start passed through, each better than the last, and the choice among
 * them. Many optima lie at infinite gain, where the last digits of the value cost decades of gain.
 *
 * @param plantSpeed the magnitude of the fastest pole of the plant and its weights
 * @param scaled a controller with its gain multiplied by a factor, if that is admissible
 */
record Trail(List<Mark> marks, double plantSpeed, BiFunction<Mark, Double, Optional<Mark>> scaled) {
  /** Closed-loop poles this much faster than the plant's are suspect. */
  private static final double SUSPECT_SPEED = 30;

  /**
   * Shares of the cost: one that nobody would miss, and one that many would give for a tamer loop.
   */
  private static final double NEGLIGIBLE = 1e-4;

  private static final double HAIR = 0.01;
  private static final double TAMER = 5;
  private static final int MOST_HALVINGS = 40;

  /** The last controller that passes a check or, if it is suspect, the tamest that is as good. */
  Mark chosen(Predicate<Mark> check) {
    int index = marks.size() - 1;
    for (int stride = 1; index > 0 && !check.test(marks.get(index)); stride *= 2) {
      index = Math.max(0, index - stride);
    }
    Mark last = marks.get(index);
    return isSuspect(last) ? tamestWithin(NEGLIGIBLE, last).filter(check).orElse(last) : last;
  }

  /**
   * A far tamer controller within a hair of a suspect one; for an extreme one, the best that is
   * tame.
   */
  Optional<Mark> tamerThan(Mark chosen) {
    boolean extreme = chosen.speed() > SUSPECT_SPEED * SUSPECT_SPEED * plantSpeed;
    return !isSuspect(chosen)
        ? Optional.empty()
        : tamestWithin(HAIR, chosen)
            .filter(mark -> TAMER * mark.speed() <= chosen.speed())
            .or(
                () ->
                    marks.stream()
                        .filter(mark -> extreme && !isSuspect(mark))
                        .min(Mark.BEST_FIRST));
  }

  private boolean isSuspect(Mark mark) {
    return mark.speed() > SUSPECT_SPEED * plantSpeed;
  }

  private Optional<Mark> tamestWithin(double share, Mark reference) {
    Predicate<Mark> close =
        mark -> mark.cost() <= reference.cost() + share * Math.abs(reference.cost());
    // A start at high gain has no tame past, but turning its gain down often gives one.
    Stream<Mark> weaker =
        IntStream.rangeClosed(1, MOST_HALVINGS)
            .mapToObj(count -> scaled.apply(reference, Math.scalb(1.0, -count)))
            .takeWhile(mark -> mark.filter(close).isPresent())
            .flatMap(Optional::stream);
    return Stream.concat(marks.stream().filter(close), weaker)
        .min(Comparator.comparingDouble(Mark::speed));
  }
}
