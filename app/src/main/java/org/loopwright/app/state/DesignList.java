package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.io.Project.Entry;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.plots.canvas.Theme;

/** The rules for the list of designs: what a new design replaces, and which colour it gets. */
final class DesignList {
  private DesignList() {}

  /** Designs that answer the same question, so that the newer one normally replaces the older. */
  private static boolean areTwins(Design a, Design b) {
    return a.role() == b.role()
        && (a.role() == Design.Role.FULL_ORDER
            || (a.order() == b.order()
                && a.method().equals(b.method())
                && (a.role() == Design.Role.REDUCED || a.variant().equals(b.variant()))));
  }

  static boolean isRunning(Entry entry) {
    return entry.design().stopReason() == StopReason.RUNNING;
  }

  /**
   * Adds a design, or an iterate, in place of the last iterate. Its twin is hidden meanwhile, and
   * goes at the end, unless the run was stopped before it caught up with it.
   *
   * @param alone whether to hide the other designs of its role
   */
  static List<Entry> with(List<Entry> entries, Entry added, boolean alone) {
    Design design = added.design();
    List<Entry> next = new ArrayList<>();
    int colour = design.role().ordinal();
    for (Entry entry : entries) {
      boolean twin = areTwins(entry.design(), design);
      boolean better =
          !entry.outdated()
              && design.stopReason() == StopReason.CANCELLED
              && entry.design().measurement().isBetterThan(design.measurement());
      if (isRunning(entry) || (twin && !isRunning(added) && !better)) {
        continue;
      }
      boolean displaced =
          twin
              || (added.visible()
                  && (alone || entry.outdated())
                  && entry.design().role() == design.role());
      next.add(displaced ? entry.withVisible(false) : entry);
    }
    next.add(distinct(next, added.withColour(colour)));
    next.sort(
        Comparator.comparing((Entry entry) -> entry.design().role() != Design.Role.FULL_ORDER)
            .thenComparingInt(entry -> entry.design().order())
            .thenComparing(entry -> entry.design().role()));
    return next;
  }

  static List<Entry> withVisible(List<Entry> entries, Design design, boolean visible) {
    return entries.stream()
        .map(
            entry ->
                entry.design().equals(design) && entry.visible() != visible
                    ? distinct(entries, entry.withVisible(visible))
                    : entry)
        .toList();
  }

  /** Gives a visible entry a free colour if another visible one has its own. */
  private static Entry distinct(List<Entry> others, Entry entry) {
    List<Integer> taken = others.stream().filter(Entry::visible).map(Entry::colour).toList();
    int roles = Design.Role.values().length;
    return !entry.visible() || !taken.contains(entry.colour())
        ? entry
        : entry.withColour(
            IntStream.range(0, Theme.COLOURS)
                .map(i -> (i + roles) % Theme.COLOURS)
                .filter(colour -> !taken.contains(colour))
                .findFirst()
                .orElse(entry.colour()));
  }

  /** The name in the table and on the charts. */
  static String name(Design design) {
    return design.role() == Design.Role.FULL_ORDER
        ? design.role().label()
        : design.role().label() + " " + design.order();
  }
}
