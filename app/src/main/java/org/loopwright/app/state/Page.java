package org.loopwright.app.state;

import java.util.List;

/** The tabs of the workbench, each with its columns of charts. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
public enum Page {
  OPEN_LOOP(
      "Open loop",
      List.of(
          List.of(Slot.LOOP_MAGNITUDE, Slot.LOOP_PHASE), List.of(Slot.ROOT_LOCUS, Slot.HEADLINE))),
  OVERVIEW(
      "Overview",
      List.of(
          List.of(Slot.LOOP_MAGNITUDE, Slot.LOOP_PHASE),
          List.of(Slot.ROOT_LOCUS, Slot.S),
          List.of(Slot.T, Slot.KS))),
  CLOSED_LOOP("Closed loop", List.of(List.of(Slot.S, Slot.KS), List.of(Slot.T, Slot.SG))),
  PLANT_AND_CONTROLLER(
      "G and K",
      List.of(
          List.of(Slot.PLANT_MAGNITUDE, Slot.PLANT_PHASE),
          List.of(Slot.CONTROLLER_MAGNITUDE, Slot.CONTROLLER_PHASE))),
  NYQUIST("Nyquist", List.of(List.of(Slot.NYQUIST), List.of(Slot.NICHOLS))),
  TIME(
      "Time",
      List.of(
          List.of(Slot.REFERENCE_STEP, Slot.CONTROL_STEP),
          List.of(Slot.DISTURBANCE_STEP, Slot.PLANT_STEP))),
  COMPARE_ORDERS(
      "Compare orders", List.of(List.of(Slot.AGAINST_ORDER), List.of(Slot.HANKEL_VALUES))),
  CONVERGENCE("Convergence", List.of(List.of(Slot.CONVERGENCE), List.of(Slot.WEIGHTED))),
  MAP("Map", List.of(List.of(Slot.MAP))),
  CONTROLLER("Controller", List.of()),
  EXPORT("Export", List.of());

  private final String title;
  private final List<List<Slot>> columns;

  Page(String title, List<List<Slot>> columns) {
    this.title = title;
    this.columns = columns;
  }

  public String title() {
    return title;
  }

  public List<List<Slot>> columns() {
    return columns;
  }
}
