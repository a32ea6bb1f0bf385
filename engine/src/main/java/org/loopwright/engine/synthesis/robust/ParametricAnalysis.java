package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.sos.AffinePolynomial;
import org.loopwright.engine.sdp.sos.Domain;
import org.loopwright.engine.sdp.sos.Monomial;
import org.loopwright.engine.sdp.sos.PolynomialMatrix;
import org.loopwright.engine.sdp.sos.SosConstraint;
import org.loopwright.engine.sdp.sos.SosForm;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.bmi.Effort;

/**
 * Bounds from a Lyapunov matrix that is a polynomial in the real parameters, for parameters that
 * are constant or have bounded rates. The inequality of a {@link ParametricDissipation} is a robust
 * semidefinite program, which is relaxed by matrix sums of squares (Hol 2006, sections 6.3 and
 * 6.6.2). At degree 1 it is affine in δ, and the corners of the box are enough.
 *
 * <p>Two things differ from the thesis. The linear fractional form is kept by a polynomial Finsler
 * multiplier, not by a constant full block. The rates, which enter affinely, are taken at their
 * corners, not as further variables of the sums of squares. A program costs O(n⁶).
 *
 * @param degree that of the Lyapunov matrix: 1, or an even number
 */
record ParametricAnalysis(Variation variation, int degree) {
  /** The operations for each pair of unknowns in one inequality, over all iterations. */
  private static final double PAIR_COST = 2000;

  /** The Finsler multiplier is large, so its rounding needs more room than that of scalings. */
  private static final List<Double> ROOMS = List.of(0.0, 1e-7, 1e-6, 1e-5);

  /** Without a price on the slack, the Finsler multiplier would grow without end. */
  private static final double SLACK_PRICE = 1e-4;

  /** A certified bound on the worst gain from w to z; infinite if there is none. */
  double gamma(UncertainSystem loop, Budget budget) {
    return search(budget).gamma(loop);
  }

  /** Whether the loop is certified stable for Δ enlarged by a scale, with the same rate bounds. */
  boolean isStable(UncertainSystem loop, double scale, Budget budget) {
    return new ParametricAnalysis(variation.within(scale), degree)
        .search(budget)
        .isStable(loop, scale);
  }

  /** The unknowns of a program. */
  double unknowns(UncertainSystem loop) {
    int size = loop.system().order() + loop.system().inputs();
    return lyapunovUnknowns(loop)
        + variation.corners().size()
            * (multiplierUnknowns(loop) + (degree == 1 ? 0 : form().unknowns(size)));
  }

  /** About its operations. */
  double operations(UncertainSystem loop) {
    double inequalities =
        (double) variation.corners().size() * (degree == 1 ? variation.extremes().size() : 1);
    double shared = lyapunovUnknowns(loop) + multiplierUnknowns(loop);
    return Effort.ofProgram(unknowns(loop)) + PAIR_COST * inequalities * shared * shared;
  }

  private double lyapunovUnknowns(UncertainSystem loop) {
    double n = loop.system().order();
    return monomials().size() * n * (n + 1) / 2;
  }

  private double multiplierUnknowns(UncertainSystem loop) {
    return (double) Monomial.upTo(variation.parameters(), degree - 1).size()
        * (loop.system().order() + loop.system().inputs())
        * loop.deltas().stream().filter(Delta::isReal).mapToInt(Delta::size).sum();
  }

  private List<Monomial> monomials() {
    return Monomial.upTo(variation.parameters(), degree).stream()
        .filter(variation::admits)
        .toList();
  }

  private SosForm form() {
    return SosForm.ofDegree(Domain.box(variation.parameters()), degree / 2);
  }

  private ClaimSearch search(Budget budget) {
    return new ClaimSearch(
        (loop, frame, room) -> propose(loop, frame, room, budget), ROOMS, budget);
  }

  private Optional<ClaimSearch.Proposal> propose(
      UncertainSystem loop, StateFrame frame, double room, Budget budget) {
    LoopSignals signals = LoopSignals.of(loop, frame);
    Matrix scales = StateFrame.signalScales(frame.of(loop.system()));
    int n = loop.system().order();
    Matrix state = Matrix.identity(scales.rows()).rowRange(0, n);
    boolean stabilityAlone = signals.disturbances().rows() == 0;
    Lmi lmi = new Lmi();
    AffinePolynomial x = AffinePolynomial.unknown(monomials(), () -> lmi.symmetric(n));
    Affine square = stabilityAlone ? Affine.of(0) : lmi.scalar();
    Affine supply =
        square
            .scaling(signals.disturbances().middle().transposed().timesOwnTranspose())
            .plus(signals.supply(0).middle());
    List<Affine> scalings =
        loop.deltas().stream().map(delta -> delta.isReal() ? Affine.of(0) : lmi.scalar()).toList();
    for (int k = 0; k < scalings.size(); k++) {
      if (!loop.deltas().get(k).isReal()) {
        lmi.require(scalings.get(k).positiveSemidefinite());
        supply =
            supply.minus(
                scalings
                    .get(k)
                    .scaling(signals.contraction(loop.offset(k), loop.offset(k + 1)).middle()));
      }
    }
    AffinePolynomial frozen =
        AffinePolynomial.of(supply)
            .minus(
                x.map(
                    each ->
                        each.premultipliedBy(state.transposed())
                            .times(signals.rate().middle().times(2))));
    PolynomialMatrix mismatch = ParametricDissipation.mismatch(loop, signals);
    List<Function<LmiSolution, ParametricDissipation.Case>> cases = new ArrayList<>();
    Affine size = Affine.of(0);
    for (double[] rates : variation.corners()) {
      AffinePolynomial multiplier =
          AffinePolynomial.unknown(
              Monomial.upTo(variation.parameters(), degree - 1),
              () -> lmi.matrix(scales.rows(), mismatch.rows()));
      AffinePolynomial slack = frozen.minus(multiplier.times(mismatch.times(2)));
      for (int k = 0; k < rates.length; k++) {
        double rate = rates[k];
        slack = slack.minus(x.derivative(k).map(each -> each.congruence(state).times(rate)));
      }
      slack =
          slack
              .map(each -> each.congruence(scales))
              .plus(form().squares(scales.rows()).times(-room));
      size = size.plus(slack.coefficient(Monomial.ONE).trace());
      Optional<SosConstraint> squares = requirePositive(lmi, slack);
      cases.add(
          found ->
              new ParametricDissipation.Case(
                  multiplier.value(found), squares.map(own -> own.certificate(found))));
    }
    return ClaimSearch.solve(
        lmi,
        x.coefficient(Monomial.ONE),
        square.plus(size.times(SLACK_PRICE / (cases.size() * scales.rows()))),
        stabilityAlone,
        budget,
        found ->
            new ParametricDissipation(
                frame,
                scales,
                variation,
                x.value(found),
                scalings.stream().map(found::number).toList(),
                cases.stream().map(each -> each.apply(found)).toList(),
                Math.sqrt(Math.max(0, found.number(square)))));
  }

  private Optional<SosConstraint> requirePositive(Lmi lmi, AffinePolynomial slack) {
    if (degree > 1) {
      return Optional.of(form().require(lmi, slack));
    }
    for (double[] corner : variation.extremes()) {
      lmi.require(
          IntStream.range(0, corner.length)
              .mapToObj(k -> slack.coefficient(Monomial.variable(k)).times(corner[k]))
              .reduce(slack.coefficient(Monomial.ONE), Affine::plus)
              .positiveSemidefinite());
    }
    return Optional.empty();
  }
}
