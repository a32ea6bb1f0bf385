package org.loopwright.engine.synthesis.nonsmooth;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Matrix;

/**
 * A measure of one closed loop that is the largest of several smooth pieces. Gradients are with
 * respect to the packed controller [A B; C D], row by row. An instance serves one thread.
 */
interface Term {
  /**
   * A value and its derivatives.
   *
   * @param byLevel with respect to the candidate's {@link Candidate#level}
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Slope(double value, double[] gradient, double byLevel) {}

  /** The sites that are highest or nearly so, the highest first. */
  List<Site> read(Candidate candidate);

  /** A cheap lower bound on the term, from a site of a nearby controller. */
  default double screen(Candidate candidate, Site known) {
    return Double.NEGATIVE_INFINITY;
  }

  /** The piece at a site of this or of a nearby controller. */
  Slope slope(Candidate candidate, Site site);

  /** A model, around the incumbent, of the piece that made a trial fail; null if there is none. */
  default @Nullable Slope cut(Candidate incumbent, Candidate trial, Site failed) {
    return null;
  }

  /** The Gauss–Newton matrix of relative changes in the term; null if it has none. */
  default @Nullable Matrix sensitivity(Candidate candidate) {
    return null;
  }

  /** Checks by an exact method that nothing was missed, and returns whether something was. */
  default boolean audit(Candidate candidate) {
    return false;
  }
}
