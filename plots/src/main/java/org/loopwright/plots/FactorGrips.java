package org.loopwright.plots;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.Shape;
import org.loopwright.plots.canvas.Handle;

/** What the handles of a hand-tuned controller have in common on every chart. */
record FactorGrips(Shape shape, Editor<Shape> editor, FrequencyUnit unit) {
  static final String DELETE = "Delete or a middle click removes it.";

  private static final double TURN = 1.1;
  private static final double DECIBELS_A_STEP = 0.25;

  /**
   * A grip that moves, turns and deletes a factor. The move starts from the factor as it is drawn.
   */
  Grip<Shape> of(Shape.Place place, String part, BiFunction<Factor, Handle.Motion, Factor> move) {
    Factor drawn = shape.get(place);
    Grip<Shape> grip =
        new Grip<>(editor, shape.name(place) + part)
            .onMove(
                (now, motion) ->
                    holds(now, place) ? now.with(place, tidy(move.apply(drawn, motion))) : now)
            .onDelete(now -> now.equals(shape) ? now.without(place) : now);
    List<Quantity> quantities = drawn.kind().quantities();
    return quantities.size() < 2
        ? grip
        : grip.onTurn(
            (now, steps) ->
                holds(now, place)
                    ? now.with(
                        place,
                        tidy(
                            now.get(place)
                                .scaled(
                                    quantities.get(quantities.size() - 1), Math.pow(TURN, steps))))
                    : now);
  }

  /** A chart lags a little, so its factor may be gone. */
  private boolean holds(Shape now, Shape.Place place) {
    return now.loops().size() == shape.loops().size()
        && now.loops().get(place.loop()).size() == shape.loops().get(place.loop()).size()
        && now.get(place).kind() == shape.get(place).kind();
  }

  private static Factor tidy(Factor factor) {
    return new Factor(
        factor.kind(), factor.values().stream().map(Grip::rounded).toList(), factor.locked());
  }

  /** A grip that multiplies the gains of some loops, from where they are drawn. */
  Grip<Shape> gain(String id, List<Integer> loops, ToDoubleFunction<Handle.Motion> factor) {
    return new Grip<>(editor, id)
        .onMove((now, motion) -> scaled(now, shape, loops, factor.applyAsDouble(motion)))
        .onArrows((now, steps) -> scaled(now, now, loops, Grip.gain(DECIBELS_A_STEP * steps)));
  }

  private static Shape scaled(Shape now, Shape from, List<Integer> loops, double factor) {
    Shape result = now;
    for (int loop : now.loops().size() == from.loops().size() ? loops : List.<Integer>of()) {
      Shape.Place gain = new Shape.Place(loop, 0);
      result = result.with(gain, tidy(from.get(gain).scaled(Quantity.GAIN, factor)));
    }
    return result;
  }

  String label(Shape.Place place) {
    Factor factor = shape.get(place);
    return shape.name(place)
        + factor.kind().quantities().stream()
            .map(
                quantity ->
                    switch (quantity) {
                      case GAIN -> " " + Numbers.format(factor.get(quantity), 4);
                      case FREQUENCY -> " at " + unit.format(factor.get(quantity));
                      case DEPTH ->
                          ", " + Numbers.format(Bode.decibels(factor.get(quantity)), 3) + " dB";
                      default ->
                          ", " + quantity.label() + " " + Numbers.format(factor.get(quantity), 3);
                    })
            .collect(Collectors.joining());
  }

  static Handle.Look look(Kind kind) {
    return switch (kind) {
      case GAIN -> Handle.Look.DISC;
      case INTEGRATOR, POLE, POLE_PAIR -> Handle.Look.POLE;
      case DIFFERENTIATOR, ZERO, ZERO_PAIR -> Handle.Look.ZERO;
      case LEAD -> Handle.Look.TRIANGLE;
      case NOTCH -> Handle.Look.DIAMOND;
    };
  }
}
