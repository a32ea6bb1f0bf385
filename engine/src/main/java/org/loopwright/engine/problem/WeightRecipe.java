package org.loopwright.engine.problem;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.TransferFunction;

/**
 * Weights from the few figures in which a servo engineer thinks, by the recipe of Hol (2006),
 * section 9.3.1. With ωb the bandwidth, ωi = integral · ωb, ωr = rollOff · ωb and g = |G(jωb)|:
 *
 * <pre>
 * W1 = (s + ωi) / (peak · s)
 * W2 = (g / peak) · 100ⁿ · B(s, ωr) / B(s, 100 ωr)     B = s + ω, or s² + 1.4 ω s + ω²
 * V1 = 1,  V2 = 1 / g                                   (four-block only)
 * </pre>
 *
 * <p>A channel's scale multiplies its W1 and W2 and divides its V1 and V2. For loop shaping, W1 is
 * instead the integral action and a low-pass filter, with the gain that crosses over at ωb.
 *
 * @param channels one for each input of a square plant; a plant that is not square has just one
 */
public record WeightRecipe(Scheme scheme, List<Channel> channels) {
  private static final double ROLL_OFF_SPAN = 100;
  private static final double DAMPING = 0.7;

  /**
   * The wishes for one loop.
   *
   * @param bandwidth the target crossover, in rad/s
   * @param peak the bound on |S| that γ = 1 would guarantee
   * @param integral where integral action ends, as a share of the bandwidth; 0 for none
   * @param rollOff where the controller should roll off, as a multiple of the bandwidth
   * @param rollOffOrder the slope of that roll-off, 1 or 2
   * @param scale brings the units of this output in line with the others
   */
  public record Channel(
      double bandwidth,
      double peak,
      double integral,
      double rollOff,
      int rollOffOrder,
      double scale) {
    /** Checks the ranges. */
    public Channel {
      require(bandwidth > 0 && bandwidth < 1e30, "bandwidth", "it must be a positive frequency");
      require(peak >= 1 && peak <= 1e3, "peak", "it must lie between 1 and 1000");
      require(integral >= 0 && integral <= 1e3, "integral", "it must lie between 0 and 1000");
      require(rollOff > 0 && rollOff <= 1e6, "rollOff", "it must be positive, and at most 1e6");
      require(rollOffOrder == 1 || rollOffOrder == 2, "rollOffOrder", "it must be 1 or 2");
      require(scale > 0 && scale < 1e30, "scale", "it must be positive");
    }

    /** The usual choices around a bandwidth. */
    public static Channel around(double bandwidth) {
      return new Channel(bandwidth, 2, 0.2, 5, 2, 1);
    }

    public Channel withBandwidth(double value) {
      return new Channel(value, peak, integral, rollOff, rollOffOrder, scale);
    }

    public Channel withPeak(double value) {
      return new Channel(bandwidth, value, integral, rollOff, rollOffOrder, scale);
    }

    public Channel withIntegral(double value) {
      return new Channel(bandwidth, peak, value, rollOff, rollOffOrder, scale);
    }

    public Channel withRollOff(double value) {
      return new Channel(bandwidth, peak, integral, value, rollOffOrder, scale);
    }

    public Channel withRollOffOrder(int value) {
      return new Channel(bandwidth, peak, integral, rollOff, value, scale);
    }

    public Channel withScale(double value) {
      return new Channel(bandwidth, peak, integral, rollOff, rollOffOrder, value);
    }

    private static void require(boolean condition, String place, String reason) {
      if (!condition) {
        throw new InputException(place, reason);
      }
    }
  }

  /** Requires a channel. */
  public WeightRecipe {
    channels = List.copyOf(channels);
    if (channels.isEmpty()) {
      throw new InputException("channels", "there must be at least one");
    }
  }

  /** The number of channels that a recipe for this plant has. */
  public static int channelsOf(Model plant) {
    return plant.rational().inputs() == plant.rational().outputs() ? plant.rational().inputs() : 1;
  }

  /** A first guess: above any unstable pole, and clear of the delay and the Nyquist frequency. */
  public static WeightRecipe suggestedFor(Model plant) {
    double sampleTime = plant.rational().sampleTime();
    List<Complex> poles = Poles.rates(Poles.of(plant.rational()), sampleTime);
    double fastestUnstable =
        poles.stream().filter(pole -> pole.re() > 0).mapToDouble(Complex::abs).max().orElse(0);
    double bandwidth =
        Math.min(
            Math.max(FrequencyGrid.Band.of(poles).middle() / 3, 3 * fastestUnstable),
            0.2 / (plant.delay() + sampleTime));
    // A loop on measured data must cross over well inside their band.
    double usable =
        plant
            .measured()
            .map(
                data ->
                    Math.min(
                        0.2 / (plant.delay() + sampleTime),
                        data.lowest() * Math.pow(data.highest() / data.lowest(), 0.25)))
            .orElse(bandwidth);
    double rounded = new BigDecimal(usable).round(new MathContext(2)).doubleValue();
    return new WeightRecipe(
        Scheme.FOUR_BLOCK, Collections.nCopies(channelsOf(plant), Channel.around(rounded)));
  }

