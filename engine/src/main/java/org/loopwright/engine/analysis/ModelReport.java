package org.loopwright.engine.analysis;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/**
 * What there is to know about one model.
 *
 * @param hankelValues descending; infinite for each pole that is not stable
 * @param response at the frequencies asked for; SISO only
 * @param step SISO only, and absent if the model is not stable
 * @param loop absent if the model is not square
 */
public record ModelReport(
    boolean stable,
    List<Complex> poles,
    List<Complex> zeros,
    Matrix dcGain,
    Peak hinf,
    double h2,
    int minimalOrder,
    List<Double> hankelValues,
    List<Point> response,
    Optional<StepResponse.Figures> step,
    Optional<Loop> loop) {
  /**
   * The response at one frequency.
   *
   * @param phaseDegrees NaN unless the model is SISO
   */
  public record Point(double frequency, List<Double> singularValues, double phaseDegrees) {}

  /**
   * The model as an open loop under unit negative feedback.
   *
   * @param encirclements of −1, clockwise; for a MIMO loop those of the origin by det(I + L)
   * @param margins of each loop while the others stay closed
   */
  public record Loop(boolean closedLoopStable, OptionalInt encirclements, List<Margins> margins) {}

  public static ModelReport of(Model model, List<Double> frequencies) {
    LinearSystem system = model.rational();
    StateSpace finite = model.finitePart();
    SpectralSplit split = SpectralSplit.of(finite);
    List<Double> hankel =
        Stream.concat(
                Collections.nCopies(split.persistent().order(), Double.POSITIVE_INFINITY).stream(),
                BalancedRealization.of(split.stable()).values().stream())
            .toList();
    return new ModelReport(
        Poles.areStable(system),
        Poles.of(system),
        Zeros.of(system),
        FrequencyResponse.dcGain(system),
        HinfNorm.of(system),
        H2Norm.of(system),
        Staircase.minimal(finite).order(),
        hankel,
        response(model, frequencies),
        system.isSiso() && Poles.areStable(system)
            ? StepResponse.of(model, 0).figures(0)
            : Optional.empty(),
        system.inputs() == system.outputs() ? Optional.of(loop(model)) : Optional.empty());
  }

  private static List<Point> response(Model model, List<Double> frequencies) {
    if (model.rational().isSiso()) {
      SisoResponse response = SisoResponse.of(model);
      return frequencies.stream()
          .map(w -> new Point(w, List.of(response.magnitude(w)), response.phaseDegrees(w)))
          .toList();
    }
    FrequencyResponse response = FrequencyResponse.of(model);
    return frequencies.stream()
        .map(
            w ->
                new Point(
                    w, Arrays.stream(response.at(w).singularValues()).boxed().toList(), Double.NaN))
        .toList();
  }

  private static Loop loop(Model model) {
    if (model.rational().isSiso()) {
      Margins margins = Margins.of(SisoResponse.of(model));
      return new Loop(margins.closedLoopStable(), margins.encirclements(), List.of(margins));
    }
    try {
      FeedbackLoop loop = FeedbackLoop.of(model, StateSpace.identity(model.rational().inputs()));
      double sampleTime = model.rational().sampleTime();
      // By the argument principle, the count is the unstable poles that feedback adds.
      return new Loop(
          loop.isStable(),
          OptionalInt.of(
              Poles.countGrowing(loop.poles(), sampleTime)
                  - Poles.countGrowing(Poles.of(model.rational()), sampleTime)),
          loop.margins());
    } catch (NumericalException illPosed) {
      return new Loop(false, OptionalInt.empty(), List.of());
    }
  }
}
