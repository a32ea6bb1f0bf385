package org.loopwright.app.state;

import java.util.List;

/** The pages of the workbench, each with its columns of charts. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
public enum Page {
  OPEN_LOOP(
      Level.MAIN,
      "Open loop",
      "1",
      List.of(
          List.of(Slot.LOOP_MAGNITUDE, Slot.LOOP_PHASE), List.of(Slot.ROOT_LOCUS, Slot.HEADLINE))),
  OVERVIEW(
      Level.MAIN,
      "Overview",
      "2",
      List.of(
          List.of(Slot.LOOP_MAGNITUDE, Slot.LOOP_PHASE),
          List.of(Slot.ROOT_LOCUS, Slot.S),
          List.of(Slot.T, Slot.KS))),
  CLOSED_LOOP(
      Level.MAIN, "Closed loop", "3", List.of(List.of(Slot.S, Slot.KS), List.of(Slot.T, Slot.SG))),
  PLANT_AND_CONTROLLER(
      Level.MAIN,
      "G and K",
      "4",
      List.of(
          List.of(Slot.PLANT_MAGNITUDE, Slot.PLANT_PHASE),
          List.of(Slot.CONTROLLER_MAGNITUDE, Slot.CONTROLLER_PHASE))),
  NYQUIST(Level.MAIN, "Nyquist", "5", List.of(List.of(Slot.NYQUIST), List.of(Slot.NICHOLS))),
  TIME(
      Level.MAIN,
      "Time",
      "6",
      List.of(
          List.of(Slot.REFERENCE_STEP, Slot.CONTROL_STEP),
          List.of(Slot.DISTURBANCE_STEP, Slot.PLANT_STEP))),
  CONTROLLER(Level.MAIN, "Controller", "K", List.of()),
  EXPORT(Level.MAIN, "Export", "E", List.of()),
  COMPARE_ORDERS(
      Level.EXPLORE,
      "Compare orders",
      "7",
      List.of(List.of(Slot.AGAINST_ORDER), List.of(Slot.HANKEL_VALUES))),
  CONVERGENCE(
      Level.EXPLORE,
      "Convergence",
      "8",
      List.of(List.of(Slot.CONVERGENCE), List.of(Slot.WEIGHTED))),
  MAP(Level.EXPLORE, "Map", "9", List.of(List.of(Slot.MAP))),
  RACE(Level.EXPLORE, "Race", "R", List.of()),
  OPTIMALITY(Level.EXPLORE, "Optimality", "", List.of()),
  ROBUSTNESS(Level.EXPLORE, "Robustness", "U", List.of(List.of(Slot.WEIGHTED))),
  CERTIFICATE(Level.EXPLORE, "Certificate", "", List.of());

  /** Where a page's tab is: in the first row, or in the second, under the tab Explore. */
  public enum Level {
    MAIN,
    EXPLORE
  }

  private final Level level;
  private final String title;
  private final String key;
  private final List<List<Slot>> columns;

  Page(Level level, String title, String key, List<List<Slot>> columns) {
    this.level = level;
    this.title = title;
    this.key = key;
    this.columns = columns;
  }

  public Level level() {
    return level;
  }

  public String title() {
    return title;
  }

  /** The key that shows it, together with Ctrl; empty for none. */
  public String key() {
    return key;
  }

  /** Whether it lists designs itself, and takes the room of the table of designs. */
  public boolean hasOwnTable() {
    return this == RACE;
  }

  public List<List<Slot>> columns() {
    return columns;
  }
}
