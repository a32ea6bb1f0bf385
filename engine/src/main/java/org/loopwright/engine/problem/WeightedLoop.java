package org.loopwright.engine.problem;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.SpectralSplit;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * The closed-loop map that a problem asks to be small, for a finished controller. It is built from
 * the problem as the user stated it, and shares nothing with the {@link StandardForm} of the
 * solvers.
 */
public final class WeightedLoop {
  /** The share of its terms that is left of a sum which cancels, in a stiff loop. */
  private static final double CANCELLED = 1e-5;

  private final Problem problem;
  private final StateSpace controller;
  private final FeedbackLoop loop;
  private final DoubleFunction<ComplexMatrix> response;

  private WeightedLoop(Problem problem, StateSpace controller) {
    this.problem = problem;
    this.controller = controller;
    loop = FeedbackLoop.of(problem.loopPlant(), controller);
    if (problem instanceof WeightedProblem weighted) {
      BiFunction<Double, FeedbackLoop.Response, ComplexMatrix> weighting = weighting(weighted);
      response = w -> weighting.apply(w, loop.at(w));
    } else {
      response = FrequencyResponse.of(((GeneralizedProblem) problem).plant().close(controller))::at;
    }
  }

  /**
   * Closes the loop.
   *
   * @throws NumericalException if the loop is algebraic and has no solution
   */
  public static WeightedLoop of(Problem problem, StateSpace controller) {
    return new WeightedLoop(problem, controller);
  }

  public FeedbackLoop loop() {
    return loop;
  }

  /** The weighted response at a finite frequency, with any delay exact. */
  public ComplexMatrix at(double frequency) {
    return response.apply(frequency);
  }

  /** The weighted response, from a frequency and the plant and controller there. */
  public static BiFunction<Double, FeedbackLoop.Response, ComplexMatrix> weighting(
      WeightedProblem weighted) {
    Scheme scheme = weighted.weights().scheme();
    if (scheme == Scheme.LOOP_SHAPING) {
      FrequencyResponse before = FrequencyResponse.of(weighted.weight("W1").orElseThrow());
      FrequencyResponse after = FrequencyResponse.of(weighted.weight("W2").orElseThrow());
      return (w, open) -> {
        ComplexMatrix w1 = before.at(w);
        ComplexMatrix w2 = after.at(w);
        return fourBlocks(
            new FeedbackLoop.Response(
                w2.times(open.plant()).times(w1), w1.solve(open.controller()).times(w2.inverse())));
      };
    }
    Wiring.Parts parts =
        Wiring.parts(scheme, weighted.plant().rational().toStateSpace(), weighted::weight);
    FrequencyResponse in = FrequencyResponse.of(parts.inputs());
    FrequencyResponse out = FrequencyResponse.of(parts.w1().append(parts.otherOutputs()));
    return (w, open) -> {
      ComplexMatrix blocks =
          scheme == Scheme.FOUR_BLOCK
              ? fourBlocks(open)
              : open.closed(Channel.S).above(open.closed(Channel.KS)).above(open.closed(Channel.T));
      return out.at(w).times(blocks).times(in.at(w));
    };
  }

  private static ComplexMatrix fourBlocks(FeedbackLoop.Response open) {
    ComplexMatrix s = open.closed(Channel.S);
    ComplexMatrix left = s.above(open.controller().times(s));
    return left.adjoint().above(left.times(open.plant()).adjoint()).adjoint();
  }

  /**
   * A stable realization of the map, for a stable loop, with any delay approximated. There is none
   * if the loop fails to cancel an integrator of W1, so that the map is unbounded, nor for loop
   * shaping, whose weights need not have a proper inverse.
   */
  public Optional<StateSpace> realization() {
    return realization(false, loop.padeOrder());
  }

  /**
   * The same for the problem's family, with the channels of Δ first and left open.
   *
   * @param padeOrder one that suits every member, which that of the nominal loop may not
   */
  public Optional<StateSpace> uncertainRealization(int padeOrder) {
    return realization(true, padeOrder);
  }

  private Optional<StateSpace> realization(boolean uncertain, int padeOrder) {
    if (!(problem instanceof WeightedProblem weighted)) {
      GeneralizedPlant plant = ((GeneralizedProblem) problem).plant();
      return Optional.of(
          (uncertain ? plant.with(problem.family().system()) : plant).close(controller));
    }
    if (weighted.isLoopShaping()) {
      return Optional.empty();
    }
    UncertainSystem family =
        uncertain
            ? weighted.plant().familyWithPade(padeOrder)
            : new UncertainSystem(weighted.plant().withPade(padeOrder), List.of());
    int q = family.channels();
    Wiring.Parts parts = Wiring.parts(weighted.weights().scheme(), family, weighted::weight);
    StateSpace inner = parts.inputs().then(parts.core().close(controller)).balanced();
    SpectralSplit w1 = SpectralSplit.of(parts.w1());
    StateSpace outer =
        inner.then(StateSpace.identity(q).append(w1.stable()).append(parts.otherOutputs()));
    // A state ξ of W1's persistent part is hidden if ξ − X x is not driven, and then equals X x.
    StateSpace held = w1.persistent();
    StateSpace error = inner.block(q, q + held.inputs(), 0, inner.inputs());
    Matrix x =
        held.order() == 0
            ? Matrix.zeros(0, inner.order())
            : Sylvester.solve(held.a(), inner.a().negated(), held.b().times(error.c()).negated());
    Matrix direct = held.b().times(error.d());
    double terms = direct.norm() + x.magnitudes().times(inner.b().magnitudes()).norm();
    if (direct.minus(x.times(inner.b())).norm() > CANCELLED * terms) {
      return Optional.empty();
    }
    Matrix readout =
        Matrix.blockDiagonal(
            Matrix.above(Matrix.zeros(q, inner.order()), held.c().times(x)),
            Matrix.zeros(outer.outputs() - held.outputs() - q, outer.order() - inner.order()));
    return Optional.of(
        new StateSpace(
            outer.a(), outer.b(), outer.c().plus(readout), outer.d(), outer.sampleTime()));
  }
}
