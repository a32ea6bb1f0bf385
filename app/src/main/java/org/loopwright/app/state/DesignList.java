package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.io.Project.Entry;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.plots.canvas.Theme;

/** The rules for the list of designs: what a new design replaces, and which colour it gets. */
final class DesignList {
  /** The colours below this belong to the full-order, the reduced and the optimized design. */
  private static final int FIRST_FREE_COLOUR = 3;

  private DesignList() {}

  /** Designs that answer the same question, so that the newer one normally replaces the older. */
  static boolean areTwins(Design a, Design b) {
    return a.role() == b.role()
        && switch (a.role()) {
          case FULL_ORDER -> true;
          case ROBUST -> a.method().equals(b.method()) && a.order() == b.order();
          case HAND_TUNED -> a.variant().equals(b.variant());
          case REDUCED -> a.order() == b.order() && a.method().equals(b.method());
          case OPTIMIZED, BOUNDED ->
              a.order() == b.order()
                  && a.method().equals(b.method())
                  && a.variant().equals(b.variant());
        };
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
    for (Entry entry : entries) {
      if (entry.pinned()
          || entry.shape().isPresent()
          || (added.shape().isPresent() && isRunning(entry))) {
        next.add(entry);
        continue;
      }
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
    next.add(
        distinct(
            next,
            named(next, added).withColour(Math.min(FIRST_FREE_COLOUR, design.role().ordinal()))));
    next.sort(
        Comparator.comparing((Entry entry) -> entry.design().role() != Design.Role.FULL_ORDER)
            .thenComparing(entry -> entry.shape().isPresent())
            .thenComparingInt(entry -> entry.shape().isPresent() ? 0 : entry.design().order())
            .thenComparing(entry -> entry.design().role()));
    return next;
  }

  /** Adds a result beside all others, pinned and named after its method. */
  static List<Entry> withPinnedResult(List<Entry> entries, Design design, boolean outdated) {
    boolean bounded = design.role() == Design.Role.BOUNDED;
    String name = nameByMethod(entries, design);
    Entry added =
        new Entry(design, FIRST_FREE_COLOUR, !bounded, outdated, name, true, Optional.empty());
    return Stream.concat(entries.stream(), Stream.of(distinct(entries, added))).toList();
  }

  /** A design is named after its method if one by another method has its usual name. */
  private static Entry named(List<Entry> others, Entry entry) {
    Design design = entry.design();
    boolean taken =
        design.role() != Design.Role.FULL_ORDER
            && others.stream()
                .anyMatch(
                    other ->
                        other.label().equals(entry.label())
                            && !other.design().method().equals(design.method()));
    return taken ? entry.withName(nameByMethod(others, design)) : entry;
  }

  private static String nameByMethod(List<Entry> others, Design design) {
    String plain =
        design.method()
            + " "
            + design.order()
            + (design.role() == Design.Role.BOUNDED ? ", bounded" : "");
    return Stream.iterate(1, i -> i + 1)
        .map(i -> i == 1 ? plain : plain + " (" + i + ")")
        .filter(label -> others.stream().noneMatch(entry -> entry.label().equals(label)))
        .findFirst()
        .orElseThrow();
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

  /**
   * Puts a design, or an iterate, in the place of its twin, whose colour and visibility it keeps.
   * If another of its role is shown and out of date, it is added and hides that one.
   */
  static List<Entry> updated(List<Entry> entries, Entry added) {
    return entries.stream()
        .filter(entry -> !entry.pinned() && entry.design().role() == added.design().role())
        .filter(
            entry ->
                areTwins(entry.design(), added.design()) || (entry.visible() && entry.outdated()))
        .max(
            Comparator.comparing(Entry::visible)
                .thenComparing(entry -> !areTwins(entry.design(), added.design())))
        .filter(entry -> areTwins(entry.design(), added.design()))
        .map(
            twin ->
                entries.stream()
                    .filter(
                        entry ->
                            entry.equals(twin)
                                || entry.pinned()
                                || isRunning(added)
                                || !areTwins(entry.design(), added.design()))
                    .map(
                        entry ->
                            entry.equals(twin)
                                ? twin.withDesign(added.design()).withOutdated(added.outdated())
                                : entry)
                    .toList())
        .orElseGet(() -> with(entries, added, true));
  }

  /** A design that is pinned leaves the colour of its role to its successors. */
  static List<Entry> withPinned(List<Entry> entries, Design design, boolean pinned) {
    return entries.stream()
        .map(
            entry -> {
              if (!entry.design().equals(design)
                  || entry.pinned() == pinned
                  || entry.shape().isPresent()) {
                return entry;
              }
              Entry still =
                  isRunning(entry) ? entry.withDesign(design.with(StopReason.CANCELLED)) : entry;
              return (pinned && entry.colour() < FIRST_FREE_COLOUR
                      ? recoloured(entries, still)
                      : still)
                  .withPinned(pinned);
            })
        .toList();
  }

  /** Of the reduced and optimized designs that are not pinned, shows those of one order. */
  static List<Entry> showingOrder(List<Entry> entries, int order) {
    Predicate<Entry> paired =
        entry ->
            !entry.pinned()
                && (entry.design().role() == Design.Role.REDUCED
                    || entry.design().role() == Design.Role.OPTIMIZED);
    List<Entry> next =
        entries.stream()
            .map(
                entry ->
                    paired.test(entry)
                        ? entry.withVisible(false).withColour(entry.design().role().ordinal())
                        : entry)
            .toList();
    for (Entry entry : entries) {
      if (paired.test(entry) && entry.design().order() == order && !entry.outdated()) {
        next = withVisible(next, entry.design(), true);
      }
    }
    return next;
  }

  /** Gives a visible entry a free colour if another visible one has its own. */
  private static Entry distinct(List<Entry> others, Entry entry) {
    return entry.visible() && isTaken(others, entry.colour()) ? recoloured(others, entry) : entry;
  }

  private static boolean isTaken(List<Entry> entries, int colour) {
    return entries.stream().anyMatch(entry -> entry.visible() && entry.colour() == colour);
  }

  private static Entry recoloured(List<Entry> others, Entry entry) {
    return entry.withColour(
        IntStream.range(0, Theme.COLOURS)
            .map(i -> (i + FIRST_FREE_COLOUR) % Theme.COLOURS)
            .filter(colour -> !isTaken(others, colour))
            .findFirst()
            .orElse(entry.colour()));
  }

  /** What tells a new hand-tuned design from the others: A to Z, then A2 and so on. */
  static String freeLetter(List<Entry> entries) {
    return IntStream.iterate(0, i -> i + 1)
        .mapToObj(i -> (char) ('A' + i % 26) + (i < 26 ? "" : String.valueOf(i / 26 + 1)))
        .filter(
            letter -> entries.stream().noneMatch(entry -> entry.design().variant().equals(letter)))
        .findFirst()
        .orElseThrow();
  }
}
