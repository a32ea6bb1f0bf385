package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Outcome;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options that {@code design} and {@code compare} share. Each overrules the file's own setting.
 */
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
      description = "What to minimize: hinf (the default), h2 or abscissa.")
  @Nullable Objective objective;

  @Option(names = "--hinf-bound", paramLabel = "G", description = "A limit on the H-infinity norm.")
  @Nullable Double hinfBound;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "Makes the abscissa pseudospectral: the worst under changes of norm E in A.")
  @Nullable Double epsilon;

  @Option(
      names = "--also",
      paramLabel = "FILE",
      description = "A further plant that the same controller must serve. May be repeated.")
  List<Path> otherPlants = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the random starts (default: 0).")
  @Nullable Long seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Worker threads (default: all processors).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "For each file; the best design so far is delivered.")
  @Nullable Double timeLimit;

  @Option(names = "--json", description = "Print one JSON object a line.")
  boolean json;

  @Mixin Reading reading = new Reading();

  /** How a file is read, and whether its data or its model count. */
  static final class Reading {
    @Mixin ImportOptions imports = new ImportOptions();

    @Option(
        names = "--on-data",
        description = "Tune and judge on the measured response, not on its model.")
    boolean onData;

    Project rest(Project project) {
      if (onData
          && project.problem().plants().stream().allMatch(plant -> plant.measured().isEmpty())) {
        throw new InputException("--on-data", "the file holds no measured response");
      }
      return onData
          ? project.withProblem(project.problem().restingOnData(true), project.recipe())
          : project;
    }
  }

  /** Reads a file, and applies the options to its problem and settings. */
  Project read(Path file) {
    Project project = ProjectFile.readTask(file, reading.imports.choices(), this::goals);
    Project.Settings own = project.settings();
    Problem problem =
        project
            .problem()
            .joinedBy(
                otherPlants.stream()
                    .map(
                        other ->
                            InputException.within(
                                other.toString(),
                                () -> ProjectFile.read(other, reading.imports.choices()).problem()))
                    .toList());
    return reading
        .rest(project.withProblem(problem, project.recipe()))
        .withSettings(
            own.withMethod(method.isEmpty() ? own.method() : method)
                .withSeed(Objects.requireNonNullElse(seed, own.seed()))
                .withTimeLimit(Objects.requireNonNullElse(timeLimit, own.timeLimit())));
  }

  private List<Goal> goals(List<Goal> own) {
    List<Goal> goals = new ArrayList<>(own);
    if (objective != null) {
      goals.removeIf(Goal::isObjective);
      goals.add(0, objective.goal());
    }
    Optional.ofNullable(hinfBound)
        .ifPresent(
            bound ->
                goals.add(
                    InputException.within(
                        "--hinf-bound", () -> Goal.limit(Goal.Kind.HINF, bound))));
    return epsilon == null ? goals : pseudospectral(goals, epsilon);
  }

  private static List<Goal> pseudospectral(List<Goal> goals, double size) {
    if (goals.stream().noneMatch(goal -> goal.kind().isDecay())) {
      throw new InputException(
          "--epsilon", "it needs --objective abscissa, or a decay rate among the file's goals");
    }
    if (!(size > 0 && Double.isFinite(size))) {
      throw new InputException("--epsilon", "it must be positive");
    }
    return goals.stream()
        .map(
            goal ->
                goal.kind().isDecay()
                    ? new Goal(
                        Goal.Kind.PSEUDOSPECTRAL_DECAY,
                        goal.signal(),
                        goal.band(),
                        goal.limit(),
                        goal.weight(),
                        size)
                    : goal)
        .toList();
  }

  String jsonLine(String file, Outcome.Result result, List<Goal> goals) {
    return result
        .design()
        .map(design -> ResultLines.design(file, design, result.bounded()))
        .orElseGet(
            () ->
                ResultLines.failure(
                    file, result.message(), result.method(), goals, result.order()));
  }

  /** The line of a file that was refused. */
  String refusal(String file, String message) {
    return ResultLines.failure(
        file,
        message,
        method,
        List.of(Objects.requireNonNullElse(objective, Objective.HINF).goal()),
        OptionalInt.empty());
  }

  static final class MethodNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Methods.names().iterator();
    }
  }
}
