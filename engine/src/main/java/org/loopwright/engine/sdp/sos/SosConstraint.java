package org.loopwright.engine.sdp.sos;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Constraint;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;

/**
 * The demand on a program that a polynomial matrix has an {@link SosForm}.
 *
 * <p>Matching coefficients is not left to the solver. For each monomial, one block of the Gram
 * matrix of S₀ is what the other blocks leave of the coefficient, so the identity holds at every
 * iterate. Each free block is a matrix variable that occurs in a few products only, which the
 * solver exploits. Only a monomial that S₀ cannot have gives equations.
 */
public final class SosConstraint {
  private final SosForm form;
  private final int size;
  private final Map<Monomial, List<SosForm.Cell>> cells;

  /** Matrices whose symmetric parts are the Gram matrices. */
  private final Affine gram;

  private final List<Affine> multiplierGrams = new ArrayList<>();
  private final Constraint definite;

  SosConstraint(SosForm form, Lmi lmi, AffinePolynomial f) {
    if (f.rows() != f.columns()) {
      throw new IllegalArgumentException("only a square matrix can be definite");
    }
    this.form = form;
    size = f.rows();
    cells = form.cells();
    Map<Monomial, Affine> rest = new TreeMap<>(f.terms.coefficients());
    for (int j = 0; j < form.multiplierBases().size(); j++) {
      multiplierGrams.add(
          multiplier(lmi, form.domain().constraints().get(j), form.multiplierBases().get(j), rest));
    }
    Map<SosForm.Cell, Affine> blocks = new LinkedHashMap<>();
    cells.forEach(
        (monomial, places) -> share(lmi, rest.getOrDefault(monomial, zero(size)), places, blocks));
    rest.forEach(
        (monomial, coefficient) -> {
          for (int i = 0; i < size && !cells.containsKey(monomial); i++) {
            lmi.require(coefficient.plusTranspose().block(i, i + 1, 0, i + 1).zero());
          }
        });
    gram = assembled(blocks, form.basis().size());
    definite = lmi.require(gram.positiveSemidefinite());
  }

  private static Affine zero(int size) {
    return Affine.of(Matrix.zeros(size, size));
  }

  /** Makes the Gram matrix of a multiplier, and takes its product with G from the coefficients. */
  private Affine multiplier(
      Lmi lmi, PolynomialMatrix g, List<Monomial> basis, Map<Monomial, Affine> rest) {
    int length = basis.size();
    Map<SosForm.Cell, Affine> blocks = new LinkedHashMap<>();
    for (int i = 0; i < g.rows() * length; i++) {
      for (int k = 0; k <= i; k++) {
        SosForm.Cell cell = new SosForm.Cell(i, k);
        Affine block = free(lmi, cell);
        blocks.put(cell, block);
        Monomial square = basis.get(i % length).times(basis.get(k % length));
        for (Map.Entry<Monomial, Enclosure> term : g.coefficients().entrySet()) {
          double weight = term.getValue().middle().get(i / length, k / length);
          if (weight != 0) {
            rest.merge(
                square.times(term.getKey()), block.times(-weight * cell.count()), Affine::plus);
          }
        }
      }
    }
    Affine whole = assembled(blocks, g.rows() * length);
    lmi.require(whole.positiveSemidefinite());
    return whole;
  }

  /** Makes blocks whose sum, with their mirror images, is the symmetric part of a coefficient. */
  private void share(
      Lmi lmi, Affine coefficient, List<SosForm.Cell> places, Map<SosForm.Cell, Affine> blocks) {
    Affine left = coefficient;
    for (SosForm.Cell cell : places.subList(1, places.size())) {
      Affine block = free(lmi, cell);
      blocks.put(cell, block);
      left = left.minus(block.times(cell.count()));
    }
    // Off the diagonal, a skew part cancels against its mirror image, so it is free.
    SosForm.Cell first = places.get(0);
    blocks.put(first, first.count() == 1 ? left : left.times(0.5).plus(lmi.skew(size)));
  }

  private Affine free(Lmi lmi, SosForm.Cell cell) {
    return cell.count() == 1 ? lmi.symmetric(size) : lmi.matrix(size, size);
  }

  private Affine assembled(Map<SosForm.Cell, Affine> blocks, int count) {
    Matrix identity = Matrix.identity(count * size);
    Affine sum = zero(count * size);
    for (Map.Entry<SosForm.Cell, Affine> block : blocks.entrySet()) {
      SosForm.Cell cell = block.getKey();
      sum =
          sum.plus(
              block
                  .getValue()
                  .times(
                      identity
                          .rowRange(cell.column() * size, (cell.column() + 1) * size)
                          .times(cell.count()))
                  .premultipliedBy(
                      identity.columnRange(cell.row() * size, (cell.row() + 1) * size)));
    }
    return sum;
  }

  /** The Gram matrices that the solver found. They prove nothing until they are checked. */
  public SosCertificate certificate(LmiSolution solution) {
    return new SosCertificate(
        form,
        solution.value(gram).symmetrized(),
        multiplierGrams.stream().map(whole -> solution.value(whole).symmetrized()).toList());
  }

  /**
   * The multiplier of a monomial's coefficient. If the relaxation is exact, it is the integral of
   * the monomial by a matrix-valued measure on the points where F is singular.
   */
  public Matrix moment(LmiSolution solution, Monomial monomial) {
    List<SosForm.Cell> places = cells.get(monomial);
    if (places == null) {
      throw new IllegalArgumentException("the form has no monomial " + monomial);
    }
    return places.get(0).of(solution.dual(definite), size).symmetrized();
  }

  /** The mean of that measure, which is the critical point if there is just one. */
  public double[] meanPoint(LmiSolution solution) {
    double mass = moment(solution, Monomial.ONE).trace();
    return IntStream.range(0, form.domain().variables())
        .mapToObj(Monomial::variable)
        .mapToDouble(x -> cells.containsKey(x) && mass > 0 ? moment(solution, x).trace() / mass : 0)
        .toArray();
  }
}
