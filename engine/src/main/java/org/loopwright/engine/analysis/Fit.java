package org.loopwright.engine.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * A model of a measured response, found by {@link VectorFitting}.
 *
 * @param model with the response attached
 * @param order its integrators and distinct poles; a MIMO model may need several states for each
 */
public record Fit(Model model, int order) {
  /** The highest order that may be asked for. */
  public static final int MOST_ORDER = 60;

  private static final int MOST_SUGGESTED_POLES = 24;

  /** Each further pole must divide the error by this factor, and none is added below the next. */
  private static final double WORTH_A_POLE = 1.12;

  private static final double CLOSE = 0.004;

  /** The search ends after so many more poles have not been worthwhile. */
  private static final int PATIENCE = 6;

  private static final double ANCHORING = 0.5;
  private static final MathContext DELAY_DIGITS = new MathContext(6);

  /**
   * Fits a response. Unless it is said to have unstable poles, the model has none.
   *
   * @param order nothing for the lowest that is nearly as good as any
   * @param delay in seconds; nothing to have it estimated
   * @throws InputException if the order is below the integrators, or too high for the points
   */
  public static Fit of(MeasuredResponse data, OptionalInt order, OptionalDouble delay) {
    Fit free = of(data, order, delay, 0);
    return keepsAsymptote(free.model, data) ? free : of(data, order, delay, ANCHORING);
  }

  /**
   * Noise or friction can be mimicked by roots below the band that turn the plant's sign or change
   * its integrators, which no point contradicts and every controller would suffer from.
   */
  private static boolean keepsAsymptote(Model model, MeasuredResponse data) {
    FrequencyResponse response = FrequencyResponse.of(model);
    return DoubleStream.of(3, 10, 100)
        .map(factor -> data.lowest() / factor)
        .allMatch(
            w -> {
              ComplexMatrix expected = data.at(w);
              ComplexMatrix found = response.at(w);
              return found.minus(expected).gain() < 0.7 * Math.max(found.gain(), expected.gain());
            });
  }

  private static Fit of(
      MeasuredResponse data, OptionalInt order, OptionalDouble delay, double anchoring) {
    VectorFitting fitting = new VectorFitting(data, anchoring);
    int most = Math.min(MOST_ORDER - data.integrators(), fitting.points() - 3);
    int poles = order.orElse(data.integrators()) - data.integrators();
    if (poles < 0 || poles > most) {
      throw new InputException(
          "order",
          "it must lie between "
              + data.integrators()
              + ", for the integrators, and "
              + (most + data.integrators()));
    }
    if (!(delay.orElse(0) >= 0 && delay.orElse(0) * data.highest() < 1e6)) {
      throw new InputException(
          "delay", "it must be zero or a positive number of seconds, within reason");
    }
    List<VectorFitting.Trial> trials = new ArrayList<>();
    int chosen = 0;
    for (int count = poles;
        count <= (order.isPresent() ? poles : Math.min(MOST_SUGGESTED_POLES, most / 2));
        count++) {
      trials.add(trial(fitting, data, count, delay));
      double worthwhile = Math.pow(WORTH_A_POLE, Math.max(2, trials.size() - 1 - chosen));
      chosen =
          worthwhile * trials.get(trials.size() - 1).misfit() < trials.get(chosen).misfit()
              ? trials.size() - 1
              : chosen;
      if (trials.get(chosen).misfit() < CLOSE || trials.size() - 1 - chosen >= PATIENCE) {
        break;
      }
    }
    double estimated =
        BigDecimal.valueOf(trials.get(chosen).delay() / fitting.middle())
            .round(DELAY_DIGITS)
            .doubleValue();
    return new Fit(
        model(trials.get(chosen), data, fitting.middle(), delay.orElse(estimated)),
        poles + chosen + data.integrators());
  }

  private static VectorFitting.Trial trial(
      VectorFitting fitting, MeasuredResponse data, int poles, OptionalDouble delay) {
    VectorFitting.Trial fixed =
        fitting.fit(poles, wholeSamples(delay.orElse(0), data) * fitting.middle(), false);
    if (delay.isPresent()) {
      return fixed;
    }
    VectorFitting.Trial free =
        DoubleStream.of(0, fitting.likelyDelay())
            .distinct()
            .mapToObj(first -> fitting.fit(poles, first, true))
            .min(Comparator.comparingDouble(VectorFitting.Trial::misfit))
            .orElseThrow();
    VectorFitting.Trial usable =
        data.sampleTime() > 0
            ? fitting.fit(
                poles,
                wholeSamples(free.delay() / fitting.middle(), data) * fitting.middle(),
                false)
            : free;
    return !fitting.isNegligible(usable.delay()) && usable.misfit() < 0.95 * fixed.misfit()
        ? usable
        : fixed;
  }

  private static double wholeSamples(double delay, MeasuredResponse data) {
    return data.sampleTime() == 0
        ? delay
        : data.sampleTime() * Math.rint(delay / data.sampleTime());
  }

  private static Model model(
      VectorFitting.Trial trial, MeasuredResponse data, double unit, double delay) {
    int n = data.integrators();
    StateSpace scaled =
        trial.coefficients().length == 1
            ? VectorFitting.fractions(trial.poles(), trial.coefficients()[0])
            : Residues.realize(trial, data.inputs());
    StateSpace rest =
        new StateSpace(scaled.a().times(unit), scaled.b().times(unit), scaled.c(), scaled.d())
            .times(Math.pow(unit, n));
    double half = data.sampleTime() / 2;
    ZeroPoleGain integral =
        new ZeroPoleGain(
            Collections.nCopies(half > 0 ? n : 0, Complex.real(-1 / half)),
            Collections.nCopies(n, Complex.ZERO),
            half > 0 ? Math.pow(half, n) : 1,
            0);
    LinearSystem system;
    if (rest.isSiso()) {
      ZeroPoleGain factored = Zeros.factor(rest);
      system =
          new ZeroPoleGain(
              Stream.concat(integral.zeros().stream(), factored.zeros().stream()).toList(),
              Stream.concat(integral.poles().stream(), factored.poles().stream()).toList(),
              integral.gain() * factored.gain(),
              0);
    } else {
      StateSpace integrators =
          integral.toStateSpace().repeated(Math.min(rest.inputs(), rest.outputs()));
      system =
          (rest.inputs() <= rest.outputs() ? integrators.then(rest) : rest.then(integrators))
              .balanced();
    }
    return new Model(
            data.sampleTime() == 0
                ? system
                : Bilinear.toSampled(system.toStateSpace(), data.sampleTime()),
            wholeSamples(delay, data),
            "")
        .withMeasured(Optional.of(data));
  }

  /** The size of a model's error beside that of the data, at some of their points. */
  public static double[] errors(Model model, MeasuredResponse data, int[] points) {
    FrequencyResponse response = FrequencyResponse.of(model);
    return Arrays.stream(points)
        .mapToDouble(
            k -> response.at(data.frequency(k)).minus(data.value(k)).gain() / data.value(k).gain())
        .toArray();
  }

  /**
   * The median relative error of a model with data, over all their points or 2000 evenly among
   * them.
   */
  public static double medianError(Model model) {
    MeasuredResponse data = model.measured().orElseThrow();
    double[] errors =
        errors(
            model,
            data,
            IntStream.iterate(0, k -> k < data.size(), k -> k + 1 + data.size() / 2000).toArray());
    Arrays.sort(errors);
    return errors[errors.length / 2];
  }
}
