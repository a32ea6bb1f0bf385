package org.loopwright.engine.sdp.sos;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;

/**
 * The Gram matrices of an {@link SosForm}, and their check, which allows for rounding and uses
 * nothing of the solver.
 *
 * @param gram that of S₀, with a block for each pair of monomials
 * @param multiplierGrams those of the Sⱼ, with blocks ordered by the row of Gⱼ, then by monomial
 */
public record SosCertificate(SosForm form, Matrix gram, List<Matrix> multiplierGrams) {
  /**
   * Whether the symmetric part of F is proved to be positive definite on the whole domain.
   *
   * <p>What the identity misses of each coefficient is added to a block of the Gram matrix of S₀,
   * after which it is exact. A term that fits no block is at most its coefficient in size on the
   * unit box, and widens the block of the constant. All Gram matrices must then be definite.
   */
  public boolean proves(PolynomialMatrix f) {
    int size = f.rows();
    int count = form.basis().size();
    if (gram.rows() != count * size) {
      throw new IllegalArgumentException("the certificate is for a matrix of another size");
    }
    PolynomialMatrix rest = f.minus(squares(gram, form.basis(), 0, 0, size));
    for (int j = 0; j < multiplierGrams.size(); j++) {
      Matrix own = multiplierGrams.get(j);
      if (own.isEmpty()) {
        continue;
      }
      if (!own.equals(own.transposed()) || !Enclosure.of(own).isPositiveDefinite()) {
        return false;
      }
      PolynomialMatrix g = form.domain().constraints().get(j);
      for (int a = 0; a < g.rows(); a++) {
        for (int b = 0; b < g.rows(); b++) {
          rest =
              rest.minus(
                  g.block(a, a + 1, b, b + 1)
                      .scaling(squares(own, form.multiplierBases().get(j), a, b, size)));
        }
      }
    }
    return Enclosure.of(gram).plus(absorbed(rest.plusTranspose().times(0.5))).isPositiveDefinite();
  }

  /** Block (a, b) of the sum of squares with a Gram matrix. */
  private static PolynomialMatrix squares(
      Matrix gram, List<Monomial> basis, int a, int b, int size) {
    SortedMap<Monomial, Enclosure> sum =
        new TreeMap<>(Map.of(Monomial.ONE, Enclosure.of(Matrix.zeros(size, size))));
    for (int i = 0; i < basis.size(); i++) {
      for (int k = 0; k < basis.size(); k++) {
        SosForm.Cell cell = new SosForm.Cell(a * basis.size() + i, b * basis.size() + k);
        sum.merge(
            basis.get(i).times(basis.get(k)), Enclosure.of(cell.of(gram, size)), Enclosure::plus);
      }
    }
    return new PolynomialMatrix(new Terms<>(sum));
  }

  /**
   * A set of matrices that holds, for each point of the unit box, a Gram matrix of the residual.
   */
  private Enclosure absorbed(PolynomialMatrix residual) {
    Enclosure zero = Enclosure.of(Matrix.zeros(residual.rows(), residual.rows()));
    Enclosure[][] blocks = new Enclosure[form.basis().size()][form.basis().size()];
    Arrays.stream(blocks).forEach(row -> Arrays.fill(row, zero));
    Map<Monomial, List<SosForm.Cell>> cells = form.cells();
    residual
        .coefficients()
        .forEach(
            (monomial, value) -> {
              List<SosForm.Cell> places = cells.get(monomial);
              if (places == null) {
                blocks[0][0] = blocks[0][0].widened(value.middle()).widened(value.radius());
              } else {
                SosForm.Cell cell = places.get(0);
                blocks[cell.row()][cell.column()] = blocks[cell.row()][cell.column()].plus(value);
              }
            });
    return Enclosure.above(Arrays.stream(blocks).map(Enclosure::beside).toArray(Enclosure[]::new));
  }

  /** The same Gram matrices as a claim about a domain that the checker, not the solver, names. */
  public SosCertificate over(Domain domain) {
    return new SosCertificate(
        new SosForm(domain, form.basis(), form.multiplierBases()), gram, multiplierGrams);
  }
}
