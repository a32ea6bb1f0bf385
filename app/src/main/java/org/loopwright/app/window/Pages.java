package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Spinner;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Structure;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.ChartView;

/** The tabs of charts. */
final class Pages extends TabPane {
  Pages(Workbench workbench, ChartGroup charts) {
    getStyleClass().add(Styles.DENSE);
    setTabClosingPolicy(TabClosingPolicy.UNAVAILABLE);
    for (Page page : Page.values()) {
      Node content =
          switch (page) {
            case CONTROLLER ->
                new HBox(
                    Controls.shownWhen(
                        workbench
                            .document()
                            .projectProperty()
                            .map(
                                project ->
                                    project.settings().structure().form() != Structure.Form.FREE),
                        new ParameterTable(workbench)),
                    Controls.stretched(new ControllerText(workbench)));
            case COMPARE_ORDERS ->
                new BorderPane(
                    grid(page, workbench, charts), sweepBar(workbench), null, null, null);
            default -> grid(page, workbench, charts);
          };
      getTabs().add(new Tab(page.title(), content));
    }
    getSelectionModel()
        .selectedIndexProperty()
        .subscribe(
            (before, index) -> workbench.pageProperty().set(Page.values()[index.intValue()]));
    workbench.pageProperty().subscribe(page -> getSelectionModel().select(page.ordinal()));
  }

  private static Node grid(Page page, Workbench workbench, ChartGroup charts) {
    HBox columns = Controls.styled(new HBox(), "charts");
    for (List<Slot> slots : page.columns()) {
      VBox column = Controls.stretched(new VBox());
      for (Slot slot : slots) {
        ChartView view = Controls.named("chart-" + slot, new ChartView(charts));
        workbench.presenter().chart(slot).subscribe(chart -> chart.ifPresent(view::show));
        VBox.setVgrow(view, Priority.ALWAYS);
        column.getChildren().add(view);
      }
      columns.getChildren().add(column);
    }
    return columns;
  }

  private static Node sweepBar(Workbench workbench) {
    Spinner<Integer> lowest =
        Controls.named("lowest-order", Controls.counter(0, Project.Settings.MOST_ORDER, 1));
    Spinner<Integer> highest =
        Controls.named("highest-order", Controls.counter(0, Project.Settings.MOST_ORDER, 6));
    lowest.setAccessibleText("Lowest order");
    highest.setAccessibleText("Highest order");
    workbench
        .document()
        .whenReplaced(
            () -> {
              Project project = workbench.document().project();
              int least = project.problem().fixedStates();
              lowest.getValueFactory().setValue(Math.max(least, project.settings().order() - 3));
              highest
                  .getValueFactory()
                  .setValue(Math.min(Project.Settings.MOST_ORDER, project.settings().order() + 3));
            });
    Button compare =
        Controls.named(
            "compare",
            Controls.button(
                "Compare",
                Feather.BAR_CHART_2,
                () -> workbench.runs().compare(lowest.getValue(), highest.getValue())));
    return Controls.styled(
        Controls.row(
            new Label("Reduce and optimize at orders"), lowest, new Label("to"), highest, compare),
        "padded");
  }
}
