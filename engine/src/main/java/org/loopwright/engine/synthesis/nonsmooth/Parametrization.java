package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Arrays;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;

/** Every entry of the packed controller is a parameter. */
record Parametrization(int order, int rows, int columns) {
  Candidate candidate(double[] parameters) {
    return new Candidate(
        parameters, Matrix.build(rows, columns, (i, j) -> parameters[i * columns + j]), order);
  }

  double[] parameters(StateSpace controller) {
    return Arrays.stream(Candidate.pack(controller).toArray())
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  double[] pullBack(Candidate at, double[] gradient) {
    return gradient;
  }

  Matrix pullBack(Candidate at, Matrix curvature) {
    return curvature;
  }

  double[] sizes(Candidate at) {
    return Arrays.stream(Equilibration.of(at.packed).sizes().toArray())
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
