package org.loopwright.plots;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightRecipe.Channel;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Handle;
import org.loopwright.plots.canvas.Ink;

/** Puts the figures of a weight recipe on the bounds that they make. */
public final class RecipeHandles {
  private final Exhibit exhibit;
  private final WeightRecipe recipe;
  private final Channel drawn;
  private final Editor<WeightRecipe> editor;

  private RecipeHandles(Exhibit exhibit, WeightRecipe recipe, Editor<WeightRecipe> editor) {
    this.exhibit = exhibit;
    this.recipe = recipe;
    this.editor = editor;
    drawn = recipe.channels().get(Math.min(exhibit.loopIndex(), recipe.channels().size() - 1));
  }

  /**
   * The chart of S, T or KS with handles. They move the chosen channel, and those that equal it.
   */
  public static Chart on(
      Chart chart,
      Exhibit exhibit,
      FeedbackLoop.Channel map,
      WeightRecipe recipe,
      Editor<WeightRecipe> editor) {
    RecipeHandles handles = new RecipeHandles(exhibit, recipe, editor);
    return Bound.of(chart, exhibit, map)
        .map(
            bound ->
                chart.plusHandles(
                    map == FeedbackLoop.Channel.S
                        ? handles.onSensitivity(bound)
                        : handles.onEffort(bound)))
        .orElse(chart);
  }

  /** Loop shaping bounds no single map, so its bandwidth is dragged on the 0 dB line of L. */
  public static Chart onLoop(
      Chart chart, Exhibit exhibit, WeightRecipe recipe, Editor<WeightRecipe> editor) {
    RecipeHandles handles = new RecipeHandles(exhibit, recipe, editor);
    return recipe.scheme() != Scheme.LOOP_SHAPING || !exhibit.usesWeights()
        ? chart
        : chart.plusHandles(
            List.of(
                handles
                    .bandwidth()
                    .at(
                        exhibit.unit().fromRadians(handles.drawn.bandwidth()),
                        0,
                        Handle.Look.DISC,
                        Ink.PLANT,
                        handles.bandwidthLabel(),
                        "Drag sideways.")));
  }

  private Grip<WeightRecipe> bandwidth() {
    double highest = 0.99 * Math.PI / exhibit.plant().problem.sampleTime();
    return grip(
        "Bandwidth",
        (now, motion) ->
            now.withBandwidth(
                Grip.rounded(Math.min(highest, drawn.bandwidth() * motion.stretch()))));
  }

  private String bandwidthLabel() {
    return "Bandwidth " + exhibit.unit().format(drawn.bandwidth());
  }

  private List<Handle> onSensitivity(Bound bound) {
    List<Handle> handles = new ArrayList<>();
    handles.add(
        bound.handle(
            bandwidth(),
            drawn.bandwidth(),
            Handle.Look.DISC,
            bandwidthLabel(),
            "Drag sideways to move every bound."));
    handles.add(plateau(bound, true));
    if (recipe.scheme() == Scheme.FOUR_BLOCK) {
      boolean integrates = drawn.integral() > 0;
      double share = integrates ? drawn.integral() : Channel.around(1).integral();
      if (integrates) {
        handles.add(
            bound.handle(
                grip(
                    "Corner",
                    (now, motion) ->
                        now.withIntegral(Grip.rounded(Math.min(1e3, share * motion.stretch())))),
                share * drawn.bandwidth(),
                Handle.Look.DIAMOND,
                "Integral action up to " + exhibit.unit().format(share * drawn.bandwidth()),
                "Drag sideways."));
      }
      handles.add(
          bound.handle(
              slope(
                  (now, steeper) ->
                      now.withIntegral(steeper == 0 ? drawn.integral() : steeper > 0 ? share : 0)),
              share * drawn.bandwidth() / Bound.SLOPE_REACH,
              Handle.Look.TRIANGLE,
              integrates ? "Slope +20 dB/dec" : "Slope 0: no integral action",
              integrates ? "Drag up to do without integral action." : "Drag down to ask for it."));
    }
    return handles;
  }

  private List<Handle> onEffort(Bound bound) {
    double corner = drawn.rollOff() * drawn.bandwidth();
    return List.of(
        plateau(bound, false),
        bound.handle(
            grip(
                "Corner",
                (now, motion) ->
                    now.withRollOff(
                        Grip.rounded(Math.min(1e6, drawn.rollOff() * motion.stretch())))),
            corner,
            Handle.Look.DIAMOND,
            "Roll-off from " + exhibit.unit().format(corner),
            "Drag sideways."),
        bound.handle(
            slope(
                (now, steeper) ->
                    now.withRollOffOrder(Math.max(1, Math.min(2, drawn.rollOffOrder() + steeper)))),
            corner * Bound.SLOPE_REACH,
            Handle.Look.TRIANGLE,
            "Slope −" + 20 * drawn.rollOffOrder() + " dB/dec",
            drawn.rollOffOrder() == 1
                ? "Drag down to make it steeper."
                : "Drag up to make it gentler."));
  }

  private Handle plateau(Bound bound, boolean high) {
    return bound.handle(
        grip(
            "Plateau",
            (now, motion) ->
                now.withPeak(
                    Grip.rounded(Grip.clamped(drawn.peak() * Grip.gain(motion.rise()), 1, 1e3)))),
        bound.end(high),
        Handle.Look.SQUARE,
        "Peak "
            + Numbers.format(drawn.peak(), 3)
            + ", or "
            + Numbers.format(Bode.decibels(drawn.peak()), 2)
            + " dB",
        "Drag up or down.");
  }

  private Grip<WeightRecipe> slope(BiFunction<Channel, Integer, Channel> steepen) {
    return grip("Slope", (now, motion) -> steepen.apply(now, Bound.steeper(motion)))
        .onArrows(
            (now, steps) ->
                changed(now, channel -> steepen.apply(channel, -Integer.signum(steps))));
  }

  private Grip<WeightRecipe> grip(String id, BiFunction<Channel, Handle.Motion, Channel> move) {
    return new Grip<>(editor, id)
        .onMove((now, motion) -> changed(now, channel -> move.apply(channel, motion)));
  }

  private WeightRecipe changed(WeightRecipe now, UnaryOperator<Channel> change) {
    return now.channels().size() != recipe.channels().size()
        ? now
        : new WeightRecipe(
            now.scheme(),
            IntStream.range(0, now.channels().size())
                .mapToObj(
                    i ->
                        recipe.channels().get(i).equals(drawn)
                            ? change.apply(now.channels().get(i))
                            : now.channels().get(i))
                .toList());
  }
}
