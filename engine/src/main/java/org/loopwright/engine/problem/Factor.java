package org.loopwright.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * A factor of a SISO transfer function as it shows on a Bode chart. All but the gain and the roots
 * at the origin have a steady gain of 1, so moving one leaves the low frequencies alone.
 *
 * @param values one for each of its kind's {@link Kind#quantities()}
 * @param locked the quantities that an optimizer must leave as they are
 */
public record Factor(Kind kind, List<Double> values, Set<Quantity> locked) {
  /** A number in a factor. */
  public enum Quantity {
    GAIN,
    /** In rad/s. That of a real root is negative in the right half-plane. */
    FREQUENCY,
    /** Negative in the right half-plane. */
    DAMPING,
    RATIO,
    DEPTH,
    WIDTH;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The kinds of factor, with ω for the frequency and ζ for the damping. */
  public enum Kind {
    GAIN("Gain", 0, 0),
    /** 1/s. */
    INTEGRATOR("Integrator", 0, 1),
    /** s. */
    DIFFERENTIATOR("Differentiator", 1, 0),
    /** 1/(1 + s/ω). */
    POLE("Pole", 0, 1),
    /** 1 + s/ω. */
    ZERO("Zero", 1, 0),
    /** 1/(1 + 2ζ s/ω + s²/ω²). */
    POLE_PAIR("Pole pair", 0, 2),
    /** 1 + 2ζ s/ω + s²/ω². */
    ZERO_PAIR("Zero pair", 2, 0),
    /** A zero at ω/√ratio and a pole at ω √ratio; a lag if the ratio is below 1. */
    LEAD("Lead", 1, 1),
    /** A pair of zeros with ζ = depth · width over a pair of poles with ζ = width. */
    NOTCH("Notch", 2, 2);

    private final String label;
    private final int zeros;
    private final int poles;

    Kind(String label, int zeros, int poles) {
      this.label = label;
      this.zeros = zeros;
      this.poles = poles;
    }

    public String label() {
      return label;
    }

    /** Its poles less its zeros. */
    public int excess() {
      return poles - zeros;
    }

    public List<Quantity> quantities() {
      return switch (this) {
        case GAIN -> List.of(Quantity.GAIN);
        case INTEGRATOR, DIFFERENTIATOR -> List.of();
        case POLE, ZERO -> List.of(Quantity.FREQUENCY);
        case POLE_PAIR, ZERO_PAIR -> List.of(Quantity.FREQUENCY, Quantity.DAMPING);
        case LEAD -> List.of(Quantity.FREQUENCY, Quantity.RATIO);
        case NOTCH -> List.of(Quantity.FREQUENCY, Quantity.DEPTH, Quantity.WIDTH);
      };
    }
  }

  private static final double LARGEST = 1e100;

  /** Checks the values. */
  public Factor {
    values = List.copyOf(values);
    locked = Set.copyOf(locked);
    List<Quantity> quantities = kind.quantities();
    if (values.size() != quantities.size()) {
      throw new InputException(kind.label, "it takes " + quantities.size() + " numbers");
    }
    for (int i = 0; i < values.size(); i++) {
      Quantity quantity = quantities.get(i);
      boolean signed = kind == Kind.GAIN || kind == Kind.POLE || kind == Kind.ZERO;
      double size = signed ? Math.abs(values.get(i)) : values.get(i);
      if (!(Math.abs(size) < LARGEST) || (quantity != Quantity.DAMPING && size < 1 / LARGEST)) {
        throw new InputException(
            quantity.label(),
            Math.abs(size) >= LARGEST
                ? "it is too large"
                : signed ? "it must not be 0" : "it must be positive");
      }
    }
  }

  public static Factor of(Kind kind, double... values) {
    return new Factor(kind, Arrays.stream(values).boxed().toList(), Set.of());
  }

  /** The real root, or the conjugate pair, at a point of the s plane. */
  public static Factor ofRoot(Complex root, boolean pole) {
    if (root.im() != 0) {
      return of(pole ? Kind.POLE_PAIR : Kind.ZERO_PAIR, root.abs(), 0.0 - root.re() / root.abs());
    }
    return root.re() == 0
        ? of(pole ? Kind.INTEGRATOR : Kind.DIFFERENTIATOR)
        : of(pole ? Kind.POLE : Kind.ZERO, -root.re());
  }

  /**
   * The factors of a continuous SISO system: its gain, then the rest by rising frequency. Damped
   * pairs of zeros and poles at one frequency become a notch.
   */
  public static List<Factor> allOf(LinearSystem system) {
    ZeroPoleGain factored = Zeros.factor(system);
    List<Factor> factors = new ArrayList<>();
    double logGain = Math.log(Math.abs(factored.gain()));
    double sign = Math.signum(factored.gain());
    for (boolean pole : List.of(true, false)) {
      for (Complex root : pole ? factored.poles() : factored.zeros()) {
        logGain += root.abs() == 0 ? 0 : (pole ? -1 : 1) * Math.log(root.abs());
        sign *= root.im() == 0 && root.re() > 0 ? -1 : 1;
        if (root.im() >= 0) {
          addOrMerge(ofRoot(root, pole), factors);
        }
      }
    }
    factors.sort(Comparator.comparingDouble(Factor::frequency));
    factors.add(0, of(Kind.GAIN, sign * Math.exp(logGain)));
    return List.copyOf(factors);
  }

