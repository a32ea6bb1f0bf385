package org.loopwright.engine.io.mat;

import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;

/**
 * The delays of a saved object, in seconds. Each of the first three is empty for none, or a single
 * number for all channels, or has a number for each.
 *
 * @param internal those that close the last inputs and outputs of a state-space model
 */
record Delays(Matrix input, Matrix output, Matrix channel, Matrix internal) {
  private static final double ROUNDING = 1e-12;

  static Delays of(Fields object, Timing timing) {
    // Early releases of MATLAB keep the delays in fields of the object itself.
    Fields fields =
        object.values().get("Delay") instanceof Struct struct && struct.elements().size() == 1
            ? new Fields(struct.elements().get(0), object.allowance())
            : object;
    Faults.require(!fields.has("Delay"), "the delays of an object are corrupt");
    return new Delays(
        seconds(fields, timing, "Input", "InputDelay", "Td"),
        seconds(fields, timing, "Output", "OutputDelay"),
        seconds(fields, timing, "IO", "ioDelay", "ioDelayMatrix"),
        seconds(fields, timing, "Internal"));
  }

  private static Matrix seconds(Fields fields, Timing timing, String... names) {
    Matrix delays = fields.matrix(fields.spelling(names));
    fields.allowance().borrow(8L * delays.rows() * delays.columns());
    return delays.times(timing.delayUnit());
  }

  static Delays common(double seconds) {
    Matrix none = Matrix.zeros(0, 0);
    return new Delays(Matrix.row(seconds), none, none, none);
  }

  int internalCount() {
    return internal.rows() * internal.columns();
  }

  double atInput(int index) {
    return entry(input, index);
  }

  double atOutput(int index) {
    return entry(output, index);
  }

  double inside(int index) {
    return entry(internal, index);
  }

  /** All the delay from an input to an output, but for internal delays. */
  double between(int row, int column) {
    return atInput(column) + atOutput(row) + entry(channel, column * channel.rows() + row);
  }

  /** Returns the delay so far, which is NaN at first, after checking that another equals it. */
  static double same(double soFar, double other) {
    if (Double.isNaN(soFar)) {
      return other;
    }
    if (!(Math.abs(soFar - other) <= ROUNDING * Math.abs(soFar))) {
      throw new InputException(
          "",
          "its paths have different delays ("
              + (float) soFar
              + " and "
              + (float) other
              + " s), but a plant has one delay for all; replace them with pade or absorbDelay");
    }
    return soFar;
  }

  private static double entry(Matrix delays, int index) {
    int count = delays.rows() * delays.columns();
    if (count <= 1) {
      return count == 0 ? 0 : delays.get(0, 0);
    }
    if (index >= count) {
      throw new InputException("", "it has fewer delays than channels");
    }
    return delays.get(index % delays.rows(), index / delays.rows());
  }
}
