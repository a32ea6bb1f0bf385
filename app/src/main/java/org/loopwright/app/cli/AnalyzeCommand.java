package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.ModelReport;
import org.loopwright.engine.io.MatrixText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.io.RootsText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints what there is to know about a model. */
@Command(
    name = "analyze",
    description = "Print a model's poles, zeros, norms, step figures and margins.")
final class AnalyzeCommand extends Subcommand {
  private static final int DIGITS = 6;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Models, problem files or projects.")
  List<String> files = List.of();

  @Option(
      names = "--at",
      paramLabel = "W",
      split = ",",
      description = "Frequencies of the response, in rad/s.")
  List<Double> frequencies = new ArrayList<>();

  @Option(names = "--json", description = "Print one JSON object for each file.")
  boolean json;

  @Mixin ImportOptions imports = new ImportOptions();

  @Override
  public Integer call() {
    if (frequencies.stream().anyMatch(w -> !(w >= 0 && Double.isFinite(w)))) {
      throw usageError("--at takes finite frequencies that are not negative");
    }
    return forEach(files, json, this::analyze, ResultLines::refusal);
  }

  private int analyze(String file, Path path) {
    ModelReport report =
        ModelReport.of(ProjectFile.readModel(path, imports.choices()), frequencies);
    if (json) {
      console().out().println(ResultLines.analysis(file, report));
    } else {
      printIf(files.size() > 1, file + ":");
      table(report).printTo(console().out());
    }
    return Console.SUCCESS;
  }

  private static Table table(ModelReport report) {
    Table table =
        new Table()
            .row("Stable", report.stable() ? "yes" : "no")
            .row("Poles", RootsText.format(report.poles(), DIGITS))
            .row("Zeros", RootsText.format(report.zeros(), DIGITS))
            .row("Minimal order", String.valueOf(report.minimalOrder()))
            .row("Hankel singular values", list(report.hankelValues()))
            .row("DC gain", MatrixText.format(report.dcGain(), DIGITS).replace("\n", ""))
            .row(
                "H∞ norm",
                text(report.hinf().value())
                    + (report.stable() ? at(report.hinf().frequency()) : ""))
            .row("H2 norm", text(report.h2()));
    for (ModelReport.Point point : report.response()) {
      table.row(
          "Response" + at(point.frequency()),
          list(point.singularValues())
              + (Double.isNaN(point.phaseDegrees())
                  ? ""
                  : ", phase " + text(point.phaseDegrees()) + "°"));
    }
    report
        .step()
        .ifPresent(
            step ->
                table
                    .row("Step: final value", text(step.finalValue()))
                    .row("Step: rise time", text(step.riseTime()) + " s")
                    .row("Step: settling time", text(step.settlingTime()) + " s")
                    .row("Step: overshoot", text(step.overshootPercent()) + " %"));
    report
        .loop()
        .ifPresent(
            loop -> {
              table.row("Under unit feedback", loop.closedLoopStable() ? "stable" : "unstable");
              loop.encirclements()
                  .ifPresent(count -> table.row("Clockwise encirclements", String.valueOf(count)));
              for (int i = 0; i < loop.margins().size(); i++) {
                addMargins(
                    table,
                    loop.margins().get(i),
                    loop.margins().size() == 1 ? "" : ", loop " + (i + 1));
              }
            });
    return table;
  }

  private static void addMargins(Table table, Margins margins, String which) {
    margins
        .gainMargins()
        .forEach(
            margin ->
                table.row(
                    "Gain margin" + which,
                    text(margin.ratio())
                        + " ("
                        + Numbers.format(margin.decibels(), 4)
                        + " dB)"
                        + at(margin.frequency())));
    if (margins.hasMoreGainMargins()) {
      table.row("Gain margin" + which, "more follow; these are the first and the smallest");
    }
    margins
        .phaseMargins()
        .forEach(
            margin ->
                table.row(
                    "Phase margin" + which, text(margin.degrees()) + "°" + at(margin.frequency())));
    if (margins.closedLoopStable()) {
      Margins.DiskMargin disk = margins.diskMargin();
      table
          .row("Delay margin" + which, text(margins.delayMargin()) + " s")
          .row("Modulus margin" + which, text(margins.modulusMargin()))
          .row(
              "Disk margin" + which,
              "a gain factor of "
                  + text(disk.gainRatio())
                  + ", or "
                  + text(disk.phaseDegrees())
                  + "°")
          .row("Bandwidth" + which, text(margins.bandwidth()) + " rad/s");
    }
  }

  static String list(List<Double> values) {
    return values.stream().map(AnalyzeCommand::text).collect(Collectors.joining(", "));
  }

  private static String at(double frequency) {
    return " at " + text(frequency) + " rad/s";
  }

  private static String text(double value) {
    return Numbers.format(value, DIGITS);
  }
}
