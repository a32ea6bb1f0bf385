package org.loopwright.engine.synthesis.nonsmooth;

import java.util.List;

/**
 * A term that needs no closed loop: the magnitude of one entry of the packed controller, as the
 * larger of the entry and its negative, or else the negative of the level.
 *
 * @param entry its place, row by row; negative for the level
 */
record LinearTerm(int entry) implements Term {
  static final LinearTerm NEGATIVE_LEVEL = new LinearTerm(-1);

  private double signed(Candidate candidate, double sign) {
    return sign
        * (entry < 0
            ? candidate.level
            : candidate.packed.get(
                entry / candidate.packed.columns(), entry % candidate.packed.columns()));
  }

  @Override
  public List<Site> read(Candidate candidate) {
    int sign = entry < 0 || signed(candidate, 1) < 0 ? -1 : 1;
    Site highest = Site.numbered(sign, signed(candidate, sign));
    return entry < 0 ? List.of(highest) : List.of(highest, Site.numbered(-sign, -highest.value()));
  }

  @Override
  public double screen(Candidate candidate, Site known) {
    return signed(candidate, known.location().re());
  }

  @Override
  public Slope slope(Candidate candidate, Site site) {
    double sign = site.location().re();
    double[] gradient = new double[candidate.entries()];
    if (entry >= 0) {
      gradient[entry] = sign;
    }
    return new Slope(signed(candidate, sign), gradient, entry < 0 ? sign : 0);
  }
}
