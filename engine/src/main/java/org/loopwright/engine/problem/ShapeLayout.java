package org.loopwright.engine.problem;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.PrimitiveIterator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;
import org.loopwright.engine.problem.Factor.Quantity;

/**
 * The quantities of a {@link Shape} as parameters. All but a damping keep their sign, and the
 * parameter is their size.
 *
 * <p>Each denominator adds states, and each numerator differentiates the signal as soon as enough
 * poles precede it. Their order is fixed at the start, so the realization is smooth in the values.
 */
final class ShapeLayout extends CascadeLayout {
  private static final double DIFFERENCE = 1e-5;

  private final Shape shape;
  private final StateSpace base;
  private final Size size;

  /** For each loop, the inverse of what the standard form adds to the core when it delivers. */
  private final List<List<Factor>> cancelling;

  /** Whether each series starts from the integral that the standard form holds. */
  private final boolean fromIntegral;

  ShapeLayout(Shape shape, StandardForm form) {
    this.shape = shape;
    int loops = shape.loops().size();
    int held = form.heldStates();
    int measurements = form.plant().measurements() - held;
    if (form.plant().controls() != loops
        || measurements != shape.base().map(StateSpace::inputs).orElse(loops)) {
      throw new InputException("", "the controller does not fit the plant");
    }
    fromIntegral = held > 0 && shape.base().isEmpty();
    base =
        shape
            .baseAt(form.problem().sampleTime())
            .map(given -> coreOf(given, form))
            .orElseGet(() -> selector(loops, held));
    cancelling =
        IntStream.range(0, loops)
            .mapToObj(loop -> shape.base().isPresent() ? List.<Factor>of() : inverse(form, loop))
            .toList();
    int order = base.order();
    for (int loop = 0; loop < loops; loop++) {
      List<Factor> series = core(shape.loops(), loop);
      order += series.stream().mapToInt(factor -> factor.denominator().degree()).sum();
      if (series.stream().mapToInt(factor -> factor.kind().excess()).sum() + (fromIntegral ? 1 : 0)
          < 0) {
        throw new InputException(
            "", "the controller must roll off as fast as the shaping weights: add a pole");
      }
      shape.places(loop).forEach(this::addParameters);
    }
    size = new Size(order, loops, measurements, held);
  }

  private static StateSpace coreOf(StateSpace given, StandardForm form) {
    return form.coreOf(given)
        .filter(
            core ->
                form.deliver(core).packed().minus(given.packed()).norm()
                    <= 1e-8 * given.packed().norm())
        .orElseThrow(
            () ->
                new InputException(
                    "",
                    "the coupled part of the controller does not hold the present weights'"
                        + " integrators or filters: copy a design that was made for them"));
  }

  /** Passes on each measurement, or its integral. */
  private static StateSpace selector(int loops, int held) {
    return StateSpace.gain(Matrix.identity(loops + held).rowRange(held, held + loops));
  }

  private static List<Factor> inverse(StandardForm form, int loop) {
    if (form.heldStates() > 0) {
      form.withIntegrators();
      return List.of(Factor.of(Factor.Kind.DIFFERENTIATOR));
    }
    Shape weights = Shape.of(form.deliver(StateSpace.identity(form.plant().controls())));
    if (weights.base().isPresent()) {
      throw new InputException("", "one series in each loop needs diagonal shaping weights");
    }
    ZeroPoleGain weight = Factor.product(weights.loops().get(loop));
    return Factor.allOf(new ZeroPoleGain(weight.poles(), weight.zeros(), 1 / weight.gain(), 0));
  }

  /** A loop's factors in the core. The weights' integrators must cancel its own. */
  private List<Factor> core(List<List<Factor>> loops, int loop) {
    List<Factor> series = new ArrayList<>(loops.get(loop));
    for (Factor factor : cancelling.get(loop)) {
      if (factor.kind() != Factor.Kind.DIFFERENTIATOR) {
        series.add(factor);
      } else if (!series.remove(Factor.of(Factor.Kind.INTEGRATOR))) {
        throw new InputException(
            "",
            "the weights ask for integral action: add an integrator, or set the integral action to"
                + " 0");
      }
    }
    return series;
  }

  private void addParameters(Shape.Place place) {
    Factor factor = shape.get(place);
    for (Quantity quantity : factor.kind().quantities()) {
      double value =
          quantity == Quantity.DAMPING ? factor.get(quantity) : Math.abs(factor.get(quantity));
      double any = Double.POSITIVE_INFINITY;
      double[] bounds =
          switch (quantity) {
            case GAIN -> new double[] {1e-12 * value, 1e12 * value};
            case FREQUENCY -> new double[] {0, any};
            case DAMPING -> new double[] {-1e6, 1e6};
            case RATIO -> new double[] {1e-4, 1e4};
            case DEPTH -> new double[] {1e-3, 1};
            case WIDTH -> new double[] {0.01, 2};
          };
      add(
          quantity != Quantity.DAMPING,
          new Parameter(
              (shape.loops().size() > 1 ? "loop " + (place.loop() + 1) + " " : "")
                  + (quantity == Quantity.GAIN
                      ? ""
                      : shape.name(place).toLowerCase(Locale.ROOT) + " ")
                  + quantity.label(),
              quantity == Quantity.FREQUENCY ? Parameter.FREQUENCY : "",
              value,
              Math.min(value, bounds[0]),
              Math.max(value, bounds[1]),
              factor.locked().contains(quantity)));
    }
  }

