package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.problem.Parameter;

/**
 * The first and second derivatives of a {@link Barrier} at a point, without its term γ/μ (Hol 2006,
 * section 7.2.1).
 *
 * <p>The few variables other than X are numbered: γ, the parameters, then the entries of Y. The
 * convex part of the Hessian is the Gram matrix of each variable's image: the change that it makes
 * in every constraint, in coordinates in which that constraint's matrix is the identity.
 */
final class BarrierDerivatives {
  private final Barrier barrier;
  private final BarrierPoint point;
  private final Matrix gain;
  private final List<Matrix> basis;
  private final List<Matrix> controllerUnits;

  /** The factors of 𝓑's terms, each times the transposed whitening of 𝓑. */
  private final Matrix e;

  private final Matrix m;
  private final Matrix actuators;
  private final Matrix sensors;
  private final Matrix channels;

  /** The whitenings of X and ρx I − X, if these have logarithms. */
  private final List<Matrix> walls;

  /** The changes of −𝓑 for γ and each parameter, whitened. */
  private final List<Matrix> images = new ArrayList<>();

  /**
   * Those of the constraints without X, negated and whitened: one row for each numbered variable.
   */
  private Matrix minorImages;

  private Matrix gradient;
  private Matrix indefinite;

  /** Differentiates by all variables, or for an analysis step by γ, X and Y alone. */
  BarrierDerivatives(Barrier barrier, BarrierPoint point, boolean tunesGain) {
    this.barrier = barrier;
    this.point = point;
    GeneralizedPlant plant = barrier.plant();
    int n = plant.order();
    gain = barrier.map().at(point.values());
    basis = tunesGain ? barrier.map().basis(point.values()) : List.of();
    controllerUnits = Stacked.symmetricUnits(point.y().rows(), point.y().rows());
    Barrier.Evaluator evaluator = barrier.evaluator();
    Matrix closed = evaluator.closed(gain);
    Matrix root = Definite.whitening(evaluator.boundedReal(point, closed)).transposed();
    Matrix driving = root.rowRange(0, closed.columns());
    e = root.rowRange(0, n);
    m = closed.rowRange(0, n).times(driving);
    channels = root.rowRange(n, root.rows());
    sensors = Matrix.beside(plant.c2(), plant.d21()).times(driving);
    actuators =
        point
            .x()
            .times(plant.b2())
            .transposed()
            .times(e)
            .plus(plant.d12().transposed().times(root.rowRange(closed.columns(), root.rows())));
    walls =
        barrier.structured()
            ? List.of()
            : List.of(
                Definite.whitening(point.x()),
                Definite.whitening(point.x().negated().shifted(barrier.lyapunovBound())));
    images.add(channels.transposed().times(channels).negated());
    basis.forEach(
        unit ->
            images.add(Stacked.plusTranspose(actuators.transposed().times(unit).times(sensors))));
    while (images.size() < count()) {
      images.add(Matrix.zeros(root.rows(), root.rows()));
    }
    gradient = Matrix.build(count(), 1, (i, j) -> images.get(i).trace());
    minorImages = Matrix.zeros(count(), 0);
    indefinite = Matrix.zeros(count(), count());
    Matrix byGain = actuators.times(sensors.transposed()).times(2);
    if (!controllerUnits.isEmpty()) {
      byGain = byGain.plus(addControllerStability());
    }
    if (!basis.isEmpty()) {
      byGain = byGain.plus(addBounds());
      Matrix curvature = barrier.map().curvature(point.values(), byGain);
      indefinite =
          indefinite.plus(
              Matrix.build(
                  count(),
                  count(),
                  (i, j) -> isParameter(i) && isParameter(j) ? curvature.get(i - 1, j - 1) : 0));
    }
  }

  /** How many variables are numbered. */
  int count() {
    return 1 + basis.size() + controllerUnits.size();
  }

  private boolean isParameter(int index) {
    return index >= 1 && index <= basis.size();
  }

  /** Adds the bounds on the gain and its parameters, and returns their gradient by the gain. */
  private Matrix addBounds() {
    double slack = barrier.gainBound() * barrier.gainBound() - gain.dot(gain);
    addConstraint(i -> Matrix.row(isParameter(i) ? 2 * gain.dot(basis.get(i - 1)) / slack : 0));
    minorImages =
        Matrix.beside(
            minorImages,
            Stacked.rows(
                IntStream.range(0, count())
                    .mapToObj(
                        i ->
                            isParameter(i)
                                ? basis
                                    .get(i - 1)
                                    .times(Math.sqrt(2 / slack + 2 * barrier.tether()))
                                : gain.times(0))
                    .toList()));
    for (int k = 0; k < basis.size(); k++) {
      Parameter bounds = barrier.map().parameter(k);
      int index = k + 1;
      for (double bound : new double[] {bounds.lower(), bounds.upper()}) {
        if (Double.isFinite(bound)) {
          addConstraint(
              i -> Matrix.row(i == index ? 1 / (bound - point.parameters().get(i - 1, 0)) : 0));
        }
      }
    }
    gradient =
        gradient.plus(
            Matrix.build(
                count(),
                1,
                (i, j) -> isParameter(i) ? 2 * barrier.tether() * gain.dot(basis.get(i - 1)) : 0));
    return gain.times(2 / slack + 2 * barrier.tether());
  }

