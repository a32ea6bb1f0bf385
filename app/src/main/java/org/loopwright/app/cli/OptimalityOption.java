package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.util.Optional;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ResultLines;
import org.loopwright.engine.service.Verdicts;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.bmi.Optimality;
import picocli.CommandLine.Option;

/** The option that asks whether each design is a local optimum. */
final class OptimalityOption {
  @Option(
      names = "--optimality",
      description =
          "Test whether each design is a local optimum. Each test has the time limit anew.")
  boolean wanted;

  /** The verdict on a design, if one was asked for. */
  Optional<Optimality> of(Project project, Optional<Design> design) {
    Project.Settings settings = project.settings();
    return design
        .filter(unused -> wanted)
        .map(
            own ->
                Verdicts.of(
                    project.problem(),
                    settings.goals(),
                    settings.structure(),
                    own,
                    new Budget(settings.timeLimit(), 1)));
  }

  /** A design's JSON line, with that verdict. */
  String addedTo(String line, Project project, Optional<Design> design) {
    return of(project, design)
        .map(found -> ResultLines.judged(line, found.verdict().label(), found.reason()))
        .orElse(line);
  }

  /** Prints that verdict as a line of text, after a name. */
  void print(String name, Project project, Optional<Design> design, PrintWriter out) {
    of(project, design)
        .ifPresent(
            found -> out.println(name + ": " + found.verdict().label() + ". " + found.reason()));
  }
}
