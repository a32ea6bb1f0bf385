package org.loopwright.engine.synthesis.certificate;

import static org.loopwright.engine.synthesis.certificate.Counts.monomials;
import static org.loopwright.engine.synthesis.certificate.Counts.triangle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.sdp.sos.Domain;
import org.loopwright.engine.sdp.sos.Monomial;
import org.loopwright.engine.sdp.sos.PolynomialMatrix;
import org.loopwright.engine.sdp.sos.PolynomialProgram;
import org.loopwright.engine.synthesis.bmi.Effort;

/**
 * The bounded real lemma as a polynomial program in the gains, γ and the Lyapunov matrix X, relaxed
 * by matrix sums of squares (Hol 2006, section 4.6).
 *
 * <p>The thesis confines X to a large ball, so its bound says nothing of controllers that need a
 * larger X. Here X = X̃/τ and γ = g/τ with tr X̃ + g + τ = 1, which brings every X into a compact
 * set. The price is that nothing is proved if w cannot excite some stable mode, for then τ = g = 0
 * is feasible. The transposed loop is tried in that case.
 *
 * <p>The degree is that in δ of the polynomials that the multipliers square. Those of the free sum
 * of squares are also affine in X̃ and g, as in section 4.7. The unknowns grow as n⁴ for n states.
 */
final class DirectSos implements Relaxation {
  /**
   * Without a known controller, bounds are sought up to this multiple of the loop's typical gain.
   */
  private static final double HIGHEST = 1e3;

  /** A bound below this share of the typical gain counts as a failure. */
  private static final double NEGLIGIBLE = 0.01;

  private static final int MOST_DEGREE = 8;

  @Override
  public String name() {
    return "direct-sos";
  }

  @Override
  public String description() {
    return "Sums of squares in the gains and the Lyapunov matrix";
  }

  @Override
  public int usualDegree(BoxedLoop loop) {
    return 1;
  }

  /**
   * As {@link SosForm#unknowns} has it, but without listing the monomials, of which there may be
   * millions.
   */
  @Override
  public double unknowns(BoxedLoop loop, int degree) {
    int k = loop.coordinates();
    double n = loop.states();
    double lifted = triangle(n) + 1;
    double length = monomials(k, degree);
    double products =
        monomials(k, 2 * degree + 2)
            + lifted * monomials(k, 2 * degree + 1)
            + triangle(lifted) * monomials(k, 2 * degree);
    return 1
        + triangle(monomials(k, degree + 1) + lifted * length)
        - products
        + k * triangle(length + lifted * monomials(k, degree - 1))
        + triangle(length * (n + loop.inputs() + loop.outputs()))
        + triangle(length * n)
        + 2 * triangle(length);
  }

  @Override
  public Optional<String> objection(BoxedLoop loop, int degree) {
    if (degree > MOST_DEGREE) {
      return Optional.of("the degree of direct-sos must be at most " + MOST_DEGREE);
    }
    double unknowns = unknowns(loop, degree);
    return loop.affineObjection()
        .or(
            () ->
                Effort.objection(
                    loop.states(),
                    unknowns,
                    BranchAndBound.USUAL_BOXES * Effort.ofProgram(unknowns),
                    "s-procedure"));
  }

  @Override
  public Bound bound(BoxedLoop loop, int degree, BooleanSupplier stop) {
    PolynomialMatrix packed = loop.polynomial();
    double gain = Math.min(HinfNorm.of(typical(packed, loop.states())).value(), loop.enough());
    double root = gain > 0 && Double.isFinite(gain) ? Balancing.powerOfTwo(Math.sqrt(gain)) : 1;
    Bound direct = relax(loop, packed, root, degree, stop);
    if (direct.gamma() > NEGLIGIBLE * root * root || stop.getAsBoolean()) {
      return direct;
    }
    Bound transposed = relax(loop, packed.transposed(), root, degree, stop);
    return transposed.gamma() > direct.gamma() ? transposed : direct;
  }