  private static void addOrMerge(Factor added, List<Factor> factors) {
    for (Factor poles : factors) {
      if (added.kind == Kind.ZERO_PAIR
          && poles.kind == Kind.POLE_PAIR
          && Math.abs(poles.frequency() / added.frequency() - 1) < 1e-9
          && Math.min(poles.get(Quantity.DAMPING), added.get(Quantity.DAMPING)) > 0) {
        double width = poles.get(Quantity.DAMPING);
        factors.remove(poles);
        factors.add(of(Kind.NOTCH, poles.frequency(), added.get(Quantity.DAMPING) / width, width));
        return;
      }
    }
    factors.add(added);
  }

  /** The product of some factors, in continuous time. It may be improper. */
  public static ZeroPoleGain product(List<Factor> factors) {
    double gain = 1;
    for (Factor factor : factors) {
      gain *= factor.numerator().leading() / factor.denominator().leading();
    }
    return new ZeroPoleGain(
        factors.stream().flatMap(factor -> factor.zeros().stream()).toList(),
        factors.stream().flatMap(factor -> factor.poles().stream()).toList(),
        gain,
        0);
  }

  public double get(Quantity quantity) {
    return values.get(kind.quantities().indexOf(quantity));
  }

  public Factor with(Quantity quantity, double value) {
    List<Double> changed = new ArrayList<>(values);
    changed.set(kind.quantities().indexOf(quantity), value);
    return new Factor(kind, changed, locked);
  }

  /** This factor with a quantity multiplied. */
  public Factor scaled(Quantity quantity, double by) {
    // No factor would move a damping of 0.
    return with(quantity, (get(quantity) == 0 && by != 1 ? 1e-3 : get(quantity)) * by);
  }

  public Factor withLock(Quantity quantity, boolean lock) {
    return new Factor(
        kind,
        values,
        kind.quantities().stream()
            .filter(own -> own == quantity ? lock : locked.contains(own))
            .collect(Collectors.toSet()));
  }

  /** Where it lies on a Bode chart; 0 if it has no corner. */
  public double frequency() {
    return kind.quantities().contains(Quantity.FREQUENCY) ? Math.abs(values.get(0)) : 0;
  }

  /** Its zeros. Of a complex pair, the upper comes first. */
  public List<Complex> zeros() {
    return roots(numerator());
  }

  /** Its poles. Of a complex pair, the upper comes first. */
  public List<Complex> poles() {
    return roots(denominator());
  }

  private static List<Complex> roots(Polynomial polynomial) {
    if (polynomial.degree() < 2) {
      return polynomial.degree() == 0
          ? List.of()
          : List.of(Complex.real(-polynomial.coefficient(0) / polynomial.coefficient(1)));
    }
    double frequency = 1 / Math.sqrt(polynomial.coefficient(2));
    double damping = polynomial.coefficient(1) * frequency / 2;
    double spread = Math.sqrt(Math.abs(1 - damping * damping));
    if (Math.abs(damping) < 1) {
      Complex upper = new Complex(-damping * frequency, spread * frequency);
      return List.of(upper, upper.conjugate());
    }
    double far = -(damping + Math.copySign(spread, damping));
    return List.of(Complex.real(frequency / far), Complex.real(frequency * far));
  }

  Polynomial numerator() {
    return switch (kind) {
      case GAIN -> Polynomial.of(values.get(0));
      case INTEGRATOR, POLE, POLE_PAIR -> Polynomial.of(1);
      case DIFFERENTIATOR -> Polynomial.of(1, 0);
      case ZERO -> Polynomial.of(1 / values.get(0), 1);
      case ZERO_PAIR -> pair(values.get(1));
      case LEAD -> Polynomial.of(Math.sqrt(values.get(1)) / values.get(0), 1);
      case NOTCH -> pair(values.get(1) * values.get(2));
    };
  }

  Polynomial denominator() {
    return switch (kind) {
      case GAIN, DIFFERENTIATOR, ZERO, ZERO_PAIR -> Polynomial.of(1);
      case INTEGRATOR -> Polynomial.of(1, 0);
      case POLE -> Polynomial.of(1 / values.get(0), 1);
      case POLE_PAIR -> pair(values.get(1));
      case LEAD -> Polynomial.of(1 / (Math.sqrt(values.get(1)) * values.get(0)), 1);
      case NOTCH -> pair(values.get(2));
    };
  }

  private Polynomial pair(double damping) {
    double frequency = values.get(0);
    return Polynomial.of(1 / (frequency * frequency), 2 * damping / frequency, 1);
  }
}
