package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Turns a MAT-file or a measured response into a project. */
@Command(
    name = "import",
    description =
        "Read a MAT-file or a measured response, fit a model to a response, and save a project.")
final class ImportCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description = "A MAT-file, a file of Octave, or a table of frequency and response.")
  String file = "";

  @Option(
      names = {"--output", "-o"},
      paramLabel = "PROJECT",
      description = "Where to save the project, with suggested weights.")
  @Nullable Path output;

  @Option(names = "--bandwidth", paramLabel = "W", description = "That of those weights, in rad/s.")
  @Nullable Double bandwidth;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin ImportOptions options = new ImportOptions();

  @Override
  public Integer call() {
    return console()
        .guarded(file, this::convert, message -> printIf(json, ResultLines.refusal(file, message)));
  }

  private int convert(Path path) {
    Project project = withBandwidth(ProjectFile.read(path, options.choices()));
    Path target = output;
    if (target != null) {
      Console.requireOther(target, path);
      InputException.within(target.toString(), () -> save(project, target));
    }
    Model plant = project.problem().loopPlant();
    if (json) {
      console().out().println(ResultLines.imported(file, project.problem()));
      return Console.SUCCESS;
    }
    LinearSystem system = plant.rational();
    Table table =
        new Table()
            .row(
                "Plant",
                system.order()
                    + " states, "
                    + system.inputs()
                    + " in, "
                    + system.outputs()
                    + " out");
    plant
        .measured()
        .ifPresent(
            data ->
                table
                    .row(
                        "Points",
                        data.size()
                            + ", from "
                            + Numbers.format(data.lowest(), 4)
                            + " to "
                            + Numbers.format(data.highest(), 4)
                            + " rad/s")
                    .row("Integrators", String.valueOf(data.integrators()))
                    .row("Median error of the fit", Numbers.percent(Fit.medianError(plant))));
    table.row("Delay", Numbers.format(plant.delay(), 4) + " s").printTo(console().out());
    printIf(
        system.isSiso()
            && system.order() <= Fit.MOST_ORDER
            && project.problem() instanceof WeightedProblem,
        system.isSiso() ? ModelText.expression(plant, 6) : "");
    return Console.SUCCESS;
  }

  private static Path save(Project project, Path target) {
    ProjectFile.write(project, target);
    return target;
  }

  private Project withBandwidth(Project project) {
    Double wanted = bandwidth;
    if (wanted == null) {
      return project;
    }
    WeightRecipe old =
        project
            .recipe()
            .orElseThrow(
                () -> new InputException("--bandwidth", "the file has weights of its own"));
    WeightRecipe recipe =
        new WeightRecipe(
            old.scheme(),
            old.channels().stream().map(channel -> channel.withBandwidth(wanted)).toList());
    WeightedProblem problem = (WeightedProblem) project.problem();
    return project.withProblem(
        new WeightedProblem(
            problem.plant(), recipe.weightsFor(problem.plant()), problem.otherPlants()),
        Optional.of(recipe));
  }
}
