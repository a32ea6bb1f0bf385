package org.loopwright.plots.canvas;

import java.util.List;

/**
 * Everything that one chart shows.
 *
 * @param caption a line under the title's right end: a key to the symbols, or why there is no curve
 * @param plane whether it is a plane, whose curves are not functions of x and zoom both ways
 * @param equalScales whether a unit has the same length on both axes
 */
public record Chart(
    String title,
    String caption,
    Axis x,
    Axis y,
    List<Series> series,
    List<Note> notes,
    boolean plane,
    boolean equalScales) {
  /** Text beside a point. */
  public record Note(double x, double y, String text, Ink ink) {}

  /** Copies the lists. */
  public Chart {
    series = List.copyOf(series);
    notes = List.copyOf(notes);
  }

  /** A chart of functions of x. */
  public static Chart of(String title, Axis x, Axis y, List<Series> series) {
    return new Chart(title, "", x, y, series, List.of(), false, false);
  }

  public Chart withCaption(String text) {
    return new Chart(title, text, x, y, series, notes, plane, equalScales);
  }

  public Chart withNotes(List<Note> others) {
    return new Chart(title, caption, x, y, series, others, plane, equalScales);
  }

  public Chart asPlane(boolean equal) {
    return new Chart(title, caption, x, y, series, notes, true, equal);
  }
}
