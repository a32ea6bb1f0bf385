package org.loopwright.engine.synthesis.certificate;

import static org.loopwright.engine.synthesis.certificate.Counts.monomials;
import static org.loopwright.engine.synthesis.certificate.Counts.triangle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.sos.AffinePolynomial;
import org.loopwright.engine.sdp.sos.Domain;
import org.loopwright.engine.sdp.sos.Monomial;
import org.loopwright.engine.sdp.sos.PolynomialMatrix;
import org.loopwright.engine.sdp.sos.SosConstraint;
import org.loopwright.engine.sdp.sos.SosForm;
import org.loopwright.engine.synthesis.bmi.Effort;

/**
 * Partial dualization with a polynomial dual matrix, relaxed by sums of squares (Hol 2006, sections
 * 5.1 and 5.2).
 *
 * <p>Let Z(δ) and L = [A B] Z [I 0]ᵀ + (·)ᵀ be positive definite on the box, and the trace of [C D]
 * Z [C D]ᵀ exceed γ² times that of Z₂₂. The inner product of Z with the bounded-real inequality
 * then shows that it has no solution X ⪰ 0, so no loop of the box is stable with a norm below γ.
 *
 * <p>The degree is that of Z. The unknowns grow with the square of the states. A definite L exists
 * only if every loop of the box is controllable from w, or every one observable from z.
 */
final class PartialSos implements Relaxation {
  /** The room that the check needs, in a program whose entries are of the size 1. */
  private static final double MARGIN = 1e-8;

  /** The cost of the size of Z, which has no limit where the loop is unstable. */
  private static final double PRICE = 1e-7;

  private static final double TOLERANCE = 1e-6;
  private static final int MOST_DEGREE = 12;

  /** The usual degree is the highest of 1 and 2 that needs no more unknowns than this. */
  private static final double MODEST = 600;

  private static final double[] RETREATS = {1 - 1e-5, 1 - 1e-3, 0.9};

  /** The loop in a frame: L = {@code rates} Ẑ {@code states}ᵀ + (·)ᵀ, and z and w likewise. */
  private record Signals(
      PolynomialMatrix rates,
      PolynomialMatrix states,
      PolynomialMatrix outputs,
      PolynomialMatrix inputs) {
    static Signals of(BoxedLoop loop, double level) {
      int n = loop.states();
      DualFrame frame = DualFrame.of(loop.affine(), n);
      PolynomialMatrix whole = loop.polynomial();
      PolynomialMatrix basis = PolynomialMatrix.of(frame.basis());
      PolynomialMatrix moved = (frame.transposed() ? whole.transposed() : whole).times(basis);
      PolynomialMatrix scaling = PolynomialMatrix.of(frame.scaling().transposed());
      int size = basis.rows();
      return new Signals(
          scaling.times(moved.block(0, n, 0, size)),
          scaling.times(basis.block(0, n, 0, size)),
          moved.block(n, moved.rows(), 0, size).times(1 / level),
          basis.block(n, size, 0, size));
    }

    /** About the most by which rounding can change L, for each unit of the trace of Ẑ. */
    double doubt() {
      return rates.coefficients().values().stream()
              .mapToDouble(part -> part.radius().norm() + 1e-14 * part.middle().norm())
              .sum()
          * states.coefficient(Monomial.ONE).middle().norm();
    }
  }

  /** The forms of Z, of L and of the cost. */
  private record Forms(SosForm dual, SosForm lyapunov, SosForm cost) {
    static Forms of(int coordinates, int degree) {
      Domain box = Domain.box(coordinates);
      return new Forms(
          SosForm.ofDegree(box, (degree + 1) / 2),
          SosForm.ofDegree(box, (degree + 2) / 2),
          SosForm.ofDegree(box, (degree + 3) / 2));
    }
  }

  @Override
  public String name() {
    return "partial-sos";
  }

  @Override
  public String description() {
    return "Partial dualization with sums of squares";
  }

  @Override
  public int usualDegree(BoxedLoop loop) {
    return unknowns(loop, 2) <= MODEST ? 2 : 1;
  }

  @Override
  public double unknowns(BoxedLoop loop, int degree) {
    int k = loop.coordinates();
    int size = loop.states() + Math.max(loop.inputs(), loop.outputs());
    return 1
        + monomials(k, degree) * triangle(size)
        + gramUnknowns(k, (degree + 1) / 2, size)
        + gramUnknowns(k, degree / 2 + 1, loop.states())
        + gramUnknowns(k, (degree + 1) / 2 + 1, 1);
  }

