package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

/** Makes models of numerators and denominators, or of zeros, poles and gains. */
final class Ratios {
  /** By how much, relative to its size, a root may miss the conjugate of its partner. */
  private static final double ROUNDING = 1e-12;

  private Ratios() {}

  /**
   * From the fields num and den: vectors, or cell arrays of them, or a row of num for each output.
   *
   * @param inverseVariable whether the coefficients are in ascending powers of z⁻¹
   */
  static Model polynomials(Fields fields, boolean inverseVariable, Timing timing, Delays delays) {
    Cells numerators =
        fields.get("num") instanceof Numeric rows && !rows.size().isVector()
            ? splitRows(rows)
            : cells(fields.get("num"));
    Cells denominators = cells(fields.get("den"));
    boolean shared = denominators.items().size() == 1;
    if (!shared && !numerators.size().equals(denominators.size())) {
      throw new InputException("den", "it must have the size of num");
    }
    return assemble(
        numerators.size(),
        k -> {
          double[] num = coefficients("num", numerators.items().get(k), fields);
          double[] den = coefficients("den", denominators.items().get(shared ? 0 : k), fields);
          int padded = inverseVariable ? Math.max(num.length, den.length) : 0;
          return new TransferFunction(
              polynomial(num, padded, timing),
              polynomial(den, padded, timing),
              timing.sampleTime());
        },
        fields,
        delays);
  }

  /** From the fields z, p and k. The first two are vectors, or cell arrays of them. */
  static Model roots(Fields fields, Timing timing, Delays delays) {
    Cells zeros = cells(fields.get("z"));
    Cells poles = cells(fields.get("p"));
    Matrix gains = fields.matrix("k");
    Size size = Size.of(gains.rows(), gains.columns());
    if (!size.equals(zeros.size()) || !size.equals(poles.size())) {
      throw new InputException("k", "there must be a gain for each list of zeros and of poles");
    }
    double scale = timing.variableScale();
    return assemble(
        size,
        k -> {
          List<Complex> z = rootList("z", zeros.items().get(k), scale, fields);
          List<Complex> p = rootList("p", poles.items().get(k), scale, fields);
          double gain = gains.get(k % size.rows(), k / size.rows());
          return new ZeroPoleGain(
              z, p, scaled(gain, scale, z.size() - p.size()), timing.sampleTime());
        },
        fields,
        delays);
  }

  private static Cells cells(Value value) {
    return value instanceof Cells cells ? cells : new Cells(Size.SCALAR, List.of(value));
  }

  private static Cells splitRows(Numeric matrix) {
    int rows = matrix.size().rows();
    if (!matrix.size().isMatrix() || rows > Limits.STATES) {
      throw new InputException(
          "num", "is " + matrix.size() + " but must have a row for each output");
    }
    LongToDoubleFunction im = matrix.im();
    return new Cells(
        Size.of(rows, 1),
        IntStream.range(0, rows)
            .<Value>mapToObj(
                i ->
                    new Numeric(
                        Size.of(1, matrix.size().columns()),
                        j -> matrix.re().applyAsDouble(j * rows + i),
                        im == null ? null : j -> im.applyAsDouble(j * rows + i)))
            .toList());
  }

  private static Numeric vector(String name, Value value) {
    // Octave wraps the coefficients in an object.
    Numeric numbers =
        Fields.numeric(
            name,
            value instanceof Struct wrapper && wrapper.elements().size() == 1
                ? wrapper.elements().get(0).getOrDefault("poly", value)
                : value);
    if (!numbers.size().isVector()) {
      throw new InputException(name, "is " + numbers.size() + " but must be a vector");
    }
    return numbers;
  }

  private static double[] coefficients(String name, Value value, Fields fields) {
    Numeric numbers = vector(name, value);
    long count = numbers.size().count();
    if (count == 0) {
      throw new InputException(name, "it is empty");
    }
    Allowance.checkStates(count - 1);
    fields.allowance().keep(16 * count);
    return IntStream.range(0, (int) count)
        .mapToDouble(i -> Fields.real(name, numbers, i))
        .toArray();
  }

  private static Polynomial polynomial(double[] stored, int paddedLength, Timing timing) {
    double[] padded = Arrays.copyOf(stored, Math.max(stored.length, paddedLength));
    Arrays.setAll(padded, i -> scaled(padded[i], timing.variableScale(), padded.length - 1 - i));
    return Polynomial.of(padded);
  }

  private static double scaled(double value, double scale, int power) {
    double result = value == 0 ? 0 : value * Math.pow(scale, power);
    if (!Double.isFinite(result) || (result == 0 && value != 0)) {
      throw new InputException("", "in seconds, its coefficients are out of range");
    }
    return result;
  }

  /** The roots in rad/s, with pairs that are conjugate but for rounding made exactly so. */
  private static List<Complex> rootList(String name, Value value, double scale, Fields fields) {
    Numeric numbers = vector(name, value);
    long count = numbers.size().count();
    Allowance.checkStates(count);
    fields.allowance().keep(40 * count);
    fields.allowance().compute(20.0 * count * count);
    List<Complex> left = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      left.add(Fields.finite(name, numbers, i).times(1 / scale));
    }
    List<Complex> roots = new ArrayList<>();
    while (!left.isEmpty()) {
      Complex root = left.remove(0);
      double tolerance = ROUNDING * root.abs();
      if (Math.abs(root.im()) <= tolerance) {
        roots.add(Complex.real(root.re()));
      } else {
        left.remove(
            left.stream()
                .filter(other -> other.minus(root.conjugate()).abs() <= tolerance)
                .findFirst()
                .orElseThrow(
                    () ->
                        new InputException(
                            name, "a complex root lacks its conjugate, but a plant must be real")));
        roots.addAll(List.of(root, root.conjugate()));
      }
    }
    return roots;
  }

  /** Keeps a single channel in its form, and joins several in one realization. */
  private static Model assemble(
      Size size, IntFunction<LinearSystem> channel, Fields fields, Delays delays) {
    if (size.count() == 0 || !size.isMatrix()) {
      throw new InputException("", "it is " + size + " but must have inputs and outputs");
    }
    fields.allowance().keepValues(size.count());
    List<LinearSystem> entries = IntStream.range(0, (int) size.count()).mapToObj(channel).toList();
    if (entries.size() == 1) {
      return new Model(entries.get(0), delays.between(0, 0), "");
    }
    double delay = Double.NaN;
    for (int k = 0; k < entries.size(); k++) {
      if (!TransferMatrix.isZero(entries.get(k))) {
        delay = Delays.same(delay, delays.between(k % size.rows(), k / size.rows()));
      }
    }
    return new Model(
        new TransferMatrix(size.rows(), entries).realize(fields.allowance()),
        Double.isNaN(delay) ? 0 : delay,
        "");
  }
}
