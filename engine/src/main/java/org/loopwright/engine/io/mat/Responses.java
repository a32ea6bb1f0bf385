package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.MeasuredResponse;

/** Makes measured responses of {@code frd} objects. */
final class Responses {
  /** What a point takes, apart from its numbers, until the response is assembled. */
  private static final int BYTES_PER_POINT = 160;

  private Responses() {}

  /** The delays are multiplied into the response, so they may differ between channels. */
  static MeasuredResponse of(Fields fields, Timing timing, Delays delays) {
    String dataName = fields.spelling("Response", "ResponseData", "H");
    String gridName = fields.spelling("Frequency", "w");
    Numeric data = Fields.numeric(dataName, fields.get(dataName));
    Numeric grid = Fields.numeric(gridName, fields.get(gridName));
    int outputs = data.size().rows();
    int inputs = data.size().columns();
    long values = data.size().count();
    long count = grid.size().count();
    if (Math.max(values, count) > MeasuredResponse.MOST_VALUES
        || Math.max(outputs, inputs) > MeasuredResponse.MOST_CHANNELS) {
      throw new InputException(
          "",
          "a response may have "
              + MeasuredResponse.MOST_CHANNELS
              + " inputs and outputs, and "
              + MeasuredResponse.MOST_VALUES
              + " values in all");
    }
    if (values != count * outputs * inputs) {
      throw new InputException(dataName, "it must have a value for each frequency");
    }
    fields.allowance().borrow(32 * values + BYTES_PER_POINT * count);
    fields.allowance().keep(16 * (values + count));
    double unit = radiansPerSecond(fields, timing);
    List<MeasuredResponse.Point> points = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double frequency = Fields.real(gridName, grid, k) * unit;
      long first = (long) k * outputs * inputs;
      points.add(
          new MeasuredResponse.Point(
              frequency,
              ComplexMatrix.build(
                  outputs,
                  inputs,
                  (i, j) ->
                      data.at(first + (long) j * outputs + i)
                          .times(Complex.polar(1, -frequency * delays.between(i, j)))),
              1));
    }
    return MeasuredResponse.of(points, timing.sampleTime());
  }

  /**
   * The unit of the stored frequencies. MATLAB stores radians per time unit whatever FrequencyUnit
   * says, which only governs what it shows. Early releases store them in the unit that they name.
   */
  private static double radiansPerSecond(Fields fields, Timing timing) {
    String name = fields.spelling("FreqUnits", "Units");
    String unit = fields.text(name);
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "", "rad/timeunit" -> 1 / timing.unit();
      case "rad/s", "rad/sec" -> 1;
      case "hz" -> 2 * Math.PI;
      default -> throw new InputException(name, "the unit \"" + unit + "\" is unknown");
    };
  }
}
