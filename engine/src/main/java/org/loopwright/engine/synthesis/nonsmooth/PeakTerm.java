package org.loopwright.engine.synthesis.nonsmooth;

import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.linalg.ScalarSearch.Sample;
import org.loopwright.engine.problem.Goal;

/**
 * The H∞ norm of a stable closed loop, as the highest of its peaks. They are found on the cached
 * lattice and at the lightly damped closed-loop poles, and those that matter are climbed to the
 * top. An occasional {@link #audit} by the Hamiltonian method makes sure that none was missed.
 */
final class PeakTerm implements Term {
  /** Poles with less damping than this can make a peak too narrow for the lattice. */
  private static final double LIGHT_DAMPING = 0.3;

  /** How many lattice points on each side of a pole are read. */
  private static final int REACH = 3;

  /** The shares of the highest gain above which a peak is kept, and climbed. */
  private static final double KEPT = 0.5;

  private static final double CLIMBED = 0.85;

  /** On a plateau any point may become a peak, so those above this share are kept too. */
  private static final double PLATEAU = 0.9;

  private static final int MOST_PEAKS = 24;
  private static final int MOST_PLATEAU_POINTS = 24;
  private static final double ACCURACY = 1e-8;
  private static final double INSIDE = 1.002;
  private static final double EDGE_STEP = 1e-4;

  /**
   * Where and how the gain is read.
   *
   * @param toLevel whether the band ends at the candidate's level instead
   * @param offset what is subtracted from each gain
   */
  record Range(Band band, boolean toLevel, double offset) {
    static final Range ALL = new Range(Goal.EVERYWHERE, false, 0);
  }

  private final Range range;
  private final List<Complex> fixedPoles;
  private final ResponseCache cache;
  private final LoopDynamics dynamics;
  private final ResponseCache.Reader reader;
  private final LoopKernel kernel;
  private final PlantSample atLow;
  private final PlantSample atHigh;
  private final List<Double> missed = new ArrayList<>();
  private final List<Probe> probes = new ArrayList<>();
  private final BitSet lattice = new BitSet();
  private double highest;
  private double end;

  private record Probe(double frequency, double gain, @Nullable PlantSample response) {
    Sample sample() {
      return new Sample(frequency, gain);
    }
  }

  PeakTerm(
      ResponseCache cache,
      LoopDynamics dynamics,
      List<Complex> fixedPoles,
      Range range,
      int order) {
    this.fixedPoles = fixedPoles;
    this.range = range;
    this.cache = cache;
    this.dynamics = dynamics;
    reader = cache.new Reader();
    kernel = new LoopKernel(PlantSample.sizedFor(cache.plant()), cache.offset(), order);
    atLow = reader.keep(range.band.low());
    atHigh = reader.keep(range.band.high());
  }

  @Override
  public List<Site> read(Candidate candidate) {
    scan(candidate);
    List<Site> peaks = new ArrayList<>();
    List<Probe> plateau = new ArrayList<>();
    int last = probes.size() - 1;
    for (int i = 0; i <= last; i++) {
      Probe probe = probes.get(i);
      boolean top =
          (i == 0 || probe.gain >= probes.get(i - 1).gain)
              && (i == last || probe.gain > probes.get(i + 1).gain);
      boolean inside = i > 0 && i < last && Double.isFinite(probes.get(i + 1).frequency);
      if (top && inside && probe.gain >= CLIMBED * highest) {
        Sample peak =
            ScalarSearch.maximum(
                this::gainAt,
                probes.get(i - 1).sample(),
                probe.sample(),
                probes.get(i + 1).sample(),
                ACCURACY);
        peaks.add(site(new Probe(peak.x(), peak.value(), null), Site.Kind.MOVING));
      } else if (probe.gain >= KEPT * highest && (top || i == 0 || i == last)) {
        peaks.add(site(probe, i == last && range.toLevel ? Site.Kind.EDGE : Site.Kind.FIXED));
      } else if (probe.gain >= PLATEAU * highest && probe.response != null) {
        plateau.add(probe);
      }
    }
    peaks.sort(Comparator.comparingDouble(site -> -site.value()));
    List<Site> sites = new ArrayList<>(peaks.subList(0, Math.min(MOST_PEAKS, peaks.size())));
    for (int i = 0; i < plateau.size(); i += 1 + plateau.size() / MOST_PLATEAU_POINTS) {
      sites.add(site(plateau.get(i), Site.Kind.FIXED));
    }
    return sites;
  }

