package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.MatrixExponential;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/**
 * The response to a unit step on one input, exact at its time points.
 *
 * <p>The time step resolves the fastest mode that is still alive and doubles as modes die out, so
 * both a fast rise and a slow tail appear in a few thousand points. Costs O(n³) for each doubling
 * and O(n²) a point.
 */
public final class StepResponse {
  private static final double RADIANS_PER_STEP = 0.04;
  private static final double TIME_CONSTANTS_ALIVE = 20;

  /** Bounds the work on barely damped modes: a step may always be this share of the time so far. */
  private static final double LEAST_GROWTH = 1.0 / 3000;

  private static final int MOST_POINTS = 200_000;

  /**
   * What engineers read from a step response that settles. With a final value of zero there is no
   * rise or overshoot (NaN), and settling is judged against the largest excursion.
   *
   * @param riseTime from 10 % to 90 % of the final value
   * @param settlingTime after which the response stays within 2 % of the final value
   */
  public record Figures(
      double finalValue, double riseTime, double settlingTime, double overshootPercent) {}

  private final double[] times;
  private final double[][] outputs;
  private final @Nullable Matrix finalValues;
  private final boolean sampled;

  private StepResponse(
      double[] times, double[][] outputs, @Nullable Matrix finalValues, boolean sampled) {
    this.times = times;
    this.outputs = outputs;
    this.finalValues = finalValues;
    this.sampled = sampled;
  }

  /** Simulates until the response has settled or, if it never does, has shown its trend. */
  public static StepResponse of(Model model, int input) {
    LinearSystem rational = model.rational();
    StateSpace system =
        rational.toStateSpace().block(0, rational.outputs(), input, input + 1).balanced();
    List<Complex> rates = Poles.rates(Poles.of(rational), system.sampleTime());
    boolean stable = rates.stream().allMatch(rate -> rate.re() < 0);
    int n = system.order();
    double horizon = Math.max(horizon(rates, stable), (n + 10) * system.sampleTime());
    double step =
        system.isSampled() ? system.sampleTime() : Math.min(horizon / 500, allowedStep(rates, 0));
    // The input is one more state, and a step adds increment · state to the state.
    Matrix generator =
        Matrix.above(
            Matrix.beside(system.a().shifted(system.isSampled() ? -1 : 0), system.b()),
            Matrix.zeros(1, n + 1));
    Matrix increment =
        system.isSampled() ? generator : MatrixExponential.minusIdentity(generator.times(step));
    Matrix readout = Matrix.beside(system.c(), system.d());
    Matrix state = Matrix.above(Matrix.zeros(n, 1), Matrix.row(1));
    DoubleStream.Builder times = DoubleStream.builder();
    List<Matrix> values = new ArrayList<>();
    for (double time = 0; time <= horizon && values.size() < MOST_POINTS; time += step) {
      times.add(time + model.delay());
      values.add(readout.times(state));
      double allowed =
          Math.max(
              system.isSampled() ? 0 : Math.min(horizon / 500, allowedStep(rates, time)),
              LEAST_GROWTH * time);
      if (2 * step <= allowed && values.size() % 16 == 0) {
        increment = increment.times(increment).plus(increment.times(2));
        step *= 2;
      }
      state = state.plus(increment.times(state));
    }
    double[][] outputs =
        Matrix.build(system.outputs(), values.size(), (i, k) -> values.get(k).get(i, 0)).toArray();
    return new StepResponse(
        times.build().toArray(),
        outputs,
        stable ? FrequencyResponse.dcGain(rational).columnRange(input, input + 1) : null,
        system.isSampled());
  }

  private static double horizon(List<Complex> rates, boolean stable) {
    double growth = rates.stream().mapToDouble(Complex::re).max().orElse(0);
    if (rates.isEmpty()) {
      return Double.MIN_NORMAL * 1e10;
    }
    if (stable) {
      return (TIME_CONSTANTS_ALIVE + 2 * Math.min(20, rates.size())) / -growth;
    }
    double slowest = FrequencyGrid.Band.of(rates).low();
    return growth > 0 ? Math.min(5 / growth, 200 / slowest) : 25 / slowest;
  }

  private static double allowedStep(List<Complex> rates, double time) {
    double fastest = 0;
    for (Complex rate : rates) {
      if (-rate.re() * time < TIME_CONSTANTS_ALIVE) {
        fastest = Math.max(fastest, rate.abs());
      }
    }
    return RADIANS_PER_STEP / fastest;
  }

  /** The time points, which begin when the model's delay has passed. */
  public double[] times() {
    return times.clone();
  }

  public double[] values(int output) {
    return outputs[output].clone();
  }

  /** The figures of one output, or nothing if the model is not stable. */
  public Optional<Figures> figures(int output) {
    if (finalValues == null) {
      return Optional.empty();
    }
    double[] y = outputs[output];
    double target = finalValues.get(output, 0);
    double excursion = Arrays.stream(y).map(Math::abs).max().orElse(0);
    if (Math.abs(target) <= 1e-10 * excursion || excursion == 0) {
      return Optional.of(
          new Figures(0, Double.NaN, settlingTime(y, 0, 0.02 * excursion), Double.NaN));
    }
    double[] share = Arrays.stream(y).map(value -> value / target).toArray();
    double overshoot = highest(share) - 1;
    return Optional.of(
        new Figures(
            target,
            firstReaches(share, 0.9) - firstReaches(share, 0.1),
            settlingTime(share, 1, 0.02),
            overshoot < 1e-9 ? 0 : 100 * overshoot));
  }

  private double firstReaches(double[] y, double level) {
    return IntStream.range(0, y.length)
        .filter(i -> y[i] >= level)
        .mapToDouble(i -> i == 0 ? times[0] : crossing(y, i, level))
        .findFirst()
        .orElse(Double.NaN);
  }

  private double settlingTime(double[] y, double target, double band) {
    int last = y.length - 1;
    while (last >= 0 && Math.abs(y[last] - target) <= band) {
      last--;
    }
    if (last < 0) {
      return times[0];
    }
    return last == y.length - 1
        ? Double.NaN
        : crossing(y, last + 1, target + Math.copySign(band, y[last] - target));
  }

  /** When a level is passed on the way to a point; a sampled output passes it at the sample. */
  private double crossing(double[] y, int index, double level) {
    double share = sampled ? 1 : (level - y[index - 1]) / (y[index] - y[index - 1]);
    return times[index - 1] + share * (times[index] - times[index - 1]);
  }

  /** The maximum, from a parabola through the highest point and its neighbours. */
  private double highest(double[] y) {
    int top = IntStream.range(0, y.length).reduce((i, j) -> y[j] > y[i] ? j : i).orElseThrow();
    if (sampled || top == 0 || top == y.length - 1) {
      return y[top];
    }
    double before = times[top] - times[top - 1];
    double after = times[top + 1] - times[top];
    double rise = (y[top] - y[top - 1]) / before;
    double bend = ((y[top + 1] - y[top]) / after - rise) / (before + after);
    double slope = rise + bend * before;
    return y[top] - slope * slope / (4 * bend);
  }
}
