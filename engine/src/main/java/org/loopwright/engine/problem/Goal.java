package org.loopwright.engine.problem;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;

/**
 * Something to optimize or, with a limit, to guarantee. Over a set of plants the worst one counts.
 * Several objectives are added up, each as its weight times its {@link #cost}.
 *
 * @param signal the closed-loop map, for the two norms
 * @param band the frequencies that count, for the H∞ norm
 * @param limit in the unit of the kind; nothing for an objective
 * @param epsilon the size of the perturbations, for the pseudospectral decay; otherwise 0
 */
public record Goal(
    Kind kind, Signal signal, Band band, OptionalDouble limit, double weight, double epsilon) {
  /** All frequencies. */
  public static final Band EVERYWHERE = new Band(0, Double.POSITIVE_INFINITY);

  /** What is measured. */
  public enum Kind {
    HINF("H∞ norm", "", false),
    H2("H2 norm", "", false),
    /** Minus the spectral abscissa of the loop. */
    DECAY_RATE("Decay rate", "1/s", true),
    /** The least damping ratio of a pole of the loop. */
    DAMPING("Damping", "", true),
    /** What the disk margin guarantees, upwards and downwards. The classical margin is no less. */
    GAIN_MARGIN("Gain margin", "dB", true),
    /** What the disk margin guarantees. The classical margin is no less. */
    PHASE_MARGIN("Phase margin", "°", true),
    PEAK_SENSITIVITY("Peak of S", "dB", false),
    /** The first gain crossover: below it every singular value of L is above 1. */
    BANDWIDTH("Bandwidth", "rad/s", true),
    /** The sum of the magnitudes of the controller's direct gains, which drives some to zero. */
    SPARSITY("Sum of gains", "", false),
    /** How many of the direct gains are not zero. Their sum guides the search. */
    GAIN_COUNT("Number of gains", "", false),
    /**
     * Minus the pseudospectral abscissa: the decay rate left by any change of norm ε in the plant's
     * A.
     */
    PSEUDOSPECTRAL_DECAY("Pseudospectral decay", "1/s", true);

    private final String label;
    private final String unit;
    private final boolean maximized;

    Kind(String label, String unit, boolean maximized) {
      this.label = label;
      this.unit = unit;
      this.maximized = maximized;
    }

    public String label() {
      return label;
    }

    public String unit() {
      return unit;
    }

    /** Whether more is better, so that a limit is a lower one. */
    public boolean isMaximized() {
      return maximized;
    }

    /** Whether it concerns the controller's direct gains alone. */
    public boolean isSparsity() {
      return this == SPARSITY || this == GAIN_COUNT;
    }

    /** Whether it is minus an abscissa, which an unstable loop has too. */
    public boolean isDecay() {
      return this == DECAY_RATE || this == PSEUDOSPECTRAL_DECAY;
    }

    public boolean isNorm() {
      return this == HINF || this == H2;
    }
  }

  /**
   * A closed-loop map, or some of its rows and columns.
   *
   * @param channel one of the loop's own maps; nothing for the problem's map from w to z
   * @param outputs the rows, from 0; empty for all
   * @param inputs the columns, from 0; empty for all
   */
  public record Signal(
      Optional<FeedbackLoop.Channel> channel, List<Integer> outputs, List<Integer> inputs) {
    /** The whole of the problem's own map. */
    public static final Signal WEIGHTED = new Signal(Optional.empty(), List.of(), List.of());

    /** Copies the lists. */
    public Signal {
      outputs = List.copyOf(outputs);
      inputs = List.copyOf(inputs);
    }

    public static Signal of(FeedbackLoop.Channel channel) {
      return new Signal(Optional.of(channel), List.of(), List.of());
    }

    /** The matrix that picks the chosen rows from a map with so many. */
    public Matrix rowsOf(int size) {
      return selection(outputs, size, "output");
    }

    /** The matrix that picks the chosen columns from a map with so many. */
    public Matrix columnsOf(int size) {
      return selection(inputs, size, "input").transposed();
    }

    private static Matrix selection(List<Integer> chosen, int size, String noun) {
      if (chosen.stream().anyMatch(index -> index < 0 || index >= size)) {
        throw new InputException(
            "goals", "a goal names an " + noun + " that its map, which has " + size + ", lacks");
      }
      return chosen.isEmpty()
          ? Matrix.identity(size)
          : Matrix.build(chosen.size(), size, (i, j) -> chosen.get(i) == j ? 1 : 0);
    }

    public StateSpace select(StateSpace map) {
      return StateSpace.gain(columnsOf(map.inputs()))
          .then(map)
          .then(StateSpace.gain(rowsOf(map.outputs())));
    }
  }

  /** Checks the numbers. */
  public Goal {
    if (!(band.low() >= 0 && band.high() > band.low())) {
      throw new InputException(
          "band", "it must run from a frequency that is not negative to a higher one");
    }
    if (!(weight > 0 && Double.isFinite(weight))) {
      throw new InputException("weight", "it must be positive");
    }
    if ((kind != Kind.HINF && !band.equals(EVERYWHERE))
        || (!kind.isNorm() && !signal.equals(Signal.WEIGHTED))) {
      throw new InputException("", "only the H∞ norm takes a band, and only the norms take a map");
    }
    double most =
        kind == Kind.DAMPING ? 1 : kind == Kind.PHASE_MARGIN ? 90 : Double.POSITIVE_INFINITY;
    if (limit.isPresent() && !(limit.getAsDouble() > 0 && limit.getAsDouble() < most)) {
      throw new InputException(
          "limit",
          "it must be positive" + (Double.isFinite(most) ? " and below " + (int) most : ""));
    }
    if (limit.isPresent() && kind.isSparsity()) {
      throw new InputException(
          "limit", "sparsity is an objective only; bound or lock the gains in the structure");
    }
    if (kind == Kind.PSEUDOSPECTRAL_DECAY && !(epsilon > 0 && Double.isFinite(epsilon))) {
      throw new InputException("epsilon", "it must be positive");
    }
    if (kind != Kind.PSEUDOSPECTRAL_DECAY && epsilon != 0) {
      throw new InputException("epsilon", "only the pseudospectral decay takes one");
    }
  }

  /** A goal with the {@link #usualEpsilon} of its kind. */
  public Goal(Kind kind, Signal signal, Band band, OptionalDouble limit, double weight) {
    this(kind, signal, band, limit, weight, usualEpsilon(kind));
  }

  /** The ε of a goal that names none. */
  public static double usualEpsilon(Kind kind) {
    return kind == Kind.PSEUDOSPECTRAL_DECAY ? 0.01 : 0;
  }

  public static Goal objective(Kind kind) {
    return new Goal(kind, Signal.WEIGHTED, EVERYWHERE, OptionalDouble.empty(), 1);
  }

  public static Goal limit(Kind kind, double limit) {
    return new Goal(kind, Signal.WEIGHTED, EVERYWHERE, OptionalDouble.of(limit), 1);
  }

  public Goal on(Signal other) {
    return new Goal(kind, other, band, limit, weight, epsilon);
  }

  public Goal over(Band other) {
    return new Goal(kind, signal, other, limit, weight, epsilon);
  }

  public Goal weighted(double other) {
    return new Goal(kind, signal, band, limit, other, epsilon);
  }

  public Goal withEpsilon(double other) {
    return new Goal(kind, signal, band, limit, weight, other);
  }

  public boolean isObjective() {
    return limit.isEmpty();
  }

  /** Whether the goal depends on the problem's weights, or on its w and z. */
  public boolean usesWeights() {
    return kind.isNorm() && signal.channel().isEmpty();
  }

  /** A value as something to minimize. A bandwidth counts by its logarithm. */
  public double cost(double value) {
    return weight * (kind == Kind.BANDWIDTH ? -Math.log(value) : kind.maximized ? -value : value);
  }

  /**
   * By what share a value is on the wrong side of the limit; negative if it is on the right one.
   */
  public double excess(double value) {
    return limit.isEmpty()
        ? Double.NEGATIVE_INFINITY
        : (kind.maximized ? -1 : 1) * (value / limit.getAsDouble() - 1);
  }

  /** A short name, with the map if it is not the usual one. */
  public String label() {
    String rows =
        signal.outputs().stream()
            .map(index -> String.valueOf(index + 1))
            .collect(Collectors.joining(","));
    String columns =
        signal.inputs().stream()
            .map(index -> String.valueOf(index + 1))
            .collect(Collectors.joining(","));
    String map =
        signal.channel().map(Enum::name).orElse(signal.equals(Signal.WEIGHTED) ? "" : "w→z")
            + (rows.isEmpty() && columns.isEmpty()
                ? ""
                : "("
                    + (rows.isEmpty() ? ":" : rows)
                    + "; "
                    + (columns.isEmpty() ? ":" : columns)
                    + ")");
    boolean banded = !band.equals(EVERYWHERE);
    return kind == Kind.HINF && map.isEmpty() && !banded
        ? "γ"
        : kind.label + (map.isEmpty() ? "" : " of " + map) + (banded ? " in a band" : "");
  }
}