  /** This recipe with as many channels as a plant needs; new ones copy the last. */
  public WeightRecipe fittedTo(Model plant) {
    return new WeightRecipe(
        scheme,
        IntStream.range(0, channelsOf(plant))
            .mapToObj(i -> channels.get(Math.min(i, channels.size() - 1)))
            .toList());
  }

  /**
   * The weights for a plant.
   *
   * @throws InputException if the plant has no finite, nonzero gain at a bandwidth
   */
  public Weights weightsFor(Model plant) {
    List<Channel> fitted = fittedTo(plant).channels;
    FrequencyResponse response = FrequencyResponse.of(plant);
    double sampleTime = plant.rational().sampleTime();
    Map<String, Model> models = new HashMap<>();
    for (int i = 0; i < fitted.size(); i++) {
      Channel channel = fitted.get(i);
      if (channel.bandwidth * sampleTime >= Math.PI) {
        throw new InputException(
            "bandwidth",
            "it must lie below the Nyquist frequency, "
                + (float) (Math.PI / sampleTime)
                + " rad/s");
      }
      ComplexMatrix value = response.at(channel.bandwidth);
      double own = fitted.size() == 1 ? value.gain() : value.get(i, i).abs();
      double gain = own > 0 ? own : value.block(0, value.rows(), i, i + 1).gain();
      if (!(gain > 0 && Double.isFinite(gain))) {
        throw new InputException(
            "bandwidth", "the plant's gain is zero or infinite at this frequency: choose another");
      }
      scalarWeights(channel, Bilinear.warp(channel.bandwidth, sampleTime), gain)
          .forEach(
              (name, weight) ->
                  models.merge(
                      name,
                      Model.of(weight),
                      (first, next) -> Model.of(first.finitePart().append(next.finitePart()))));
    }
    // More integrators than the plant has outputs could not be stabilized.
    boolean swapped =
        scheme == Scheme.LOOP_SHAPING && plant.rational().inputs() > plant.rational().outputs();
    return new Weights(
        scheme,
        swapped
            ? Map.of(
                "W1",
                Objects.requireNonNull(models.get("W2")),
                "W2",
                Objects.requireNonNull(models.get("W1")))
            : models);
  }

  /** Whether a problem's weights are this recipe's, and have not been edited since. */
  public boolean made(WeightedProblem problem) {
    Map<String, Model> given = problem.weights().models();
    try {
      Map<String, Model> own = weightsFor(problem.plant()).models();
      return own.keySet().equals(given.keySet())
          && own.entrySet().stream()
              .allMatch(
                  entry ->
                      agree(entry.getValue(), Objects.requireNonNull(given.get(entry.getKey()))));
    } catch (InputException unusable) {
      return false;
    }
  }

  private boolean agree(Model a, Model b) {
    FrequencyResponse first = FrequencyResponse.of(a);
    FrequencyResponse second = FrequencyResponse.of(b);
    return a.rational().inputs() == b.rational().inputs()
        && a.rational().outputs() == b.rational().outputs()
        && DoubleStream.of(0.01, 1, 100)
            .map(factor -> factor * channels.get(0).bandwidth)
            .allMatch(w -> first.at(w).minus(second.at(w)).gain() <= 1e-8 * first.gainAt(w));
  }

  private Map<String, LinearSystem> scalarWeights(Channel channel, double bandwidth, double gain) {
    Polynomial lead =
        channel.integral == 0 ? Polynomial.of(1) : Polynomial.of(1, channel.integral * bandwidth);
    Polynomial integrator = channel.integral == 0 ? Polynomial.of(1) : Polynomial.of(1, 0);
    Polynomial corner = corner(channel.rollOffOrder, channel.rollOff * bandwidth);
    if (scheme == Scheme.LOOP_SHAPING) {
      Polynomial denominator = integrator.times(corner);
      double shape =
          SisoResponse.of(new TransferFunction(lead, denominator, 0)).magnitude(bandwidth);
      return Map.of(
          "W1",
          new TransferFunction(lead.times(1 / (shape * gain * channel.scale)), denominator, 0),
          "W2",
          StateSpace.gain(channel.scale));
    }
    double level = channel.scale / channel.peak;
    LinearSystem w1 = new TransferFunction(lead.times(level), integrator, 0);
    LinearSystem w2 =
        new TransferFunction(
            corner.times(level * gain * Math.pow(ROLL_OFF_SPAN, channel.rollOffOrder)),
            corner(channel.rollOffOrder, ROLL_OFF_SPAN * channel.rollOff * bandwidth),
            0);
    if (scheme == Scheme.FOUR_BLOCK) {
      return Map.of(
          "W1",
          w1,
          "W2",
          w2,
          "V1",
          StateSpace.gain(1 / channel.scale),
          "V2",
          StateSpace.gain(1 / (gain * channel.scale)));
    }
    // Nothing else sets the bandwidth here, so W1 itself rises below it, to a plateau or without
    // end.
    double floor = channel.integral == 0 ? bandwidth / ROLL_OFF_SPAN : 0;
    return Map.of(
        "W1",
        TransferFunction.of(
            new double[] {level, channel.scale * bandwidth}, new double[] {1, floor}),
        "W2",
        w2);
  }

  private static Polynomial corner(int order, double frequency) {
    return order == 1
        ? Polynomial.of(1, frequency)
        : Polynomial.of(1, 2 * DAMPING * frequency, frequency * frequency);
  }
}
