package org.loopwright.benchmarks;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** The large, the structured and the published cases, after a warm-up. */
final class CaseSuite {
  private static final List<String> ABSCISSA_PLANTS =
      List.of(
          ("AC1 AC4 AC5 AC7 AC8 AC9 AC11 AC12 HE1 HE3 HE4 HE5 HE6 REA1 REA2 REA3 DIS2 DIS4 WEC1 IH"
                  + " CSE1 TF1 TF2 TF3 NN1 NN5 NN9 NN13 NN15 NN17")
              .split(" "));

  private final DesignService service;

  CaseSuite(DesignService service) {
    this.service = service;
  }

  void run() {
    Request twoMass = Request.fixedOrder(Data.problem("two-mass"), 4);
    IntStream.range(1, 20).forEach(seed -> service.run(twoMass.withSeed(seed)));
    report("two-mass, full order", Request.fullOrder(Data.problem("two-mass")));
    report("two-mass, order 4", twoMass);
    report("stage-3x3, full order", Request.fullOrder(Data.problem("stage-3x3")));
    report("stage-3x3, order 11", Request.fixedOrder(Data.problem("stage-3x3"), 11));
    Stream.of("HE1", "REA1", "AC8", "AC10", "CM3", "CM4", "CM5")
        .forEach(name -> report(name + ", order 0", Request.fixedOrder(Data.problem(name), 0)));
    Stream.of("mds", "mds-intervention")
        .forEach(
            method ->
                report(
                    "HE1, " + method,
                    Request.fixedOrder(Data.problem("HE1"), 0).withMethod(method)));
    List<Design> sweep = service.run(Request.comparison(Data.problem("four-disk"), 1, 8)).designs();
    Data.print(
        "four-disk, orders 1 to 8: %s in %.2f s",
        sweep.stream()
            .filter(design -> design.role() == Design.Role.OPTIMIZED)
            .map(design -> Numbers.format(design.value(), 5))
            .toList(),
        sweep.stream().mapToDouble(Design::seconds).sum());

    List<Problem> heads =
        IntStream.rangeClosed(1, 10)
            .mapToObj(i -> Data.problem("disk-drive/head-" + (i < 10 ? "0" : "") + i))
            .toList();
    Request drive =
        Request.fullOrder(heads.get(0).joinedBy(heads.subList(1, 10)))
            .withStructure(Structure.series(Block.PID, Block.NOTCH, Block.NOTCH, Block.NOTCH));
    Goal peak = Goal.limit(Goal.Kind.PEAK_SENSITIVITY, 6);
    report(
        "disk drive, two limits",
        drive.withGoals(List.of(Goal.limit(Goal.Kind.BANDWIDTH, 2000 * Math.PI), peak)));
    report(
        "disk drive, most bandwidth",
        drive.withGoals(List.of(Goal.objective(Goal.Kind.BANDWIDTH), peak)));
    ABSCISSA_PLANTS.forEach(
        name ->
            report(
                name + ", abscissa",
                Request.fixedOrder(Data.problem(name), 0).withObjective(Objective.ABSCISSA)));
  }

  private void report(String name, Request request) {
    Run run = Run.of(service, request);
    Design design = run.design();
    Data.print(
        "%-28s %12.6g %8.3f s %5.0f MiB  %s",
        name,
        design.value(),
        design.seconds(),
        run.mebibytes(),
        design.measurement().readings().size() == 1
            ? ""
            : design.measurement().readings().stream()
                .map(reading -> reading.goal().label() + " " + Numbers.format(reading.value(), 5))
                .toList());
  }
}
