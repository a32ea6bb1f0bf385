package org.loopwright.app.cli;

import java.util.Iterator;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Solver;
import picocli.CommandLine.Option;

/** The options that {@code design} and {@code compare} share. */
final class SolveOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      completionCandidates = MethodNames.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  String method = "";

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description = "What to minimize: hinf (the default) or h2.")
  Objective objective = Objective.HINF;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the random starts (default: 0).")
  long seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Worker threads (default: all processors).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "For each file; the best design so far is delivered.")
  double timeLimit = Double.POSITIVE_INFINITY;

  @Option(names = "--json", description = "Print one JSON object a line.")
  boolean json;

  Request applyTo(Request request) {
    return request
        .withMethod(method)
        .withObjective(objective)
        .withSeed(seed)
        .withThreads(threads)
        .withTimeLimit(timeLimit);
  }

  String jsonLine(String file, Outcome.Result result) {
    return result
        .design()
        .map(design -> ResultLines.design(file, design))
        .orElseGet(
            () ->
                ResultLines.failure(
                    file, result.message(), result.method(), objective, result.order()));
  }

  static final class MethodNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Methods.all().stream().map(Solver::name).iterator();
    }
  }
}
