package org.loopwright.plots;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Handle;
import org.loopwright.plots.canvas.Ink;

/** The bound that the weights set on one closed-loop chart, as a place for handles. */
record Bound(Chart chart, Exhibit exhibit, List<FrequencyResponse> weights) {
  /** A slope's handle stands at this multiple of its corner, or fraction of it. */
  static final double SLOPE_REACH = 4;

  /** The bound of a map; nothing if no weights bound it. */
  static Optional<Bound> of(Chart chart, Exhibit exhibit, Channel channel) {
    return exhibit.usesWeights()
            && exhibit.plant().problem instanceof WeightedProblem weighted
            && !weighted.weightsOn(channel).isEmpty()
        ? Optional.of(
            new Bound(
                chart,
                exhibit,
                weighted.weightsOn(channel).stream()
                    .map(name -> FrequencyResponse.of(weighted.weight(name).orElseThrow()))
                    .toList()))
        : Optional.empty();
  }

  /** A handle on the bound, or as near to it as the chart reaches. */
  Handle handle(Grip<?> grip, double frequency, Handle.Look look, String label, String hint) {
    double x = Grip.inside(chart.x(), exhibit.unit().fromRadians(frequency));
    double decibels = 0;
    for (FrequencyResponse weight : weights) {
      ComplexMatrix value = weight.at(exhibit.unit().toRadians(x));
      int index = Math.min(exhibit.loopIndex(), Math.min(value.rows(), value.columns()) - 1);
      decibels -= Bode.decibels(value.get(index, index).abs());
    }
    return grip.at(x, Grip.inside(chart.y(), decibels), look, Ink.PLANT, label, hint);
  }

  /** A frequency near the chart's high or low end. */
  double end(boolean high) {
    return exhibit.unit().toRadians(chart.x().valueAt(high ? 0.92 : 0.08));
  }

  /** By how many orders a drag of a slope's handle steepens it. */
  static int steeper(Handle.Motion motion) {
    return (int) -Math.round(motion.rise() / Bode.decibels(SLOPE_REACH));
  }
}
