package org.loopwright.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import javafx.embed.swing.SwingFXUtils;
import javax.imageio.ImageIO;
import org.loopwright.app.controls.Fold;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.plots.FrequencyUnit;

/** Makes the manual's pictures from the real window. */
final class Screenshots {
  private Screenshots() {}

  static void run(DesignService service, Path docs) throws IOException {
    try (LiveWindow window = new LiveWindow(service, Examples.first())) {
      Workbench workbench = window.workbench;
      // The times in the table should not be those of a cold start.
      show(window, Examples.first());
      LiveWindow.run(() -> workbench.pageProperty().set(Page.OPEN_LOOP));
      save(window, docs.resolve("workbench.png"));

      LiveWindow.run(() -> workbench.unitProperty().set(FrequencyUnit.HERTZ));
      show(window, tutorial(docs.resolve("stage.csv")));
      LiveWindow.run(
          () ->
              ((Fold)
                      window.stage.getScene().getRoot().lookupAll(".section").stream()
                          .filter(node -> ((Fold) node).title().equalsIgnoreCase("Plant"))
                          .findFirst()
                          .orElseThrow())
                  .openProperty()
                  .set(false));
      save(window, docs.resolve("tutorial.png"));
    }
  }

  private static Project tutorial(Path measurement) {
    Project imported = ProjectFile.read(measurement);
    Model plant = imported.problem().loopPlant();
    WeightRecipe recipe =
        new WeightRecipe(Scheme.FOUR_BLOCK, List.of(WeightRecipe.Channel.around(2 * Math.PI * 40)));
    return imported
        .withProblem(new WeightedProblem(plant, recipe.weightsFor(plant)), Optional.of(recipe))
        .withSettings(
            imported
                .settings()
                .withStructure(Structure.series(Block.PID, Block.LOW_PASS, Block.NOTCH)));
  }

  private static void show(LiveWindow window, Project project) {
    LiveWindow.run(() -> window.workbench.load(project, Optional.empty()));
    window.settle();
  }

  private static void save(LiveWindow window, Path file) throws IOException {
    LiveWindow.run(window.stage.getScene().getRoot()::requestFocus);
    window.settle();
    // Folds and scroll bars take a few frames more.
    LockSupport.parkNanos(1_000_000_000);
    ImageIO.write(
        SwingFXUtils.fromFXImage(
            LiveWindow.get(() -> window.stage.getScene().snapshot(null)), null),
        "png",
        file.toFile());
    Data.print("Wrote %s", file);
  }
}
