package org.loopwright.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** Every row of reference.csv, with default settings, on one thread, and by the plain baseline. */
final class ReferenceSuite {
  private final DesignService service;

  ReferenceSuite(DesignService service) {
    this.service = service;
  }

  void run(long seed) throws IOException {
    List<Data.Row> rows = Data.reference();
    // One pass over the small plants, from other starts, lets the compiler finish its work.
    rows.stream()
        .filter(row -> Data.problem(row.plant()).loopPlant().rational().order() <= 12)
        .forEach(row -> service.run(request(row).withSeed(seed - 1)));
    List<Double> hifoo = new ArrayList<>();
    List<Double> baseline = new ArrayList<>();
    List<Double> threads = new ArrayList<>();
    List<String> lost = new ArrayList<>();
    int baselineMatches = 0;
    double worst = 0;
    Data.print(
        "%-10s %5s %4s %12s %8s %8s %5s %8s %12s %8s",
        "plant",
        "order",
        "norm",
        "value",
        "/best",
        "seconds",
        "MiB",
        "1 thread",
        "BFGS value",
        "seconds");
    for (Data.Row row : rows) {
      Run run = Run.of(service, request(row).withSeed(seed));
      Design design = run.design();
      double alone = Run.of(service, request(row).withSeed(seed).withThreads(1)).design().seconds();
      PlainBfgs.Result plain =
          row.objective() == Objective.HINF
              ? PlainBfgs.solve(Data.problem(row.plant()), row.order(), seed)
              : new PlainBfgs.Result(Double.NaN, Double.NaN);
      Data.print(
          "%-10s %5d %4s %12.6g %8.4f %8.3f %5.0f %8.3f %12.6g %8.3f",
          row.plant(),
          row.order(),
          row.objective(),
          design.value(),
          design.value() / row.bestKnown(),
          design.seconds(),
          run.mebibytes(),
          alone,
          plain.value(),
          plain.seconds());
      hifoo.add(row.hifooSeconds() / design.seconds());
      baseline.add(plain.seconds() / design.seconds());
      threads.add(alone / design.seconds());
      baselineMatches += matches(row, plain.value()) ? 1 : 0;
      worst = Math.max(worst, (design.value() - 1e-5) / row.hifooMedian());
      if (!matches(row, design.value())) {
        lost.add(row.plant() + " at order " + row.order());
      }
    }
    Data.print(
        "%d of %d rows are within 0.5 %% of the best known value. Not: %s",
        rows.size() - lost.size(), rows.size(), lost);
    Data.print("The worst value is %.4f times HIFOO's median.", worst);
    Data.print(
        "Geometric means of time ratios: HIFOO %.1f, plain BFGS %.1f, one thread %.2f.",
        Data.geometricMean(hifoo), Data.geometricMean(baseline), Data.geometricMean(threads));
    Data.print(
        "Plain BFGS is within 0.5 %% on %d of its %d rows.",
        baselineMatches, baseline.stream().filter(Double::isFinite).count());
  }

  private static Request request(Data.Row row) {
    return Request.fixedOrder(Data.problem(row.plant()), row.order())
        .withObjective(row.objective());
  }

  private static boolean matches(Data.Row row, double value) {
    return value <= 1.005 * row.bestKnown() + 1e-5;
  }
}
