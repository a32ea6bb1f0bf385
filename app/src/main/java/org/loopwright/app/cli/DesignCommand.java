package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.OptionalInt;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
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
      description = "The controller's states, integrators included (default: full).")
  String order = "full";

  @Mixin SolveOptions options = new SolveOptions();

  @Override
  public Integer call() {
    if (!order.matches("full|\\d{1,6}")) {
      throw usageError(
          "--order takes a whole number from 0 upwards or 'full', not '" + order + "'");
    }
    OptionalInt states =
        order.equals("full") ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(order));
    int status = Console.SUCCESS;
    try (DesignService service = new DesignService()) {
      for (String file : files) {
        status =
            Math.max(
                status,
                console()
                    .guarded(
                        file,
                        path -> design(service, file, ProjectFile.readProblem(path), states),
                        message ->
                            printIf(
                                options.json,
                                ResultLines.failure(
                                    file, message, options.method, options.objective, states))));
      }
    }
    return status;
  }

  private int design(DesignService service, String file, Problem problem, OptionalInt states) {
    Request request =
        options.applyTo(
            states.isPresent()
                ? Request.fixedOrder(problem, states.getAsInt())
                : Request.fullOrder(problem));
    Outcome.Result result =
        service.submit(request, console().progressOf(file)).await().results().get(0);
    PrintWriter out = console().out();
    if (options.json) {
      out.println(options.jsonLine(file, result));
    } else {
      out.println(
          file + ": " + (result.design().isEmpty() ? "no design: " : "") + result.message());
      result.design().ifPresent(design -> print(problem, design, out));
    }
    return result.design().filter(Design::succeeded).isPresent()
        ? Console.SUCCESS
        : Console.NO_DESIGN;
  }

  private static void print(Problem problem, Design design, PrintWriter out) {
    Table table =
        new Table()
            .row("Order", String.valueOf(design.order()))
            .row(design.objective().label(), CompareCommand.value(design));
    if (problem.isLoopShaping() && design.succeeded()) {
      table.row("Stability margin", Numbers.format(1 / design.value(), 4));
    }
    table.row("Seconds", Numbers.format(design.seconds(), 3)).printTo(out);
    out.println();
    out.println(
        design.controller().isSiso()
            ? ModelText.zerosAndPoles(design.controller(), DIGITS)
            : ModelText.matrices(design.controller(), DIGITS));
    out.println();
  }
}
