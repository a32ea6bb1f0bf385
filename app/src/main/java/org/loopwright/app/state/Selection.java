package org.loopwright.app.state;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.loopwright.engine.io.Project.Entry;
import org.loopwright.engine.synthesis.Design;

/** The selected design, and the commands on the list of designs. */
public final class Selection {
  private final Document document;
  private final ObjectProperty<Optional<Design>> selected =
      new SimpleObjectProperty<>(Optional.empty());

  Selection(Document document) {
    this.document = document;
    document.projectProperty().subscribe(project -> keep(project.designs()));
  }

  ObjectProperty<Optional<Design>> property() {
    return selected;
  }

  /**
   * A selected design that has gone passes the selection to its successor, or to the last visible
   * one.
   */
  private void keep(List<Entry> entries) {
    if (entry().isEmpty()) {
      List<Design> visible = entries.stream().filter(Entry::visible).map(Entry::design).toList();
      selected.set(
          selected
              .get()
              .flatMap(
                  old ->
                      entries.stream()
                          .filter(
                              entry -> !entry.pinned() && DesignList.areTwins(entry.design(), old))
                          .max(Comparator.comparing(Entry::visible))
                          .map(Entry::design))
              .or(() -> visible.stream().reduce((first, second) -> second)));
    }
  }

  /** Runs a change, and passes the selection on if that hides the selected design. */
  void keepingPlace(Runnable change) {
    boolean visible = entry().filter(Entry::visible).isPresent();
    change.run();
    if (visible && entry().filter(Entry::visible).isEmpty()) {
      selected.set(
          document.project().designs().stream()
              .filter(Entry::visible)
              .map(Entry::design)
              .reduce((first, second) -> second));
    }
  }

  void select(Design design) {
    selected.set(Optional.of(design));
  }

  public Optional<Entry> entry() {
    return selected.get().flatMap(this::entryOf);
  }

  Optional<Entry> entryOf(Design design) {
    return document.project().designs().stream()
        .filter(entry -> entry.design().equals(design))
        .findFirst();
  }

  /**
   * A pinned design stays when newer ones come. One that is still an iterate is pinned as it
   * stands.
   */
  public void setPinned(Design design, boolean pinned) {
    change(entries -> DesignList.withPinned(entries, design, pinned));
  }

  /** Names a design, which pins it. An empty name restores the usual one. */
  public void rename(Design design, String name) {
    change(
        entries -> {
          List<Entry> named =
              entries.stream()
                  .map(
                      entry -> entry.design().equals(design) ? entry.withName(name.strip()) : entry)
                  .toList();
          return name.isBlank() ? named : DesignList.withPinned(named, design, true);
        });
  }

  private void change(UnaryOperator<List<Entry>> change) {
    document.edit("", project -> project.withDesigns(change.apply(project.designs())));
  }

  /**
   * Shows the reduced and the optimized design of one order in place of the others, and works at it
   * from now on.
   */
  void showOrder(int order) {
    showOrder(order, "");
  }

  void showOrder(int order, String gesture) {
    document.edit(
        gesture,
        project ->
            project
                .withSettings(project.settings().withOrder(order))
                .withDesigns(DesignList.showingOrder(project.designs(), order)));
    document.project().designs().stream()
        .filter(
            entry ->
                entry.visible()
                    && entry.design().order() == order
                    && entry.design().role() == Design.Role.OPTIMIZED)
        .min(Comparator.comparing(Entry::outdated))
        .ifPresent(entry -> select(entry.design()));
  }
}
