package org.loopwright.engine.service;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.synthesis.Design;

/**
 * The state of a running stage.
 *
 * @param stage what is being done, in words
 * @param done the share of the job's stages that have ended
 * @param start the start that reported last, from 0
 * @param best the best iterate so far, measured by the verifier
 * @param curves for each start, the solver's value at each iteration since it was stable
 * @param path the iterates of the leading start, if the listener follows iterates
 */
public record Progress(
    String stage,
    double done,
    int start,
    int starts,
    Optional<Design> best,
    List<List<Double>> curves,
    List<Step> path) {
  /** Progress without a path. */
  public Progress(
      String stage,
      double done,
      int start,
      int starts,
      Optional<Design> best,
      List<List<Double>> curves) {
    this(stage, done, start, starts, best, curves, List.of());
  }
}
