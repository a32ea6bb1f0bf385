package org.loopwright.engine.analysis;

import java.util.List;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * The finite invariant zeros, where [A − sI, B; C, D] loses rank. For a minimal realization these
 * are the transmission zeros; otherwise hidden modes may be among them.
 *
 * <p>The reduction of Emami-Naeini and Van Dooren (1982) removes the zeros at infinity, for systems
 * of any shape and rank, and QZ finds the rest. Costs O(n³) for each order of the zeros at
 * infinity.
 */
public final class Zeros {
  private static final double RANK_TOLERANCE = 1e-13;

  private static final double LOOSEST_TOLERANCE = 1e-8;

  private Zeros() {}

  /** The zeros by rising magnitude. */
  public static List<Complex> of(LinearSystem system) {
    if (!(system instanceof StateSpace realization)) {
      return Poles.sorted(
          RootCleanup.ofPolynomial(Poles.factored(system).zeros(), system.isSampled()));
    }
    StateSpace balanced = realization.balanced();
    // Sampled dynamics show in A − I, which may be tiny beside A.
    double centre = system.isSampled() ? 1 : 0;
    Matrix a = balanced.a().shifted(-centre);
    double speed = a.norm() == 0 ? 1 : Balancing.powerOfTwo(a.norm());
    StateSpace unit =
        new StateSpace(
            a.times(1 / speed), balanced.b().times(1 / speed), balanced.c(), balanced.d());
    double tolerance = RANK_TOLERANCE * (1 + 0.1 * centre / speed);
    StateSpace square = reduce(reduce(equilibrated(unit), tolerance).transposed(), tolerance);
    int n = square.order();
    Matrix kernel =
        Svd.of(Matrix.beside(square.c(), square.d()))
            .v()
            .columnRange(square.outputs(), n + square.inputs())
            .columnRange(0, n);
    List<Complex> zeros =
        Eigen.valuesOf(Matrix.beside(square.a(), square.b()).times(kernel), kernel.rowRange(0, n))
            .stream()
            .map(zero -> zero.times(speed).plus(Complex.real(centre)))
            .toList();
    return Poles.sorted(RootCleanup.ofMatrix(zeros, balanced.a(), system.isSampled()));
  }

  /** A SISO system as its zeros, poles and gain. */
  public static ZeroPoleGain factor(LinearSystem system) {
    List<Complex> zeros = of(system);
    List<Complex> poles = Poles.of(system);
    if (!(system instanceof StateSpace realization)) {
      return new ZeroPoleGain(zeros, poles, Poles.factored(system).gain(), system.sampleTime());
    }
    // Sampling sends fast poles to z = 0, where they keep no digit, so the gain is not matched
    // there.
    Complex point =
        system.isSampled()
            ? SisoResponse.clearPointAt(1, poles, zeros)
            : SisoResponse.clearPoint(poles, zeros, 0);
    Complex gain =
        SisoResponse.log(FrequencyResponse.evaluate(realization.balanced(), point).get(0, 0))
            .minus(SisoResponse.logRatio(zeros, poles, point));
    return new ZeroPoleGain(
        zeros,
        poles,
        zeros.size() == poles.size() ? realization.d().get(0, 0) : gain.exp().re(),
        system.sampleTime());
  }

  /** Scales inputs and outputs, which moves no zero, so that rank decisions ignore their units. */
  private static StateSpace equilibrated(StateSpace system) {
    Matrix in = Matrix.unitColumnScale(system.b());
    Matrix out = Matrix.unitColumnScale(system.c().transposed());
    Matrix d = out.times(system.d()).times(in);
    double shrink = 1 / Math.sqrt(Math.max(1, d.norm()));
    return new StateSpace(
        system.a(),
        system.b().times(in).times(shrink),
        out.times(system.c()).times(shrink),
        d.times(shrink * shrink));
  }

  /** A system with the same zeros whose D has full row rank. */
  private static StateSpace reduce(StateSpace original, double tolerance) {
    StateSpace system = original;
    // Each step divides the errors so far by the coupling that it removes.
    double directTolerance = tolerance;
    while (true) {
      int n = system.order();
      int p = system.outputs();
      Svd feedthrough = Svd.of(system.d());
      int direct = feedthrough.rank(directTolerance);
      Matrix c = feedthrough.u().transposed().times(system.c());
      Matrix d = feedthrough.u().transposed().times(system.d()).rowRange(0, direct);
      Svd pinned = Svd.of(c.rowRange(direct, p));
      int removed = pinned.rank(tolerance);
      if (removed == 0) {
        return new StateSpace(system.a(), system.b(), c.rowRange(0, direct), d);
      }
      directTolerance =
          Math.max(
              tolerance,
              Math.min(
                  LOOSEST_TOLERANCE, directTolerance / Math.min(1, pinned.value(removed - 1))));
      // Outputs without feedthrough pin some states to zero, whose equations become outputs.
      Matrix kept = pinned.v().columnRange(removed, n);
      Matrix a = pinned.v().transposed().times(system.a().times(kept));
      Matrix b = pinned.v().transposed().times(system.b());
      system =
          new StateSpace(
              a.rowRange(removed, n),
              b.rowRange(removed, n),
              Matrix.above(a.rowRange(0, removed), c.rowRange(0, direct).times(kept)),
              Matrix.above(b.rowRange(0, removed), d));
    }
  }
}