  private void scan(Candidate candidate) {
    List<Complex> poles = new ArrayList<>(candidate.around(dynamics).poles());
    poles.addAll(fixedPoles);
    kernel.load(candidate);
    probes.clear();
    highest = 0;
    end = endFor(candidate);
    probe(range.band.low(), atLow);
    probe(end, range.toLevel ? null : atHigh);
    // A point just inside each end shows a peak between the end and the lattice.
    if (range.band.low() > 0) {
      probe(range.band.low() * INSIDE, null);
    }
    if (Double.isFinite(end)) {
      probe(end / INSIDE, null);
    }
    lattice.clear();
    for (Complex pole : poles) {
      int centre = ResponseCache.index(pole.abs()) + ResponseCache.LAST_INDEX;
      lattice.set(
          Math.max(0, centre - REACH),
          Math.min(2 * ResponseCache.LAST_INDEX, centre + REACH + 1) + 1);
    }
    // A gain can turn downwards only near a pole, so the stretches between need few points.
    int past = Math.min(2 * ResponseCache.LAST_INDEX, lattice.length() + ResponseCache.PER_DECADE);
    for (int i = Math.max(0, lattice.nextSetBit(0) - ResponseCache.PER_DECADE);
        i <= past && !poles.isEmpty();
        i++) {
      int index = i - ResponseCache.LAST_INDEX;
      if (lattice.get(i) || i % ResponseCache.PER_DECADE == 0) {
        probe(ResponseCache.frequency(index), reader.atLattice(index));
      }
    }
    for (Complex pole : poles) {
      if (-pole.re() < LIGHT_DAMPING * pole.im() && probe(pole.im(), null) > KEPT * highest) {
        probe(pole.im() - pole.re(), null);
        probe(pole.im() + pole.re(), null);
      }
    }
    missed.forEach(frequency -> probe(frequency, null));
    probes.sort(Comparator.comparingDouble(Probe::frequency));
    for (int i = probes.size() - 1; i > 0; i--) {
      if (probes.get(i).frequency <= probes.get(i - 1).frequency * (1 + 1e-12)) {
        probes.remove(i);
      }
    }
  }

  private double probe(double frequency, @Nullable PlantSample cached) {
    if (frequency < range.band.low() || frequency > end) {
      return Double.NaN;
    }
    double gain =
        kernel.gain(
                frequency,
                cached == null ? reader.borrow(frequency) : cached,
                KEPT * highest + range.offset)
            - range.offset;
    if (!Double.isNaN(gain)) {
      probes.add(new Probe(frequency, gain, cached));
      highest = Math.max(highest, gain);
    }
    return gain;
  }

  private double gainAt(double frequency) {
    return kernel.gain(frequency, reader.borrow(frequency), 0) - range.offset;
  }

  private double endFor(Candidate candidate) {
    return range.toLevel ? Math.exp(candidate.level) : range.band.high();
  }

  private Site site(Probe probe, Site.Kind kind) {
    return new Site(
        new Complex(0, probe.frequency),
        probe.gain,
        kind,
        probe.response == null ? reader.keep(probe.frequency) : probe.response);
  }

  private static PlantSample response(Site site) {
    return Objects.requireNonNull(site.response());
  }

  @Override
  public double screen(Candidate candidate, Site known) {
    kernel.load(candidate);
    double frequency = known.location().im();
    return frequency > endFor(candidate)
        ? Double.NEGATIVE_INFINITY
        : kernel.gain(frequency, response(known), 0) - range.offset;
  }

  @Override
  public Slope slope(Candidate candidate, Site site) {
    if (site.kind() != Site.Kind.EDGE) {
      return linearized(candidate, candidate, site.location().im(), response(site));
    }
    double edge = endFor(candidate);
    Slope fixed = linearized(candidate, candidate, edge, reader.keep(edge));
    return new Slope(
        fixed.value(),
        fixed.gradient(),
        (gainAt(edge * Math.exp(EDGE_STEP)) - gainAt(edge * Math.exp(-EDGE_STEP)))
            / (2 * EDGE_STEP));
  }

  /** The gain in the trial's worst direction is a smooth lower bound on the norm everywhere. */
  @Override
  public @Nullable Slope cut(Candidate incumbent, Candidate trial, Site failed) {
    double frequency = failed.location().im();
    return failed.kind() == Site.Kind.EDGE || frequency > endFor(incumbent)
        ? null
        : linearized(incumbent, trial, frequency, response(failed));
  }

  private Slope linearized(Candidate at, Candidate aimedBy, double frequency, PlantSample plant) {
    Slope slope = kernel.slope(at, aimedBy, frequency, plant);
    return new Slope(slope.value() - range.offset, slope.gradient(), 0);
  }

  @Override
  public Matrix sensitivity(Candidate candidate) {
    List<Site> sites = read(candidate);
    int size = candidate.entries();
    double[][] sum = new double[size][size];
    int count = 0;
    for (int i = 0; i < probes.size(); i += 2) {
      Probe probe = probes.get(i);
      if (probe.response != null) {
        kernel.addSensitivity(probe.frequency, probe.response, sum);
        count++;
      }
    }
    for (Site site : sites) {
      if (site.kind() == Site.Kind.MOVING) {
        kernel.addSensitivity(site.location().im(), response(site), sum);
      }
    }
    return Matrix.of(sum)
        .times(highest == 0 ? 0 : 1 / (highest * highest * Math.max(1, count / 4)));
  }

  @Override
  public boolean audit(Candidate candidate) {
    double found = read(candidate).get(0).value();
    List<Complex> poles =
        Stream.concat(candidate.around(dynamics).poles().stream(), fixedPoles.stream()).toList();
    // The highest peak of all may lie outside a band, so there a fine grid stands in.
    Peak exact =
        range.band.equals(Goal.EVERYWHERE)
            ? HinfNorm.of(cache.plant().close(candidate.controller()))
            : Peak.search(
                this::gainAt,
                Arrays.stream(FrequencyGrid.through(poles, Band.of(poles).widened(100), 40))
                    .filter(w -> w > range.band.low() && w < end)
                    .toArray());
    boolean higher =
        Double.isFinite(exact.frequency())
            && gainAt(exact.frequency()) > found * (1 + 1e-6)
            && exact.value() > 0;
    if (higher) {
      DoubleStream.of(0.9, 1, 1.1).forEach(factor -> missed.add(factor * exact.frequency()));
    }
    return higher;
  }
}
