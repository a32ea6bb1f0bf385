package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.sdp.sos.Domain;
import org.loopwright.engine.sdp.sos.Monomial;
import org.loopwright.engine.sdp.sos.PolynomialMatrix;
import org.loopwright.engine.sdp.sos.SosCertificate;

/**
 * The claim that V = xᵀRᵀX(δ) R x proves a loop stable with a gain of at most γ: for every δ in the
 * box, at each corner of the box of its rates, and for all signals ξ,
 *
 * <p>V̇ + zᵀz − γ² wᵀw + Σ s (|z<sub>Δ</sub>|² − |w<sub>Δ</sub>|²) + 2 ξᵀL(δ) (w<sub>Δ</sub> − δ
 * z<sub>Δ</sub>) &lt; 0,
 *
 * <p>where the sum is over the dynamic blocks and the last term over the real ones. That term
 * vanishes in the loop, whatever L is. The inequality rules out an ill-posed loop and a singular
 * X(δ), so X is positive definite on the box if X(0) is. It is checked in interval arithmetic.
 *
 * @param scales of the signals, under which the inequality is checked
 * @param scalings the s of each block, of which those of real ones are not used
 * @param cases one for each corner of the rates
 */
record ParametricDissipation(
    StateFrame frame,
    Matrix scales,
    Variation variation,
    PolynomialMatrix lyapunov,
    List<Double> scalings,
    List<Case> cases,
    double gamma)
    implements ClaimSearch.Claim {
  /** L(δ), and the sums of squares, which an inequality that is affine in δ does not need. */
  record Case(PolynomialMatrix multiplier, Optional<SosCertificate> squares) {}

  @Override
  public Matrix x() {
    return lyapunov.coefficient(Monomial.ONE).middle();
  }

  /** The matrix of w<sub>Δ</sub> − δ z<sub>Δ</sub> on the channels of the real parameters. */
  static PolynomialMatrix mismatch(UncertainSystem loop, LoopSignals signals) {
    List<PolynomialMatrix> rows = new ArrayList<>();
    int width = signals.state().columns();
    for (int k = 0; k < loop.deltas().size(); k++) {
      if (loop.deltas().get(k).isReal()) {
        rows.add(
            constant(signals.fromDelta())
                .minus(PolynomialMatrix.term(Monomial.variable(rows.size()), signals.toDelta()))
                .block(loop.offset(k), loop.offset(k + 1), 0, width));
      }
    }
    return PolynomialMatrix.above(rows.toArray(PolynomialMatrix[]::new));
  }

  private static PolynomialMatrix constant(Enclosure value) {
    return PolynomialMatrix.term(Monomial.ONE, value);
  }

  @Override
  public boolean holdsFor(UncertainSystem loop) {
    List<double[]> corners = variation.corners();
    if (variation.parameters() != Variation.none(loop).parameters()
        || cases.size() != corners.size()
        || !lyapunov.coefficients().keySet().stream().allMatch(variation::admits)
        || !scalings.stream().allMatch(scaling -> scaling >= 0)
        || !Enclosure.of(x()).isPositiveDefinite()) {
      return false;
    }
    LoopSignals signals = LoopSignals.of(loop, frame);
    Enclosure supply = signals.supply(gamma);
    for (int k = 0; k < loop.deltas().size(); k++) {
      if (!loop.deltas().get(k).isReal()) {
        supply =
            supply.minus(
                signals.contraction(loop.offset(k), loop.offset(k + 1)).times(scalings.get(k)));
      }
    }
    PolynomialMatrix state = constant(signals.state());
    PolynomialMatrix twice = lyapunov.plusTranspose();
    PolynomialMatrix frozen =
        constant(supply).minus(state.transposed().times(twice).times(constant(signals.rate())));
    for (int i = 0; i < corners.size(); i++) {
      PolynomialMatrix slack =
          frozen.minus(cases.get(i).multiplier.times(mismatch(loop, signals)).times(2));
      for (int k = 0; k < variation.parameters(); k++) {
        slack = slack.minus(lyapunov.derivative(k).times(corners.get(i)[k]).congruence(state));
      }
      if (!isPositive(slack.congruence(PolynomialMatrix.of(scales)), cases.get(i).squares)) {
        return false;
      }
    }
    return true;
  }

  private boolean isPositive(PolynomialMatrix slack, Optional<SosCertificate> squares) {
    if (squares.isPresent()) {
      return squares.get().over(Domain.box(variation.parameters())).proves(slack);
    }
    return slack.degree() <= 1
        && variation.extremes().stream()
            .allMatch(
                corner ->
                    IntStream.range(0, corner.length)
                        .mapToObj(k -> slack.coefficient(Monomial.variable(k)).times(corner[k]))
                        .reduce(slack.coefficient(Monomial.ONE), Enclosure::plus)
                        .isPositiveDefinite());
  }
}
