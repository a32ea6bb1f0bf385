package org.loopwright.benchmarks;

import java.util.List;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.certificate.Box;
import org.loopwright.engine.synthesis.certificate.BoxedLoop;
import org.loopwright.engine.synthesis.certificate.BranchAndBound;
import org.loopwright.engine.synthesis.certificate.Certificate;
import org.loopwright.engine.synthesis.certificate.Inquiry;
import org.loopwright.engine.synthesis.certificate.Relaxations;

/** The time that certificates take: by family, by structure, and as the plant grows. */
final class CertifySuite {
  private static final double SECONDS = 60;

  /** Three lags, or two and a delay, under a W1 with an integrator. */
  private static final String WEIGHTED =
      """
      {"plant": %s, "weights": {"scheme": "mixed-sensitivity",
       "W1": {"num": [0.5, 0.3], "den": [1, 0]}, "W2": 0.1}}
      """;

  private CertifySuite() {}

  static void run(DesignService service) {
    Data.print(
        "%-22s %-12s %6s %5s %10s %13s %6s %8s  %s",
        "case", "relaxation", "states", "gains", "best", "lower bound", "boxes", "seconds", "it");
    Structure gain = Structure.of(Structure.Form.GAIN);
    Inquiry published =
        Inquiry.of(
            task(Data.problem("fourth-order"), gain),
            Box.of(new Box.Range("K(1,1)", -43, -33), new Box.Range("K(2,1)", -33, -23)));
    Certificate first = print("fourth-order", published);
    Relaxations.all()
        .forEach(family -> print("fourth-order, warm", published.withRelaxation(family)));
    Problem lags = weighted("{\"num\": [1], \"den\": [1, 3, 3, 1]}");
    Problem delayed = weighted("{\"num\": [1], \"den\": [2, 3, 1], \"delay\": 0.7}");
    print("three lags, PI", around(service, lags, Structure.series(Block.PI)));
    print("three lags, PID", around(service, lags, Structure.series(Block.PID)));
    print("delay, PID", around(service, delayed, Structure.series(Block.PID)));
    print("two-mass, PID", around(service, Data.problem("two-mass"), Structure.series(Block.PID)));
    for (String name : List.of("AC7", "NN1", "NN5", "HE1", "EB4", "TG1", "AC10", "CM3", "HF1")) {
      print(name, around(service, Data.problem(name), gain));
    }
    double lower = first.lowerBound().orElse(0);
    Data.print(
        "fourth-order: best at most 0.1834, bound from 0.181 to 0.18321, within a minute: %s",
        first.upperBound() <= 0.1834 && lower >= 0.181 && lower <= 0.18321 && first.seconds() < 60
            ? "met"
            : "NOT MET");
  }

  private static Problem weighted(String plant) {
    return ProjectFile.parse(WEIGHTED.formatted(plant)).problem();
  }

  private static Task task(Problem problem, Structure structure) {
    return Task.of(problem, List.of(Objective.HINF.goal()), structure);
  }

  /** The suggested box around the tuned design. */
  private static Inquiry around(DesignService service, Problem problem, Structure structure) {
    Task task = task(problem, structure);
    Request request =
        Request.fixedOrder(problem, task.order().orElseThrow()).withStructure(structure);
    return Inquiry.around(task, Run.of(service, request).design().insight().parameters());
  }

  private static Certificate print(String name, Inquiry inquiry) {
    Certificate found =
        BranchAndBound.run(
            inquiry, new Budget(SECONDS, Runtime.getRuntime().availableProcessors()), step -> {});
    Data.print(
        "%-22s %-12s %6d %5d %10.5g %13s %6d %8.2f  %s",
        name,
        inquiry.relaxation().name(),
        BoxedLoop.of(inquiry).states(),
        inquiry.box().size(),
        found.upperBound(),
        found.lowerBoundText(),
        found.examined(),
        found.seconds(),
        found.stopReason().description());
    return found;
  }
}
