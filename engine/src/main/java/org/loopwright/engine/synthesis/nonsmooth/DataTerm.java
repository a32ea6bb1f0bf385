package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.MeasuredForm;

/**
 * The peak gain of a closed loop around a measured response: at the points of its outline, at a few
 * beyond both ends and through the controller's resonances, and between them where the peaks are.
 */
final class DataTerm implements Term {
  private static final double KEPT = 0.5;
  private static final double CLIMBED = 0.85;
  private static final double PLATEAU = 0.9;
  private static final int MOST_PEAKS = 24;
  private static final int MOST_CLIMBED = 8;
  private static final int MOST_PLATEAU_POINTS = 24;
  private static final double LIGHT_DAMPING = 0.2;

  /** The plant at any frequency, and at those where it is kept for all starts. */
  @SuppressWarnings("ArrayRecordComponent")
  record Samples(
      DoubleFunction<PlantSample> source, NavigableMap<Double, PlantSample> kept, double[] all) {
    private static final double BEYOND = 1e3;

    /**
     * Samples a goal's map.
     *
     * @param shift what is added to the map's diagonal
     * @param sought the frequencies that the weights and the model act at
     */
    static Samples of(MeasuredForm form, Goal.Signal signal, double shift, Band sought) {
      MeasuredResponse data = form.data();
      DoubleFunction<PlantSample> source =
          w -> {
            MeasuredForm.Blocks blocks = form.at(signal, w);
            ComplexMatrix p11 =
                shift == 0
                    ? blocks.p11()
                    : blocks
                        .p11()
                        .plus(
                            ComplexMatrix.identity(blocks.p11().rows()).times(Complex.real(shift)));
            return new PlantSample(
                dense(p11), dense(blocks.p12()), dense(blocks.p21()), dense(blocks.p22()));
          };
      double[] all =
          IntStream.range(0, data.size())
              .mapToDouble(k -> Bilinear.warp(data.frequency(k), data.sampleTime()))
              .toArray();
      double last = all[all.length - 1];
      NavigableMap<Double, PlantSample> kept = new TreeMap<>();
      Stream.of(
              FrequencyGrid.logarithmic(new Band(all[0] / BEYOND, all[0]), 8),
              Arrays.stream(data.outline()).mapToDouble(k -> all[k]).toArray(),
              FrequencyGrid.logarithmic(new Band(all[0], last), 10),
              FrequencyGrid.logarithmic(new Band(last, BEYOND * Math.max(last, sought.high())), 6))
          .flatMapToDouble(Arrays::stream)
          .forEach(w -> kept.put(w, source.apply(w)));
      return new Samples(source, kept, all);
    }

    /** The same map with the loop cut open, which makes L of T. */
    Samples opened() {
      UnaryOperator<PlantSample> cut =
          plant -> new PlantSample(plant.p11(), plant.p12(), plant.p21(), plant.p22().createLike());
      NavigableMap<Double, PlantSample> open = new TreeMap<>(kept);
      open.replaceAll((w, plant) -> cut.apply(plant));
      return new Samples(w -> cut.apply(source.apply(w)), open, all);
    }

    private static ZMatrixRMaj dense(ComplexMatrix matrix) {
      ZMatrixRMaj result = new ZMatrixRMaj(matrix.rows(), matrix.columns());
      for (int k = 0; k < result.getNumElements(); k++) {
        Complex value = matrix.get(k / result.numCols, k % result.numCols);
        result.set(k / result.numCols, k % result.numCols, value.re(), value.im());
      }
      return result;
    }
  }

  private final Samples samples;
  private final PeakTerm.Range range;
  private final LoopKernel kernel;
  private final NavigableMap<Double, PlantSample> points;

  DataTerm(Samples samples, PeakTerm.Range range, int order) {
    this.samples = samples;
    this.range = range;
    points = new TreeMap<>(samples.kept);
    PlantSample any = points.firstEntry().getValue();
    kernel = new LoopKernel(any, Matrix.zeros(any.p22().numCols, any.p22().numRows), order);
  }

  private double endFor(Candidate candidate) {
    return range.toLevel() ? Math.exp(candidate.level) : range.band().high();
  }

  private Site site(double frequency, PlantSample plant, Site.Kind kind) {
    return new Site(
        new Complex(0, frequency), kernel.gain(frequency, plant, 0) - range.offset(), kind, plant);
  }

  private Site site(double frequency, Site.Kind kind) {
    return site(frequency, samples.source.apply(frequency), kind);
  }

  private List<Site> scan(Candidate candidate) {
    kernel.load(candidate);
    double low = range.band().low();
    double end = endFor(candidate);
    List<Site> sites = new ArrayList<>();
    points
        .subMap(low, false, Math.max(low, end), false)
        .forEach((w, plant) -> sites.add(site(w, plant, Site.Kind.FIXED)));
    for (Complex pole : Eigen.valuesOf(candidate.controller().a())) {
      if (Math.abs(pole.re()) < LIGHT_DAMPING * pole.im()) {
        DoubleStream.of(-2, 0, 2)
            .map(widths -> pole.im() + widths * pole.re())
            .filter(w -> w > low && w < end)
            .forEach(w -> sites.add(site(w, Site.Kind.FIXED)));
      }
    }
    if (low > 0) {
      sites.add(site(low, Site.Kind.FIXED));
    }
    if (Double.isFinite(end)) {
      sites.add(site(end, range.toLevel() ? Site.Kind.EDGE : Site.Kind.FIXED));
    }
    sites.removeIf(site -> Double.isNaN(site.value()));
    sites.sort(Comparator.comparingDouble(site -> site.location().im()));
    return sites;
  }

