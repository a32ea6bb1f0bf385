package org.loopwright.engine.analysis;

import java.util.Arrays;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;

/**
 * The controllability and observability Gramians of a stable system, from one Schur form in O(n³).
 * A sampled system has the Gramians of its bilinear image.
 */
public record Gramians(Matrix controllability, Matrix observability) {
  public static Gramians of(StateSpace system) {
    StateSpace image = Bilinear.toContinuous(system);
    double[] scales = Balancing.scales(image.a(), image.b(), image.c());
    Matrix up = Matrix.diagonal(scales);
    Matrix down = Matrix.diagonal(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
    Schur schur = Schur.of(Balancing.apply(image.a(), scales));
    Matrix reach = Sylvester.lyapunov(schur, down.times(image.b()).timesOwnTranspose());
    Matrix sight =
        Sylvester.dualLyapunov(schur, up.times(image.c().transposed()).timesOwnTranspose());
    return new Gramians(up.times(reach).times(up), down.times(sight).times(down));
  }

  /** The diagonal blocks of the states {@code from} to {@code to}, the end excluded. */
  public Gramians ofStates(int from, int to) {
    return new Gramians(
        controllability.block(from, to, from, to), observability.block(from, to, from, to));
  }
}
