package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.ZeroPoleGain;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.problem.Weights;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Handle;

/**
 * Puts the corners, the plateau and the slope of a typed scalar weight on the bound that it makes.
 * The plateau is the end at which the bound is higher, and it stays put while the rest moves.
 */
public final class WeightHandles {
  private static final int STEEPEST = 4;

  private final String name;
  private final List<Factor> factors;
  private final ZeroPoleGain weight;
  private final boolean highPlateau;
  private final Bound bound;
  private final Editor<Weights> editor;

  private WeightHandles(String name, LinearSystem given, Bound bound, Editor<Weights> editor) {
    this.name = name;
    this.bound = bound;
    this.editor = editor;
    factors = Factor.allOf(given);
    weight = Factor.product(factors);
    highPlateau =
        weight.zeros().size() == weight.order()
            && Math.abs(weight.gain()) <= Math.abs(SisoResponse.of(weight).dcGain());
  }

  /** The chart of S, T or KS with handles, if its first weight is a continuous scalar. */
  public static Chart on(Chart chart, Exhibit exhibit, Channel map, Editor<Weights> editor) {
    return Bound.of(chart, exhibit, map)
        .map(
            bound -> {
              WeightedProblem problem = (WeightedProblem) exhibit.plant().problem;
              String name = problem.weightsOn(map).get(0);
              LinearSystem given = problem.weights().get(name).orElseThrow().rational();
              return given.isSiso() && !given.isSampled() && Zeros.factor(given).gain() != 0
                  ? chart.plusHandles(new WeightHandles(name, given, bound, editor).all())
                  : chart;
            })
        .orElse(chart);
  }

  private List<Handle> all() {
    List<Handle> handles = new ArrayList<>();
    double level = highPlateau ? weight.gain() : factors.get(0).get(Quantity.GAIN);
    handles.add(
        bound.handle(
            grip("Plateau", motion -> withLevel(factors, level / Grip.gain(motion.rise()))),
            bound.end(highPlateau),
            Handle.Look.SQUARE,
            "Level of " + name + ": " + Numbers.format(level, 3),
            "Drag up or down."));
    IntStream.range(0, factors.size())
        .filter(i -> factors.get(i).frequency() > 0)
        .forEach(
            i ->
                handles.add(
                    bound.handle(
                        grip(
                            "Corner " + i,
                            motion -> {
                              List<Factor> moved = new ArrayList<>(factors);
                              moved.set(
                                  i,
                                  factors
                                      .get(i)
                                      .with(
                                          Quantity.FREQUENCY,
                                          Grip.rounded(
                                              factors.get(i).get(Quantity.FREQUENCY)
                                                  * motion.stretch())));
                              return withLevel(moved, level);
                            }),
                        factors.get(i).frequency(),
                        Handle.Look.DIAMOND,
                        "Corner of "
                            + name
                            + " at "
                            + bound.exhibit().unit().format(factors.get(i).frequency()),
                        "Drag sideways.")));
    if (weight.order() > 0
        && weight.zeros().size() == weight.order()
        && isOneCorner(weight.zeros())
        && isOneCorner(weight.poles())
        && weight.zeros().get(0).abs() > 0) {
      handles.add(slope(level));
    }
    return handles;
  }

  private static boolean isOneCorner(List<Complex> roots) {
    return roots.stream()
        .allMatch(root -> Math.abs(root.abs() - roots.get(0).abs()) <= 0.01 * root.abs());
  }

  /** A step between two corners keeps them, and becomes a Butterworth filter of another order. */
  private Handle slope(double level) {
    double corner = weight.zeros().get(0).abs();
    IntFunction<ZeroPoleGain> steeper =
        by -> {
          int order = Math.max(1, Math.min(STEEPEST, weight.order() + by));
          List<Factor> made = new ArrayList<>(List.of(Factor.of(Kind.GAIN, 1)));
          made.addAll(butterworth(corner, order, false));
          made.addAll(butterworth(weight.poles().get(0).abs(), order, true));
          return order == weight.order() ? weight : withLevel(made, level);
        };
    return bound.handle(
        grip("Slope", motion -> steeper.apply(Bound.steeper(motion)))
            .onArrows((now, steps) -> replaced(now, steeper.apply(-Integer.signum(steps)))),
        highPlateau ? corner / Bound.SLOPE_REACH : corner * Bound.SLOPE_REACH,
        Handle.Look.TRIANGLE,
        "Slope " + (highPlateau ? "+" : "−") + 20 * weight.order() + " dB/dec",
        "Drag down to make it steeper, or up to make it gentler.");
  }

  private static List<Factor> butterworth(double corner, int order, boolean poles) {
    if (corner == 0) {
      return Collections.nCopies(order, Factor.of(Kind.INTEGRATOR));
    }
    return IntStream.range(0, (order + 1) / 2)
        .mapToObj(
            k ->
                2 * k + 1 == order
                    ? Complex.real(-corner)
                    : Complex.polar(corner, Math.PI * (0.5 + (k + 0.5) / order)))
        .map(root -> Factor.ofRoot(root, poles))
        .toList();
  }

  private ZeroPoleGain withLevel(List<Factor> changed, double level) {
    ZeroPoleGain product = Factor.product(changed);
    double gain = highPlateau ? level : product.gain() * level / changed.get(0).get(Quantity.GAIN);
    return new ZeroPoleGain(product.zeros(), product.poles(), gain, 0);
  }

  private Grip<Weights> grip(String id, Function<Handle.Motion, ZeroPoleGain> move) {
    return new Grip<>(editor, id).onMove((now, motion) -> replaced(now, move.apply(motion)));
  }

  private Weights replaced(Weights now, ZeroPoleGain changed) {
    Map<String, Model> models = new HashMap<>(now.models());
    models.put(name, Model.of(changed));
    return new Weights(now.scheme(), models);
  }
}
