package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Race;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.service.Scoreboard;
import org.loopwright.engine.service.Standing;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Start;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs several methods from one start. */
@Command(
    name = "race",
    description = "Run several methods from one start, one after another, and compare them.",
    modelTransformer = RaceCommand.OwnOptions.class)
final class RaceCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A problem file or project.")
  String file = "";

  @Option(
      names = "--order",
      paramLabel = "N",
      description =
          "The controller's states, integrators included (default: the start's, or the file's).")
  @Nullable Integer order;

  @Option(
      names = "--methods",
      paramLabel = "NAME",
      split = ",",
      completionCandidates = SolveOptions.MethodNames.class,
      description = "Any of: ${COMPLETION-CANDIDATES} (default: all that take a start and apply).")
  List<String> methods = new ArrayList<>();

  @Mixin StartOptions starts = new StartOptions();
  @Mixin OptimalityOption optimality = new OptimalityOption();
  @Mixin SolveOptions options = new SolveOptions();

  /** A race has several methods, each with one thread and the whole time limit. */
  static final class OwnOptions implements CommandLine.IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      CommandLine.Model.OptionSpec limit = command.findOption("--time-limit");
      Stream.of("--method", "--threads", "--time-limit")
          .map(command::findOption)
          .forEach(command::remove);
      return command.addOption(
          limit.toBuilder().description("For each method; its best design so far counts.").build());
    }
  }

  @Override
  public Integer call() {
    return console()
        .guarded(
            file, this::race, message -> printIf(options.json, options.refusal(file, message)));
  }

  private int race(Path path) {
    Project project = options.read(path);
    Optional<Start> start = starts.read();
    int states =
        Optional.ofNullable(order)
            .or(() -> start.map(own -> own.controller().order()))
            .orElse(project.settings().order());
    Request plain = Request.fixedOrder(project.problem(), states).with(project.settings());
    Request request = start.map(plain::startingFrom).orElse(plain);
    Set<String> announced = new HashSet<>();
    Scoreboard board;
    try (DesignService service = new DesignService()) {
      board =
          service
              .race(
                  request,
                  methods.isEmpty() ? allThatApply(request) : methods,
                  now -> {
                    if (announced.add(now.activity())) {
                      console().err().println(file + ": " + now.activity());
                    }
                  })
              .await();
    }
    if (options.json) {
      board
          .ranked()
          .forEach(
              standing ->
                  console()
                      .out()
                      .println(
                          optimality.addedTo(
                              line(project, states, board, standing), project, standing.design())));
    } else {
      print(project, board);
    }
    return board.standings().stream()
            .anyMatch(standing -> standing.design().filter(Design::succeeded).isPresent())
        ? Console.SUCCESS
        : Console.NO_DESIGN;
  }

  private List<String> allThatApply(Request request) {
    Map<String, String> objections = Race.objections(request);
    List<String> all = Methods.all().stream().filter(Race::takesStart).map(Solver::name).toList();
    List<String> apply = all.stream().filter(name -> !objections.containsKey(name)).toList();
    if (apply.isEmpty()) {
      throw new InputException("order", "no method applies: " + objections.get(all.get(0)));
    }
    all.stream()
        .filter(objections::containsKey)
        .forEach(
            name ->
                console().warningsOf(file).accept(name + " is left out: " + objections.get(name)));
    return apply;
  }

  private String line(Project project, int states, Scoreboard board, Standing standing) {
    String line =
        standing
            .design()
            .map(design -> ResultLines.design(file, design, standing.bounded()))
            .orElseGet(
                () ->
                    ResultLines.failure(
                        file,
                        standing.method() + " " + standing.ending(),
                        standing.method(),
                        project.settings().goals(),
                        standing.fullOrder() ? OptionalInt.empty() : OptionalInt.of(states)));
    String raced =
        ResultLines.raced(
            line,
            standing.iterations(),
            board.aboveBest(standing),
            standing.curve().stream()
                .map(point -> new double[] {point.seconds(), point.value()})
                .toList());
    return board
        .start()
        .filter(unused -> Race.takesStart(Methods.named(standing.method())))
        .map(start -> ResultLines.started(raced, start.name(), start.measurement()))
        .orElse(raced);
  }

  private void print(Project project, Scoreboard board) {
    PrintWriter out = console().out();
    String objective = Objective.labelOf(project.settings().goals());
    board
        .start()
        .ifPresent(
            start ->
                out.println(
                    "Start: "
                        + start.name()
                        + ", "
                        + objective
                        + " "
                        + Table.cell(start.measurement())
                        + "\n"));
    Table table =
        new Table()
            .row(
                "Method",
                "Order",
                objective,
                "Above best",
                "Seconds",
                "Iterations",
                "Why it stopped");
    for (Standing standing : board.ranked()) {

      table.row(
          standing.method(),
          standing.design().map(design -> String.valueOf(design.order())).orElse("–"),
          standing.design().map(design -> Table.cell(design.measurement())).orElse("–"),
          board.margin(standing).isEmpty() ? "–" : board.margin(standing),
          standing.seconds() > 0 ? Numbers.format(standing.seconds(), 3) : "–",
          standing.iterations() > 0 ? String.valueOf(standing.iterations()) : "–",
          standing.ending());
    }
    table.printTo(out);
    board
        .ranked()
        .forEach(standing -> optimality.print(standing.method(), project, standing.design(), out));
  }
}
