package org.loopwright.engine.synthesis.scalings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;

/**
 * Proves that a plant has certain signals on which its measurement is exactly zero. It works from
 * the plant's own matrices in interval arithmetic, and trusts nothing of the solver that proposed
 * them.
 *
 * <p>Let the columns of F hold states x and inputs, and let ẋ be their rates. If y = 0 and αx − ẋ =
 * (αx + ẋ) U, then Σ 2 xᵀX ẋ = ⟨X, p P pᵀ⟩ for every X, with p = αx + ẋ and P = (I − U Uᵀ)/2α. That
 * removes X from the {@link Inequalities} even where it has no bound, which a rounded dual solution
 * cannot do. For a repeated parameter, wΔ zΔᵀ must also be symmetric, which removes T.
 *
 * <p>These equations are quadratic in F and U: Φ(h) = Φ₀ + J h + B(h, h). If J's singular values
 * are at least σ and ‖B‖ r ≤ σ/2 for r = 2 ‖Φ₀‖/σ, Brouwer's theorem gives an exact solution within
 * r. The cost is cubic in the entries of F.
 */
final class Trajectories {
  /** The unit of a change of U. It is small, so that a correction leaves U a contraction. */
  static final double TURN = 0x1p-10;

  /**
   * Enclosures of an exact solution.
   *
   * @param sum the map from F to p
   * @param room P
   * @param silent the blocks whose wΔ is exactly zero
   */
  record Exact(
      Enclosure f,
      Enclosure sum,
      Enclosure room,
      Enclosure inputs,
      Enclosure outputs,
      Set<Integer> silent) {}

  /** The linear equations are minus · F = plus · F U. */
  final Enclosure minus;

  final Enclosure plus;

  /** The symmetric H for which ⟨F, H F⟩ must be zero. */
  private final List<Enclosure> forms = new ArrayList<>();

  private final Enclosure sum;
  private final Enclosure inputs;
  private final Enclosure outputs;
  private final double rate;
  private final Set<Integer> silent;

  /**
   * States the equations.
   *
   * @param rows any square matrix, which only scales them. If it is singular, so is J.
   * @param change any matrix, which takes F to the plant's state and inputs
   * @param rate any positive α
   */
  Trajectories(
      GeneralizedPlant plant,
      Channels channels,
      Matrix rows,
      Matrix change,
      double rate,
      Set<Integer> silent) {
    this.rate = rate;
    this.silent = silent;
    int n = plant.order();
    Matrix state = Matrix.identity(change.rows()).rowRange(0, n);
    Matrix motion = Matrix.beside(plant.a(), plant.b1());
    Function<Matrix, Enclosure> of =
        map -> Enclosure.product(Matrix.identity(map.rows()), map, change);
    sum = of.apply(state).times(rate).plus(of.apply(motion));
    inputs = Enclosure.of(change.rowRange(n, change.rows()));
    outputs = of.apply(Matrix.beside(plant.c1(), plant.d11()));
    Enclosure zero = of.apply(Matrix.beside(plant.c2(), plant.d21()));
    for (int block = 0; block < channels.deltas().size(); block++) {
      int from = channels.offset(block);
      int to = channels.offset(block + 1);
      if (silent.contains(block)) {
        zero = Enclosure.above(zero, rows(inputs, from, to));
      } else if (channels.isRepeated(block)) {
        addForms(from, to);
      }
    }
    Enclosure held = Enclosure.product(rows, state, change).times(rate);
    Enclosure moving = Enclosure.product(rows, motion, change);
    Enclosure left = Enclosure.above(held.minus(moving), zero);
    Enclosure right = Enclosure.above(held.plus(moving), Enclosure.of(zero.middle().times(0)));
    Enclosure scales =
        Enclosure.of(
            Matrix.unitColumnScale(Matrix.beside(left.middle(), right.middle()).transposed()));
    minus = scales.times(left);
    plus = scales.times(right);
  }

  private void addForms(int from, int to) {
    for (int i = from; i < to; i++) {
      for (int j = from; j < i; j++) {
        Enclosure form =
            rows(inputs, i, i + 1)
                .transposed()
                .times(rows(outputs, j, j + 1))
                .minus(rows(inputs, j, j + 1).transposed().times(rows(outputs, i, i + 1)))
                .plusTranspose();
        forms.add(form.times(1 / norm(form)));
      }
    }
  }

