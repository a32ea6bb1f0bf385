package org.loopwright.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.model.StateSpace;

class LinearAlgebraTest {
  @Property(tries = 100, seed = "1")
  void anOrderedSchurFormIsAnOrthogonalSimilarity(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    int n = random.between(1, 20);
    Matrix a = random.matrix(n, n);
    Schur schur = Schur.of(a).reordered(value -> value.re() < 0);
    assertThat(schur.z().timesOwnTranspose().shifted(-1).norm()).isLessThan(1e-12);
    assertThat(schur.z().times(schur.t()).times(schur.z().transposed()).minus(a).norm())
        .isLessThan(1e-12 * a.norm());
    assertThat(schur.values().stream().map(value -> value.re() >= 0).toList()).isSorted();
  }

  @Property(tries = 100, seed = "2")
  void matrixEquationsLeaveNoResidual(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    int n = random.between(1, 8);
    Matrix a = random.matrix(n, n);
    Matrix g = random.matrix(n, 2).timesOwnTranspose();
    Matrix q = random.matrix(n, 2).timesOwnTranspose();
    Matrix x = Riccati.stabilizingSolution(a, g, q).orElseThrow();
    Matrix closed = a.minus(g.times(x));
    assertThat(a.transposed().times(x).plus(x.times(closed)).plus(q).norm())
        .isLessThan(1e-10 * (1 + x.norm() * x.norm()));
    assertThat(Eigen.valuesOf(closed)).allMatch(pole -> pole.re() < 0);
    Matrix p = Sylvester.lyapunov(Schur.of(closed), q);
    assertThat(closed.times(p).plus(p.times(closed.transposed())).plus(q).norm())
        .isLessThan(1e-12 * p.norm() * closed.norm());
  }

  @Test
  void aHamiltonianWithImaginaryEigenvaluesHasNoStabilizingSolution() {
    // x² − 2x + 4 = 0 has no real root.
    assertThat(Riccati.stabilizingSolution(Matrix.row(-1), Matrix.row(-1), Matrix.row(4)))
        .isEmpty();
  }

  @Property(tries = 300, seed = "3")
  void theLargestSingularValueAgreesWithLapack(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    int rows = random.between(2, 9);
    int columns = random.between(2, 9);
    ComplexMatrix m =
        random.chance(0.2)
            ? ComplexMatrix.of(Svd.of(random.matrix(9, 9)).u()).block(0, 9, 0, columns)
            : random.complexMatrix(rows, columns);
    ZMatrixRMaj raw = new ZMatrixRMaj(m.rows(), columns);
    IntStream.range(0, m.rows() * columns)
        .forEach(
            k ->
                raw.set(
                    k / columns,
                    k % columns,
                    m.get(k / columns, k % columns).re(),
                    m.get(k / columns, k % columns).im()));
    ZMatrixRMaj left = new ZMatrixRMaj(m.rows(), 1);
    ZMatrixRMaj right = new ZMatrixRMaj(columns, 1);
    double value = new LargestSingularValue(m.rows(), columns).withVectors(raw, left, right);
    assertThat(value).isCloseTo(m.singularValues()[0], withinPercentage(1e-9));
    assertThat(
            new ComplexMatrix(left)
                .adjoint()
                .times(m)
                .times(new ComplexMatrix(right))
                .get(0, 0)
                .re())
        .isCloseTo(value, withinPercentage(1e-9));
  }

  @Property(tries = 100, seed = "4")
  void theHessenbergResolventAgreesWithPlainElimination(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    int n = random.between(0, 12);
    StateSpace system =
        new StateSpace(
            random.matrix(n, n), random.matrix(n, 3), random.matrix(2, n), random.matrix(2, 3));
    Complex s = new Complex(0.1, random.decades(-2, 2));
    ComplexMatrix expected = FrequencyResponse.evaluate(system, s);
    assertThat(
            new Resolvent(system.a(), system.b(), system.c(), system.d())
                .at(s)
                .minus(expected)
                .gain())
        .isLessThan(1e-11 * expected.gain());
  }

  @Test
  void theExponentialOfASkewMatrixIsARotation() {
    Matrix rotation = MatrixExponential.of(Fixtures.matrix("0 100; -100 0"));
    assertThat(rotation.get(0, 0)).isCloseTo(Math.cos(100), within(1e-12));
    assertThat(rotation.get(0, 1)).isCloseTo(Math.sin(100), within(1e-12));
  }

  @Test
  void anInterruptEndsAComputation() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Schur.of(Matrix.identity(3)))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Property(tries = 100, seed = "5")
  void theSquaredMethodFindsEachPairOfAHamiltonianMatrix(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    int n = random.between(1, 25);
    Matrix a = random.chance(0.2) ? Matrix.identity(n) : random.matrix(n, n);
    Matrix hamiltonian =
        Matrix.blocks(
            a,
            random.matrix(n, 1).timesOwnTranspose(),
            random.matrix(n, 2).timesOwnTranspose().negated(),
            a.transposed().negated());
    List<Complex> halves = SquaredHamiltonian.eigenvalues(hamiltonian);
    assertThat(halves).hasSize(n).allMatch(value -> value.im() >= 0);
    assertThat(Eigen.valuesOf(hamiltonian))
        .allMatch(
            value ->
                halves.stream()
                    .anyMatch(
                        half -> Math.min(half.minus(value).abs(), half.plus(value).abs()) < 1e-6));
  }
}
