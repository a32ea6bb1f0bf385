package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.CertificateJson;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.certificate.Box;
import org.loopwright.engine.synthesis.certificate.BranchAndBound;
import org.loopwright.engine.synthesis.certificate.Certificate;
import org.loopwright.engine.synthesis.certificate.Inquiry;
import org.loopwright.engine.synthesis.certificate.Relaxation;
import org.loopwright.engine.synthesis.certificate.Relaxations;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds the best controller in a box, with a proof of how near it is to the optimum. */
@Command(
    name = "certify",
    description = "Find the best controller in a box, and prove a lower bound on all the others.")
final class CertifyCommand extends Subcommand {
  private static final int DIGITS = 6;
  private static final double USUAL_SECONDS = 300;

  /** The structures that need no file to describe them. */
  enum Kind {
    GAIN,
    PI,
    PID
  }

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Problem files or projects.")
  List<String> files = List.of();

  @Option(
      names = "--box",
      required = true,
      paramLabel = "[NAME=]LO:HI,...",
      description =
          "The range of each parameter, by name or in order: a static gain's entries row by row, or"
              + " Kp, Ki, Kd. 'auto' takes a box around the tuned design.")
  String box = "";

  @Option(
      names = "--hold",
      paramLabel = "NAME=VALUE,...",
      description = "Values for parameters outside the box (default: the file's, or else tuned).")
  String hold = "";

  @Option(
      names = "--structure",
      paramLabel = "NAME",
      description = "gain, pi or pid (default: the file's structure, or else gain).")
  @Nullable Kind structure;

  @Option(
      names = "--gap",
      paramLabel = "SHARE",
      description = "Ends when the lower bound is this near to the best value (default: 0.01).")
  double gap = Inquiry.USUAL_GAP;

  @Option(
      names = "--relaxation",
      paramLabel = "NAME",
      completionCandidates = RelaxationNames.class,
      description = "One of: ${COMPLETION-CANDIDATES} (default: the first).")
  String relaxation = Relaxations.all().get(0).name();

  @Option(
      names = "--degree",
      paramLabel = "N",
      description = "That of the relaxation; a higher one is tighter and slower.")
  @Nullable Integer degree;

  @Option(names = "--seed", paramLabel = "N", description = "For tuning (default: the file's).")
  @Nullable Long seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Worker threads (default: all processors).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "For each file; the best bounds by then are printed (default: 300).")
  double timeLimit = USUAL_SECONDS;

  @Option(names = "--json", description = "Print one JSON object a line.")
  boolean json;

  @Mixin ImportOptions imports = new ImportOptions();

  private double reported;

  @Override
  public Integer call() {
    if (!(timeLimit > 0) || threads < 1) {
      throw usageError("--time-limit and --threads must be positive");
    }
    return forEach(files, json, this::certify, CertificateJson::refusal);
  }

  private int certify(String file, Path path) {
    reported = 0;
    Project project = ProjectFile.readTask(path, imports.choices(), UnaryOperator.identity());
    Budget budget = new Budget(timeLimit, threads);
    Certificate certificate =
        BranchAndBound.run(inquiry(file, project), budget, progress -> report(file, progress));
    if (json) {
      console().out().println(CertificateJson.line(file, certificate));
    } else {
      print(file, certificate);
    }
    return certificate.best().isPresent() ? Console.SUCCESS : Console.NO_DESIGN;
  }

  private Inquiry inquiry(String file, Project project) {
    Project.Settings settings = project.settings();
    Task stated =
        Task.of(project.problem(), settings.goals(), structureOf(settings))
            .atOrder(settings.order())
            .withSeed(Objects.requireNonNullElse(seed, settings.seed()));
    Optional<String> objection = Inquiry.objection(stated);
    if (objection.isPresent()) {
      throw new InputException("", objection.get());
    }
    Task task = InputException.within("--hold", () -> BoxText.holding(stated, hold));
    boolean suggested = box.equals("auto");
    Box given =
        InputException.within(
            "--box",
            () -> suggested ? Inquiry.around(task, List.of()).box() : BoxText.parse(task, box));
    Inquiry asked =
        new Inquiry(
            task,
            given,
            List.of(),
            Relaxations.named(relaxation),
            degree == null ? OptionalInt.empty() : OptionalInt.of(degree),
            gap);
    if (suggested) {
      List<Parameter> tuned = tuned(file, task);
      return asked.withBox(Inquiry.around(task, tuned).box()).withDesign(tuned);
    }
    return asked.held().stream().anyMatch(parameter -> Double.isNaN(parameter.value()))
        ? asked.withDesign(tuned(file, BoxText.bounded(task, asked.box())))
        : asked;
  }

  private Structure structureOf(Project.Settings settings) {
    if (structure == null && !settings.structure().equals(Structure.FREE)) {
      return settings.structure();
    }
    return switch (Objects.requireNonNullElse(structure, Kind.GAIN)) {
      case GAIN -> Structure.of(Structure.Form.GAIN);
      case PI -> Structure.series(Block.PI);
      case PID -> Structure.series(Block.PID);
    };
  }

  /** The parameters of a local design, which takes at most half of the time. */
  private List<Parameter> tuned(String file, Task task) {
    Request request =
        Request.fixedOrder(task.problem(), task.order().orElseThrow())
            .withGoals(task.goals())
            .withStructure(task.structure())
            .withSeed(task.seed())
            .withThreads(threads)
            .withTimeLimit(timeLimit / 2);
    try (DesignService service = new DesignService()) {
      return service.submit(request, console().progressOf(file)).await().results().stream()
          .flatMap(result -> result.design().stream())
          .findFirst()
          .map(design -> design.insight().parameters())
          .orElse(List.of());
    }
  }

  private void report(String file, Certificate progress) {
    if (progress.examined() > 0 && progress.seconds() >= reported + 1) {
      reported = progress.seconds();
      console()
          .err()
          .printf(
              Locale.ROOT,
              "%s: %d boxes, lower bound %s, best %s%n",
              file,
              progress.examined(),
              progress.lowerBoundText(),
              bestText(progress));
    }
  }

  private static String bestText(Certificate certificate) {
    return certificate.best().map(best -> Numbers.format(best.value(), DIGITS)).orElse("none");
  }

  private void print(String file, Certificate certificate) {
    console().out().println(file + ": " + certificate.summary());
    Table table =
        new Table()
            .row("Best γ", bestText(certificate))
            .row("Lower bound", certificate.lowerBoundText());
    if (certificate.best().isPresent() && certificate.lowerBound().isPresent()) {
      table.row("Gap", Numbers.percent(certificate.gap()));
    }
    table
        .row("Boxes", String.valueOf(certificate.examined()))
        .row("Seconds", Numbers.format(certificate.seconds(), 3));
    for (Parameter parameter :
        certificate.best().map(best -> best.insight().parameters()).orElse(List.of())) {
      table.row(
          parameter.name(),
          Numbers.format(parameter.value(), DIGITS) + " " + parameter.unit(),
          parameter.locked()
              ? "held"
              : "in "
                  + Numbers.format(parameter.lower(), DIGITS)
                  + ":"
                  + Numbers.format(parameter.upper(), DIGITS));
    }
    table.printTo(console().out());
  }

  static final class RelaxationNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Relaxations.all().stream().map(Relaxation::name).iterator();
    }
  }
}
