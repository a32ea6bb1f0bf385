package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.sdp.sos.Monomial;
import org.loopwright.engine.sdp.sos.PolynomialMatrix;

/**
 * The closed loops of all controllers in a box, in coordinates δ that each run from −1 to 1.
 *
 * <p>Every packed controller of the box is K₀ + Σ δᵢ Kᵢ for some δ and some K₀ of an enclosure that
 * holds the rounding. The first coordinates are those of {@link Box#at}. If parameters multiply
 * each other, as Kd and the filter of a PID do, each product is one more coordinate. That covers
 * more controllers than the box has, by an amount that falls with the square of its width.
 *
 * <p>Not thread-safe.
 */
public final class BoxedLoop {
  private static final double ROUNDING = Math.ulp(1.0);

  /** The γ of the best controller known, and the peaks that set it. */
  record Target(double gamma, List<Sweep.Spot> peaks) {
    static final Target NONE = new Target(Double.POSITIVE_INFINITY, List.of());
  }

  final Loops loops;
  private final Box box;
  private final Target target;
  private final Enclosure centre;

  /** Σ δᵢ Kᵢ = {@code spread} Δ {@code gather}, where Δ repeats each δᵢ along its diagonal. */
  private final List<Matrix> spread = new ArrayList<>();

  private final List<Matrix> gather = new ArrayList<>();
  private final Map<Integer, List<Probe>> probes = new HashMap<>();

  /** Every layout that is admitted is affine in each parameter alone, so its corners define it. */
  BoxedLoop(Loops loops, Box box, Target target) {
    this.loops = loops;
    this.box = box;
    this.target = target;
    Matrix[] corners = new Matrix[1 << box.size()];
    Arrays.setAll(corners, corner -> loops.gainAt(box.at(signsOf(corner))));
    Matrix sizes = sizesOf(corners);
    Matrix[] parts = coefficientsOf(corners);
    // Each coordinate is the product of the parameters whose bits it has.
    List<Integer> products = new ArrayList<>();
    IntStream.range(0, box.size()).forEach(i -> products.add(1 << i));
    IntStream.range(0, parts.length)
        .filter(bits -> Integer.bitCount(bits) > 1 && withoutNoise(parts[bits], sizes).norm() > 0)
        .forEach(products::add);
    products.forEach(bits -> addTerm(withoutNoise(parts[bits], sizes), sizes));
    Matrix missed = sizes.times(0);
    for (int corner = 0; corner < corners.length; corner++) {
      Enclosure rest = Enclosure.of(corners[corner]).minus(Enclosure.of(parts[0]));
      for (int i = 0; i < products.size(); i++) {
        boolean negative = Integer.bitCount(products.get(i) & ~corner) % 2 == 1;
        rest = negative ? rest.plus(term(i)) : rest.minus(term(i));
      }
      missed = larger(missed, rest.middle().magnitudes().plus(rest.radius()));
    }
    // An affine layout copies its parameters. Any other rounds a few times for each.
    double roundings = loops.layout.isAffine() ? 0 : 2.0 * loops.layout.parameters().size();
    centre = Enclosure.of(parts[0]).widened(missed).widened(sizes.times(roundings * ROUNDING));
  }

  /** The coefficient of each product of coordinates, given the values at the corners. */
  private static Matrix[] coefficientsOf(Matrix[] corners) {
    Matrix[] parts = corners.clone();
    for (int bit = 1; bit < parts.length; bit *= 2) {
      for (int low = 0; low < parts.length; low++) {
        if ((low & bit) == 0) {
          Matrix mean = parts[low | bit].plus(parts[low]).times(0.5);
          parts[low | bit] = parts[low | bit].minus(parts[low]).times(0.5);
          parts[low] = mean;
        }
      }
    }
    return parts;
  }

  private static Matrix larger(Matrix a, Matrix b) {
    return Matrix.build(a.rows(), a.columns(), (i, j) -> Math.max(a.get(i, j), b.get(i, j)));
  }

  /** Kᵢ. */
  private Enclosure term(int coordinate) {
    return Enclosure.of(spread.get(coordinate)).times(gather.get(coordinate));
  }

  /** The loop on the whole box of an inquiry whose task and box have no objection. */
  public static BoxedLoop of(Inquiry inquiry) {
    return of(inquiry, Double.POSITIVE_INFINITY);
  }

  /** The same, where a γ is known to be {@link #enough()}. */
  public static BoxedLoop of(Inquiry inquiry, double enough) {
    return new BoxedLoop(new Loops(inquiry), inquiry.box(), new Target(enough, List.of()));
  }

  private double[] signsOf(int corner) {
    return IntStream.range(0, box.size()).mapToDouble(i -> 2 * (corner >> i & 1) - 1).toArray();
  }

  /** What each entry's rounding is relative to. In a PID, Kp may cancel the entry of its state. */
  private Matrix sizesOf(Matrix[] corners) {
    Matrix most =
        Arrays.stream(corners).map(Matrix::magnitudes).reduce(BoxedLoop::larger).orElseThrow();
    Layout.Size size = loops.layout.size();
    return Matrix.build(
        most.rows(),
        most.columns(),
        (i, j) ->
            loops.layout.isAffine() || j < size.order() || j >= size.order() + size.measurements()
                ? most.get(i, j)
                : most.get(i, j) + most.block(i, i + 1, 0, size.order()).norm());
  }

