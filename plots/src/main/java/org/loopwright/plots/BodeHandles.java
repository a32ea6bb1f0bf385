package org.loopwright.plots;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.Shape;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Handle;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;

/** Puts the factors of the selected, hand-tuned design on the Bode charts of L or K. */
public final class BodeHandles {
  private static final double LEAST_DEPTH = 1e-4;
  private static final double MOST_LEAD_DEGREES = 85;

  private final FactorGrips grips;
  private final Exhibit exhibit;
  private final Chart chart;
  private final Series curve;
  private final Ink ink;

  private BodeHandles(Chart chart, Series curve, Exhibit exhibit, FactorGrips grips, Ink ink) {
    this.chart = chart;
    this.curve = curve;
    this.exhibit = exhibit;
    this.grips = grips;
    this.ink = ink;
  }

  /** The chart, of a magnitude or of a phase, with handles on the selected design's curve. */
  public static Chart on(Chart chart, Exhibit exhibit, Shape shape, Editor<Shape> editor) {
    FactorGrips grips = new FactorGrips(shape, editor, exhibit.unit());
    return exhibit
        .featured()
        .filter(Exhibit.Loop::selected)
        .flatMap(
            loop ->
                chart.series().stream()
                    .filter(series -> series.label().equals(loop.label()))
                    .reduce((first, second) -> second)
                    .map(
                        curve ->
                            chart.plusHandles(
                                new BodeHandles(chart, curve, exhibit, grips, loop.ink()).all())))
        .orElse(chart);
  }

  private boolean isPhase() {
    return chart.y().kind() == Axis.Kind.DEGREES;
  }

  private List<Handle> all() {
    List<Handle> handles = new ArrayList<>();
    int atOrigin = 0;
    for (Shape.Place place : grips.shape().places(exhibit.loopIndex())) {
      Factor factor = grips.shape().get(place);
      if (factor.frequency() > 0) {
        handles.add(corner(place, factor));
      } else if (factor.kind() != Kind.GAIN && !isPhase()) {
        double x = chart.x().valueAt(0.025 + 0.04 * atOrigin++);
        handles.add(
            onCurve(
                grips.of(place, "", (drawn, motion) -> drawn),
                x,
                FactorGrips.look(factor.kind()),
                place,
                FactorGrips.DELETE));
      }
      if (factor.kind() == Kind.NOTCH && !isPhase()) {
        handles.addAll(List.of(shoulder(place, factor, -1), shoulder(place, factor, 1)));
      }
    }
    if (!isPhase()) {
      handles.add(0, gain(handles));
    }
    return handles;
  }

  private Handle onCurve(
      Grip<Shape> grip, double x, Handle.Look look, Shape.Place place, String hint) {
    return grip.at(x, Grip.inside(chart.y(), curve.at(x)), look, ink, grips.label(place), hint);
  }

  /** The whole curve sets the gain. Its handle stands where the curve is in view and has room. */
  private Handle gain(List<Handle> others) {
    double x =
        DoubleStream.of(0.2, 0.27, 0.13, 0.34, 0.41, 0.48, 0.55, 0.62, 0.7, 0.8)
            .filter(
                share ->
                    others.stream()
                        .allMatch(other -> Math.abs(chart.x().shareOf(other.x()) - share) > 0.04))
            .map(chart.x()::valueAt)
            .filter(at -> Math.abs(chart.y().shareOf(curve.at(at)) - 0.5) < 0.47)
            .findFirst()
            .orElse(chart.x().valueAt(0.5));
    int loop = exhibit.loopIndex();
    return onCurve(
            grips.gain("Gain", List.of(loop), motion -> Grip.gain(motion.rise())),
            x,
            Handle.Look.DISC,
            new Shape.Place(loop, 0),
            "Drag the curve up or down. A right click adds a pole, zero, lead or notch.")
        .along(curve);
  }

  private Handle corner(Shape.Place place, Factor factor) {
    String hint =
        switch (factor.kind()) {
          case POLE, ZERO -> "Drag sideways.";
          case LEAD -> "Drag sideways, and up for more lead.";
          case NOTCH ->
              "Drag sideways"
                  + (isPhase() ? "" : ", and down for more depth")
                  + ". The wheel sets the width.";
          default ->
              "Drag sideways. The wheel"
                  + (isPhase() ? "" : ", or a drag up or down,")
                  + " sets the damping.";
        };
    return onCurve(
        grips.of(place, "", this::moved),
        toChart(factor.frequency()),
        FactorGrips.look(factor.kind()),
        place,
        hint + " " + FactorGrips.DELETE);
  }

  /** The handle keeps to the pointer: at its own frequency a factor's gain changes by the rise. */
  private Factor moved(Factor factor, Handle.Motion motion) {
    Factor shifted =
        factor.with(
            Quantity.FREQUENCY,
            Math.copySign(fromChart(motion.x()), factor.get(Quantity.FREQUENCY)));
    double gain = isPhase() ? 1 : Grip.gain(motion.rise());
    return switch (factor.kind()) {
      case POLE_PAIR -> shifted.scaled(Quantity.DAMPING, 1 / gain);
      case ZERO_PAIR -> shifted.scaled(Quantity.DAMPING, gain);
      case LEAD ->
          isPhase()
              ? shifted.with(Quantity.RATIO, ratioFor(factor, motion.rise()))
              : shifted.scaled(Quantity.RATIO, gain * gain);
      case NOTCH ->
          shifted.with(Quantity.DEPTH, Math.max(LEAST_DEPTH, gain * factor.get(Quantity.DEPTH)));
      default -> shifted;
    };
  }

  /** A lead's largest phase has the sine (ratio − 1)/(ratio + 1). */
  private static double ratioFor(Factor lead, double moreDegrees) {
    double ratio = lead.get(Quantity.RATIO);
    double degrees = Math.toDegrees(Math.asin((ratio - 1) / (ratio + 1))) + moreDegrees;
    double sine =
        Math.sin(Math.toRadians(Grip.clamped(degrees, -MOST_LEAD_DEGREES, MOST_LEAD_DEGREES)));
    return (1 + sine) / (1 - sine);
  }

  /** Where a deep notch is 3 dB down, at ω (√(1 + width²) ± width). */
  private Handle shoulder(Shape.Place place, Factor notch, int side) {
    double width = notch.get(Quantity.WIDTH);
    Grip<Shape> grip =
        grips.of(
            place,
            side < 0 ? " lower" : " upper",
            (drawn, motion) -> {
              double share = fromChart(motion.x()) / drawn.frequency();
              return drawn.with(Quantity.WIDTH, Math.max(1e-3, side * (share - 1 / share) / 2));
            });
    return onCurve(
        grip,
        toChart(notch.frequency() * (Math.hypot(1, width) + side * width)),
        Handle.Look.SQUARE,
        place,
        "Drag sideways to set the width.");
  }

  private double toChart(double frequency) {
    return exhibit
        .unit()
        .fromRadians(Bilinear.unwarp(frequency, exhibit.plant().problem.sampleTime()));
  }

  private double fromChart(double x) {
    double sampleTime = exhibit.plant().problem.sampleTime();
    return Bilinear.warp(
        Math.min(exhibit.unit().toRadians(x), 0.999 * Math.PI / sampleTime), sampleTime);
  }
}