  private static double gramUnknowns(int variables, int half, int rows) {
    return triangle(rows * monomials(variables, half))
        - monomials(variables, 2 * half) * triangle(rows)
        + variables * triangle(rows * monomials(variables, half - 1));
  }

  @Override
  public Optional<String> objection(BoxedLoop loop, int degree) {
    if (degree > MOST_DEGREE) {
      return Optional.of("the degree of partial-sos must be at most " + MOST_DEGREE);
    }
    double unknowns = unknowns(loop, degree);
    return loop.affineObjection()
        .or(
            () ->
                Effort.objection(
                    loop.states(), unknowns, 10 * Effort.ofProgram(unknowns), "s-procedure"));
  }

  @Override
  public Bound bound(BoxedLoop loop, int degree, BooleanSupplier stop) {
    double peak = loop.usualProbes(stop).stream().mapToDouble(Probe::gain).max().orElse(1);
    double level = Balancing.powerOfTwo(Math.min(loop.enough(), peak));
    Signals signals = Signals.of(loop, level);
    Forms forms = Forms.of(loop.coordinates(), degree);
    List<Monomial> monomials = Monomial.upTo(loop.coordinates(), degree);
    Lmi lmi = new Lmi();
    Affine square = lmi.scalar();
    AffinePolynomial z =
        AffinePolynomial.unknown(monomials, () -> lmi.symmetric(signals.inputs.columns()));
    AffinePolynomial weight = z.congruence(signals.inputs.transposed()).map(Affine::trace);
    for (Monomial monomial : monomials) {
      lmi.require(weight.coefficient(monomial).shifted(monomial.degree() == 0 ? -1 : 0).zero());
    }
    AffinePolynomial energy = z.congruence(signals.outputs.transposed()).map(Affine::trace);
    Affine size = z.coefficient(Monomial.ONE).trace();
    SosConstraint dual = require(lmi, forms.dual, z, size.times(1e-12));
    Optional<SosConstraint> lyapunov =
        loop.states() == 0
            ? Optional.empty()
            : Optional.of(
                require(
                    lmi,
                    forms.lyapunov,
                    z.premultipliedBy(signals.rates)
                        .times(signals.states.transposed())
                        .map(half -> half.times(2)),
                    size.times(10 * signals.doubt())));
    SosConstraint cost =
        require(lmi, forms.cost, energy.minus(AffinePolynomial.of(square)), Affine.of(0));
    lmi.require(square.shifted(-4).negativeSemidefinite());
    lmi.minimize(size.times(PRICE).minus(square));
    LmiSolution solution = lmi.solve(stop, TOLERANCE);
    PolynomialMatrix found = z.value(solution);
    boolean feasible =
        dual.certificate(solution).proves(found)
            && lyapunov.stream()
                .allMatch(own -> own.certificate(solution).proves(lyapunovForm(signals, found)));
    double gamma =
        Arrays.stream(RETREATS)
            .map(share -> Math.sqrt(share * solution.number(square)))
            .filter(claim -> feasible && claim > 0)
            .filter(claim -> cost.certificate(solution).proves(excess(signals, found, claim)))
            .findFirst()
            .orElse(0);
    return new Bound(
        level * gamma,
        solution.isUsable() ? Arrays.stream(cost.meanPoint(solution)).boxed().toList() : List.of());
  }

  private static SosConstraint require(
      Lmi lmi, SosForm form, AffinePolynomial matrix, Affine room) {
    Affine margin = room.shifted(MARGIN).scaling(Matrix.identity(matrix.rows()));
    return form.require(lmi, matrix.minus(AffinePolynomial.of(margin).scaledBy(form.squares(1))));
  }

  /** L, for the symmetric part of Z. */
  private static PolynomialMatrix lyapunovForm(Signals signals, PolynomialMatrix z) {
    return signals.rates.times(z.plusTranspose()).times(signals.states.transposed());
  }

  /** The trace of [C D] Z [C D]ᵀ − γ² Z₂₂. */
  private static PolynomialMatrix excess(Signals signals, PolynomialMatrix z, double gamma) {
    return trace(z.congruence(signals.outputs.transposed()))
        .minus(trace(z.congruence(signals.inputs.transposed())).times(gamma).times(gamma));
  }

  private static PolynomialMatrix trace(PolynomialMatrix matrix) {
    return IntStream.range(0, matrix.rows())
        .mapToObj(i -> matrix.block(i, i + 1, i, i + 1))
        .reduce(PolynomialMatrix.of(0), PolynomialMatrix::plus);
  }
}
