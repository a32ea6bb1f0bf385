package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Comparator;
import java.util.List;
import org.loopwright.engine.linalg.Complex;

/** The largest real part of a closed-loop pole. */
final class AbscissaTerm implements Term {
  private static final int MOST_SITES = 12;

  private final LoopDynamics plant;

  AbscissaTerm(LoopDynamics plant) {
    this.plant = plant;
  }

  @Override
  public List<Site> read(Candidate candidate) {
    return candidate.around(plant).poles().stream()
        .filter(pole -> pole.im() >= 0)
        .sorted(Comparator.comparingDouble(pole -> -pole.re()))
        .limit(MOST_SITES)
        .map(pole -> new Site(this, pole, pole.re(), true, null))
        .toList();
  }

  @Override
  public Slope slope(Candidate candidate, Site site) {
    LoopDynamics.Closed loop = candidate.around(plant);
    Complex pole = loop.nearest(site.location());
    return new Slope(pole.re(), loop.gradient(pole, Complex.ONE));
  }
}