  /** Takes γ in units of the square of a root, which is a power of two. */
  private static Bound relax(
      BoxedLoop loop, PolynomialMatrix packed, double root, int degree, BooleanSupplier stop) {
    int k = loop.coordinates();
    int n = loop.states();
    PolynomialMatrix x = lyapunov(n, k + 1);
    PolynomialMatrix g = PolynomialMatrix.variable(k);
    PolynomialMatrix tau =
        IntStream.range(0, n)
            .mapToObj(i -> x.block(i, i + 1, i, i + 1))
            .reduce(PolynomialMatrix.of(1).minus(g), PolynomialMatrix::minus);
    Optional<PolynomialMatrix> lemma = lemma(packed, typical(packed, n), root, x, g, tau);
    if (lemma.isEmpty()) {
      return Bound.NONE;
    }
    int variables = k + 1 + n * (n + 1) / 2;
    List<Monomial> lifted = IntStream.range(k, variables).mapToObj(Monomial::variable).toList();
    Domain domain =
        new Domain(variables, Domain.box(k).constraints())
            .where(lemma.get())
            .where(x)
            .where(tau)
            .where(Domain.within(k, variables).minus(tau.times(tau)));
    List<List<Monomial>> bases = new ArrayList<>(Collections.nCopies(k, basis(k, degree, lifted)));
    bases.addAll(Collections.nCopies(domain.constraints().size() - k, Monomial.upTo(k, degree)));
    PolynomialProgram.Result result =
        new PolynomialProgram(
                g, tau, domain, Math.min(HIGHEST, 1.01 * loop.enough() / (root * root)))
            .relax(basis(k, degree + 1, lifted), bases, stop);
    return result.bound() > 0
        ? new Bound(result.bound() * root * root, result.point().subList(0, k))
        : Bound.NONE;
  }

  /** The monomials in δ up to a degree, and those of one degree less times each other variable. */
  private static List<Monomial> basis(int coordinates, int degree, List<Monomial> lifted) {
    return Stream.concat(
            Monomial.upTo(coordinates, degree).stream(),
            Monomial.products(Monomial.upTo(coordinates, degree - 1), lifted).stream())
        .toList();
  }

  /**
   * The loop at the centre, with its poles moved into the left half-plane if need be. It only sets
   * scales.
   */
  private static StateSpace typical(PolynomialMatrix packed, int states) {
    StateSpace system = StateSpace.unpacked(packed.coefficient(Monomial.ONE).middle(), states);
    if (Poles.areStable(system)) {
      return system;
    }
    double fastest = Poles.of(system).stream().mapToDouble(Complex::abs).max().orElse(0);
    double shift = 2 * Math.abs(Poles.abscissa(system)) + (fastest > 0 ? 1e-3 * fastest : 1);
    return new StateSpace(system.a().shifted(-shift), system.b(), system.c(), system.d());
  }

  /** The symmetric matrix whose entries are the variables from one on. */
  private static PolynomialMatrix lyapunov(int n, int first) {
    PolynomialMatrix x = PolynomialMatrix.of(Matrix.zeros(n, n));
    int variable = first;
    for (int row = 0; row < n; row++) {
      for (int column = 0; column <= row; column++) {
        double[][] entries = new double[n][n];
        entries[row][column] = 1;
        entries[column][row] = 1;
        x = x.plus(PolynomialMatrix.term(Monomial.variable(variable++), Matrix.of(entries)));
      }
    }
    return x;
  }

  /**
   * The matrix that the lemma wants positive semidefinite, times τ, for the loop with w and z each
   * divided by a root and in balanced states; nothing unless those are proved to be coordinates.
   */
  private static Optional<PolynomialMatrix> lemma(
      PolynomialMatrix packed,
      StateSpace typical,
      double root,
      PolynomialMatrix x,
      PolynomialMatrix g,
      PolynomialMatrix tau) {
    int n = typical.order();
    Matrix inputs = Matrix.identity(typical.inputs());
    Matrix outputs = Matrix.identity(typical.outputs());
    StateSpace scaled =
        new StateSpace(
            typical.a(), typical.b().times(1 / root), typical.c().times(1 / root), typical.d());
    StateFrame frame = StateFrame.balancing(scaled);
    Enclosure unit = Enclosure.product(frame.forward(), Matrix.identity(n), frame.backward());
    if (!unit.isPositiveDefinite()) {
      return Optional.empty();
    }
    PolynomialMatrix system =
        PolynomialMatrix.of(Matrix.blockDiagonal(frame.forward(), outputs.times(1 / root)))
            .times(packed)
            .times(
                PolynomialMatrix.of(
                    Matrix.blockDiagonal(frame.backward(), inputs.times(1 / root))));
    PolynomialMatrix state =
        PolynomialMatrix.term(
            Monomial.ONE, Enclosure.beside(unit, Enclosure.of(Matrix.zeros(n, inputs.rows()))));
    PolynomialMatrix errors = tau.scaling(system.block(n, system.rows(), 0, system.columns()));
    PolynomialMatrix supply =
        g.scaling(PolynomialMatrix.of(Matrix.blockDiagonal(Matrix.zeros(n, n), inputs)))
            .minus(
                state
                    .transposed()
                    .times(x)
                    .times(system.block(0, n, 0, system.columns()))
                    .plusTranspose());
    return Optional.of(
        PolynomialMatrix.above(
                PolynomialMatrix.beside(supply, errors.transposed()),
                PolynomialMatrix.beside(errors, g.scaling(PolynomialMatrix.of(outputs))))
            .congruence(
                PolynomialMatrix.of(
                    Matrix.blockDiagonal(StateFrame.signalScales(frame.of(scaled)), outputs))));
  }
}
