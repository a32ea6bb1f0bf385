package org.loopwright.app.window;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import atlantafx.base.theme.Styles;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import javafx.animation.PauseTransition;
import javafx.application.Application;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.MenuBar;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.SplitPane;
import javafx.scene.control.Tooltip;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.util.Duration;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.editors.ControllerPanel;
import org.loopwright.app.editors.GoalPanel;
import org.loopwright.app.editors.PlantEditor;
import org.loopwright.app.editors.WeightPanel;
import org.loopwright.app.state.Document;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Runs;
import org.loopwright.app.state.Workbench;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.Theme;

/** Lays the workbench out on a stage. */
public final class WorkbenchWindow {
  private static final String STYLE_SHEET = "/org/loopwright/resources/workbench.css";

  private static final double TABLE_HEIGHT = 145;

  private WorkbenchWindow() {}

  public static void show(Stage stage, Workbench workbench, Prompts prompts) {
    ChartGroup charts = new ChartGroup();
    charts
        .themeProperty()
        .subscribe(
            theme ->
                Application.setUserAgentStylesheet(
                    (theme == Theme.DARK ? new PrimerDark() : new PrimerLight())
                        .getUserAgentStylesheet()));
    workbench.unitProperty().subscribe((before, now) -> charts.resetZoom());
    workbench.document().whenReplaced(charts::resetZoom);
    FileActions files = new FileActions(workbench, prompts);

    ScrollPane editors =
        Controls.styled(
            new ScrollPane(
                new VBox(
                    new PlantEditor(workbench, files::addPlants),
                    new WeightPanel(workbench),
                    new ControllerPanel(workbench),
                    new GoalPanel(workbench))),
            "editors");
    editors.setFitToWidth(true);
    editors.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
    DesignTable table = new DesignTable(workbench, charts);
    SplitPane results = overTable(new Pages(workbench, charts), table);

    BorderPane root =
        new BorderPane(
            results,
            new VBox(
                toolBar(workbench, Menus.of(workbench, files, charts, stage)),
                banner(workbench.faults())),
            null,
            statusBar(workbench.runs()),
            editors);
    Scene scene = new Scene(root);
    scene
        .getStylesheets()
        .add(
            Objects.requireNonNull(WorkbenchWindow.class.getResource(STYLE_SHEET))
                .toExternalForm());
    acceptDrops(scene, files);
    Document document = workbench.document();
    BooleanBinding modified = document.modified();
    stage
        .titleProperty()
        .bind(
            Bindings.createStringBinding(
                () ->
                    (modified.get() ? "• " : "")
                        + document
                            .fileProperty()
                            .get()
                            .map(file -> String.valueOf(file.getFileName()))
                            .orElse(document.project().name())
                        + " – Loopwright",
                modified,
                document.fileProperty(),
                document.projectProperty()));
    stage.setOnCloseRequest(
        event -> {
          if (!files.mayLeave()) {
            event.consume();
          }
        });
    stage.setScene(scene);
    showAtFullSize(stage);
    table.requestFocus();
  }

  /** The table keeps the height that it was given, or dragged to, when the window is resized. */
  private static SplitPane overTable(Node pages, Region table) {
    SplitPane split = new SplitPane(pages, table);
    split.setOrientation(Orientation.VERTICAL);
    table.setPrefHeight(TABLE_HEIGHT);
    split.addEventFilter(
        MouseEvent.MOUSE_RELEASED, event -> table.setPrefHeight(table.getHeight()));
    split
        .heightProperty()
        .subscribe(
            (before, height) ->
                Platform.runLater(
                    () ->
                        split.setDividerPositions(
                            1 - (table.getPrefHeight() + 3) / split.getHeight())));
    return split;
  }

  /** Under GTK a window manager may undo the size of a window as it appears, so it is set twice. */
  private static void showAtFullSize(Stage stage) {
    Rectangle2D screen = Screen.getPrimary().getVisualBounds();
    double width = Math.min(1400, screen.getWidth());
    double height = Math.min(880, screen.getHeight());
    stage.setMinWidth(Math.min(1000, width));
    stage.setMinHeight(Math.min(600, height));
    Runnable size =
        () -> {
          stage.setWidth(width);
          stage.setHeight(height);
        };
    size.run();
    stage.show();
    PauseTransition settling = new PauseTransition(Duration.millis(250));
    settling.setOnFinished(event -> size.run());
    settling.play();
  }

  private static Node toolBar(Workbench workbench, MenuBar menus) {
    Runs runs = workbench.runs();
    Button design =
        Controls.named(
            "design",
            Controls.styled(Controls.button("Design", Feather.PLAY, runs::design), Styles.ACCENT));
    design.setTooltip(
        new Tooltip("Design at full order, reduce, and optimize at the chosen order (F5)"));
    Button stop = Controls.named("stop", Controls.button("Stop", Feather.SQUARE, runs::stop));
    stop.setTooltip(new Tooltip("Stop, and keep the best design so far (Esc)"));
    stop.disableProperty().bind(runs.runningProperty().not());

    ComboBox<Integer> channel =
        Controls.named("channel", Controls.choice(List.of(0), index -> "Channel " + (index + 1)));
    channel.setTooltip(
        new Tooltip("The loop on the phase, Nyquist and Nichols charts, and the input that steps"));
    ObservableValue<Integer> channels =
        workbench
            .document()
            .projectProperty()
            .map(project -> project.problem().loopPlant().rational())
            .map(plant -> Math.max(plant.inputs(), plant.outputs()));
    channels.subscribe(
        count -> {
          channel.getItems().setAll(IntStream.range(0, count).boxed().toList());
          channel.getSelectionModel().selectFirst();
        });
    workbench.channelProperty().bind(channel.valueProperty().orElse(0));
    return Controls.styled(
        Controls.row(
            menus,
            design,
            stop,
            Controls.spacer(),
            Controls.shownWhen(channels.map(count -> count > 1), channel),
            Controls.segments(
                List.of(FrequencyUnit.HERTZ, FrequencyUnit.RADIANS),
                FrequencyUnit::symbol,
                workbench.unitProperty())),
        "top-bar");
  }

  private static Node banner(Faults faults) {
    Label message = Controls.named("general-fault", Controls.fault(faults.of(Faults.GENERAL)));
    Button dismiss =
        Controls.styled(
            Controls.button("Dismiss", Feather.X, () -> faults.clear(Faults.GENERAL)), Styles.FLAT);
    return Controls.shownWhen(
        message.visibleProperty(),
        Controls.styled(Controls.row(Controls.stretched(message), dismiss), "banner"));
  }

  private static Node statusBar(Runs runs) {
    Label status = Controls.named("status", new Label());
    status.textProperty().bind(runs.statusProperty());
    ProgressBar progress = new ProgressBar();
    progress.progressProperty().bind(runs.doneProperty());
    return Controls.styled(
        Controls.row(
            Controls.shownWhen(runs.runningProperty(), progress),
            status,
            Controls.spacer(),
            Controls.styled(
                new Label("Charts: wheel to zoom, drag to pan, double-click to reset"), "hint")),
        "status-bar");
  }

  private static void acceptDrops(Scene scene, FileActions files) {
    scene.setOnDragOver(
        event ->
            event.acceptTransferModes(
                event.getDragboard().hasFiles()
                    ? new TransferMode[] {TransferMode.COPY}
                    : TransferMode.NONE));
    scene.setOnDragDropped(
        event -> {
          List<Path> dropped =
              event.getDragboard().getFiles().stream().map(File::toPath).sorted().toList();
          Platform.runLater(() -> files.open(dropped));
          event.setDropCompleted(true);
        });
  }
}
