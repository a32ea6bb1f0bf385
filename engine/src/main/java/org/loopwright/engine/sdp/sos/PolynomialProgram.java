package org.loopwright.engine.sdp.sos;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;

/**
 * The problem of minimizing f(x)/h(x) on a domain, for scalar polynomials, which need not be
 * convex. A relaxation maximizes the d for which f − d h has an {@link SosForm}. Its bounds rise to
 * the minimum with the degree (Hol 2006, theorem 4.9).
 *
 * <p>The optimizer is read from the dual moments, whose matrix spans the kernel of the Gram matrix
 * that section 4.5.6 uses. That finds it if the relaxation is exact and there is just one.
 *
 * @param denominator h, which must not be negative on the domain. Where it is zero, f must be
 *     positive.
 * @param ceiling a bound that is as good as any higher one. It keeps the relaxation finite if the
 *     domain is empty.
 */
public record PolynomialProgram(
    PolynomialMatrix objective, PolynomialMatrix denominator, Domain domain, double ceiling) {
  /** The room for rounding that is tried, relative to the objective's coefficients. */
  private static final List<Double> ROOMS = List.of(1e-8, 1e-6);

  private static final double TOLERANCE = 1e-6;

  /** The relative gap and violation up to which a point counts as optimal. */
  private static final double EXACT = 1e-4;

  /**
   * What a relaxation gives.
   *
   * @param bound a checked lower bound; minus infinity if there is none
   * @param point its guess at the optimizer; empty if it has none
   * @param exact whether that point lies in the domain and attains the bound, up to a tolerance
   */
  public record Result(double bound, List<Double> point, boolean exact) {
    private static final Result NONE = new Result(Double.NEGATIVE_INFINITY, List.of(), false);
  }

  /** The problem of minimizing a polynomial. */
  public static PolynomialProgram of(PolynomialMatrix objective, Domain domain) {
    return new PolynomialProgram(objective, PolynomialMatrix.of(1), domain, 2 * sizeOf(objective));
  }

  /** No value on the unit box is larger. */
  private static double sizeOf(PolynomialMatrix polynomial) {
    return polynomial.coefficients().values().stream()
        .mapToDouble(value -> value.middle().norm())
        .sum();
  }

  /** The best of the relaxations of rising degree, up to the first that is exact. */
  public Result minimize(int mostDegree, BooleanSupplier stop) {
    Result best = Result.NONE;
    int least = (Math.max(objective.degree(), denominator.degree()) + 1) / 2;
    for (int degree = least;
        degree <= mostDegree && !best.exact && !stop.getAsBoolean();
        degree++) {
      SosForm form = SosForm.ofDegree(domain, degree);
      Result next = relax(form.basis(), form.multiplierBases(), stop);
      best = next.exact || next.bound >= best.bound ? next : best;
    }
    return best;
  }

  /** The relaxation with the bases of an {@link SosForm}. */
  public Result relax(
      List<Monomial> basis, List<List<Monomial>> multiplierBases, BooleanSupplier stop) {
    SosForm form = new SosForm(domain, basis, multiplierBases);
    for (double room : ROOMS) {
      Lmi lmi = new Lmi();
      Affine level = lmi.scalar();
      lmi.require(level.shifted(-ceiling).negativeSemidefinite());
      SosConstraint constraint =
          form.require(
              lmi,
              AffinePolynomial.of(level.negated())
                  .times(denominator)
                  .plus(objective.minus(form.squares(1).times(room * sizeOf(objective)))));
      lmi.minimize(level.negated());
      LmiSolution solution = lmi.solve(stop, TOLERANCE);
      if (!solution.isUsable()) {
        break;
      }
      double bound = solution.number(level);
      if (constraint.certificate(solution).proves(objective.minus(denominator.times(bound)))) {
        double[] point = constraint.meanPoint(solution);
        return new Result(bound, Arrays.stream(point).boxed().toList(), attains(point, bound));
      }
    }
    return Result.NONE;
  }

  private boolean attains(double[] point, double bound) {
    return objective.at(point).get(0, 0)
            <= (bound + EXACT * sizeOf(objective)) * denominator.at(point).get(0, 0)
        && domain.constraints().stream()
            .map(g -> g.at(point).symmetrized())
            .allMatch(
                value ->
                    value.isEmpty()
                        || SymmetricEigen.smallest(value) >= -EXACT * (1 + value.norm()));
  }
}
