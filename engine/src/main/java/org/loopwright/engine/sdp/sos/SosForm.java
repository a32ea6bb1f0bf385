package org.loopwright.engine.sdp.sos;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Lmi;

/**
 * The form F(x) = S₀(x) + Σ ⟨Sⱼ(x), I ⊗ Gⱼ(x)⟩ with matrix sums of squares Sⱼ, which shows that a
 * polynomial matrix F is positive semidefinite on a domain. Every F that is definite there has this
 * form with large enough bases, if the Gⱼ include a ball or a box (Hol 2006, section 6.2).
 *
 * <pre>{@code
 * SosConstraint constraint = SosForm.ofDegree(Domain.box(2), 1).require(lmi, f);
 * LmiSolution solution = lmi.solve(stop);
 * boolean proved = constraint.certificate(solution).proves(fFromTheValuesOfTheUnknowns);
 * }</pre>
 *
 * @param basis the monomials that are squared in S₀, of which the first is 1
 * @param multiplierBases those of Sⱼ for each constraint; none leaves that constraint unused
 */
public record SosForm(Domain domain, List<Monomial> basis, List<List<Monomial>> multiplierBases) {
  public SosForm {
    basis = List.copyOf(basis);
    multiplierBases = multiplierBases.stream().map(List::copyOf).toList();
    if (basis.indexOf(Monomial.ONE) != 0) {
      throw new IllegalArgumentException("a basis begins with the monomial 1");
    }
    if (multiplierBases.size() != domain.constraints().size()) {
      throw new IllegalArgumentException("each constraint needs a basis for its multiplier");
    }
  }

  /**
   * The form whose squares are of polynomials up to a degree. It fits an F of twice that degree.
   */
  public static SosForm ofDegree(Domain domain, int degree) {
    return new SosForm(
        domain,
        Monomial.upTo(domain.variables(), degree),
        domain.constraints().stream()
            .map(g -> Monomial.upTo(domain.variables(), degree - (g.degree() + 1) / 2))
            .toList());
  }

  /** How many scalar unknowns it adds to a program for an F of so many rows. */
  public double unknowns(int rows) {
    double count =
        triangle((double) rows * basis.size())
            - Monomial.products(basis, basis).size() * triangle(rows);
    for (int j = 0; j < multiplierBases.size(); j++) {
      count +=
          triangle(
              (double) rows * multiplierBases.get(j).size() * domain.constraints().get(j).rows());
    }
    return count;
  }

  private static double triangle(double size) {
    return size * (size + 1) / 2;
  }

  /** The polynomial whose Gram matrix is I. Taking a multiple from F leaves room for rounding. */
  public PolynomialMatrix squares(int rows) {
    return basis.stream()
        .map(monomial -> PolynomialMatrix.term(monomial.times(monomial), Matrix.identity(rows)))
        .reduce(PolynomialMatrix::plus)
        .orElseThrow();
  }

  /** Requires the symmetric part of F to have this form. */
  public SosConstraint require(Lmi lmi, AffinePolynomial f) {
    return new SosConstraint(this, lmi, f);
  }

  /**
   * For each monomial of S₀, the blocks of the lower triangle of its Gram matrix that add to it.
   */
  Map<Monomial, List<Cell>> cells() {
    Map<Monomial, List<Cell>> cells = new LinkedHashMap<>();
    for (int offset = 0; offset < basis.size(); offset++) {
      for (int i = offset; i < basis.size(); i++) {
        cells
            .computeIfAbsent(basis.get(i).times(basis.get(i - offset)), key -> new ArrayList<>())
            .add(new Cell(i, i - offset));
      }
    }
    return cells;
  }

  /** A block of a Gram matrix. */
  record Cell(int row, int column) {
    /** How often it occurs, with its mirror image. */
    int count() {
      return row == column ? 1 : 2;
    }

    Matrix of(Matrix gram, int size) {
      return gram.block(row * size, (row + 1) * size, column * size, (column + 1) * size);
    }
  }
}
