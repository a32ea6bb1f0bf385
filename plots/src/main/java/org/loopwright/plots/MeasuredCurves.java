package org.loopwright.plots;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.MeasuredLoop;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.WeightedLoop;
import org.loopwright.engine.problem.WeightedProblem;

/** What the charts show of one controller on a plant's measured response. Computed on demand. */
final class MeasuredCurves {
  final MeasuredLoop loop;
  final double[] grid;
  private final List<FeedbackLoop.Response> responses;
  private final Map<Object, Bode> known = new ConcurrentHashMap<>();

  MeasuredCurves(MeasuredResponse data, StateSpace controller) {
    loop = new MeasuredLoop(data, controller);
    grid = Arrays.stream(data.outline()).mapToDouble(data::frequency).toArray();
    responses = Arrays.stream(grid).mapToObj(loop::at).toList();
  }

  Bode openLoop() {
    return known.computeIfAbsent(
        "L", key -> Bode.ofGains(grid, i -> responses.get(i).openLoop().singularValues()));
  }

  Bode closed(Channel channel) {
    return known.computeIfAbsent(
        channel, key -> Bode.ofGains(grid, i -> responses.get(i).closed(channel).singularValues()));
  }

  Bode brokenLoop(int index, SisoResponse modelled) {
    return known.computeIfAbsent(
        index, key -> Bode.beside(modelled, grid, i -> loop.brokenLoop(index, responses.get(i))));
  }

  double[] weightedGains(WeightedProblem problem) {
    BiFunction<Double, FeedbackLoop.Response, ComplexMatrix> weighting =
        WeightedLoop.weighting(problem);
    return IntStream.range(0, grid.length)
        .mapToDouble(i -> weighting.apply(grid[i], responses.get(i)).gain())
        .toArray();
  }
}
