package org.loopwright.app.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.loopwright.app.export.Exporter;
import org.loopwright.app.export.Figure;
import org.loopwright.app.export.FigureTable;
import org.loopwright.app.export.Format;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.io.SafeFiles;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a design as code, a script, a table, a figure or a report. */
@Command(
    name = "export",
    description = "Write a project's design as code, a script, a table, a figure or a report.")
final class ExportCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description = "A project. One without designs is designed for first.")
  String file = "";

  @Option(
      names = "--format",
      paramLabel = "NAME",
      required = true,
      description = "c, matlab, python, mat, csv, report, png or svg.")
  String format = "";

  @Option(
      names = {"--output", "-o"},
      paramLabel = "FILE",
      description =
          "Where to write (default: text to standard output, the rest to the current folder).")
  @Nullable Path output;

  @Option(
      names = "--design",
      paramLabel = "NAME",
      description = "As in the window's table (default: the last that is shown).")
  String design = "";

  @Option(
      names = "--chart",
      paramLabel = "NAME",
      description = "For png and svg (default: loop-magnitude).")
  String chart = Figure.LOOP_MAGNITUDE.key();

  @Option(names = "--hertz", description = "Draw frequencies in Hz.")
  boolean hertz;

  @Option(
      names = "--sample-rate",
      paramLabel = "HZ",
      description = "Default: the project's, or one that is suggested.")
  @Nullable Double rate;

  @Option(names = "--sampling", paramLabel = "NAME", description = "tustin, zoh or matched.")
  Sampling.@Nullable Method method;

  @Option(
      names = "--prewarp",
      paramLabel = "W",
      description = "Where Tustin's method is exact, in rad/s.")
  @Nullable Double prewarp;

  @Option(
      names = "--computation-delay",
      paramLabel = "SECONDS",
      description = "From the sensors to the actuators.")
  @Nullable Double delay;

  @Option(names = "--limit", paramLabel = "U", description = "The largest size of an output.")
  @Nullable Double limit;

  @Option(names = "--json", description = "Print one JSON object, with the margins.")
  boolean json;

  @Mixin SolveOptions.Reading reading = new SolveOptions.Reading();

  @Override
  public Integer call() {
    if (!isFigure()
        && Arrays.stream(Format.values())
            .noneMatch(known -> known.name().equalsIgnoreCase(format))) {
      throw usageError(
          "--format takes c, matlab, python, mat, csv, report, png or svg, not '" + format + "'");
    }
    if (Arrays.stream(Figure.values()).noneMatch(known -> known.key().equalsIgnoreCase(chart))) {
      throw usageError(
          "--chart takes one of "
              + Arrays.stream(Figure.values()).map(Figure::key).collect(Collectors.joining(", ")));
    }
    return console()
        .guarded(file, this::export, message -> printIf(json, ResultLines.refusal(file, message)));
  }

  private boolean isFigure() {
    return format.matches("(?i)png|svg");
  }

  private int export(Path path) {
    Project project =
        designed(
            reading.rest(
                ProjectFile.readTask(path, reading.imports.choices(), UnaryOperator.identity())));
    if (project.designs().isEmpty()) {
      printIf(json, ResultLines.refusal(file, "no design was found"));
      return Console.NO_DESIGN;
    }
    Project.Entry entry = chosen(project);
    Deliverable deliverable =
        Deliverable.of(project.withImplementation(implementation(project, entry)), entry);
    String name =
        output != null
            ? String.valueOf(output.getFileName())
            : isFigure()
                ? chart + "." + format.toLowerCase(Locale.ROOT)
                : Format.valueOf(format.toUpperCase(Locale.ROOT)).usualFileName();
    byte[] content = Exporter.content(deliverable, format, chart, name, hertz);
    Optional<Path> target =
        Optional.ofNullable(output)
            .or(() -> Optional.of(Path.of(name)).filter(unused -> format.matches("(?i)mat|png")));
    if (target.isPresent()) {
      if (output == null && Files.exists(target.get())) {
        throw new InputException(name, "this file exists: name the one to write with --output");
      }
      Console.requireOther(target.get(), path);
      InputException.within(target.get().toString(), () -> SafeFiles.write(target.get(), content));
    }
    report(
        deliverable, target, target.isPresent() ? "" : new String(content, StandardCharsets.UTF_8));
    return deliverable.designed().stable() ? Console.SUCCESS : Console.NO_DESIGN;
  }

  private void report(Deliverable deliverable, Optional<Path> target, String text) {
    if (json) {
      console().out().println(ResultLines.exported(file, deliverable, target, text));
    } else {
      console().out().print(text);
      console().out().flush();
      console()
          .err()
          .println(
              deliverable.name()
                  + " at "
                  + FigureTable.describe(deliverable.implementation())
                  + target.map(to -> ", to " + to).orElse(""));
      Table table = new Table();
      FigureTable.of(deliverable).forEach(row -> table.row(row.toArray(String[]::new)));
      table.printTo(console().err());
    }
    deliverable.warnings().forEach(console().warningsOf(file));
  }

  private Project designed(Project project) {
    if (!project.designs().isEmpty()) {
      return project;
    }
    Project.Settings settings = project.settings();
    try (DesignService service = new DesignService()) {
      Outcome outcome =
          service
              .submit(
                  Request.comparison(project.problem(), settings.order(), settings.order())
                      .with(settings),
                  console().progressOf(file))
              .await();
      outcome.results().stream()
          .filter(result -> result.design().isEmpty())
          .map(Outcome.Result::message)
          .forEach(console().warningsOf(file));
      return project.withDesigns(
          outcome.designs().stream()
              .map(made -> new Project.Entry(made, made.role().ordinal(), true, false))
              .toList());
    }
  }

  private Project.Entry chosen(Project project) {
    return project.designs().stream()
        .filter(entry -> design.isEmpty() || entry.label().equalsIgnoreCase(design))
        .reduce((first, second) -> first.visible() && !second.visible() ? first : second)
        .orElseThrow(
            () ->
                new InputException(
                    "--design",
                    "\""
                        + design
                        + "\" is none of "
                        + project.designs().stream()
                            .map(Project.Entry::label)
                            .collect(Collectors.joining(", "))));
  }

  private Implementation implementation(Project project, Project.Entry entry) {
    Implementation own = project.implementationFor(entry.design().controller());
    if (rate != null
        && project.problem().sampleTime() > 0
        && Math.abs(rate * own.sampleTime() - 1) > 1e-9) {
      throw new InputException(
          "--sample-rate",
          "the plant is sampled, at " + Numbers.format(1 / own.sampleTime(), 6) + " Hz");
    }
    return new Implementation(
        rate == null || project.problem().sampleTime() > 0 ? own.sampleTime() : 1 / rate,
        Objects.requireNonNullElse(method, own.method()),
        Objects.requireNonNullElse(prewarp, own.prewarp()),
        Objects.requireNonNullElse(delay, own.delay()),
        Objects.requireNonNullElse(limit, own.limit()));
  }
}
