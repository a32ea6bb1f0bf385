package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.MeasuredResponse;

/**
 * The JSON form of a measured response: for each entry, row by row, its real and imaginary parts at
 * each frequency.
 */
final class MeasuredJson {
  private MeasuredJson() {}

  static MeasuredResponse read(JsonInput in, int outputs, int inputs, double sampleTime) {
    double[] frequencies = in.get("frequencies").vector();
    double[][] re = rows(in.get("real"), outputs * inputs, frequencies.length);
    double[][] im = rows(in.get("imaginary"), outputs * inputs, frequencies.length);
    Optional<double[]> coherence =
        in.find("coherence").map(given -> rows(given, 1, frequencies.length)[0]);
    List<MeasuredResponse.Point> points =
        new AbstractList<>() {
          @Override
          public MeasuredResponse.Point get(int k) {
            return new MeasuredResponse.Point(
                frequencies[k],
                ComplexMatrix.build(
                    outputs,
                    inputs,
                    (i, j) -> new Complex(re[i * inputs + j][k], im[i * inputs + j][k])),
                coherence.map(values -> values[k]).orElse(1.0));
          }

          @Override
          public int size() {
            return frequencies.length;
          }
        };
    MeasuredResponse data = in.placing(() -> MeasuredResponse.of(points, sampleTime));
    return data.assuming(
        (int) in.whole("integrators", data.integrators(), 0, MeasuredResponse.MOST_INTEGRATORS),
        (int) in.whole("unstablePoles", 0, 0, 100));
  }

  private static double[][] rows(JsonInput in, int count, int length) {
    Matrix matrix = in.matrix(count);
    if (matrix.rows() != count || matrix.columns() != length) {
      throw in.fault(
          count
              + " rows are expected, each with a number for each of the "
              + length
              + " frequencies");
    }
    return matrix.toArray();
  }

  static ObjectNode write(MeasuredResponse data) {
    ObjectNode out =
        JsonOutput.object()
            .put("integrators", data.integrators())
            .put("unstablePoles", data.unstablePoles());
    int inputs = data.inputs();
    int entries = data.outputs() * inputs;
    out.set(
        "frequencies",
        JsonOutput.vector(IntStream.range(0, data.size()).mapToDouble(data::frequency).toArray()));
    out.set(
        "real",
        JsonOutput.matrix(
            Matrix.build(
                entries,
                data.size(),
                (entry, k) -> data.value(k, entry / inputs, entry % inputs).re())));
    out.set(
        "imaginary",
        JsonOutput.matrix(
            Matrix.build(
                entries,
                data.size(),
                (entry, k) -> data.value(k, entry / inputs, entry % inputs).im())));
    double[] coherence = IntStream.range(0, data.size()).mapToDouble(data::coherence).toArray();
    return Arrays.stream(coherence).allMatch(value -> value == 1)
        ? out
        : out.set("coherence", JsonOutput.vector(coherence));
  }
}
