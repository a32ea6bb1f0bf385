package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Design.Role;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares reduced and optimized controllers over a range of orders. */
@Command(
    name = "compare",
    description = "Compare reduced and optimized controllers with the full-order one.")
final class CompareCommand extends Subcommand {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,6})(?:\\.\\.(\\d{1,6}))?");

  @Parameters(paramLabel = "FILE", description = "A problem file or project.")
  String file = "";

  @Option(
      names = "--orders",
      paramLabel = "A..B",
      required = true,
      description = "The orders to compare.")
  String orders = "";

  @Mixin SolveOptions options = new SolveOptions();

  @Override
  public Integer call() {
    Matcher range = RANGE.matcher(orders);
    if (!range.matches()) {
      throw usageError("--orders takes a range such as 1..8, not '" + orders + "'");
    }
    int lowest = Integer.parseInt(range.group(1));
    int highest = range.group(2) == null ? lowest : Integer.parseInt(range.group(2));
    try (DesignService service = new DesignService()) {
      return console()
          .guarded(
              file,
              path -> {
                Request request =
                    options.applyTo(
                        Request.comparison(ProjectFile.readProblem(path), lowest, highest));
                return print(service.submit(request, console().progressOf(file)).await());
              },
              message ->
                  printIf(
                      options.json,
                      ResultLines.failure(
                          file, message, options.method, options.objective, OptionalInt.empty())));
    }
  }

  private int print(Outcome outcome) {
    List<Outcome.Result> finals = lastOfEachOrder(outcome);
    if (options.json) {
      finals.forEach(
          result ->
              console()
                  .out()
                  .println(
                      ResultLines.compared(
                          options.jsonLine(file, result),
                          reduced(outcome, result),
                          outcome.results().get(0).design())));
    } else {
      printTable(outcome, console().out());
    }
    return finals.stream().allMatch(result -> result.design().filter(Design::succeeded).isPresent())
        ? Console.SUCCESS
        : Console.NO_DESIGN;
  }

  private static List<Outcome.Result> lastOfEachOrder(Outcome outcome) {
    SortedMap<Integer, Outcome.Result> last = new TreeMap<>();
    outcome.results().forEach(result -> result.order().ifPresent(order -> last.put(order, result)));
    return List.copyOf(last.values());
  }

  private static Optional<Design> reduced(Outcome outcome, Outcome.Result rival) {
    return outcome.results().stream()
        .filter(result -> result.role() == Role.REDUCED && result.order().equals(rival.order()))
        .findFirst()
        .flatMap(Outcome.Result::design);
  }

  static void printTable(Outcome outcome, PrintWriter out) {
    Outcome.Result full = outcome.results().get(0);
    out.println(
        full.design()
                .map(
                    design ->
                        "Full order "
                            + design.order()
                            + ": "
                            + design.objective().label()
                            + " "
                            + value(design)
                            + ". ")
                .orElse("No full-order design: ")
            + full.message());
    out.println();
    Table table =
        new Table().row("Order", "Optimized", "Above full", "Seconds", "Reduced", "Reduced by");
    for (Outcome.Result result : lastOfEachOrder(outcome)) {
      String order = String.valueOf(result.order().orElseThrow());
      Optional<Design> reduced = reduced(outcome, result);
      result
          .design()
          .ifPresentOrElse(
              design ->
                  table.row(
                      order,
                      value(design),
                      full.design()
                          .filter(best -> best.succeeded() && design.succeeded())
                          .map(
                              best ->
                                  String.format(
                                      Locale.ROOT,
                                      "%.1f %%",
                                      100 * (design.value() / best.value() - 1)))
                          .orElse("–"),
                      Numbers.format(design.seconds(), 3),
                      reduced.map(CompareCommand::value).orElse("–"),
                      reduced.map(Design::variant).orElse("")),
              () -> table.row(order, result.message()));
    }
    table.printTo(out);
  }

  static String value(Design design) {
    return design.measurement().stable() ? Numbers.format(design.value(), 6) : "unstable";
  }
}
