package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.io.RobustJson;
import org.loopwright.engine.io.StartFile;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Start;
import org.loopwright.engine.synthesis.robust.RobustAnalysis;
import org.loopwright.engine.synthesis.robust.RobustReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Analyses one controller on an uncertain plant. */
@Command(
    name = "robust",
    description =
        "Find the worst case of a controller on an uncertain plant, and certify bounds on it.")
final class RobustCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Problems or projects whose plants have an uncertainty.")
  List<String> files = List.of();

  @Option(
      names = "--controller",
      paramLabel = "FILE",
      description =
          "A line of --json, a model or a project (default: the file's own designs, or else its"
              + " nominal full-order one).")
  @Nullable Path controller;

  @Option(names = "--design", paramLabel = "NAME", description = "Which one, if there are several.")
  String design = "";

  @Option(
      names = "--rate",
      paramLabel = "NAME=R",
      split = ",",
      description = "How fast a parameter can change, in its own unit per second.")
  Map<String, Double> rates = new LinkedHashMap<>();

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "For each file; what is known by then is printed.")
  double timeLimit = Double.POSITIVE_INFINITY;

  @Option(names = "--json", description = "Print one JSON object a line.")
  boolean json;

  @Mixin ImportOptions imports = new ImportOptions();

  @Override
  public Integer call() {
    if (!(timeLimit > 0)) {
      throw usageError("--time-limit must be positive");
    }
    return forEach(files, json, this::analyse, ResultLines::refusal);
  }

  private int analyse(String file, Path path) {
    Budget budget = new Budget(timeLimit, 1);
    Project project = ProjectFile.readTask(path, imports.choices(), UnaryOperator.identity());
    RobustAnalysis.require(project.problem(), rates);
    Start chosen = chosen(path, project);
    RobustReport report =
        RobustAnalysis.of(project.problem(), chosen.controller(), rates, budget, partial -> {});
    if (json) {
      console().out().println(RobustJson.line(file, chosen.name(), report));
    } else {
      print(file, chosen.name(), report);
    }
    return report.worst().measurement().stable() ? Console.SUCCESS : Console.NO_DESIGN;
  }

  private Start chosen(Path path, Project project) {
    Path given = controller;
    if (given != null) {
      return InputException.within("--controller", () -> StartFile.read(given, design));
    }
    if (!project.designs().isEmpty() || !design.isEmpty()) {
      return InputException.within("--design", () -> StartFile.read(path, design));
    }
    try (DesignService service = new DesignService()) {
      Outcome.Result nominal =
          service
              .run(Request.fullOrder(project.problem()).withTimeLimit(timeLimit / 2))
              .results()
              .get(0);
      return new Start(
          "Nominal full order",
          nominal
              .design()
              .orElseThrow(() -> new InputException("plant", nominal.message()))
              .controller(),
          List.of());
    }
  }

  private void print(String file, String name, RobustReport report) {
    console().out().println(file + ": " + name + ". " + report.summary());
    Table table = new Table().row("", "γ", "Stability margin", "For");
    table.row(
        "Worst found",
        Numbers.format(report.worst().measurement().value(), 5),
        report.instability().map(found -> Numbers.format(found.scale(), 3)).orElse("none found"),
        report.instability().map(found -> "unstable at " + found.sample().label()).orElse(""));
    report
        .guarantees()
        .forEach(
            guarantee ->
                table.row(
                    guarantee.method(),
                    RobustReport.above(guarantee.gamma()),
                    RobustReport.below(guarantee.margin()),
                    guarantee.coverage().label()));
    table.printTo(console().out());
    report.notes().forEach(console().out()::println);
  }
}
