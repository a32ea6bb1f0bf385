package org.loopwright.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

/** Seeded random systems for property tests. */
public final class RandomSystems {
  private final SplittableRandom random;

  public RandomSystems(long seed) {
    random = new SplittableRandom(seed);
  }

  public int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  public boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** Ten to a power that is uniform between two bounds. */
  public double decades(double from, double to) {
    return Math.pow(10, random.nextDouble(from, to));
  }

  public Matrix matrix(int rows, int columns) {
    return Matrix.build(rows, columns, (i, j) -> random.nextGaussian());
  }

  public ComplexMatrix complexMatrix(int rows, int columns) {
    return ComplexMatrix.build(
        rows, columns, (i, j) -> new Complex(random.nextGaussian(), random.nextGaussian()));
  }

  /** A diagonal matrix whose entries span up to twice so many decades. */
  public Matrix scaling(int size, double spread) {
    return Matrix.diagonal(
        IntStream.range(0, size).mapToDouble(i -> decades(-spread, spread)).toArray());
  }

  private List<Complex> roots(int count, double unstable, double scale) {
    List<Complex> roots = new ArrayList<>();
    while (roots.size() < count) {
      double size = scale * decades(-1.5, 1.5);
      double side = chance(unstable) ? 1 : -1;
      if (roots.size() + 1 < count && chance(0.5)) {
        Complex root = Complex.polar(size, Math.acos(side * decades(-3.5, -0.1)));
        roots.addAll(List.of(root, root.conjugate()));
      } else {
        roots.add(Complex.real(side * size));
      }
    }
    return roots;
  }

  /**
   * An open loop with integrators, light damping and unstable roots, at any time scale in twelve
   * decades.
   */
  public ZeroPoleGain openLoop(double scale) {
    List<Complex> poles = roots(between(1, 5), 0.2, scale);
    poles.addAll(Collections.nCopies(between(0, 2), Complex.ZERO));
    List<Complex> zeros = roots(between(0, poles.size()), 0.2, scale);
    double gain =
        1 / SisoResponse.of(new ZeroPoleGain(zeros, poles, 1, 0)).magnitude(scale * decades(-1, 1));
    return new ZeroPoleGain(zeros, poles, (chance(0.15) ? -1 : 1) * gain * decades(-0.3, 0.3), 0);
  }

  public StateSpace stable(int states, int outputs, int inputs) {
    Matrix a = new ZeroPoleGain(List.of(), roots(states, 0, 1), 1, 0).toStateSpace().a();
    return new StateSpace(
        a,
        matrix(states, inputs),
        matrix(outputs, states),
        chance(0.5) ? matrix(outputs, inputs) : Matrix.zeros(outputs, inputs));
  }

  /** A plant with every block full, which is regular and usually unstable. */
  public GeneralizedPlant generalized(int states) {
    int controls = between(1, 2);
    int measurements = between(1, 2);
    int inputs = controls + measurements + between(1, 2);
    int outputs = controls + measurements + between(1, 2);
    return new GeneralizedPlant(
        new StateSpace(
            matrix(states, states).shifted(-0.7),
            matrix(states, inputs),
            matrix(outputs, states),
            matrix(outputs, inputs).times(0.6)),
        controls,
        measurements);
  }

  /** The same system in rotated coordinates whose units span twelve decades. */
  public StateSpace disguised(StateSpace system) {
    Matrix rotation = Svd.of(matrix(system.order(), system.order())).u();
    Matrix units = scaling(system.order(), 6);
    return system.transformed(rotation.transposed(), rotation).transformed(units.inverse(), units);
  }

  /** The system with time running faster by a factor. */
  public static StateSpace faster(StateSpace system, double factor) {
    return new StateSpace(
        system.a().times(factor), system.b().times(factor), system.c(), system.d());
  }
}
