package org.loopwright.plots;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Series.Style;

/** Charts of the complex plane: the root locus, and the Nyquist and Nichols charts. */
public final class PlaneCharts {
  private static final double NYQUIST_REACH = 2.2;

  /** A larger locus takes too long to follow a solver, and waits for its result. */
  private static final int MOST_LIVE_BRANCHES = 20;

  private static final List<Double> DAMPINGS = List.of(0.3, 0.5, 0.7, 0.9);

  private PlaneCharts() {}

  /** The locus of the selected design's loop as its gain varies, and the poles of every design. */
  public static Chart rootLocus(Exhibit exhibit) {
    PlantCurves plant = exhibit.plant();
    boolean sampled = plant.problem.sampleTime() > 0;
    double reach = sampled ? 1.1 : reach(exhibit);
    List<Series> series = new ArrayList<>(sampled ? sampledGrid() : dampingGrid(reach));
    exhibit
        .featured()
        .ifPresent(
            loop -> {
              if (!loop.provisional() || loop.curves().poles.get().size() <= MOST_LIVE_BRANCHES) {
                loop.curves()
                    .locus
                    .get()
                    .branches()
                    .forEach(
                        branch ->
                            series.add(
                                curve(
                                    loop.ink().fade(),
                                    Style.LINE,
                                    brokenAtInfinity(branch, 30 * plant.band.high()))));
              }
              series.add(curve(loop.ink(), Style.CROSS, Poles.of(loop.curves().controller)));
              series.add(curve(loop.ink(), Style.RING, Zeros.of(loop.curves().controller)));
            });
    series.add(curve(Ink.PLANT, Style.CROSS, plant.poles));
    series.add(curve(Ink.PLANT, Style.RING, plant.zeros));
    series.addAll(
        exhibit.each(loop -> List.of(curve(loop.ink(), Style.SQUARE, loop.curves().poles.get()))));
    double rightmost =
        Stream.concat(
                plant.poles.stream(),
                exhibit.loops().stream().flatMap(loop -> loop.curves().poles.get().stream()))
            .mapToDouble(Complex::re)
            .max()
            .orElse(0);
    Axis x =
        new Axis(
            "real",
            Axis.Kind.LINEAR,
            -reach,
            sampled || rightmost > 0.25 * reach ? reach : 0.3 * reach);
    return Chart.of("Root locus", x, new Axis("imaginary", Axis.Kind.LINEAR, -reach, reach), series)
        .asPlane(sampled)
        .withNotes(dampingLabels(sampled, reach))
        .withCaption(
            BodeCharts.join(
                BodeCharts.join("■ closed loop · × pole  ○ zero", padeKey(exhibit)),
                "dashed: damping"));
  }

  static String padeKey(Exhibit exhibit) {
    return exhibit
        .featured()
        .map(loop -> loop.curves().loop.padeOrder())
        .filter(order -> order > 0)
        .map(order -> "delay: Padé " + order)
        .orElse("");
  }

  /**
   * Far enough for the poles that shape the response, which lie within some times the crossover.
   */
  private static double reach(Exhibit exhibit) {
    double fastest = exhibit.plant().poles.stream().mapToDouble(Complex::abs).max().orElse(0);
    double crossover =
        exhibit.featured().stream()
            .flatMap(loop -> loop.curves().margins().stream())
            .flatMap(margins -> margins.phaseMargins().stream().limit(1))
            .mapToDouble(Margins.PhaseMargin::frequency)
            .max()
            .orElse(0);
    double wanted =
        crossover > 0
            ? Math.max(3 * crossover, Math.min(fastest, 12 * crossover))
            : fastest > 0 ? fastest : exhibit.plant().band.middle();
    return Math.pow(2, Math.ceil(2 * Math.log(1.1 * wanted) / Math.log(2)) / 2);
  }

  /** The unit circle, and the spirals of constant damping. */
  private static List<Series> sampledGrid() {
    return Stream.concat(
            Stream.of(circle(Ink.GUIDE, Style.THIN, 0, 1)),
            DAMPINGS.stream()
                .map(
                    damping ->
                        curve(
                            Ink.GUIDE.fade(),
                            Style.DASHED,
                            IntStream.rangeClosed(-40, 40)
                                .mapToObj(i -> spiral(damping, i * Math.PI / 40))
                                .toList())))
        .toList();
  }

