package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.RootLocus;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.Shape;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Handle;

/**
 * Puts the roots and the closed-loop poles of the selected, hand-tuned design on the root locus.
 */
public final class LocusHandles {
  /** A real root of a pair leaves the axis once it is dragged this steeply off it. */
  private static final double OFF_AXIS = 0.15;

  private static final double LEAST = 1e-4;

  private final FactorGrips grips;
  private final Exhibit.Loop loop;
  private final double sampleTime;

  private LocusHandles(FactorGrips grips, Exhibit.Loop loop, double sampleTime) {
    this.grips = grips;
    this.loop = loop;
    this.sampleTime = sampleTime;
  }

  public static Chart on(Chart chart, Exhibit exhibit, Shape shape, Editor<Shape> editor) {
    return exhibit
        .featured()
        .filter(Exhibit.Loop::selected)
        .map(
            loop ->
                new LocusHandles(
                    new FactorGrips(shape, editor, exhibit.unit()),
                    loop,
                    exhibit.plant().problem.sampleTime()))
        .map(
            handles ->
                chart
                    .plusHandles(handles.roots(exhibit.loopIndex()))
                    .plusHandles(handles.closedLoopPoles()))
        .orElse(chart);
  }

  private List<Handle> roots(int index) {
    List<Handle> handles = new ArrayList<>();
    for (Shape.Place place : grips.shape().places(index)) {
      Factor factor = grips.shape().get(place);
      for (boolean pole : List.of(false, true)) {
        List<Complex> roots = pole ? factor.poles() : factor.zeros();
        for (int i = 0; i < roots.size(); i++) {
          int which = i;
          Complex at = Bilinear.toSampled(roots.get(i), sampleTime);
          handles.add(
              grips
                  .of(
                      place,
                      (pole ? " pole " : " zero ") + (i + 1),
                      (drawn, motion) -> moved(drawn, pole, which, motion))
                  .at(
                      at.re(),
                      at.im(),
                      pole ? Handle.Look.POLE : Handle.Look.ZERO,
                      loop.ink(),
                      grips.label(place),
                      (factor.frequency() > 0 ? "Drag to move it. " : "") + FactorGrips.DELETE));
        }
      }
    }
    return handles;
  }

  private Factor moved(Factor factor, boolean pole, int which, Handle.Motion motion) {
    List<Complex> roots = pole ? factor.poles() : factor.zeros();
    boolean real =
        roots.size() == 1
            || (roots.get(0).im() == 0
                && Math.abs(motion.y()) * motion.aspect() < OFF_AXIS * Math.abs(motion.x()));
    Complex to = Bilinear.toContinuous(new Complex(motion.x(), real ? 0 : motion.y()), sampleTime);
    if (factor.frequency() == 0 || !to.isFinite() || to.abs() == 0) {
      return factor;
    }
    if (roots.size() == 1) {
      return factor.kind() == Factor.Kind.LEAD
          ? lead(factor, pole, -to.re())
          : factor.with(Quantity.FREQUENCY, -to.re());
    }
    Complex other = real ? roots.get(1 - which) : to.conjugate();
    double square = to.times(other).re();
    if (square <= 0) {
      return factor;
    }
    double damping = -(to.re() + other.re()) / (2 * Math.sqrt(square));
    Factor shifted = factor.with(Quantity.FREQUENCY, Math.sqrt(square));
    if (factor.kind() != Factor.Kind.NOTCH) {
      return shifted.with(Quantity.DAMPING, damping);
    }
    double width = pole ? Math.max(LEAST, damping) : factor.get(Quantity.WIDTH);
    double ofZeros = pole ? factor.get(Quantity.DEPTH) * factor.get(Quantity.WIDTH) : damping;
    return shifted
        .with(Quantity.WIDTH, width)
        .with(Quantity.DEPTH, Math.max(LEAST, ofZeros / width));
  }

  private static Factor lead(Factor lead, boolean pole, double corner) {
    double kept = Math.max(corner, LEAST * lead.frequency());
    double low = pole ? -lead.zeros().get(0).re() : kept;
    double high = pole ? kept : -lead.poles().get(0).re();
    return lead.with(Quantity.FREQUENCY, Math.sqrt(low * high)).with(Quantity.RATIO, high / low);
  }

  private List<Handle> closedLoopPoles() {
    List<Complex> poles = loop.curves().poles.get();
    List<Integer> all = IntStream.range(0, grips.shape().loops().size()).boxed().toList();
    RootLocus locus = loop.curves().locus.get();
    return IntStream.range(0, poles.size())
        .mapToObj(
            i -> {
              Complex pole = poles.get(i);
              Complex rate = Poles.rate(pole, sampleTime);
              return grips
                  .gain(
                      "Closed-loop pole " + (i + 1),
                      all,
                      motion -> gainNearest(locus, pole, motion))
                  .at(
                      pole.re(),
                      pole.im(),
                      Handle.Look.HIDDEN,
                      loop.ink(),
                      "Closed-loop pole at "
                          + grips.unit().format(rate.abs())
                          + ", damping "
                          + Numbers.format(-rate.re() / rate.abs(), 2),
                      "Drag it along the locus to set the gain.");
            })
        .toList();
  }

  /**
   * The gain at the point of a pole's branch that is nearest to the pointer on the screen, within
   * three decades.
   */
  static double gainNearest(RootLocus locus, Complex pole, Handle.Motion motion) {
    List<Double> gains = locus.gains();
    int unity = (int) Math.min(gains.size() - 1, gains.stream().filter(gain -> gain < 1).count());
    List<Complex> own =
        Collections.min(
            locus.branches(),
            Comparator.comparingDouble(branch -> branch.get(unity).minus(pole).abs()));
    Complex pointer = new Complex(motion.x(), motion.y() * motion.aspect());
    double least = pointer.minus(onScreen(pole, motion)).abs();
    double reluctance = 0.08 * least;
    double best = 1;
    // Past a break point the pole may have taken either way, so a mirror image counts as its own.
    for (List<Complex> branch : List.of(own, own.stream().map(Complex::conjugate).toList())) {
      for (int i = 2; i < gains.size(); i++) {
        Complex from = onScreen(branch.get(i - 1), motion);
        Complex step = onScreen(branch.get(i), motion).minus(from);
        double share =
            step.abs() == 0 ? 0 : Grip.clamped(pointer.minus(from).dividedBy(step).re(), 0, 1);
        double gain = gains.get(i - 1) + share * (gains.get(i) - gains.get(i - 1));
        // A pole that hardly moves is about as near at any gain, and must not throw it.
        double distance =
            from.plus(step.times(share)).minus(pointer).abs()
                + reluctance * Math.abs(Math.log(gain));
        if (distance < least && Math.abs(Math.log10(gain)) <= 3) {
          least = distance;
          best = gain;
        }
      }
    }
    return best;
  }

  private static Complex onScreen(Complex point, Handle.Motion motion) {
    return new Complex(point.re(), point.im() * motion.aspect());
  }
}