  private static Matrix withoutNoise(Matrix term, Matrix sizes) {
    return Matrix.build(
        term.rows(),
        term.columns(),
        (i, j) -> Math.abs(term.get(i, j)) <= 8 * ROUNDING * sizes.get(i, j) ? 0 : term.get(i, j));
  }

  /** Factors a term, with a single channel if its rank is one. */
  private void addTerm(Matrix term, Matrix sizes) {
    int width = term.columns();
    int pivot =
        IntStream.range(0, term.rows() * width)
            .boxed()
            .max(Comparator.comparingDouble(k -> Math.abs(term.get(k / width, k % width))))
            .orElseThrow();
    Matrix row = term.rowRange(pivot / width, pivot / width + 1);
    Matrix column =
        term.columnRange(pivot % width, pivot % width + 1).times(1 / row.get(0, pivot % width));
    if (column.isFinite() && withoutNoise(term.minus(column.times(row)), sizes).norm() == 0) {
      spread.add(column);
      gather.add(row);
      return;
    }
    Matrix rows = selectorOfRows(term);
    Matrix columns = selectorOfRows(term.transposed());
    boolean byRows = rows.rows() <= columns.rows();
    spread.add(byRows ? rows.transposed() : term.times(columns.transposed()));
    gather.add(byRows ? rows.times(term) : columns);
  }

  /** The rows of the identity that pick those of a matrix which are not zero. */
  private static Matrix selectorOfRows(Matrix matrix) {
    int[] kept =
        IntStream.range(0, matrix.rows())
            .filter(i -> Arrays.stream(matrix.toArray()[i]).anyMatch(entry -> entry != 0))
            .toArray();
    return Matrix.build(kept.length, matrix.rows(), (i, j) -> kept[i] == j ? 1 : 0);
  }

  Box box() {
    return box;
  }

  /** The γ of the best controller known, or infinity. A higher bound than that is of no use. */
  double enough() {
    return target.gamma;
  }

  /** The number of coordinates δ. */
  int coordinates() {
    return spread.size();
  }

  /** The states of the closed loop. */
  public int states() {
    return plant().order();
  }

  /** The size of w. */
  int inputs() {
    return plant().disturbances();
  }

  /** The size of z. */
  int outputs() {
    return plant().errors();
  }

  private GeneralizedPlant plant() {
    return loops.members.get(0).undelayed();
  }

  /** Why the closed loop is not {@link #affine()}; nothing if it is. */
  Optional<String> affineObjection() {
    String cause =
        loops.members.size() > 1
            ? "a single plant"
            : loops.members.get(0).delay() > 0
                ? "a plant without delay"
                : plant().d22().norm() > 0
                    ? "a continuous plant without feedthrough from u to y"
                    : "";
    return cause.isEmpty()
        ? Optional.empty()
        : Optional.of("this relaxation needs " + cause + "; s-procedure takes this problem");
  }

  /**
   * M₀, M₁, … such that the continuous closed loop [A B; C D] from w to z is M₀ + Σ δᵢ Mᵢ, for a
   * loop without an {@link #affineObjection()}.
   */
  List<Enclosure> affine() {
    GeneralizedPlant p = plant();
    Enclosure in = Enclosure.of(Matrix.above(p.b2(), p.d12()));
    Matrix out = Matrix.beside(p.c2(), p.d21());
    Enclosure open = Enclosure.of(Matrix.blocks(p.a(), p.b1(), p.c1(), p.d11()));
    return Stream.concat(
            Stream.of(open.plus(in.times(centre).times(out))),
            IntStream.range(0, coordinates()).mapToObj(i -> in.times(term(i)).times(out)))
        .toList();
  }

  /** That closed loop as a polynomial in δ. */
  PolynomialMatrix polynomial() {
    List<Enclosure> terms = affine();
    return IntStream.range(1, terms.size())
        .mapToObj(i -> PolynomialMatrix.term(Monomial.variable(i - 1), terms.get(i)))
        .reduce(PolynomialMatrix.term(Monomial.ONE, terms.get(0)), PolynomialMatrix::plus);
  }

  /** K₀. */
  Enclosure centre() {
    return centre;
  }

  Matrix spread() {
    return Matrix.beside(spread.toArray(Matrix[]::new));
  }

  Matrix gather() {
    return Matrix.above(gather.toArray(Matrix[]::new));
  }

  /** Where a coordinate begins on the diagonal of Δ; one past the last gives the size of Δ. */
  int firstChannel(int coordinate) {
    return gather.stream().limit(coordinate).mapToInt(Matrix::rows).sum();
  }

  /** At most so many responses, taken where that of the box's centre is largest. */
  List<Probe> probes(int most, BooleanSupplier stop) {
    return probes.computeIfAbsent(most, count -> Sweep.probes(this, target.peaks, count, stop));
  }

  /** An optimum has up to one active peak more than parameters, and the centre adds its own. */
  int usualProbeCount() {
    return Math.min(box.size() + 2, 5);
  }

  List<Probe> usualProbes(BooleanSupplier stop) {
    return probes(usualProbeCount(), stop);
  }
}
