package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;

/**
 * Starts for a series of blocks, made as an engineer would: choose a crossover, put the notches on
 * the resonances that stand highest above it, and set the gains for a phase margin there.
 */
final class SeriesStarts {
  private final List<Block> blocks;
  private final List<Parameter> parameters;
  private final FrequencyResponse response;
  private final List<Complex> resonances;
  private final int loops;

  /** Prepares for a plant given as the map from the core's outputs to its inputs. */
  SeriesStarts(List<Block> blocks, Layout layout, StateSpace plant) {
    this.blocks = blocks;
    parameters = layout.parameters();
    loops = layout.size().controls();
    response = FrequencyResponse.of(plant.times(-1));
    resonances =
        Poles.of(plant).stream().filter(pole -> pole.im() > 4 * Math.abs(pole.re())).toList();
  }

  double[] draw(double crossover, SplittableRandom random) {
    DoubleStream.Builder values = DoubleStream.builder();
    int next = 0;
    for (int loop = 0; loop < loops; loop++) {
      Iterator<Double> peaks = peaks(loop, crossover, random).iterator();
      Complex rest = response.at(crossover).get(loop, loop);
      List<double[]> drawn = new ArrayList<>();
      int first = next;
      next += blocks.get(0).parameters().size();
      for (Block block : blocks.subList(1, blocks.size())) {
        double[] own = allowed(filter(block, crossover, peaks, random), next);
        next += own.length;
        drawn.add(own);
        rest =
            rest.times(
                FrequencyResponse.evaluate(
                        StateSpace.unpacked(block.packed(own), block.states()),
                        new Complex(0, crossover))
                    .get(0, 0));
      }
      drawn.add(0, allowed(gains(blocks.get(0), rest, crossover, random), first));
      drawn.forEach(own -> Arrays.stream(own).forEach(values));
    }
    return values.build().toArray();
  }

  private double[] allowed(double[] values, int first) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            i ->
                parameters.get(first + i).locked()
                    ? parameters.get(first + i).value()
                    : parameters.get(first + i).clamp(values[i]))
        .toArray();
  }

  /** The resonances above a crossover, roughly by their height under a derivative action. */
  private List<Double> peaks(int loop, double crossover, SplittableRandom random) {
    SortedMap<Double, Double> byHeight = new TreeMap<>(Comparator.reverseOrder());
    for (Complex pole : resonances) {
      double height =
          response.at(pole.im() * (1 + 1e-6)).get(loop, loop).abs()
              * pole.im()
              * decades(-0.5, 0.5, random);
      if (pole.im() > crossover) {
        byHeight.put(height, pole.im());
      }
    }
    return List.copyOf(byHeight.values());
  }

  private static double[] filter(
      Block block, double crossover, Iterator<Double> peaks, SplittableRandom random) {
    double ratio = decades(0.5, 1.2, random);
    return switch (block) {
      case LEAD -> new double[] {crossover * Math.sqrt(ratio), ratio};
      case LAG -> new double[] {crossover / ratio / 4, 1 / ratio};
      case NOTCH ->
          new double[] {
            (peaks.hasNext() ? peaks.next() : crossover * ratio) * decades(-0.015, 0.015, random),
            decades(-1.7, -0.7, random),
            decades(-0.8, -0.1, random)
          };
      default -> new double[] {crossover * ratio, 0.7};
    };
  }

  /**
   * The leading block that turns the rest of the loop, as far as it can, to a phase margin of 45°.
   */
  private static double[] gains(
      Block block, Complex rest, double crossover, SplittableRandom random) {
    double wanted = Math.IEEEremainder(Math.toRadians(-135) - rest.arg(), 2 * Math.PI);
    // A negative plant needs a negative gain, but so much lag may also be real; both get their
    // turn.
    double sign = Math.abs(wanted) > random.nextDouble(0.5 * Math.PI, Math.PI) ? -1 : 1;
    double lead =
        Math.max(
            0.1,
            Math.min(1.2, sign > 0 ? wanted : Math.IEEEremainder(wanted + Math.PI, 2 * Math.PI)));
    double gain = sign / rest.abs();
    double integral = crossover * decades(-1.3, -0.5, random);
    return switch (block) {
      case PID ->
          new double[] {
            gain * Math.cos(lead),
            gain * Math.cos(lead) * integral,
            gain * Math.sin(lead) / crossover,
            crossover * decades(0.6, 1.4, random)
          };
      case PI -> new double[] {gain, gain * integral};
      default -> new double[] {gain};
    };
  }

  private static double decades(double from, double to, SplittableRandom random) {
    return Math.pow(10, random.nextDouble(from, to));
  }
}
