package org.loopwright.engine.synthesis.nonsmooth;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * A plant's response, which no controller changes, kept on a logarithmic lattice of frequencies and
 * shared by all starts. At a lattice point a closed-loop gain costs the same for any number of
 * states.
 *
 * <p>What is kept is the plant under a fixed, generic static feedback, which is subtracted from
 * each controller. That splits the plant's multiple poles on the axis, near which the closed-loop
 * gain would otherwise be a small difference of huge numbers.
 */
final class ResponseCache {
  static final int PER_DECADE = 6;

  /** The lattice runs from 1e-30 to 1e30 rad/s. */
  static final int LAST_INDEX = 30 * PER_DECADE;

  private static final double[] FREQUENCIES =
      IntStream.rangeClosed(-LAST_INDEX, LAST_INDEX)
          .mapToDouble(i -> Math.pow(10, (double) i / PER_DECADE))
          .toArray();

  private final GeneralizedPlant plant;
  private final Matrix offset;
  private final Matrix feedthrough;
  private final Resolvent resolvent;
  private final AtomicReferenceArray<@Nullable PlantSample> lattice =
      new AtomicReferenceArray<>(FREQUENCIES.length);

  ResponseCache(GeneralizedPlant plant, Matrix offset) {
    this.plant = plant;
    this.offset = offset;
    StateSpace shifted = plant.withFeedback(offset).system().balanced();
    feedthrough = shifted.d();
    resolvent = new Resolvent(shifted.a(), shifted.b(), shifted.c(), shifted.d());
  }

  GeneralizedPlant plant() {
    return plant;
  }

  Matrix offset() {
    return offset;
  }

  static double frequency(int index) {
    return FREQUENCIES[index + LAST_INDEX];
  }

  /** The lattice point at or below a frequency. */
  static int index(double frequency) {
    return (int)
        Math.max(-LAST_INDEX, Math.min(LAST_INDEX, Math.floor(Math.log10(frequency) * PER_DECADE)));
  }

  /** One thread's access to the response. */
  final class Reader {
    private final Resolvent.Workspace workspace = resolvent.workspace();
    private final ZMatrixRMaj whole = new ZMatrixRMaj(feedthrough.rows(), feedthrough.columns());
    private final PlantSample scratch = PlantSample.sizedFor(plant);

    PlantSample atLattice(int index) {
      PlantSample sample = lattice.get(index + LAST_INDEX);
      if (sample == null) {
        sample = keep(frequency(index));
        lattice.set(index + LAST_INDEX, sample);
      }
      return sample;
    }

    /** The response at any frequency, infinity included, valid until the next call. */
    PlantSample borrow(double frequency) {
      return evaluate(frequency, scratch);
    }

    PlantSample keep(double frequency) {
      return evaluate(frequency, PlantSample.sizedFor(plant));
    }

    private PlantSample evaluate(double frequency, PlantSample target) {
      if (Double.isFinite(frequency)) {
        workspace.evaluate(0, frequency, whole);
      } else {
        for (int i = 0; i < whole.getNumElements(); i++) {
          whole.set(
              i / whole.numCols,
              i % whole.numCols,
              feedthrough.get(i / whole.numCols, i % whole.numCols),
              0);
        }
      }
      return target.fill(whole);
    }
  }
}
