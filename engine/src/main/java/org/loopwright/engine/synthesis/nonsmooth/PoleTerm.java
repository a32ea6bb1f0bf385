package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Bilinear;

/** The largest real part of a pole, or the least damping with its sign changed. */
final class PoleTerm implements Term {
  private static final int MOST_SITES = 12;

  private final LoopDynamics plant;
  private final boolean damping;
  private final double sampleTime;

  private PoleTerm(LoopDynamics plant, boolean damping, double sampleTime) {
    this.plant = plant;
    this.damping = damping;
    this.sampleTime = sampleTime;
  }

  /** With a sample time, the poles are images and the term is that of the sampled poles' rates. */
  static PoleTerm abscissa(LoopDynamics plant, double sampleTime) {
    return new PoleTerm(plant, false, sampleTime);
  }

  static PoleTerm lackOfDamping(LoopDynamics plant, double sampleTime) {
    return new PoleTerm(plant, true, sampleTime);
  }

  private Complex rate(Complex pole) {
    return Poles.rate(Bilinear.toSampled(pole, sampleTime), sampleTime);
  }

  /** The closed-loop poles, as rates in 1/s. */
  List<Complex> rates(Candidate candidate) {
    return candidate.around(plant).poles().stream().map(this::rate).toList();
  }

  private double value(Complex pole) {
    Complex rate = rate(pole);
    return !rate.isFinite()
        ? (damping ? -1 : -Double.MAX_VALUE)
        : damping ? rate.re() / rate.abs() : rate.re();
  }

  @Override
  public List<Site> read(Candidate candidate) {
    List<Site> sites = new ArrayList<>();
    for (Complex pole : candidate.around(plant).poles()) {
      if (pole.im() >= 0) {
        sites.add(new Site(pole, value(pole), Site.Kind.MOVING, null));
      }
    }
    sites.sort(Comparator.comparingDouble(site -> -site.value()));
    return sites.subList(0, Math.min(MOST_SITES, sites.size()));
  }

  @Override
  public Slope slope(Candidate candidate, Site site) {
    LoopDynamics.Closed loop = candidate.around(plant);
    Complex pole = loop.nearest(site.location());
    Complex rate = rate(pole);
    Complex half = pole.times(sampleTime / 2);
    // The term changes by Re(byRate · d rate), and d rate = d pole / (1 − half²).
    Complex byRate =
        damping
            ? new Complex(rate.im(), rate.re()).times(rate.im() / Math.pow(rate.abs(), 3))
            : Complex.ONE;
    Complex direction = byRate.dividedBy(Complex.ONE.minus(half.times(half)));
    return new Slope(
        value(pole), loop.gradient(pole, direction.isFinite() ? direction : Complex.ZERO), 0);
  }
}
