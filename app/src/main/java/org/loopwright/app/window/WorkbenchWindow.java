package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.MenuBar;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Tooltip;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Fold;
import org.loopwright.app.controls.Island;
import org.loopwright.app.editors.ControllerPanel;
import org.loopwright.app.editors.DataPanel;
import org.loopwright.app.editors.GoalPanel;
import org.loopwright.app.editors.HandPanel;
import org.loopwright.app.editors.PlantEditor;
import org.loopwright.app.editors.WeightPanel;
import org.loopwright.app.lessons.LessonPlayer;
import org.loopwright.app.state.Document;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Runs;
import org.loopwright.app.state.Workbench;
import org.loopwright.plots.FrequencyUnit;

/** Lays the workbench out on a stage. */
public final class WorkbenchWindow {
  private WorkbenchWindow() {}

  /** Shows a window that remembers nothing. */
  public static void show(Stage stage, Workbench workbench, Prompts prompts) {
    show(stage, workbench, prompts, UserSettings.unsaved());
  }

  /** Shows a window, and returns the command that opens files in it. */
  public static Consumer<List<Path>> show(
      Stage stage, Workbench workbench, Prompts prompts, UserSettings settings) {
    Look look = new Look(settings);
    settings.bind("unit", workbench.unitProperty(), List.of(FrequencyUnit.values()));
    settings.bind("page", workbench.pageProperty(), List.of(Page.values()));
    settings.bind("follow", workbench.follower().enabledProperty());
    workbench.document().fileProperty().subscribe(file -> file.ifPresent(settings::noteRecent));
    workbench.unitProperty().subscribe((before, now) -> look.charts.resetZoom());
    workbench.document().whenLoaded(look.charts::resetZoom);
    FileActions files = new FileActions(workbench, prompts, look.charts, settings, stage);
    LessonPlayer player = new LessonPlayer(workbench);
    DesignTable table = new DesignTable(workbench, look.charts);
    BorderPane root =
        new BorderPane(
            Geometry.overTable(
                new Pages(workbench, files),
                new Island(table),
                workbench.pageProperty().map(page -> !page.hasOwnTable()),
                settings),
            new VBox(
                toolBar(workbench, Menus.of(workbench, files, player, look, settings, stage)),
                banner(workbench.faults())),
            null,
            new Island(new StatusBar(workbench)),
            Controls.styled(
                new VBox(new LessonBar(player), editors(workbench, files, settings)),
                "left-column"));
    Scene scene = look.dress(root);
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
    Geometry.show(stage, settings);
    table.requestFocus();
    return files::open;
  }

  private static Node editors(Workbench workbench, FileActions files, UserSettings settings) {
    VBox sections =
        new VBox(
            Controls.attachedWhen(
                workbench.hand().shapeProperty().map(Optional::isPresent),
                new HandPanel(workbench)),
            new PlantEditor(workbench, files::addPlants),
            Controls.attachedWhen(
                workbench
                    .document()
                    .projectProperty()
                    .map(project -> project.problem().loopPlant().measured().isPresent()),
                new DataPanel(workbench, files::fitAgain)),
            new WeightPanel(workbench),
            new ControllerPanel(workbench),
            new GoalPanel(workbench));
    for (Node node : sections.lookupAll(".section")) {
      Fold fold = (Fold) node;
      settings.bind("open." + fold.title(), fold.openProperty());
    }
    ScrollPane editors = Controls.styled(new ScrollPane(sections), "editors");
    editors.setFitToWidth(true);
    VBox.setVgrow(editors, Priority.ALWAYS);
    // The viewport's cache would repaint the whole column for each move of one slider.
    editors.skinProperty().subscribe((before, skin) -> editors.lookup(".viewport").setCache(false));
    editors.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
    workbench
        .hand()
        .shapeProperty()
        .map(Optional::isPresent)
        .subscribe(shown -> editors.setVvalue(0));
    return editors;
  }

  private static Node toolBar(Workbench workbench, MenuBar menus) {
    Runs runs = workbench.runs();
    Button design =
        Controls.named(
            "design",
            Controls.styled(Controls.button("Design", Feather.PLAY, runs::design), Styles.ACCENT));
    design.setTooltip(
        new Tooltip("Design at full order, reduce, and optimize at the chosen order (F5)"));
    Button stop = Controls.named("stop", Controls.button("Stop", Feather.SQUARE, workbench::stop));
    stop.setTooltip(new Tooltip("Stop, and keep the best design so far (Esc)"));
    stop.disableProperty().bind(workbench.working().not());

    CheckBox follow = Controls.named("follow", new CheckBox("Follow edits"));
    follow.selectedProperty().bindBidirectional(workbench.follower().enabledProperty());
    follow.setTooltip(new Tooltip("Design again while a weight or the plant changes"));
    follow.setMinWidth(Region.USE_PREF_SIZE);
    menus.setMinWidth(Region.USE_PREF_SIZE);
    Button byHand =
        Controls.named(
            "by-hand",
            Controls.button("Tune by hand", Feather.MOVE, workbench.hand()::copySelected));
    // On a small screen this label gives way first.
    byHand.setMinWidth(0);
    byHand.setTooltip(
        new Tooltip("Copy the selected design, and drag its poles, zeros and gain on the charts"));
    ComboBox<Integer> channel =
        Controls.named("channel", Controls.choice(List.of(0), index -> "Channel " + (index + 1)));
    channel.setAccessibleText("Channel");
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
            byHand,
            follow,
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
