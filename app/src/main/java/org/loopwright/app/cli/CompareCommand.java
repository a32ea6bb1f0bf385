package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Design.Role;
import org.loopwright.engine.synthesis.StopReason;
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

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Problem files or projects.")
  List<String> files = List.of();

  @Option(
      names = "--orders",
      paramLabel = "A..B",
      required = true,
      description = "The orders to compare.")
  String orders = "";

  @Mixin OptimalityOption optimality = new OptimalityOption();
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
      return forEach(
          files,
          options.json,
          (file, path) -> {
            Project project = options.read(path);
            Request request =
                Request.comparison(project.problem(), lowest, highest)
                    .with(project.settings())
                    .withThreads(options.threads);
            Outcome outcome = service.submit(request, console().progressOf(file)).await();
            return print(
                file,
                new IgnoredSettings(project, "--orders", orders)
                    .noteIn(outcome, console().warningsOf(file)),
                project);
          },
          options::refusal);
    }
  }

  private int print(String file, Outcome outcome, Project project) {
    List<Outcome.Result> finals = lastOfEachOrder(outcome);
    if (options.json) {
      finals.forEach(
          result ->
              console()
                  .out()
                  .println(
                      ResultLines.compared(
                          optimality.addedTo(
                              options.jsonLine(file, result, project.settings().goals()),
                              project,
                              result.design()),
                          reduced(outcome, result),
                          fullOrder(outcome).flatMap(Outcome.Result::design))));
    } else {
      printIf(files.size() > 1, file + ":");
      printTable(outcome, console().out());
      finals.forEach(
          result ->
              optimality.print(
                  "Order " + result.order().orElseThrow(),
                  project,
                  result.design(),
                  console().out()));
    }
    return finals.stream().allMatch(result -> result.design().filter(Design::succeeded).isPresent())
        ? Console.SUCCESS
        : Console.NO_DESIGN;
  }

  private static Optional<Outcome.Result> fullOrder(Outcome outcome) {
    return outcome.results().stream()
        .filter(result -> result.role() == Role.FULL_ORDER)
        .findFirst();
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
    fullOrder(outcome)
        .ifPresent(
            full ->
                out.println(
                    full.design()
                            .map(
                                design ->
                                    "Full order "
                                        + design.order()
                                        + ": "
                                        + Objective.labelOf(design.measurement().goals())
                                        + " "
                                        + value(design)
                                        + ". ")
                            .orElse("No full-order design: ")
                        + full.message()
                        + "\n"));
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
                      Double.isFinite(design.aboveFullOrder())
                          ? Numbers.percent(design.aboveFullOrder())
                          : "–",
                      Numbers.format(design.seconds(), 3),
                      reduced.map(CompareCommand::value).orElse("–"),
                      reduced.map(Design::variant).orElse("")),
              () -> table.row(order, result.message()));
    }
    table.printTo(out);
    printNotes(outcome, out);
  }

  /** What the table has no room for. Orders with the same notes share a line. */
  private static void printNotes(Outcome outcome, PrintWriter out) {
    Map<String, List<String>> orders = new LinkedHashMap<>();
    for (Outcome.Result result : lastOfEachOrder(outcome)) {
      result
          .design()
          .map(CompareCommand::notes)
          .filter(notes -> !notes.isEmpty())
          .ifPresent(
              notes ->
                  orders
                      .computeIfAbsent(notes, key -> new ArrayList<>())
                      .add(String.valueOf(result.order().orElseThrow())));
    }
    if (!orders.isEmpty()) {
      out.println();
    }
    orders.forEach(
        (notes, which) ->
            out.println(
                (which.size() > 1 ? "Orders " : "Order ")
                    + String.join(", ", which)
                    + ": "
                    + notes));
  }

  private static String notes(Design design) {
    return design.stopReason() == StopReason.CONVERGED ? design.verdict() : design.message();
  }

  private static String value(Design design) {
    return Table.cell(design.measurement());
  }
}