  static Enclosure rows(Enclosure matrix, int from, int to) {
    return matrix.block(from, to, 0, matrix.columns());
  }

  /** The columns of a matrix, one below the other. */
  private static Enclosure stacked(Enclosure matrix) {
    return Enclosure.above(
        IntStream.range(0, matrix.columns())
            .mapToObj(j -> matrix.block(0, matrix.rows(), j, j + 1))
            .toArray(Enclosure[]::new));
  }

  /** The sum of the products of corresponding entries. */
  static Enclosure dot(Enclosure a, Enclosure b) {
    return a.middle().isEmpty()
        ? Enclosure.of(Matrix.row(0))
        : stacked(a).transposed().times(stacked(b));
  }

  /** A bound on the Frobenius norm of every member. */
  private static double norm(Enclosure matrix) {
    return matrix.middle().magnitudes().plus(matrix.radius()).norm() * (1 + 1e-6) + 1e-100;
  }

  /** Φ₀, as a column. */
  Enclosure residual(Matrix f, Matrix u) {
    return Enclosure.above(
        Stream.concat(
                Stream.of(stacked(minus.times(f).minus(plus.times(f).times(u)))),
                forms.stream().map(form -> dot(Enclosure.of(f), form.times(f))))
            .toArray(Enclosure[]::new));
  }

  /** J, by the columns of F and then those of U in units of {@link #TURN}. */
  Enclosure jacobian(Matrix f, Matrix u) {
    int k = u.rows();
    Enclosure turned = plus.times(f).times(-TURN);
    Enclosure still = Enclosure.of(Matrix.zeros(plus.rows(), k));
    List<Enclosure> rows = new ArrayList<>();
    for (int c = 0; c < k; c++) {
      Enclosure[] row = new Enclosure[2 * k];
      for (int d = 0; d < k; d++) {
        row[d] = c == d ? minus.plus(plus.times(-u.get(d, c))) : plus.times(-u.get(d, c));
        row[k + d] = c == d ? turned : still;
      }
      rows.add(Enclosure.beside(row));
    }
    forms.forEach(
        form ->
            rows.add(
                Enclosure.beside(
                    stacked(form.times(f).times(2)).transposed(),
                    Enclosure.of(Matrix.zeros(1, k * k)))));
    return Enclosure.above(rows.toArray(Enclosure[]::new));
  }

  /** The exact solution next to a nearly exact one; nothing if it cannot be proved to exist. */
  Optional<Exact> near(Matrix f, Matrix u) {
    Enclosure jacobian = jacobian(f, u);
    Enclosure gram = jacobian.times(jacobian.transposed());
    double sigma = 0.5 * Math.sqrt(SymmetricEigen.smallest(gram.middle().symmetrized()));
    double radius = 2.01 * norm(residual(f, u)) / sigma;
    double curvature = TURN * norm(plus) + forms.stream().mapToDouble(Trajectories::norm).sum();
    if (!(2.01 * curvature * radius <= sigma)
        || !gram.minus(Enclosure.of(Matrix.identity(gram.rows()).times(1.001 * sigma * sigma)))
            .isPositiveDefinite()) {
      return Optional.empty();
    }
    Enclosure turn =
        Enclosure.of(u).widened(Matrix.build(u.rows(), u.rows(), (i, j) -> TURN * radius));
    return Optional.of(
            exact(
                Enclosure.of(f).widened(Matrix.build(f.rows(), f.columns(), (i, j) -> radius)),
                turn))
        .filter(found -> found.room.isPositiveDefinite());
  }

  /** The solution without any signal. */
  Exact none() {
    return exact(Enclosure.of(Matrix.zeros(inputs.columns(), 0)), Enclosure.of(Matrix.zeros(0, 0)));
  }

  private Exact exact(Enclosure f, Enclosure u) {
    Enclosure room = Enclosure.of(Matrix.identity(u.rows())).minus(u.times(u.transposed()));
    // The quotient is rounded, which the widening allows for.
    Enclosure scaled = room.times(0.5 / rate);
    return new Exact(
        f,
        sum,
        scaled.widened(scaled.middle().magnitudes().plus(scaled.radius()).times(Math.ulp(1.0))),
        inputs.times(f),
        outputs.times(f),
        silent);
  }
}
