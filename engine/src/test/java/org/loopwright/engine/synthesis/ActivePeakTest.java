package org.loopwright.engine.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightedLoop;

class ActivePeakTest {
  @Test
  void eachPeakNamesTheBlockThatResonatesThere() {
    // With G = K = 1 every map is 1/2, so the peaks are those of the weights: 20 at 1 and at 100.
    Problem problem =
        Fixtures.weighted(
            Fixtures.model("1"),
            Scheme.MIXED_SENSITIVITY,
            "W1",
            "2s/(s^2+0.1s+1)",
            "W3",
            "200s/(s^2+10s+10000)");
    WeightedLoop loop = WeightedLoop.of(problem, StateSpace.gain(1));
    double[] grid = FrequencyGrid.logarithmic(new FrequencyGrid.Band(0.1, 1000), 200);
    List<ActivePeak> peaks =
        ActivePeak.of(
            problem,
            loop,
            new Peak(10, 1),
            grid,
            Arrays.stream(grid).map(w -> loop.at(w).gain()).toArray());
    assertThat(peaks).extracting(ActivePeak::block).containsExactly("W1 S", "W3 T");
    assertThat(peaks.get(1).frequency()).isCloseTo(100, withinPercentage(0.01));
  }
}