  /** The factors with the values of their parameters. */
  static List<List<Factor>> withValues(List<List<Factor>> loops, double[] values) {
    PrimitiveIterator.OfDouble next = Arrays.stream(values).iterator();
    List<List<Factor>> changed = new ArrayList<>();
    for (List<Factor> series : loops) {
      List<Factor> factors = new ArrayList<>();
      for (Factor factor : series) {
        List<Double> own = new ArrayList<>();
        for (Quantity quantity : factor.kind().quantities()) {
          double value = next.nextDouble();
          own.add(
              quantity == Quantity.DAMPING ? value : Math.copySign(value, factor.get(quantity)));
        }
        factors.add(new Factor(factor.kind(), own, factor.locked()));
      }
      changed.add(factors);
    }
    return changed;
  }

  @Override
  public Matrix packed(double[] values) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      return Matrix.build(size.rows(), size.columns(), (i, j) -> Double.NaN);
    }
    List<List<Factor>> loops = withValues(shape.loops(), values);
    int added = size.order() - base.order();
    double[][] rows =
        Matrix.above(
                Matrix.beside(base.a(), Matrix.zeros(base.order(), added), base.b()),
                Matrix.zeros(added, size.columns()),
                Matrix.beside(base.c(), Matrix.zeros(base.outputs(), added), base.d()))
            .toArray();
    int state = base.order();
    for (int loop = 0; loop < loops.size(); loop++) {
      List<Factor> start = core(shape.loops(), loop);
      List<Factor> series = core(loops, loop);
      List<Factor> rising =
          IntStream.range(0, series.size())
              .boxed()
              .sorted(Comparator.comparingDouble(i -> start.get(i).frequency()))
              .map(series::get)
              .toList();
      Deque<Polynomial> numerators =
          rising.stream().map(Factor::numerator).collect(Collectors.toCollection(ArrayDeque::new));
      double[] signal = rows[size.order() + loop];
      int excess = fromIntegral ? 1 : 0;
      for (Factor factor : rising) {
        signal = divided(signal, factor.denominator(), state, rows);
        state += factor.denominator().degree();
        excess += factor.denominator().degree();
        while (!numerators.isEmpty() && numerators.getFirst().degree() <= excess) {
          excess -= numerators.getFirst().degree();
          signal = multiplied(signal, numerators.removeFirst(), rows);
        }
      }
      rows[size.order() + loop] = signal;
    }
    return Matrix.of(rows);
  }

  /** Fills the rows of the states from the given one on. A signal is a row on states and inputs. */
  private static double[] divided(double[] signal, Polynomial by, int state, double[][] rows) {
    if (by.degree() == 0) {
      return signal;
    }
    int last = state + by.degree() - 1;
    double rate = by.degree() == 1 ? 1 / by.leading() : 1 / Math.sqrt(by.leading());
    rows[last] = Arrays.stream(signal).map(entry -> rate * entry).toArray();
    rows[last][state] -= rate * by.coefficient(0);
    if (by.degree() == 2) {
      rows[state][last] = rate;
      rows[last][last] -= by.coefficient(1) / by.leading();
    }
    double[] output = new double[signal.length];
    output[state] = 1;
    return output;
  }

  private double[] multiplied(double[] signal, Polynomial by, double[][] rows) {
    double[] sum = new double[signal.length];
    double[] term = signal;
    for (int power = 0; power <= by.degree(); power++) {
      term = power == 0 ? term : derivative(term, rows);
      for (int j = 0; j < sum.length; j++) {
        sum[j] += by.coefficient(power) * term[j];
      }
    }
    return sum;
  }

  /**
   * Of a signal with no direct path from the measurements, which are the integrals' derivatives.
   */
  private double[] derivative(double[] signal, double[][] rows) {
    double[] result = new double[signal.length];
    for (int i = 0; i < size.order(); i++) {
      for (int j = 0; signal[i] != 0 && j < result.length; j++) {
        result[j] += signal[i] * rows[i][j];
      }
    }
    for (int k = 0; fromIntegral && k < size.held(); k++) {
      result[size.order() + k] += signal[size.order() + size.measurements() + k];
    }
    return result;
  }

  /** A central difference, since a zero's frequency enters by its inverse. */
  @Override
  public Matrix change(double[] values, int index, double step, Matrix packed) {
    double[] above = values.clone();
    double[] below = values.clone();
    above[index] += DIFFERENCE * step;
    below[index] -= DIFFERENCE * step;
    return packed(above).minus(packed(below)).times(0.5 / DIFFERENCE);
  }

  @Override
  public Size size() {
    return size;
  }
}
