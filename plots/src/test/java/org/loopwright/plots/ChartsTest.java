package org.loopwright.plots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.problem.Weights;
import org.loopwright.engine.synthesis.Verifier;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;

class ChartsTest {
  private static Exhibit exhibit(String plant, String controller) {
    Problem problem =
        new WeightedProblem(
            ExpressionParser.parse(plant, 0),
            new Weights(Scheme.MIXED_SENSITIVITY, Map.of("W1", Model.gain(0.5))));
    StateSpace k = ExpressionParser.parse(controller, 0).finitePart();
    PlantCurves curves = new PlantCurves(problem);
    return new Exhibit(
        curves,
        List.of(
            new Exhibit.Loop(
                "K",
                Ink.design(0),
                true,
                false,
                new LoopCurves(curves, k),
                Verifier.measure(problem, k, Objective.HINF))),
        List.of(),
        FrequencyUnit.RADIANS,
        0);
  }

  private static double highest(Chart chart, String label) {
    return chart.series().stream()
        .filter(series -> series.label().equals(label))
        .flatMapToDouble(Series::values)
        .max()
        .orElseThrow();
  }

  @Test
  void theGainMarginIsMarkedWhereItOccurs() {
    assertThat(BodeCharts.loopMagnitude(exhibit("1/(s+1)^3", "2")).notes())
        .singleElement()
        .satisfies(
            note -> {
              assertThat(note.text()).isEqualTo("GM 12 dB");
              assertThat(note.x()).isCloseTo(Math.sqrt(3), within(1e-9));
            });
  }

  @Test
  void theBoundIsTheInverseWeight() {
    assertThat(highest(BodeCharts.closedLoop(exhibit("1/(s+1)^3", "2"), Channel.S), "Bound"))
        .isCloseTo(20 * Math.log10(2), within(1e-9));
  }

  @Test
  void aSharpResonanceIsDrawnToItsTop() {
    assertThat(highest(BodeCharts.plantMagnitude(exhibit("7.3/(s^2+1e-5s+7.3)", "0")), "Plant"))
        .isCloseTo(20 * Math.log10(Math.sqrt(7.3) / 1e-5), within(0.01));
  }

  @Test
  void anUnstableDesignIsShownAsSuch() {
    Chart chart =
        ValueCharts.againstOrder(
            "γ",
            List.of(
                new ValueCharts.Family(
                    "Reduced",
                    Ink.design(1),
                    new TreeMap<>(Map.of(2, Double.POSITIVE_INFINITY, 3, 2.0)))),
            OptionalDouble.of(1),
            Ink.design(0));
    assertThat(chart.notes())
        .anyMatch(
            note -> note.text().equals("unstable") && note.x() == 2 && note.y() < chart.y().high());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/s^2|(s+1)/(s+10)",
        "1/(s-1)|0.1",
        "3|1/s",
        "1/(s^2+1) exp(-s)|0",
        "[1/(s+1), 1/s]|[1; 2]",
        "diag(1/s, 1/(s+1))|diag(1, 2)"
      })
  void everyChartHasUsableAxes(String plant, String controller) {
    List<Function<Exhibit, Chart>> charts =
        List.of(
            BodeCharts::plantMagnitude,
            BodeCharts::plantPhase,
            BodeCharts::controllerMagnitude,
            BodeCharts::controllerPhase,
            BodeCharts::loopMagnitude,
            BodeCharts::loopPhase,
            BodeCharts::weighted,
            BodeCharts::headline,
            PlaneCharts::rootLocus,
            PlaneCharts::nyquist,
            PlaneCharts::nichols,
            TimeCharts::plantStep,
            shown -> TimeCharts.closedLoopStep(shown, Channel.KS));
    Exhibit full = exhibit(plant, controller);
    for (Exhibit shown :
        List.of(full, new Exhibit(full.plant(), List.of(), List.of(), FrequencyUnit.HERTZ, 1))) {
      assertThat(
              charts.stream()
                  .map(chart -> chart.apply(shown))
                  .flatMap(chart -> Stream.of(chart.x(), chart.y())))
          .allMatch(axis -> axis.low() < axis.high() && Double.isFinite(axis.high() - axis.low()));
    }
  }
}
