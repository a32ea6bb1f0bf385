package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.Pade;
import org.loopwright.engine.model.StateSpace;

/**
 * A plant G under the control u = K (r − y), with L = G K, S = (I + L)⁻¹ and T = I − S.
 *
 * <p>Frequency responses and the margins of each loop hold the plant's delay exactly, and so does
 * the stability of a SISO loop. Poles and time responses use a Padé approximation that is accurate
 * wherever the loop gain matters.
 */
public final class FeedbackLoop {
  /** Below this loop gain no error in phase can change stability. */
  private static final double SMALL_GAIN = 0.2;

  private static final double PHASE_TOLERANCE = 1e-4;

  /** The closed-loop maps that engineers shape. */
  public enum Channel {
    /** From reference to error. */
    S,
    /** From reference to output. */
    T,
    /** From reference to control effort. */
    KS,
    /** From input disturbance to output. */
    SG
  }

  /** The plant and the controller at one frequency. */
  public record Response(ComplexMatrix plant, ComplexMatrix controller) {
    public ComplexMatrix openLoop() {
      return plant.times(controller);
    }

    public ComplexMatrix closed(Channel channel) {
      ComplexMatrix sensitivity = ComplexMatrix.identity(plant.rows()).plus(openLoop()).inverse();
      return switch (channel) {
        case S -> sensitivity;
        case T -> sensitivity.times(openLoop());
        case KS -> controller.times(sensitivity);
        case SG -> sensitivity.times(plant);
      };
    }
  }

  private final Model plant;
  private final StateSpace controller;
  private final FrequencyResponse plantResponse;
  private final FrequencyResponse controllerResponse;
  private final int padeOrder;
  private final StateSpace finitePlant;
  private @Nullable List<Margins> margins;

  private FeedbackLoop(Model plant, StateSpace controller) {
    this.plant = plant;
    this.controller = controller;
    plantResponse = FrequencyResponse.of(plant);
    controllerResponse = FrequencyResponse.of(controller);
    padeOrder =
        plant.continuousDelay() == 0
            ? 0
            : Math.max(4, Pade.orderFor(plant.delay(), lastFrequencyWithGain(), PHASE_TOLERANCE));
    finitePlant = plant.withPade(padeOrder);
  }

  public static FeedbackLoop of(Model plant, StateSpace controller) {
    return new FeedbackLoop(plant, controller);
  }

  private double lastFrequencyWithGain() {
    List<Complex> roots = new ArrayList<>(Poles.of(plant.rational()));
    roots.addAll(Poles.of(controller));
    roots.add(Complex.real(1 / plant.delay()));
    return 1.3
        * Arrays.stream(FrequencyGrid.through(roots, Band.of(roots).widened(100), 10))
            .filter(w -> at(w).openLoop().gain() > SMALL_GAIN)
            .max()
            .orElse(0);
  }

  public Response at(double frequency) {
    return new Response(plantResponse.at(frequency), controllerResponse.at(frequency));
  }

  /** The order of the Padé approximation behind poles and time responses; 0 if none is needed. */
  public int padeOrder() {
    return padeOrder;
  }

  /** L, with any delay approximated. */
  public StateSpace openLoop() {
    return controller.then(finitePlant);
  }

  /** A closed-loop map, with any delay approximated. Its states are all those of the loop. */
  public StateSpace closed(Channel channel) {
    StateSpace unit = StateSpace.identity(finitePlant.outputs());
    return switch (channel) {
      case S -> unit.feedback(openLoop());
      case T -> openLoop().feedback(unit);
      case KS -> controller.feedback(finitePlant);
      case SG -> finitePlant.feedback(controller);
    };
  }

  public List<Complex> poles() {
    return Poles.of(closed(Channel.S));
  }

  /** Internal stability: a cancelled unstable pole counts. */
  public boolean isStable() {
    if (padeOrder > 0 && plant.rational().isSiso()) {
      return margins().get(0).closedLoopStable();
    }
    if (hasUnstableDirectPath()) {
      return false;
    }
    try {
      return Poles.areStable(closed(Channel.S));
    } catch (NumericalException illPosed) {
      return false;
    }
  }

  /**
   * A delay around a direct path of gain 1 or more has unstable poles at ever higher frequencies.
   */
  private boolean hasUnstableDirectPath() {
    return padeOrder > 0
        && Eigen.valuesOf(openLoop().d()).stream().anyMatch(value -> value.abs() >= 1);
  }

  /** The peak of the largest singular value of S; unbounded if the loop is unstable. */
  public Peak peakSensitivity() {
    if (!isStable()) {
      return Peak.UNBOUNDED;
    }
    return plant.rational().isSiso()
        ? margins().get(0).peakSensitivity()
        : HinfNorm.of(closed(Channel.S));
  }

  /** The disk margin of all loops at once, broken at the plant's outputs. */
  public Margins.DiskMargin diskMargin() {
    if (plant.rational().isSiso()) {
      return margins().get(0).diskMargin();
    }
    StateSpace sensitivity = closed(Channel.S);
    return new Margins.DiskMargin(
        1 / HinfNorm.of(sensitivity.withFeedthrough(sensitivity.d().shifted(-0.5))).value());
  }

