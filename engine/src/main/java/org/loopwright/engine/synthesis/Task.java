package org.loopwright.engine.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;

/** What a solver is asked for, and what is already known that may help it. Immutable. */
public final class Task {
  private final StandardForm form;
  private final Objective objective;
  private final OptionalInt order;
  private final long seed;
  private final List<StateSpace> starts;
  private final @Nullable StateSpace fullOrderCore;

  private Task(
      StandardForm form,
      Objective objective,
      OptionalInt order,
      long seed,
      List<StateSpace> starts,
      @Nullable StateSpace fullOrderCore) {
    this.form = form;
    this.objective = objective;
    this.order = order;
    this.seed = seed;
    this.starts = List.copyOf(starts);
    this.fullOrderCore = fullOrderCore;
  }

  /** The full-order task. */
  public static Task of(Problem problem, Objective objective) {
    return new Task(StandardForm.of(problem), objective, OptionalInt.empty(), 0, List.of(), null);
  }

  /** The task at an order that counts every state of the delivered controller. */
  public Task atOrder(int states) {
    return new Task(form, objective, OptionalInt.of(states), seed, starts, fullOrderCore);
  }

  public Task withSeed(long newSeed) {
    return new Task(form, objective, order, newSeed, starts, fullOrderCore);
  }

  /** Adds core controllers to start from, of this order or a lower one. */
  public Task withStarts(List<StateSpace> cores) {
    return new Task(form, objective, order, seed, cores, fullOrderCore);
  }

  public Task withFullOrderCore(StateSpace core) {
    return new Task(form, objective, order, seed, starts, core);
  }

  public StandardForm form() {
    return form;
  }

  public Objective objective() {
    return objective;
  }

  /** The order of the delivered controller; nothing for full order. */
  public OptionalInt order() {
    return order;
  }

  /** The order of the core controller, for a task at a fixed order. */
  public int coreOrder() {
    return order.orElseThrow() - form.fixedStates();
  }

  public long seed() {
    return seed;
  }

  public List<StateSpace> starts() {
    return starts;
  }

  public Optional<StateSpace> fullOrderCore() {
    return Optional.ofNullable(fullOrderCore);
  }

  /** Why no method for a fixed order applies; nothing if one may. */
  public Optional<String> fixedOrderObjection() {
    if (order.isEmpty()) {
      return Optional.of("it needs a fixed order");
    }
    int least = form.fixedStates();
    String cause = form.heldStates() > 0 ? "the integral action in W1" : "the shaping weights";
    return coreOrder() >= 0
        ? Optional.empty()
        : Optional.of(
            "the order must be at least "
                + least
                + ", since "
                + cause
                + " alone take"
                + (form.heldStates() > 0 ? "s " : " ")
                + least
                + (least == 1 ? " state" : " states"));
  }

  /** Why no method for full order applies; nothing if one may. */
  public Optional<String> fullOrderObjection() {
    return order.isPresent() ? Optional.of("it designs at full order only") : Optional.empty();
  }

  /** Delivers a core controller and has the verifier measure it. */
  public Measurement measure(StateSpace core) {
    return Verifier.measure(form.problem(), form.deliver(core), objective);
  }
}