  private static Complex spiral(double damping, double angle) {
    return Complex.polar(
        Math.exp(-Math.abs(angle) * damping / Math.sqrt(1 - damping * damping)), angle);
  }

  private static List<Chart.Note> dampingLabels(boolean sampled, double reach) {
    return DAMPINGS.stream()
        .map(
            damping -> {
              Complex at =
                  sampled
                      ? spiral(damping, -1.4)
                      : Complex.polar(0.9 * reach, -Math.acos(-damping));
              return new Chart.Note(at.re(), at.im(), Numbers.format(damping, 1), Ink.GUIDE);
            })
        .toList();
  }

  private static List<Series> dampingGrid(double reach) {
    List<Series> grid = new ArrayList<>();
    double far = 1e3 * reach;
    grid.add(Series.segment(Ink.GUIDE, Style.THIN, 0, -far, 0, far));
    for (double damping : DAMPINGS) {
      Complex end = Complex.polar(far, Math.acos(-damping));
      grid.add(curve(Ink.GUIDE.fade(), Style.DASHED, List.of(end, Complex.ZERO, end.conjugate())));
    }
    return grid;
  }

  /**
   * A branch that passes through infinity comes back from the other side, and is not joined there.
   */
  private static List<Complex> brokenAtInfinity(List<Complex> branch, double far) {
    return IntStream.range(0, branch.size())
        .mapToObj(
            i ->
                i > 0
                        && branch.get(i).minus(branch.get(i - 1)).abs()
                            > Math.max(far, branch.get(i).abs())
                    ? new Complex(Double.NaN, 0)
                    : branch.get(i))
        .toList();
  }

  /**
   * L for positive frequencies, mirrored faintly, with the circle that the peak of S keeps clear.
   */
  public static Chart nyquist(Exhibit exhibit) {
    List<Series> series = new ArrayList<>(List.of(circle(Ink.GUIDE.fade(), Style.THIN, 0, 1)));
    series.addAll(
        exhibit.each(
            loop -> {
              SisoResponse response = loop.curves().brokenLoops.get().get(exhibit.loopIndex());
              double[] grid = nyquistGrid(loop.curves().brokenLoop(exhibit.loopIndex()));
              List<Complex> points =
                  IntStream.range(0, grid.length)
                      .mapToObj(
                          i ->
                              i > 0 && grid[i] == grid[i - 1]
                                  ? new Complex(Double.NaN, 0)
                                  : response.at(grid[i]))
                      .toList();
              return List.of(
                  curve(
                      loop.ink().fade(),
                      Style.THIN,
                      points.stream().map(Complex::conjugate).toList()),
                  curve(loop.ink(), loop.style(), points)
                      .along(
                          loop.label(), exhibit.unit().symbol(), exhibit.unit().fromRadians(grid)));
            }));
    String caption =
        exhibit
            .featured()
            .map(
                loop -> {
                  Margins margins = loop.curves().margins().get(exhibit.loopIndex());
                  series.add(circle(loop.ink(), Style.DASHED, -1, margins.modulusMargin()));
                  return BodeCharts.join(
                      margins.encirclements().isEmpty()
                          ? ""
                          : "clockwise encirclements: " + margins.encirclements().getAsInt(),
                      "circle: peak of S");
                })
            .orElse("");
    series.addAll(
        exhibit.onData(
            curves -> curves.measuredBrokenLoop(exhibit.loopIndex()),
            (bode, label) ->
                List.of(
                    curve(
                        Ink.DATA,
                        Style.SPECKS,
                        IntStream.range(0, bode.degrees().length)
                            .mapToObj(
                                i ->
                                    Complex.polar(
                                        Grip.gain(bode.decibels()[0][i]),
                                        Math.toRadians(bode.degrees()[i])))
                            .toList()))));
    series.add(Series.point(Ink.ALERT, Style.CROSS, -1, 0));
    return Chart.of(
            "Nyquist chart of " + exhibit.loopName(),
            new Axis("real", Axis.Kind.LINEAR, -1.3 * NYQUIST_REACH, 0.7 * NYQUIST_REACH),
            new Axis("imaginary", Axis.Kind.LINEAR, -NYQUIST_REACH, NYQUIST_REACH),
            series)
        .asPlane(true)
        .withCaption(caption);
  }

