package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.io.SdpaFile;
import org.loopwright.engine.linalg.Lapack;
import org.loopwright.engine.sdp.Sdp;
import org.loopwright.engine.sdp.SdpSolution;
import org.loopwright.engine.synthesis.Budget;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves semidefinite programs. */
@Command(name = "sdp", description = "Solve semidefinite programs in SDPA's sparse format.")
final class SdpCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = "A .dat-s file.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description = "For the relative residuals and gap (default: ${DEFAULT-VALUE}).")
  double tolerance = Sdp.TOLERANCE;

  @Option(names = "--time-limit", paramLabel = "SECONDS", description = "For each file.")
  double timeLimit = Double.POSITIVE_INFINITY;

  @Option(names = "--json", description = "Print one JSON object for each file.")
  boolean json;

  @Option(names = "--solution", description = "Add x and the dual blocks to it.")
  boolean withPoint;

  private final Table table =
      new Table()
          .row(
              "File",
              "Status",
              "Value",
              "Primal residual",
              "Dual residual",
              "Gap",
              "Iterations",
              "Seconds");

  private int solved;

  @Override
  public Integer call() {
    if (!(tolerance > 0 && tolerance < 1) || !(timeLimit > 0)) {
      throw usageError("--tolerance must lie between 0 and 1, and --time-limit must be positive");
    }
    if (withPoint && !json) {
      throw usageError("--solution goes with --json");
    }
    Lapack.load();
    int status = forEach(files, json, this::solve, ResultLines::refusal);
    if (!json && solved > 0) {
      table.printTo(console().out());
    }
    return status;
  }

  private int solve(String file, Path path) {
    Sdp program = SdpaFile.read(path);
    Budget budget = new Budget(timeLimit, 1);
    SdpSolution solution = program.solve(budget::isSpent, tolerance);
    double seconds = budget.elapsedSeconds();
    solved++;
    printIf(json, SdpaFile.line(file, solution, seconds, withPoint));
    DoubleFunction<String> small =
        value -> SdpaFile.hasValue(solution) ? Numbers.format(value, 2) : "–";
    table.row(
        file,
        SdpaFile.statusOf(solution),
        SdpaFile.hasValue(solution) ? Numbers.format(solution.value(), 8) : "–",
        small.apply(solution.primalResidual()),
        small.apply(solution.dualResidual()),
        small.apply(solution.gap()),
        String.valueOf(solution.iterations()),
        Numbers.format(seconds, 2));
    return solution.status() == SdpSolution.Status.STOPPED ? Console.NO_DESIGN : Console.SUCCESS;
  }
}
