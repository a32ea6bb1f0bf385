package org.loopwright.app.editors;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.scene.control.MenuButton;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.synthesis.Measurement;

/** The list of goals. */
public final class GoalPanel extends VBox {
  private final Workbench workbench;
  private final VBox list = Controls.column();
  private final List<GoalForm> forms = new ArrayList<>();

  public GoalPanel(Workbench workbench) {
    this.workbench = workbench;
    MenuButton add =
        Controls.named("add-goal", new MenuButton("Add a goal", new FontIcon(Feather.PLUS)));
    add.getItems()
        .addAll(
            Controls.item(
                "Highest bandwidth within the limits", () -> change(GoalPanel::raiseBandwidth)),
            new SeparatorMenuItem());
    for (Goal.Kind kind : Goal.Kind.values()) {
      add.getItems()
          .add(Controls.item(kind.label(), () -> change(goals -> goals.add(usual(kind)))));
    }
    getChildren()
        .add(
            Controls.section(
                "Goals",
                list,
                Controls.named("goals-fault", Controls.fault(workbench.faults().of(Faults.GOALS))),
                add));
    workbench.document().whenReplaced(this::fill);
    workbench.unitProperty().subscribe((before, now) -> fill());
    workbench.presenter().rowsProperty().subscribe(rows -> showStanding());
    workbench.selectedProperty().subscribe(design -> showStanding());
  }

  private Goal usual(Goal.Kind kind) {
    return switch (kind) {
      case DAMPING -> Goal.limit(kind, 0.1);
      case GAIN_MARGIN, PEAK_SENSITIVITY -> Goal.limit(kind, 6);
      case PHASE_MARGIN -> Goal.limit(kind, 30);
      case BANDWIDTH -> Goal.limit(kind, workbench.edits().recipe().channels().get(0).bandwidth());
      default -> Goal.objective(kind);
    };
  }

  /** Without a limit on robustness there would be no highest bandwidth. */
  private static void raiseBandwidth(List<Goal> goals) {
    goals.removeIf(goal -> goal.isObjective() || goal.kind() == Goal.Kind.BANDWIDTH);
    if (goals.isEmpty()) {
      goals.add(Goal.limit(Goal.Kind.PEAK_SENSITIVITY, 6));
    }
    goals.add(0, Goal.objective(Goal.Kind.BANDWIDTH));
  }

  private void change(Consumer<List<Goal>> change) {
    if (edit("", change)) {
      fill();
    }
  }

  private boolean edit(String gesture, Consumer<List<Goal>> change) {
    return workbench
        .faults()
        .attempt(
            Faults.GOALS,
            () ->
                workbench
                    .document()
                    .edit(
                        gesture,
                        project -> {
                          List<Goal> goals = new ArrayList<>(project.settings().goals());
                          change.accept(goals);
                          return project.withSettings(project.settings().withGoals(goals));
                        }));
  }

  private void fill() {
    List<Goal> goals = workbench.document().project().settings().goals();
    forms.clear();
    IntStream.range(0, goals.size())
        .forEach(
            index ->
                forms.add(
                    new GoalForm(
                        workbench,
                        goals.get(index),
                        typed -> edit("goal " + index, all -> all.set(index, typed.get())),
                        () -> change(all -> all.remove(index)))));
    list.getChildren().setAll(forms);
    showStanding();
  }

  private void showStanding() {
    Project project = workbench.document().project();
    // A lone objective's value is in the table already.
    Optional<Measurement> measured =
        workbench
            .selectedRow()
            .flatMap(Row::measurement)
            .filter(
                found ->
                    found.stable()
                        && forms.size() > 1
                        && found.goals().equals(project.settings().goals())
                        && found.readings().size() == forms.size());
    IntStream.range(0, forms.size())
        .forEach(
            index ->
                forms
                    .get(index)
                    .show(
                        measured.map(found -> found.readings().get(index)),
                        project.problem().members().size() > 1));
  }
}