  @Override
  public List<Site> read(Candidate candidate) {
    List<Site> scanned = scan(candidate);
    double highest =
        scanned.stream()
            .mapToDouble(Site::value)
            .max()
            .orElseThrow(() -> new NumericalException("the loop has no finite gain"));
    int last = scanned.size() - 1;
    List<Integer> tops = new ArrayList<>();
    List<Site> plateau = new ArrayList<>();
    for (int i = 0; i <= last; i++) {
      double gain = scanned.get(i).value();
      if (gain >= KEPT * highest
          && (i == 0
              || i == last
              || (gain >= scanned.get(i - 1).value() && gain > scanned.get(i + 1).value()))) {
        tops.add(i);
      } else if (gain >= PLATEAU * highest) {
        plateau.add(scanned.get(i));
      }
    }
    tops.sort(Comparator.comparingDouble(i -> -scanned.get(i).value()));
    List<Site> sites = new ArrayList<>();
    for (int i : tops.subList(0, Math.min(MOST_PEAKS, tops.size()))) {
      boolean climbs =
          i > 0
              && i < last
              && sites.size() < MOST_CLIMBED
              && scanned.get(i).value() >= CLIMBED * highest;
      sites.add(climbs ? climbed(scanned.subList(i - 1, i + 2)) : scanned.get(i));
    }
    sites.sort(Comparator.comparingDouble(site -> -site.value()));
    for (int i = 0; i < plateau.size(); i += 1 + plateau.size() / MOST_PLATEAU_POINTS) {
      sites.add(plateau.get(i));
    }
    return sites.isEmpty() ? scanned.subList(last, last + 1) : sites;
  }

  /**
   * One step of parabolic interpolation, kept if it is higher; between close points little is left.
   */
  private Site climbed(List<Site> bracket) {
    Site top = bracket.get(1);
    double left = bracket.get(0).location().im() - top.location().im();
    double right = bracket.get(2).location().im() - top.location().im();
    double riseLeft = (bracket.get(0).value() - top.value()) / left;
    double riseRight = (bracket.get(2).value() - top.value()) / right;
    double shift = 0.5 * (riseLeft * right - riseRight * left) / (riseLeft - riseRight);
    Site between =
        shift > left && shift < right ? site(top.location().im() + shift, Site.Kind.FIXED) : top;
    return between.value() > top.value() ? between : top;
  }

  @Override
  public double screen(Candidate candidate, Site known) {
    kernel.load(candidate);
    return known.location().im() > endFor(candidate)
        ? Double.NEGATIVE_INFINITY
        : site(known.location().im(), Objects.requireNonNull(known.response()), Site.Kind.FIXED)
            .value();
  }

  @Override
  public Slope slope(Candidate candidate, Site site) {
    if (site.kind() != Site.Kind.EDGE) {
      return linearized(candidate, candidate, site);
    }
    kernel.load(candidate);
    double edge = endFor(candidate);
    Slope fixed = linearized(candidate, candidate, site(edge, Site.Kind.EDGE));
    // A wide difference, which noise in the data does not swamp.
    double step = 0.02;
    double rise =
        site(edge * Math.exp(step), Site.Kind.FIXED).value()
            - site(edge * Math.exp(-step), Site.Kind.FIXED).value();
    return new Slope(fixed.value(), fixed.gradient(), rise / (2 * step));
  }

  @Override
  public @Nullable Slope cut(Candidate incumbent, Candidate trial, Site failed) {
    return failed.kind() == Site.Kind.EDGE || failed.location().im() > endFor(incumbent)
        ? null
        : linearized(incumbent, trial, failed);
  }

  private Slope linearized(Candidate at, Candidate aimedBy, Site site) {
    Slope slope =
        kernel.slope(at, aimedBy, site.location().im(), Objects.requireNonNull(site.response()));
    return new Slope(slope.value() - range.offset(), slope.gradient(), 0);
  }

  @Override
  public Matrix sensitivity(Candidate candidate) {
    List<Site> sites = scan(candidate);
    double highest = sites.stream().mapToDouble(Site::value).max().orElse(0);
    double[][] sum = new double[candidate.entries()][candidate.entries()];
    int stride = 1 + sites.size() / 40;
    for (int i = 0; i < sites.size(); i += stride) {
      kernel.addSensitivity(
          sites.get(i).location().im(), Objects.requireNonNull(sites.get(i).response()), sum);
    }
    return Matrix.of(sum)
        .times(highest == 0 ? 0 : 4.0 * stride / (highest * highest * sites.size()));
  }

  /**
   * Looks at every measured point and finely around the peaks, and keeps those that are higher from
   * now on.
   */
  @Override
  public boolean audit(Candidate candidate) {
    List<Site> found = read(candidate);
    double end = endFor(candidate);
    List<Site> higher =
        DoubleStream.concat(
                Arrays.stream(samples.all),
                found.stream()
                    .limit(MOST_CLIMBED)
                    .flatMapToDouble(
                        site ->
                            IntStream.rangeClosed(-40, 40)
                                .mapToDouble(
                                    i -> site.location().im() * Math.exp(i * Math.abs(i) * 1e-4))))
            .filter(w -> w > range.band().low() && w < end)
            .mapToObj(w -> site(w, Site.Kind.FIXED))
            .filter(site -> site.value() > found.get(0).value() * (1 + 1e-6))
            .sorted(Comparator.comparingDouble(site -> -site.value()))
            .limit(5 * MOST_PEAKS)
            .toList();
    higher.forEach(
        site -> points.put(site.location().im(), Objects.requireNonNull(site.response())));
    return !higher.isEmpty();
  }
}