  /**
   * Adds frequencies where the phase turns fast, so that loops come out round. One that stands
   * twice marks a jump through infinity.
   */
  private static double[] nyquistGrid(Bode bode) {
    double[] w = bode.frequencies();
    DoubleStream.Builder grid = DoubleStream.builder();
    for (int i = 1; i < w.length; i++) {
      double turn = Math.abs(bode.degrees()[i] - bode.degrees()[i - 1]);
      int parts = bode.decibels()[0][i] < -50 ? 1 : (int) Math.min(30, 1 + turn / 4);
      if (turn > 170 && bode.decibels()[0][i] > 60) {
        grid.add(w[i - 1]);
      }
      for (int k = 1; k <= parts; k++) {
        grid.add(k == parts ? w[i] : w[i - 1] + (w[i] - w[i - 1]) * k / parts);
      }
    }
    return grid.build().toArray();
  }

  /** Gain against phase, with the contour on which |S| is 6 dB around each critical point. */
  public static Chart nichols(Exhibit exhibit) {
    List<Series> loops =
        exhibit.each(
            loop -> {
              Bode bode = loop.curves().brokenLoop(exhibit.loopIndex());
              return List.of(
                  new Series("", loop.ink(), loop.style(), bode.degrees(), bode.decibels()[0])
                      .along(
                          loop.label(),
                          exhibit.unit().symbol(),
                          exhibit.unit().fromRadians(bode.frequencies())));
            });
    DoubleStream visible =
        exhibit.loops().stream()
            .map(loop -> loop.curves().brokenLoop(exhibit.loopIndex()))
            .flatMapToDouble(
                bode ->
                    IntStream.range(0, bode.degrees().length)
                        .filter(i -> Math.abs(bode.decibels()[0][i]) < 40)
                        .mapToDouble(i -> bode.degrees()[i]));
    Axis x =
        Axis.covering(
            "degrees",
            Axis.Kind.DEGREES,
            DoubleStream.concat(DoubleStream.of(-260, -100), visible),
            45,
            -1260,
            900);
    List<Series> series = new ArrayList<>();
    List<Complex> contour = circlePoints(-1, 0.5);
    for (int turn = (int) Math.floor(x.low() / 360); 360 * turn < x.high(); turn++) {
      double centre = 360.0 * turn + 180;
      series.add(
          new Series(
              "",
              Ink.GUIDE,
              Style.DASHED,
              contour.stream()
                  .mapToDouble(point -> centre + Math.toDegrees(point.times(-1).arg()))
                  .toArray(),
              contour.stream().mapToDouble(point -> Bode.decibels(point.abs())).toArray()));
      series.add(Series.point(Ink.ALERT, Style.CROSS, centre, 0));
    }
    series.addAll(loops);
    series.addAll(
        exhibit.onData(
            curves -> curves.measuredBrokenLoop(exhibit.loopIndex()),
            (bode, label) ->
                List.of(
                    new Series("", Ink.DATA, Style.SPECKS, bode.degrees(), bode.decibels()[0]))));
    return Chart.of(
            "Nichols chart of " + exhibit.loopName(),
            x,
            new Axis("dB", Axis.Kind.LINEAR, -40, 40),
            series)
        .asPlane(false)
        .withCaption("contour: |S| = 6 dB");
  }

  private static Series circle(Ink ink, Style style, double centre, double radius) {
    return curve(ink, style, circlePoints(centre, radius));
  }

  private static List<Complex> circlePoints(double centre, double radius) {
    return IntStream.rangeClosed(0, 120)
        .mapToObj(i -> Complex.polar(radius, i * Math.PI / 60).plus(Complex.real(centre)))
        .toList();
  }

  private static Series curve(Ink ink, Style style, List<Complex> points) {
    return new Series(
        "",
        ink,
        style,
        points.stream().mapToDouble(Complex::re).toArray(),
        points.stream().mapToDouble(Complex::im).toArray());
  }
}
