package org.loopwright.engine.io.export;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.MeasuredLoop;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.mat.MatFiles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/** The files in which a controller leaves. */
public final class Exports {
  private static final double POINTS_PER_DECADE = 50;

  private Exports() {}

  /**
   * A C99 header with reset, output limits and anti-windup.
   *
   * @param stem the file's name without its extension, from which the identifiers are made
   */
  public static String c(Deliverable deliverable, String stem) {
    return CSource.of(deliverable, stem);
  }

  /** A script for MATLAB or Octave. */
  public static String matlab(Deliverable deliverable) {
    return Script.MATLAB.of(deliverable);
  }

  /** A script for NumPy and python-control. */
  public static String python(Deliverable deliverable) {
    return Script.PYTHON.of(deliverable);
  }

  /** A, B, C, D and Ts of the design; Ad, Bd, Cd, Dd and Td as it is sampled; and for SISO, sos. */
  public static byte[] mat(Deliverable deliverable) {
    Map<String, Matrix> matrices = new LinkedHashMap<>();
    BiConsumer<String, StateSpace> put =
        (suffix, system) -> {
          List<Matrix> parts = List.of(system.a(), system.b(), system.c(), system.d());
          IntStream.range(0, 4).forEach(i -> matrices.put("ABCD".charAt(i) + suffix, parts.get(i)));
          matrices.put(suffix.isEmpty() ? "Ts" : "Td", Matrix.row(system.sampleTime()));
        };
    put.accept("", deliverable.design().controller());
    put.accept("d", deliverable.implementation().sampled(deliverable.design().controller()));
    Matrix sections = deliverable.digital().sections();
    if (deliverable.digital().hasSections()) {
      matrices.put(
          "sos",
          Matrix.beside(
              sections.columnRange(0, 3),
              Matrix.build(sections.rows(), 1, (i, j) -> 1),
              sections.columnRange(3, 5)));
    }
    return MatFiles.write(matrices);
  }

  /**
   * The frequency responses of each entry of K, and of G, L, S and T on the first plant. It holds
   * no name of the user's.
   */
  public static String csv(Deliverable deliverable) {
    Model plant = deliverable.project().problem().loopPlant();
    StateSpace controller = deliverable.design().controller();
    FeedbackLoop loop = FeedbackLoop.of(plant, controller);
    Optional<MeasuredLoop> measured =
        plant
            .measured()
            .filter(data -> plant.restsOnData())
            .map(data -> new MeasuredLoop(data, controller));
    double sampleTime = controller.sampleTime();
    List<Complex> roots =
        Poles.rates(
            Stream.of(loop.poles(), Poles.of(controller), Poles.of(plant.rational()))
                .flatMap(List::stream)
                .toList(),
            sampleTime);
    double[] grid =
        measured
            .map(MeasuredLoop::measuredGrid)
            .orElseGet(
                () ->
                    FrequencyGrid.through(
                        roots,
                        FrequencyGrid.Band.of(roots).widened(10).belowNyquist(sampleTime),
                        POINTS_PER_DECADE));
    StringBuilder heading = new StringBuilder("Frequency (Hz)");
    StringBuilder rows = new StringBuilder();
    for (double w : grid) {
      FeedbackLoop.Response open = measured.map(data -> data.at(w)).orElseGet(() -> loop.at(w));
      List<ComplexMatrix> maps =
          List.of(
              open.controller(),
              open.plant(),
              open.openLoop(),
              open.closed(FeedbackLoop.Channel.S),
              open.closed(FeedbackLoop.Channel.T));
      rows.append('\n').append(Template.number(w / (2 * Math.PI)));
      for (int k = 0; k < maps.size(); k++) {
        ComplexMatrix map = maps.get(k);
        for (int entry = 0; entry < map.rows() * map.columns(); entry++) {
          int i = entry / map.columns();
          int j = entry % map.columns();
          String name = "KGLST".charAt(k) + (controller.isSiso() ? "" : (i + 1) + "_" + (j + 1));
          heading.append(
              w == grid[0] ? "," + name + " magnitude (dB)," + name + " phase (deg)" : "");
          rows.append(',')
              .append(
                  Template.number(20 * Math.log10(map.get(i, j).abs())).replace("Infinity", "Inf"));
          rows.append(',').append(Template.number(Math.toDegrees(map.get(i, j).arg())));
        }
      }
    }
    return heading.append(rows).append('\n').toString();
  }
}
