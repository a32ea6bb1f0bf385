package org.loopwright.app.state;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.StopReason;

/** The errand that adds a job's designs to the project, as made for the project when it began. */
class Adding implements Run.Errand {
  private final Document document;
  private final Selection selection;
  private final Supplier<String> gesture;
  private final IntPredicate featured;
  private final boolean fresh;
  private final Project madeFor;
  private final Optional<Design> chosenBefore;

  /**
   * Takes note of the project and the selection.
   *
   * @param gesture names the step that undoes the job
   * @param featured the orders to show; the others go into the table alone
   * @param fresh whether the designs leave a project that has not been edited unchanged
   */
  Adding(
      Document document,
      Selection selection,
      Supplier<String> gesture,
      IntPredicate featured,
      boolean fresh) {
    this.document = document;
    this.selection = selection;
    this.gesture = gesture;
    this.featured = featured;
    this.fresh = fresh;
    madeFor = document.project();
    chosenBefore = selection.property().get();
  }

  @Override
  public void deliver(Design design) {
    boolean shown = featured.test(design.order());
    boolean visible =
        design.role() != Design.Role.BOUNDED
            && (shown
                || design.role() == Design.Role.FULL_ORDER
                || design.stopReason() == StopReason.RUNNING);
    UnaryOperator<Project> change =
        project ->
            project.withDesigns(
                DesignList.with(
                    project.designs(),
                    new Project.Entry(design, 0, visible, Runs.differ(project, madeFor)),
                    shown));
    // The selection follows the job, unless the user has turned to a hand-tuned design meanwhile.
    boolean byHand =
        selection
            .entry()
            .filter(
                entry ->
                    entry.shape().isPresent() && !chosenBefore.equals(Optional.of(entry.design())))
            .isPresent();
    if (fresh && !document.isModified()) {
      document.amend(change);
      document.markSaved(document.fileProperty().get());
    } else {
      selection.keepingPlace(() -> document.edit(gesture.get(), change));
    }
    if (visible && design.role() != Design.Role.REDUCED && !byHand) {
      selection.select(design);
    }
  }
}
