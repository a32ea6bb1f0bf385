package org.loopwright.engine.synthesis.fullorder;

import java.util.Optional;
import org.loopwright.engine.analysis.H2Norm;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.NoDesignException;

/**
 * The H2-optimal controller of a regular plant, closing u = K y, from two Riccati equations in
 * O(n³) (Zhou, Doyle and Glover 1996, section 14.7).
 *
 * <p>A sampled plant comes as its bilinear image. The Riccati solutions of the two are the same,
 * but their norms are not, so its controller is the sampled one, with a current estimator (Chen and
 * Francis 1995, section 6.5), mapped back to the image.
 */
record H2Design(double optimum, StateSpace optimal) implements RegularDesign {
  static Optional<RegularDesign> of(GeneralizedPlant regular, double sampleTime) {
    NormalizedPlant normalized = NormalizedPlant.of(regular);
    GeneralizedPlant plant = normalized.plant();
    int freeZ = plant.errors() - plant.controls();
    int freeW = plant.disturbances() - plant.measurements();
    StateSpace direct =
        StateSpace.gain(
            plant.d11().block(freeZ, plant.errors(), freeW, plant.disturbances()).negated());
    GeneralizedPlant shifted = sampleTime > 0 ? plant : plant.withFeedback(direct.d());
    if (sampleTime == 0 && shifted.d11().norm() > 1e-12 * plant.d11().norm()) {
      throw new NoDesignException(
          "",
          "the H2 norm is infinite, because a disturbance reaches an error directly and no"
              + " controller can cancel that: make the weights strictly proper, or D11 zero");
    }
    return FullInformation.solve(shifted, Double.POSITIVE_INFINITY)
        .flatMap(
            control ->
                FullInformation.solve(shifted.transposed(), Double.POSITIVE_INFINITY)
                    .map(
                        filter -> {
                          StateSpace core =
                              sampleTime > 0
                                  ? sampled(plant, sampleTime, control.x(), filter.x())
                                  : continuous(shifted, control, filter).plus(direct);
                          StateSpace closed = Bilinear.toSampled(plant.close(core), sampleTime);
                          return new H2Design(
                              H2Norm.of(
                                  sampleTime > 0
                                      ? closed
                                      : closed.withFeedthrough(closed.d().times(0))),
                              normalized.restore(core));
                        }));
  }

  private static StateSpace continuous(
      GeneralizedPlant plant, FullInformation control, FullInformation filter) {
    Matrix f = control.gain().rowRange(plant.disturbances(), plant.system().inputs());
    Matrix l = filter.gain().rowRange(plant.errors(), plant.system().outputs()).transposed();
    return observerBased(plant, f, l, Matrix.zeros(plant.controls(), plant.measurements()));
  }

  private static StateSpace sampled(GeneralizedPlant image, double sampleTime, Matrix x, Matrix y) {
    GeneralizedPlant plant = image.with(Bilinear.toSampled(image.system(), sampleTime));
    Matrix bx = plant.b2().transposed().times(x);
    Matrix yc = y.times(plant.c2().transposed());
    Matrix d12 = plant.d12().transposed();
    Matrix d21 = plant.d21().transposed();
    Matrix cost = d12.timesOwnTranspose().plus(bx.times(plant.b2()));
    Matrix precision = plant.d21().timesOwnTranspose().plus(plant.c2().times(yc)).inverse();
    Matrix f = cost.solve(bx.times(plant.a()).plus(d12.times(plant.c1()))).negated();
    Matrix feedforward = cost.solve(bx.times(plant.b1()).plus(d12.times(plant.d11()))).negated();
    Matrix l = plant.a().times(yc).plus(plant.b1().times(d21)).times(precision).negated();
    Matrix current = f.times(yc).plus(feedforward.times(d21)).times(precision);
    return Bilinear.toContinuous(
        observerBased(plant, f, l, current).feedback(StateSpace.gain(plant.d22())));
  }

  /** The controller u = F x̂ + D (y − C2 x̂) with the observer gain −L, for D22 = 0. */
  private static StateSpace observerBased(GeneralizedPlant plant, Matrix f, Matrix l, Matrix d) {
    Matrix b = plant.b2().times(d).minus(l);
    return new StateSpace(
        plant.a().plus(plant.b2().times(f)).minus(b.times(plant.c2())),
        b,
        f.minus(d.times(plant.c2())),
        d,
        plant.system().sampleTime());
  }

  @Override
  public Optional<StateSpace> controller(double backOff) {
    return Optional.of(optimal);
  }
}
