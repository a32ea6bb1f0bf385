package org.loopwright.app.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.SimpleObjectProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.loopwright.engine.io.Project;

/** The open project, with its file and its history of edits. */
public final class Document {
  private static final int MOST_UNDO_STEPS = 200;

  private final ReadOnlyObjectWrapper<Project> project;
  private final ReadOnlyObjectWrapper<Optional<Path>> file =
      new ReadOnlyObjectWrapper<>(Optional.empty());
  private final ObjectProperty<Optional<Project>> saved;
  private final ReadOnlyIntegerWrapper replacements = new ReadOnlyIntegerWrapper();
  private final ObservableList<Project> past = FXCollections.observableArrayList();
  private final ObservableList<Project> future = FXCollections.observableArrayList();
  private final List<Runnable> loadListeners = new ArrayList<>();
  private String gesture = "";

  Document(Project first) {
    project = new ReadOnlyObjectWrapper<>(first);
    saved = new SimpleObjectProperty<>(Optional.of(first));
  }

  public Project project() {
    return project.get();
  }

  public ReadOnlyObjectProperty<Project> projectProperty() {
    return project.getReadOnlyProperty();
  }

  public ReadOnlyObjectProperty<Optional<Path>> fileProperty() {
    return file.getReadOnlyProperty();
  }

  /**
   * Runs an action now, and whenever the project changes other than through an editor's own fields.
   */
  public void whenReplaced(Runnable refill) {
    replacements.subscribe(count -> refill.run());
  }

  /** Runs an action whenever another project takes this one's place. */
  public void whenLoaded(Runnable action) {
    loadListeners.add(action);
  }

  public boolean isModified() {
    return !saved.get().equals(Optional.of(project()));
  }

  public BooleanBinding modified() {
    return Bindings.createBooleanBinding(this::isModified, saved, project);
  }

  public BooleanBinding cannotUndo() {
    return Bindings.isEmpty(past);
  }

  public BooleanBinding cannotRedo() {
    return Bindings.isEmpty(future);
  }

  /**
   * Makes a change that can be undone.
   *
   * @param name successive changes with one name, as in a drag, are one step; an empty one never
   *     merges
   */
  public void edit(String name, UnaryOperator<Project> change) {
    Project next = change.apply(project());
    if (next.equals(project())) {
      return;
    }
    if (name.isEmpty() || !name.equals(gesture)) {
      past.add(project());
      past.remove(0, Math.max(0, past.size() - MOST_UNDO_STEPS));
    }
    gesture = name;
    future.clear();
    project.set(next);
  }

  /** Makes the next change a step of its own. */
  public void endGesture() {
    gesture = "";
  }

  /** Makes a change that is no step of its own. */
  void amend(UnaryOperator<Project> change) {
    project.set(change.apply(project()));
  }

  void undo() {
    travel(past, future);
  }

  void redo() {
    travel(future, past);
  }

  private void travel(List<Project> from, List<Project> to) {
    if (!from.isEmpty()) {
      to.add(project());
      project.set(from.remove(from.size() - 1));
      announceReplacement();
    }
  }

  void load(Project loaded, Optional<Path> source) {
    loadListeners.forEach(Runnable::run);
    past.clear();
    future.clear();
    project.set(loaded);
    markSaved(source);
    announceReplacement();
  }

  void markSaved(Optional<Path> target) {
    saved.set(Optional.of(project()));
    file.set(target);
  }

  void markUnsaved() {
    saved.set(Optional.empty());
  }

  void announceReplacement() {
    endGesture();
    replacements.set(replacements.get() + 1);
  }
}
