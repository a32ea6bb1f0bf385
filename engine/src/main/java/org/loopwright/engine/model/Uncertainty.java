package org.loopwright.engine.model;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;

/**
 * How far the real system may be from a model.
 *
 * @param fractional the family of rational parts, from ranges on parameters or given directly
 * @param weight the W of a multiplicative uncertainty I + W Δ, which is a stable scalar
 * @param atOutput whether that factor follows the plant; otherwise it precedes it
 */
public record Uncertainty(
    Optional<UncertainSystem> fractional, Optional<Model> weight, boolean atOutput) {
  public static final Uncertainty NONE = new Uncertainty(Optional.empty(), Optional.empty(), false);

  /** The name of the multiplicative block. */
  public static final String UNMODELLED = "Δ";

  /** Checks the weight. */
  public Uncertainty {
    weight.ifPresent(
        given -> {
          StateSpace w = given.requireProper("the weight").rational().toStateSpace();
          if (!w.isSiso()
              || given.delay() > 0
              || Eigen.valuesOf(w.a()).stream()
                  .anyMatch(pole -> w.isSampled() ? pole.abs() >= 1 : pole.re() >= 0)) {
            throw new InputException(
                "weight", "it must be one stable transfer function, without a delay");
          }
        });
  }

  public boolean isPresent() {
    return fractional.isPresent() || weight.isPresent();
  }

  public Uncertainty withFractional(Optional<UncertainSystem> other) {
    return new Uncertainty(other, weight, atOutput);
  }

  public Uncertainty withWeight(Optional<Model> other, boolean followsPlant) {
    return new Uncertainty(fractional, other, followsPlant && other.isPresent());
  }

  /** All of it, around a nominal system. */
  UncertainSystem around(LinearSystem nominal) {
    UncertainSystem family =
        fractional.orElseGet(() -> new UncertainSystem(nominal.toStateSpace(), List.of()));
    if (weight.isEmpty()) {
      return family;
    }
    int size = atOutput ? nominal.outputs() : nominal.inputs();
    StateSpace given = weight.get().finitePart();
    StateSpace w = given.isSampled() ? given : Bilinear.toSampled(given, nominal.sampleTime());
    Matrix unit = Matrix.identity(size);
    UncertainSystem factor =
        new UncertainSystem(
            StateSpace.gain(Matrix.blocks(unit.times(0), unit, unit, unit))
                .then(w.repeated(size).append(StateSpace.identity(size))),
            List.of(Delta.dynamic(UNMODELLED, size)));
    return atOutput ? family.then(factor) : factor.then(family);
  }

  /** Whether it can go with a nominal system. */
  boolean suits(LinearSystem nominal) {
    return fractional.stream()
            .map(UncertainSystem::centre)
            .allMatch(
                centre ->
                    centre.inputs() == nominal.inputs()
                        && centre.outputs() == nominal.outputs()
                        && centre.sampleTime() == nominal.sampleTime())
        && weight.stream()
            .map(Model::rational)
            .allMatch(w -> !w.isSampled() || w.sampleTime() == nominal.sampleTime());
  }
}
