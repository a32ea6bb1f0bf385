package org.loopwright.engine.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightedLoop;
import org.loopwright.engine.problem.WeightedProblem;

/**
 * A frequency at which the weighted closed loop attains γ, and the block that contributes most
 * there.
 *
 * @param block its name, such as "W1 S"; of a generalized plant, an input and an output
 * @param channel the closed-loop map in that block, if the problem has weights
 */
public record ActivePeak(double frequency, double gain, String block, Optional<Channel> channel) {
  /** A peak counts as active within this share of γ. */
  private static final double NEAR = 5e-3;

  /** Peaks closer than this factor in frequency count as one. */
  private static final double APART = 1.5;

  private static final int MOST = 6;

  private record Part(
      String name, Optional<Channel> channel, int top, int bottom, int left, int right) {}

  /**
   * The active peaks of a stable loop, by rising frequency. An optimal loop may be flat, so there
   * are at most six, the highest.
   *
   * @param gamma the verifier's finding, whose frequency is always among them if it is finite
   * @param grid frequencies through the closed-loop poles
   * @param gains the weighted loop's gains on the grid
   */
  public static List<ActivePeak> of(
      Problem problem, WeightedLoop loop, Peak gamma, double[] grid, double[] gains) {
    List<Peak> found = new ArrayList<>();
    for (int i = 0; i < grid.length; i++) {
      int before = Math.max(0, i - 1);
      int after = Math.min(grid.length - 1, i + 1);
      if (gains[i] >= Math.max(gains[before], gains[after]) && gains[i] > 0.9 * gamma.value()) {
        found.add(
            before == i || after == i
                ? new Peak(gains[i], grid[i])
                : Peak.search(w -> loop.at(w).gain(), Arrays.copyOfRange(grid, before, after + 1)));
      }
    }
    found.sort(Comparator.comparingDouble(Peak::value).reversed());
    if (gamma.frequency() > 0 && Double.isFinite(gamma.frequency())) {
      found.add(0, gamma);
    }
    List<ActivePeak> active = new ArrayList<>();
    for (Peak peak : found) {
      if (peak.value() >= (1 - NEAR) * gamma.value()
          && active.size() < MOST
          && active.stream()
              .allMatch(
                  other ->
                      Math.abs(Math.log(other.frequency / peak.frequency())) > Math.log(APART))) {
        ComplexMatrix response = loop.at(peak.frequency());
        Part largest =
            Collections.max(
                parts(problem, response),
                Comparator.comparingDouble(
                    part -> response.block(part.top, part.bottom, part.left, part.right).gain()));
        active.add(new ActivePeak(peak.frequency(), peak.value(), largest.name, largest.channel));
      }
    }
    active.sort(Comparator.comparingDouble(ActivePeak::frequency));
    return List.copyOf(active);
  }

  private static List<Part> parts(Problem problem, ComplexMatrix response) {
    int rows = response.rows();
    int columns = response.columns();
    if (!(problem instanceof WeightedProblem weighted)) {
      return IntStream.range(0, rows * columns)
          .mapToObj(
              k -> {
                int i = k / columns;
                int j = k % columns;
                return new Part(
                    "w" + (j + 1) + " → z" + (i + 1), Optional.empty(), i, i + 1, j, j + 1);
              })
          .toList();
    }
    boolean shaping = weighted.isLoopShaping();
    int outputs = weighted.plant().rational().outputs();
    int first = shaping ? outputs : weighted.weight("W1").orElseThrow().outputs();
    List<Part> parts;
    if (weighted.weights().scheme() == Scheme.MIXED_SENSITIVITY) {
      int second = first + weighted.weight("W2").map(StateSpace::outputs).orElse(0);
      parts =
          List.of(
              new Part("W1 S", Optional.of(Channel.S), 0, first, 0, columns),
              new Part("W2 KS", Optional.of(Channel.KS), first, second, 0, columns),
              new Part("W3 T", Optional.of(Channel.T), second, rows, 0, columns));
    } else {
      int split = shaping ? outputs : weighted.weight("V1").orElseThrow().inputs();
      parts =
          List.of(
              new Part(
                  shaping ? "shaped S" : "W1 S V1", Optional.of(Channel.S), 0, first, 0, split),
              new Part(
                  shaping ? "shaped SG" : "W1 SG V2",
                  Optional.of(Channel.SG),
                  0,
                  first,
                  split,
                  columns),
              new Part(
                  shaping ? "shaped KS" : "W2 KS V1",
                  Optional.of(Channel.KS),
                  first,
                  rows,
                  0,
                  split),
              new Part(
                  shaping ? "shaped T" : "W2 KSG V2",
                  Optional.of(Channel.T),
                  first,
                  rows,
                  split,
                  columns));
    }
    return parts.stream().filter(part -> part.bottom > part.top).toList();
  }
}