  /** Adds the inequalities in Y, and returns their gradient by the gain. */
  private Matrix addControllerStability() {
    Matrix y = point.y();
    int order = y.rows();
    int first = 1 + basis.size();
    Matrix zero = y.times(0);
    IntFunction<Matrix> change = i -> i >= first ? controllerUnits.get(i - first) : zero;
    Matrix decay = Definite.whitening(Barrier.controllerDecay(y, gain, barrier.shift()));
    addConstraint(
        i ->
            congruent(
                    decay,
                    isParameter(i)
                        ? Barrier.controllerDecay(y, basis.get(i - 1), 0)
                        : Barrier.controllerDecay(change.apply(i), gain, barrier.shift()))
                .negated());
    Matrix floor = Definite.whitening(y);
    addConstraint(i -> congruent(floor, change.apply(i)).negated());
    Matrix ceiling = Definite.whitening(y.negated().shifted(1));
    addConstraint(i -> congruent(ceiling, change.apply(i)));
    Matrix inverse = decay.transposed().times(decay);
    indefinite =
        Stacked.plusTranspose(
            Matrix.build(
                count(),
                count(),
                (i, j) ->
                    isParameter(i) && j >= first
                        ? -inverse.dot(
                            Barrier.controllerDecay(change.apply(j), basis.get(i - 1), 0))
                        : 0));
    return Matrix.blockDiagonal(
        y.times(inverse).times(2), Matrix.zeros(gain.rows() - order, gain.columns() - order));
  }

  private void addConstraint(IntFunction<Matrix> image) {
    List<Matrix> each = IntStream.range(0, count()).mapToObj(image).toList();
    gradient = gradient.plus(Matrix.build(count(), 1, (i, j) -> each.get(i).trace()));
    minorImages = Matrix.beside(minorImages, Stacked.rows(each));
  }

  private static Matrix congruent(Matrix whitening, Matrix change) {
    return whitening.times(change).times(whitening.transposed());
  }

  /** The gradient by the numbered variables, as a column. */
  Matrix gradient() {
    return gradient;
  }

  /** The gradient by X. */
  Matrix lyapunovGradient() {
    Matrix own = Stacked.plusTranspose(m.times(e.transposed())).plus(barrier.price());
    List<Matrix> inverses = wallInverses();
    return walls.isEmpty() ? own : own.minus(inverses.get(0)).plus(inverses.get(1));
  }

  private List<Matrix> wallInverses() {
    return walls.stream().map(wall -> wall.transposed().times(wall)).toList();
  }

  LyapunovBlock lyapunovBlock() {
    return barrier.structured()
        ? new SylvesterBlock(e, m, barrier.plant().disturbances(), barrier.fixedStates())
        : new KroneckerBlock(e, m, wallInverses(), barrier.fixedStates());
  }

  /** The convex part of the mixed derivative by X and a numbered variable. */
  Matrix convexCoupling(int index) {
    return Stacked.plusTranspose(m.times(images.get(index)).times(e.transposed()));
  }

  /** The part of it that is due to the product X B2 K. */
  Matrix bilinearCoupling(int index) {
    return isParameter(index)
        ? Stacked.plusTranspose(
            barrier.plant().b2().times(basis.get(index - 1)).times(sensors.times(e.transposed())))
        : point.x().times(0);
  }

  /** The part of the Hessian of the numbered variables that may be indefinite. */
  Matrix indefinite() {
    return indefinite;
  }

  /**
   * The convex part of the Hessian, for steps of one in each numbered variable that move X as well.
   */
  Matrix convexHessian(List<Matrix> lyapunovSteps) {
    Matrix main =
        Stacked.rows(
            IntStream.range(0, count())
                .mapToObj(
                    i ->
                        images
                            .get(i)
                            .plus(
                                Stacked.plusTranspose(
                                    e.transposed().times(lyapunovSteps.get(i)).times(m))))
                .toList());
    Matrix hessian = main.timesOwnTranspose().plus(minorImages.timesOwnTranspose());
    for (Matrix wall : walls) {
      hessian =
          hessian.plus(
              Stacked.rows(lyapunovSteps.stream().map(step -> congruent(wall, step)).toList())
                  .timesOwnTranspose());
    }
    return hessian;
  }

  /** The step with a change in X and a column of changes in the numbered variables. */
  BarrierPoint step(Matrix x, Matrix numbered) {
    Matrix y = point.y().times(0);
    for (int i = 0; i < controllerUnits.size(); i++) {
      y = y.plus(controllerUnits.get(i).times(numbered.get(1 + basis.size() + i, 0)));
    }
    return new BarrierPoint(
        numbered.get(0, 0),
        x,
        basis.isEmpty() ? point.parameters().times(0) : numbered.rowRange(1, 1 + basis.size()),
        y);
  }

  /** What a step adds to the gradient by X, through the product of its changes in X and K. */
  Matrix bilinearResidual(BarrierPoint step) {
    Matrix change = gain.times(0);
    for (int i = 0; i < basis.size(); i++) {
      change = change.plus(basis.get(i).times(step.parameters().get(i, 0)));
    }
    Matrix image =
        Stacked.plusTranspose(
            e.transposed()
                .times(step.x().times(barrier.plant().b2()).times(change))
                .times(sensors));
    return Stacked.plusTranspose(m.times(image).times(e.transposed()));
  }
}
