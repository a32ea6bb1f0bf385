package org.loopwright.engine.synthesis.nonsmooth;

import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.linalg.ScalarSearch.Sample;

/**
 * The H∞ norm of a stable closed loop, as the highest of its peaks. They are found on the cached
 * lattice and at the lightly damped closed-loop poles, and those that matter are climbed to the
 * top. An occasional {@link #audit} by the Hamiltonian method makes sure that none was missed.
 */
final class PeakTerm implements Term {
  /** Poles with less damping than this can make a peak too narrow for the lattice. */
  private static final double LIGHT_DAMPING = 0.25;

  private static final double BEYOND_POLES = 8;

  /** The shares of the highest gain above which a peak is kept, and climbed. */
  private static final double KEPT = 0.5;

  private static final double CLIMBED = 0.8;

  /** On a plateau any point may become a peak, so those above this share are kept too. */
  private static final double PLATEAU = 0.9;

  private static final int MOST_PEAKS = 24;
  private static final int MOST_PLATEAU_POINTS = 24;
  private static final double ACCURACY = 1e-9;

  private final ResponseCache cache;
  private final LoopDynamics dynamics;
  private final ResponseCache.Reader reader;
  private final LoopKernel kernel;
  private final PlantSample atZero;
  private final PlantSample atInfinity;
  private final List<Double> missed = new ArrayList<>();
  private final List<Probe> probes = new ArrayList<>();
  private double highest;

  private record Probe(double frequency, double gain, @Nullable PlantSample response) {
    Sample sample() {
      return new Sample(frequency, gain);
    }
  }

  PeakTerm(ResponseCache cache, LoopDynamics dynamics, int order) {
    this.cache = cache;
    this.dynamics = dynamics;
    reader = cache.new Reader();
    kernel = new LoopKernel(cache, order);
    atZero = reader.keep(0);
    atInfinity = reader.keep(Double.POSITIVE_INFINITY);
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
        peaks.add(site(new Probe(peak.x(), peak.value(), null), true));
      } else if (probe.gain >= KEPT * highest && (top || i == 0 || i == last)) {
        peaks.add(site(probe, false));
      } else if (probe.gain >= PLATEAU * highest && probe.response != null) {
        plateau.add(probe);
      }
    }
    peaks.sort(Comparator.comparingDouble(site -> -site.value()));
    List<Site> sites = new ArrayList<>(peaks.subList(0, Math.min(MOST_PEAKS, peaks.size())));
    for (int i = 0; i < plateau.size(); i += 1 + plateau.size() / MOST_PLATEAU_POINTS) {
      sites.add(site(plateau.get(i), false));
    }
    return sites;
  }

  private void scan(Candidate candidate) {
    List<Complex> poles = candidate.around(dynamics).poles();
    kernel.load(candidate);
    probes.clear();
    highest = 0;
    probe(0, atZero);
    probe(Double.POSITIVE_INFINITY, atInfinity);
    Band band = Band.of(poles).widened(BEYOND_POLES);
    for (int i = ResponseCache.index(band.low()); i <= ResponseCache.index(band.high()); i++) {
      probe(ResponseCache.frequency(i), reader.atLattice(i));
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
    double gain =
        kernel.gain(frequency, cached == null ? reader.borrow(frequency) : cached, KEPT * highest);
    if (!Double.isNaN(gain)) {
      probes.add(new Probe(frequency, gain, cached));
      highest = Math.max(highest, gain);
    }
    return gain;
  }

  private double gainAt(double frequency) {
    return kernel.gain(frequency, reader.borrow(frequency), 0);
  }

  private Site site(Probe probe, boolean moves) {
    return new Site(
        this,
        new Complex(0, probe.frequency),
        probe.gain,
        moves,
        probe.response == null ? reader.keep(probe.frequency) : probe.response);
  }

  private static PlantSample response(Site site) {
    return Objects.requireNonNull(site.response());
  }

  @Override
  public double screen(Candidate candidate, Site known) {
    kernel.load(candidate);
    return kernel.gain(known.location().im(), response(known), 0);
  }

  @Override
  public Slope slope(Candidate candidate, Site site) {
    return cut(candidate, candidate, site);
  }

  /** The gain in the trial's worst direction is a smooth lower bound on the norm everywhere. */
  @Override
  public Slope cut(Candidate incumbent, Candidate trial, Site failed) {
    kernel.load(trial);
    kernel.aim(failed.location().im(), response(failed));
    kernel.load(incumbent);
    return kernel.slope(failed.location().im(), response(failed));
  }

  @Override
  public Matrix sensitivity(Candidate candidate) {
    List<Site> sites = read(candidate);
    int size = candidate.packed.rows() * candidate.packed.columns();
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
      if (site.moves()) {
        kernel.addSensitivity(site.location().im(), response(site), sum);
      }
    }
    return Matrix.of(sum)
        .times(highest == 0 ? 0 : 1 / (highest * highest * Math.max(1, count / 4)));
  }

  @Override
  public boolean audit(Candidate candidate) {
    double found = read(candidate).get(0).value();
    Peak exact = HinfNorm.of(cache.plant().close(candidate.controller()));
    boolean higher =
        Double.isFinite(exact.frequency()) && gainAt(exact.frequency()) > found * (1 + 1e-6);
    if (higher) {
      missed.add(exact.frequency());
    }
    return higher;
  }
}