  /**
   * The frequency up to which every singular value of L is above 1, which may be 0 or all there
   * are.
   */
  public double crossover() {
    double sampleTime = plant.rational().sampleTime();
    List<Complex> roots =
        Poles.rates(
            Stream.of(poles(), Poles.of(openLoop()), Zeros.of(openLoop()))
                .flatMap(List::stream)
                .toList(),
            sampleTime);
    double[] grid =
        FrequencyGrid.through(roots, Band.of(roots).widened(1e3).belowNyquist(sampleTime), 16);
    return crossover(this::at, grid, Math.PI / sampleTime);
  }

  /** The crossover of any loop on a grid that resolves it, or {@code never} if it stays above 1. */
  static double crossover(DoubleFunction<Response> loop, double[] grid, double never) {
    DoubleUnaryOperator weakest =
        w -> Math.log(Arrays.stream(loop.apply(w).openLoop().singularValues()).min().orElse(0));
    return weakest.applyAsDouble(grid[0]) > 0
        ? Crossings.ofZero(weakest, grid).stream().findFirst().orElse(never)
        : 0;
  }

  /** The margins of each of the {@link #brokenLoops()}. */
  public synchronized List<Margins> margins() {
    if (margins == null) {
      margins = brokenLoops().stream().map(Margins::of).toList();
    }
    return margins;
  }

  /** Each loop, broken at one plant input while the others stay closed. */
  public List<SisoResponse> brokenLoops() {
    if (plant.rational().isSiso()) {
      return List.of(SisoResponse.of(plant).times(SisoResponse.of(controller)));
    }
    List<StateSpace> finite = brokenAround(finitePlant);
    return padeOrder == 0 ? finite.stream().map(SisoResponse::of).toList() : withExactDelay(finite);
  }

  private List<SisoResponse> withExactDelay(List<StateSpace> finite) {
    List<StateSpace> approximants = brokenAround(plant.withPade(SisoResponse.APPROXIMANT_ORDER));
    DoubleFunction<ComplexMatrix> atInput = exactLoopAtInput();
    boolean stable = isStable();
    OptionalInt unstableClosed = stable ? OptionalInt.of(0) : countUnstablePoles();
    return IntStream.range(0, finite.size())
        .mapToObj(
            i -> {
              List<Complex> open = Poles.of(finite.get(i));
              // By the argument principle, the count is the unstable poles that closing it adds.
              OptionalInt encirclements =
                  unstableClosed.stream()
                      .map(closed -> closed - Poles.countGrowing(open, 0))
                      .findAny();
              return SisoResponse.of(approximants.get(i))
                  .approximating(
                      w -> brokenAt(i, atInput.apply(w)),
                      plant.delay(),
                      Optional.of(new SisoResponse.PoleCount(open, encirclements, stable)));
            })
        .toList();
  }

  /** Nothing if they have no end, or the loop is ill-posed. */
  private OptionalInt countUnstablePoles() {
    try {
      return hasUnstableDirectPath()
          ? OptionalInt.empty()
          : OptionalInt.of(Poles.countGrowing(poles(), 0));
    } catch (NumericalException illPosed) {
      return OptionalInt.empty();
    }
  }

  /** K G from the roots of its entries, which keep their digits far down the roll-off. */
  private DoubleFunction<ComplexMatrix> exactLoopAtInput() {
    StateSpace rational = plant.finitePart().then(controller);
    int size = rational.inputs();
    SisoResponse[][] entries = new SisoResponse[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        entries[i][j] = SisoResponse.of(rational.block(i, i + 1, j, j + 1));
      }
    }
    return w ->
        ComplexMatrix.build(size, size, (i, j) -> entries[i][j].at(w))
            .times(Complex.polar(1, -w * plant.delay()));
  }

  /** One diagonal entry of a loop's response, once all the other loops are closed. */
  private static Complex brokenAt(int open, ComplexMatrix loop) {
    int others = loop.rows() - 1;
    IntUnaryOperator other = i -> i < open ? i : i + 1;
    Complex direct = loop.get(open, open);
    if (others == 0) {
      return direct;
    }
    ComplexMatrix among =
        ComplexMatrix.build(
            others, others, (i, j) -> loop.get(other.applyAsInt(i), other.applyAsInt(j)));
    ComplexMatrix into =
        ComplexMatrix.build(others, 1, (i, j) -> loop.get(other.applyAsInt(i), open));
    ComplexMatrix back =
        ComplexMatrix.build(1, others, (i, j) -> loop.get(open, other.applyAsInt(j)));
    return direct.minus(
        back.times(ComplexMatrix.identity(others).plus(among).solve(into)).get(0, 0));
  }

  private List<StateSpace> brokenAround(StateSpace somePlant) {
    StateSpace atInput = somePlant.then(controller);
    int size = atInput.inputs();
    return IntStream.range(0, size)
        .mapToObj(
            i -> {
              StateSpace others =
                  StateSpace.gain(
                      Matrix.build(size, size, (row, column) -> row == column && row != i ? 1 : 0));
              return atInput.feedback(others).block(i, i + 1, i, i + 1);
            })
        .toList();
  }
}
