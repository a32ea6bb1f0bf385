package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.Spinner;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Surveyor;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Structure;

/** The tabs of charts. The last, Explore, holds a second row with the pages for experts. */
final class Pages extends TabPane {
  private final Map<Page, Node> built = new EnumMap<>(Page.class);

  Pages(Workbench workbench, FileActions files) {
    TabPane second = Controls.styled(new TabPane(), "second-level");
    fill(this, "Pages of charts", Page.Level.MAIN, workbench, files);
    fill(second, "Pages to explore", Page.Level.EXPLORE, workbench, files);
    ObjectProperty<Page> shown = workbench.pageProperty();
    Tab explore = new Tab("Explore");
    explore
        .contentProperty()
        .bind(shown.map(page -> page.level() == Page.Level.EXPLORE ? second : null));
    getTabs().add(explore);
    Refill refill = new Refill();
    shown.subscribe(
        page ->
            refill.quietly(
                () -> {
                  TabPane row = page.level() == Page.Level.MAIN ? this : second;
                  row.getTabs().stream()
                      .filter(tab -> page.equals(tab.getUserData()))
                      .forEach(row.getSelectionModel()::select);
                  if (page.level() == Page.Level.EXPLORE) {
                    getSelectionModel().select(explore);
                  }
                }));
    for (TabPane pane : List.of(this, second)) {
      refill.onInput(
          pane.getSelectionModel().selectedItemProperty(),
          tab ->
              shown.set(
                  (Page)
                      (tab.equals(explore) ? second.getSelectionModel().getSelectedItem() : tab)
                          .getUserData()));
    }
  }

  private void fill(
      TabPane pane, String name, Page.Level level, Workbench workbench, FileActions files) {
    pane.getStyleClass().add(Styles.DENSE);
    pane.setAccessibleText(name);
    pane.setTabClosingPolicy(TabClosingPolicy.UNAVAILABLE);
    for (Page page : Arrays.stream(Page.values()).filter(one -> one.level() == level).toList()) {
      Tab tab = new Tab(page.title());
      tab.setUserData(page);
      // A page is built when it is first shown, and leaves the scene when it is not: JavaFX visits
      // every node in each frame, hidden or not.
      tab.contentProperty()
          .bind(
              workbench
                  .pageProperty()
                  .map(
                      shown ->
                          shown == page
                              ? built.computeIfAbsent(
                                  page, first -> content(first, workbench, files))
                              : null));
      pane.getTabs().add(tab);
    }
  }

  private static Node content(Page page, Workbench workbench, FileActions files) {
    return switch (page) {
      case CONTROLLER ->
          new HBox(
              Controls.shownWhen(
                  workbench
                      .document()
                      .projectProperty()
                      .map(project -> project.settings().structure().form() != Structure.Form.FREE),
                  new ParameterTable(workbench)),
              Controls.stretched(new ControllerText(workbench)));
      case COMPARE_ORDERS ->
          new BorderPane(new ChartGrid(page, files), sweepBar(workbench), null, null, null);
      case EXPORT -> new ExportPage(workbench, files.charts(), files);
      case MAP ->
          new BorderPane(
              new ChartGrid(page, files), mapBar(workbench.surveyor()), null, null, null);
      case OPTIMALITY -> new OptimalityPage(workbench);
      case ROBUSTNESS -> new RobustnessPage(workbench, new ChartGrid(page, files));
      case CERTIFICATE -> new CertificatePage(workbench, files);
      case RACE -> new RacePage(workbench, files);
      default -> new ChartGrid(page, files);
    };
  }

  private static Node mapBar(Surveyor surveyor) {
    Refill refill = new Refill();
    ComboBox<String> x = Controls.named("map-x", new ComboBox<>());
    ComboBox<String> y = Controls.named("map-y", new ComboBox<>());
    x.setAccessibleText("Parameter along x");
    y.setAccessibleText("Parameter along y");
    ObservableValue<List<String>> choices = surveyor.choices();
    surveyor
        .shownAxes()
        .subscribe(
            names ->
                refill.quietly(
                    () -> {
                      if (!names.isEmpty()) {
                        Stream.of(x, y).forEach(box -> box.getItems().setAll(choices.getValue()));
                        x.setValue(names.get(0));
                        y.setValue(names.get(1));
                      }
                    }));
    Stream.of(x, y)
        .forEach(
            box ->
                refill.onInput(
                    box.valueProperty(), name -> surveyor.chooseAxes(x.getValue(), y.getValue())));
    return Controls.shownWhen(
        choices.map(names -> names.size() > 2),
        Controls.styled(
            Controls.row(
                new Label("Across"),
                x,
                new Label("and up"),
                y,
                Controls.hint("The others are held at their tuned values.")),
            "padded"));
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
    TextField percent = Controls.named("tolerance", Controls.styled(new TextField("5"), "number"));
    percent.setAccessibleText("Percent above the optimum");
    Runnable find =
        () ->
            workbench
                .runs()
                .findLowestOrder(() -> Numbers.parse(percent.getText(), "tolerance") / 100);
    percent.setOnAction(event -> find.run());
    return Controls.styled(
        new FlowPane(
            24,
            6,
            Controls.row(new Label("Orders"), lowest, new Label("to"), highest, compare),
            Controls.row(
                new Label("Lowest order within"),
                percent,
                new Label("% of the optimum"),
                Controls.named("find-order", Controls.button("Find", Feather.SEARCH, find)))),
        "padded");
  }
}
