package org.loopwright.engine.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The single objectives that have a name of their own. */
public enum Objective {
  HINF(Goal.Kind.HINF),
  H2(Goal.Kind.H2),
  /** The largest real part of a pole of the loop. */
  ABSCISSA(Goal.Kind.DECAY_RATE);

  private final Goal.Kind kind;

  Objective(Goal.Kind kind) {
    this.kind = kind;
  }

  public Goal goal() {
    return Goal.objective(kind);
  }

  /** The objective among some goals, if there is exactly one and it has a name. */
  public static Optional<Objective> among(List<Goal> goals) {
    List<Goal> objectives =
        goals.stream().filter(Goal::isObjective).map(goal -> goal.weighted(1)).toList();
    return Arrays.stream(values())
        .filter(named -> objectives.equals(List.of(named.goal())))
        .findFirst();
  }

  /** The name in results: that of the objective, or "goals" if it has none. */
  public static String keyOf(List<Goal> goals) {
    return among(goals)
        .map(named -> named.name().toLowerCase(Locale.ROOT))
        .orElse(isPseudospectral(goals) ? "pseudospectral-abscissa" : "goals");
  }

  private static boolean isPseudospectral(List<Goal> goals) {
    return goals.stream()
        .filter(Goal::isObjective)
        .map(Goal::kind)
        .toList()
        .equals(List.of(Goal.Kind.PSEUDOSPECTRAL_DECAY));
  }

  /** What the value of a design for some goals is called. */
  public static String labelOf(List<Goal> goals) {
    List<Goal> objectives = goals.stream().filter(Goal::isObjective).toList();
    if (among(goals).equals(Optional.of(ABSCISSA))) {
      return "Abscissa";
    }
    if (isPseudospectral(goals)) {
      return "Pseudospectral abscissa";
    }
    return objectives.isEmpty()
        ? "Excess"
        : objectives.size() == 1 ? objectives.get(0).label() : "Cost";
  }
}
