package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Constraint;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.bmi.Effort;

/**
 * Partial dualization with a rational dual matrix, relaxed by the S-procedure (Hol 2006, sections
 * 5.1 and 5.3).
 *
 * <p>The dual matrix is Z(K) = Σ zⱼ Re ξⱼξⱼᴴ with zⱼ ≥ 0, where ξⱼ(K) holds the states and the
 * input of a {@link Probe}. As in the remark of section 5.3 the states are eliminated: (5.12) and
 * (5.13) hold by construction. What is left is (5.11), Σ zⱼ |T(sⱼ, K) wⱼ|² ≥ γ² Σ zⱼ on the whole
 * box, which is rational in δ. Its multiplier has a block [D G; Gᵀ −D] for each coordinate, which
 * spans all probes, so that the slopes of several peaks can cancel.
 *
 * <p>The degree is the most probes. Each costs O(n³), and the program does not grow with the states
 * at all. The bound's error falls with the square of the box's width.
 */
final class SProcedure implements Relaxation {
  /** The room that the check needs, in a program whose entries are of the size 1. */
  private static final double MARGIN = 1e-6;

  /** The cost of a multiplier's size, which keeps one that hardly matters from growing. */
  private static final double PRICE = 1e-5;

  private static final double TOLERANCE = 1e-6;

  /** A peak of this multiple of what is enough is first tried alone. */
  private static final double CLEAR = 1.2;

  /** The shares of the solver's γ² that are tried. */
  private static final double[] RETREATS = {1 - 1e-5, 1 - 1e-3, 0.9};

  @Override
  public String name() {
    return "s-procedure";
  }

  @Override
  public String description() {
    return "Partial dualization with the S-procedure";
  }

  @Override
  public int usualDegree(BoxedLoop loop) {
    return loop.usualProbeCount();
  }

  @Override
  public double unknowns(BoxedLoop loop, int degree) {
    return 1
        + degree
        + IntStream.range(0, loop.coordinates())
            .mapToDouble(i -> 2.0 * degree * (loop.firstChannel(i + 1) - loop.firstChannel(i)))
            .map(size -> size * size)
            .sum();
  }

  @Override
  public Optional<String> objection(BoxedLoop loop, int degree) {
    if (degree < 1) {
      return Optional.of("the degree of s-procedure counts frequencies, and must be at least 1");
    }
    double unknowns = unknowns(loop, degree);
    // A probe's enclosures cost about 100 n³ operations, at a tenth of a factorization's speed.
    double operations = Effort.ofProgram(unknowns) + 1e3 * degree * Math.pow(loop.states(), 3);
    return Effort.objection(
        loop.states(),
        unknowns,
        BranchAndBound.USUAL_BOXES * operations,
        "a lower degree, fewer parameters or a reduced model");
  }

  @Override
  public Bound bound(BoxedLoop loop, int degree, BooleanSupplier stop) {
    List<Probe> probes = loop.probes(degree, stop);
    if (probes.isEmpty()) {
      return Bound.NONE;
    }
    // Far from the optimum one peak often settles it, at a small share of the cost.
    if (probes.size() > 1 && probes.get(0).gain() > CLEAR * loop.enough()) {
      Bound quick = bound(loop, probes.subList(0, 1), stop);
      if (quick.gamma() >= loop.enough()) {
        return quick;
      }
    }
    return bound(loop, probes, stop);
  }

  private static Bound bound(BoxedLoop loop, List<Probe> probes, BooleanSupplier stop) {
    ProbeForms forms = new ProbeForms(loop, probes);
    double level =
        Math.min(loop.enough(), probes.stream().mapToDouble(Probe::gain).max().orElseThrow());
    Lmi lmi = new Lmi();
    Affine square = lmi.scalar();
    Affine sum = square.scaling(forms.constant().negated());
    Affine total = Affine.of(-1);
    List<Affine> weights = new ArrayList<>();
    for (int j = 0; j < probes.size(); j++) {
      Affine share = lmi.scalar();
      lmi.require(share.positiveSemidefinite());
      Affine weight = share.times(Math.pow(level / probes.get(j).gain(), 2));
      weights.add(weight);
      total = total.plus(weight);
      Matrix errors = forms.errors.get(j).middle().times(1 / level);
      sum = sum.plus(weight.scaling(errors.transposed().timesOwnTranspose()));
    }
    lmi.require(total.negativeSemidefinite());
    lmi.require(square.shifted(-2).negativeSemidefinite());
    List<Affine> scalings = new ArrayList<>();
    List<Affine> skews = new ArrayList<>();
    for (int i = 0; i < loop.coordinates(); i++) {
      Matrix p = forms.intoDelta.get(i).middle();
      Matrix q = forms.outOfDelta.get(i);
      Affine d = lmi.symmetric(q.rows());
      Affine g = lmi.skew(q.rows());
      lmi.require(d.shifted(-MARGIN).positiveSemidefinite());
      sum =
          sum.minus(d.congruence(p))
              .plus(d.congruence(q))
              .minus(g.premultipliedBy(p.transposed()).times(q).plusTranspose());
      lmi.penalize(PRICE * PRICE, g);
      scalings.add(d);
      skews.add(g);
    }
    Constraint main = lmi.require(sum.shifted(-MARGIN).positiveSemidefinite());
    lmi.minimize(
        scalings.stream().map(d -> d.trace().times(PRICE)).reduce(square.negated(), Affine::plus));
    LmiSolution solution = lmi.solve(stop, TOLERANCE);
    ProbeForms.Multipliers multipliers =
        new ProbeForms.Multipliers(
            weights.stream().map(weight -> solution.number(weight) / (level * level)).toList(),
            scalings.stream().map(solution::value).toList(),
            skews.stream().map(solution::value).toList());
    double claimed = solution.number(square) / multipliers.total();
    return new Bound(
        Arrays.stream(RETREATS)
            .map(share -> Math.sqrt(share * claimed))
            .filter(gamma -> forms.proves(gamma, multipliers))
            .findFirst()
            .orElse(0),
        solution.isUsable() ? forms.optimizer(solution.dual(main)) : List.of());
  }
}
