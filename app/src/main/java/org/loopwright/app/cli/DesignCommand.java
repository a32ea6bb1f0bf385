package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.RobustFigures;
import org.loopwright.engine.synthesis.robust.Guarantee;
import org.loopwright.engine.synthesis.robust.RobustReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Designs one controller for each file. */
@Command(name = "design", description = "Design a controller for each problem file.")
final class DesignCommand extends Subcommand {
  private static final int DIGITS = 6;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Problem files or projects.")
  List<String> files = List.of();

  @Option(
      names = "--order",
      paramLabel = "N|full",
      description =
          "The controller's states, integrators included (default: full, or the start's, or with a"
              + " structure the file's order).")
  String order = "";

  @Mixin StartOptions starts = new StartOptions();
  @Mixin OptimalityOption optimality = new OptimalityOption();
  @Mixin SolveOptions options = new SolveOptions();

  @Override
  public Integer call() {
    if (!order.matches("|full|\\d{1,6}")) {
      throw usageError(
          "--order takes a whole number from 0 upwards or 'full', not '" + order + "'");
    }
    try (DesignService service = new DesignService()) {
      return forEach(
          files,
          options.json,
          (file, path) -> design(service, file, options.read(path)),
          options::refusal);
    }
  }

  private Request request(Project project) {
    return starts
        .read()
        .map(
            start ->
                (order.isEmpty()
                        ? Request.fixedOrder(project.problem(), start.controller().order())
                            .with(project.settings())
                        : unstarted(project))
                    .startingFrom(start))
        .orElseGet(() -> unstarted(project));
  }

  private Request unstarted(Project project) {
    Project.Settings settings = project.settings();
    if (order.equals("full") || (order.isEmpty() && settings.structure().equals(Structure.FREE))) {
      // A project's own method is the one for its fixed order.
      return Request.fullOrder(project.problem()).with(settings.withMethod(options.method));
    }
    return Request.fixedOrder(
            project.problem(), order.isEmpty() ? settings.order() : Integer.parseInt(order))
        .with(settings);
  }

  private int design(DesignService service, String file, Project project) {
    Outcome outcome =
        service
            .submit(request(project).withThreads(options.threads), console().progressOf(file))
            .await();
    Outcome.Result result =
        new IgnoredSettings(project, "--order", order)
            .noteIn(outcome, console().warningsOf(file))
            .results()
            .get(0);
    PrintWriter out = console().out();
    if (options.json) {
      out.println(
          optimality.addedTo(
              options.jsonLine(file, result, project.settings().goals()),
              project,
              result.design()));
    } else {
      out.println(
          file + ": " + (result.design().isEmpty() ? "no design: " : "") + result.message());
      optimality.print("Optimality", project, result.design(), out);
      result.design().ifPresent(design -> print(project.problem(), design, out));
      result
          .bounded()
          .ifPresent(
              design -> {
                out.println("The bounded design:");
                print(project.problem(), design, out);
              });
    }
    return result.design().filter(Design::succeeded).isPresent()
        ? Console.SUCCESS
        : Console.NO_DESIGN;
  }

  private static void print(Problem problem, Design design, PrintWriter out) {
    Table table = new Table().row("Order", String.valueOf(design.order()));
    for (Measurement.Reading reading :
        design.measurement().stable()
            ? design.measurement().readings()
            : List.<Measurement.Reading>of()) {
      Goal goal = reading.goal();
      String limit =
          goal.isObjective()
              ? ""
              : "limit "
                  + Numbers.format(goal.limit().orElseThrow(), DIGITS)
                  + ", "
                  + reading.status().name().toLowerCase(Locale.ROOT);
      table.row(
          goal.label(),
          Numbers.format(reading.value(), DIGITS) + " " + goal.kind().unit(),
          limit,
          problem.members().size() > 1 ? "on plant " + (reading.member() + 1) : "");
    }
    if (problem.isLoopShaping()
        && design.succeeded()
        && Objective.among(design.measurement().goals()).equals(Optional.of(Objective.HINF))) {
      table.row("Stability margin", Numbers.format(1 / design.value(), 4));
    }
    design.insight().robust().ifPresent(figures -> addRows(figures, table));
    if (Double.isFinite(design.aboveFullOrder())) {
      table.row("Above full order", Numbers.percent(design.aboveFullOrder()));
    }
    if (Double.isFinite(design.insight().stationarity())) {
      table.row("Stationarity", Numbers.format(design.insight().stationarity(), 2));
    }
    table.row("Seconds", Numbers.format(design.seconds(), 3));
    design
        .insight()
        .parameters()
        .forEach(
            parameter ->
                table.row(
                    parameter.name(),
                    Numbers.format(parameter.value(), DIGITS) + " " + parameter.unit(),
                    parameter.locked() ? "locked" : ""));
    table.printTo(out);
    out.println();
    out.println(
        design.controller().isSiso()
            ? ModelText.zerosAndPoles(design.controller(), DIGITS)
            : ModelText.matrices(design.controller(), DIGITS));
    out.println();
  }

  private static void addRows(RobustFigures figures, Table table) {
    table.row("Worst γ found", Numbers.format(figures.worstFound(), DIGITS));
    table.row(
        "Guaranteed γ",
        RobustReport.above(figures.guaranteed()),
        Guarantee.Coverage.CONSTANT.label());
    table.row(
        "",
        RobustReport.above(figures.guaranteedTimeVarying()),
        Guarantee.Coverage.TIME_VARYING.label());
    if (!Double.isNaN(figures.lowerBound())) {
      table.row(
          "Lower bound",
          RobustReport.below(figures.lowerBound(), 5),
          "on what constant scalings can prove");
    }
  }
}
