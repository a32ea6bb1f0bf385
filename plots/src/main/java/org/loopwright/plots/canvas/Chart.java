package org.loopwright.plots.canvas;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
    boolean equalScales,
    List<Handle> handles,
    Optional<Relief> relief) {
  /** Text beside a point. */
  public record Note(double x, double y, String text, Ink ink) {
    /**
     * A line of the key in the upper right corner, for curves that end too close together to be
     * named there.
     */
    public static Note inKey(String text, Ink ink) {
      return new Note(Double.NaN, Double.NaN, text, ink);
    }
  }

  /** Copies the lists. */
  public Chart {
    series = List.copyOf(series);
    notes = List.copyOf(notes);
    handles = List.copyOf(handles);
  }

  /** A chart without handles or a relief. */
  public Chart(
      String title,
      String caption,
      Axis x,
      Axis y,
      List<Series> series,
      List<Note> notes,
      boolean plane,
      boolean equalScales) {
    this(title, caption, x, y, series, notes, plane, equalScales, List.of(), Optional.empty());
  }

  /** A chart of functions of x. */
  public static Chart of(String title, Axis x, Axis y, List<Series> series) {
    return new Chart(title, "", x, y, series, List.of(), false, false);
  }

  public Chart withCaption(String text) {
    return new Chart(title, text, x, y, series, notes, plane, equalScales, handles, relief);
  }

  public Chart withNotes(List<Note> others) {
    return new Chart(title, caption, x, y, series, others, plane, equalScales, handles, relief);
  }

  public Chart asPlane(boolean equal) {
    return new Chart(title, caption, x, y, series, notes, true, equal, handles, relief);
  }

  Chart withAxes(Axis otherX, Axis otherY) {
    return new Chart(
        title, caption, otherX, otherY, series, notes, plane, equalScales, handles, relief);
  }

  /** This chart with further handles. Of two at one place, the earlier is grabbed. */
  public Chart plusHandles(List<Handle> added) {
    return new Chart(
        title,
        caption,
        x,
        y,
        series,
        notes,
        plane,
        equalScales,
        Stream.concat(handles.stream(), added.stream()).toList(),
        relief);
  }

  public Chart withRelief(Relief other) {
    return new Chart(
        title, caption, x, y, series, notes, plane, equalScales, handles, Optional.of(other));
  }

  public Chart plusSeries(Series added) {
    return new Chart(
        title,
        caption,
        x,
        y,
        Stream.concat(series.stream(), Stream.of(added)).toList(),
        notes,
        plane,
        equalScales,
        handles,
        relief);
  }
}
