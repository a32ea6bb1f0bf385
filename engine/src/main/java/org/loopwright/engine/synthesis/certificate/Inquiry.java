package org.loopwright.engine.synthesis.certificate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Task;

/**
 * The question which controller in a box has the lowest H∞ norm.
 *
 * @param task one at a fixed order. The box takes the place of its parameters' bounds and locks.
 * @param design the parameters of a known design, or none. The search starts from it, and those
 *     that are neither in the box nor locked are held at its values.
 * @param degree that of the relaxation; nothing for its usual one
 * @param gap the search ends when the lower bound is within this share of the upper one
 */
public record Inquiry(
    Task task,
    Box box,
    List<Parameter> design,
    Relaxation relaxation,
    OptionalInt degree,
    double gap) {
  /** The gap unless another is asked for. */
  public static final double USUAL_GAP = 0.01;

  /** Below this, the margins that the checks need would keep the gap open. */
  public static final double LEAST_GAP = 1e-4;

  /** The most parameters in a box. */
  public static final int MOST_PARAMETERS = 8;

  private static final int MOST_SUGGESTED = 4;

  /** Checks the gap and the degree. */
  public Inquiry {
    design = List.copyOf(design);
    if (!(gap >= LEAST_GAP && gap < 1)) {
      throw new InputException("gap", "it must be a share from 0.0001 up to less than 1");
    }
    if (degree.orElse(0) < 0) {
      throw new InputException("degree", "it must not be negative");
    }
  }

  /** The inquiry with the usual relaxation and gap. */
  public static Inquiry of(Task task, Box box) {
    return new Inquiry(
        task, box, List.of(), Relaxations.all().get(0), OptionalInt.empty(), USUAL_GAP);
  }

  /**
   * The inquiry for a suggested box around a design: from zero to twice each gain, for the first
   * few that are not locked, and within their bounds. Filters are held, unless there is no gain.
   *
   * @throws InputException if the task has no parameter that is free
   */
  public static Inquiry around(Task task, List<Parameter> design) {
    task.fixedOrderObjection()
        .ifPresent(
            reason -> {
              throw new InputException("", reason);
            });
    Layout layout = task.layout();
    List<Parameter> all = layout.parameters();
    List<Integer> free =
        IntStream.range(0, all.size()).filter(i -> !all.get(i).locked()).boxed().toList();
    boolean gains = free.stream().anyMatch(i -> !layout.isPositive(i));
    List<Box.Range> ranges =
        free.stream()
            .filter(i -> !gains || !layout.isPositive(i))
            .limit(MOST_SUGGESTED)
            .map(i -> rangeAround(all.get(i), valueOf(all.get(i), design), !gains))
            .toList();
    return of(task, new Box(ranges)).withDesign(design);
  }

  private static Box.Range rangeAround(Parameter parameter, double wanted, boolean positive) {
    double value = parameter.clamp(Double.isNaN(wanted) ? (positive ? 1 : 0) : wanted);
    if (Double.isFinite(parameter.upper() - parameter.lower()) && !positive) {
      return new Box.Range(parameter.name(), parameter.lower(), parameter.upper());
    }
    double far = value == 0 ? 1 : rounded(2 * value, RoundingMode.UP);
    double near = positive ? rounded(value / 2, RoundingMode.DOWN) : value == 0 ? -1 : 0;
    return new Box.Range(
        parameter.name(),
        parameter.clamp(Math.min(near, far)),
        parameter.clamp(Math.max(near, far)));
  }

  private static double rounded(double value, RoundingMode mode) {
    return BigDecimal.valueOf(value).round(new MathContext(2, mode)).doubleValue();
  }

  private static double valueOf(Parameter parameter, List<Parameter> design) {
    return design.stream()
        .filter(known -> !parameter.locked() && known.name().equals(parameter.name()))
        .mapToDouble(Parameter::value)
        .findFirst()
        .orElse(parameter.value());
  }

  public Inquiry withBox(Box other) {
    return new Inquiry(task, other, design, relaxation, degree, gap);
  }

  public Inquiry withDesign(List<Parameter> other) {
    return new Inquiry(task, box, other, relaxation, degree, gap);
  }

  public Inquiry withRelaxation(Relaxation other) {
    return new Inquiry(task, box, design, other, degree, gap);
  }

  public Inquiry withDegree(int other) {
    return new Inquiry(task, box, design, relaxation, OptionalInt.of(other), gap);
  }

  public Inquiry withGap(double other) {
    return new Inquiry(task, box, design, relaxation, degree, other);
  }

  /** The value at which a parameter is held or starts; NaN if it has none. */
  double valueOf(Parameter parameter) {
    return valueOf(parameter, design);
  }

  /** The parameters that are not in the box, at the values for which the proof holds. */
  public List<Parameter> held() {
    return task.layout().parameters().stream()
        .filter(parameter -> box.range(parameter.name()).isEmpty())
        .map(parameter -> parameter.withValue(parameter.clamp(valueOf(parameter))))
        .toList();
  }

  /** Why no box can be searched for a task; nothing if one may. */
  public static Optional<String> objection(Task task) {
    if (task.goals().size() > 1 || !task.norm().equals(Optional.of(Objective.HINF))) {
      return Optional.of("a certificate needs the H∞ norm of the whole problem as the only goal");
    }
    if (task.problem().restsOnData()) {
      return Optional.of("a certificate needs a model of the plant, not measured data");
    }
    if (task.structure().traits().contains(Structure.Trait.STABLE)) {
      return Optional.of("a certificate cannot demand a stable controller; let the box do that");
    }
    return task.fixedOrderObjection()
        .or(
            () ->
                task.layout().isAffine() || task.structure().form() == Structure.Form.BLOCKS
                    ? Optional.empty()
                    : Optional.of(
                        "a certificate needs a structure, such as a static gain or a PID"));
  }

  /**
   * Why the search does not apply, or is too large, with its estimated size; nothing if it may run.
   * This takes no time to speak of.
   */
  public Optional<String> objection() {
    return objection(task)
        .or(this::objectionToBox)
        .or(
            () -> {
              BoxedLoop loop = BoxedLoop.of(this);
              return relaxation.objection(loop, degreeFor(loop));
            });
  }

  private Optional<String> objectionToBox() {
    Layout layout = task.layout();
    List<String> names = layout.parameters().stream().map(Parameter::name).toList();
    if (box.size() > MOST_PARAMETERS) {
      return Optional.of(
          "a box of %d parameters is too large: halving each range once makes 2^%d boxes. Hold all but %d or fewer"
              .formatted(box.size(), box.size(), MOST_PARAMETERS));
    }
    for (Box.Range range : box.ranges()) {
      int index = names.indexOf(range.name());
      if (index < 0) {
        return Optional.of(
            "the controller has no parameter %s; it has %s"
                .formatted(range.name(), String.join(", ", names)));
      }
      if (layout.isPositive(index) && range.low() <= 0) {
        return Optional.of("the range of " + range.name() + " must be positive");
      }
    }
    return held().stream()
        .filter(parameter -> Double.isNaN(parameter.value()))
        .findFirst()
        .map(parameter -> parameter.name() + " needs a range, or a value to be held at");
  }

  int degreeFor(BoxedLoop loop) {
    return degree.orElseGet(() -> relaxation.usualDegree(loop));
  }
}
