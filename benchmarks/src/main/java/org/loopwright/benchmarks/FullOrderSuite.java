package org.loopwright.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** The full-order design of every library plant of up to 130 states, against the best low order. */
final class FullOrderSuite {
  private FullOrderSuite() {}

  static void run(DesignService service) throws IOException {
    Map<String, Double> best =
        Data.reference().stream()
            .filter(row -> row.objective() == Objective.HINF)
            .collect(Collectors.toMap(Data.Row::plant, Data.Row::bestKnown, Math::min));
    List<String> names;
    try (Stream<Path> files = Files.list(Data.path("compleib"))) {
      names =
          files
              .map(file -> String.valueOf(file.getFileName()))
              .filter(name -> name.endsWith(".json"))
              .map(name -> name.replace(".json", ""))
              .sorted()
              .toList();
    }
    int[] counts = new int[4];
    for (String name : names) {
      Problem problem = Data.problem(name);
      if (problem.loopPlant().rational().order() <= 130) {
        Outcome.Result result = service.run(Request.fullOrder(problem)).results().get(0);
        double value = result.design().map(Design::value).orElse(Double.NaN);
        double known = best.getOrDefault(name, Double.NaN);
        Data.print(
            "%-5s %12.6g %12.6g %7.3f s  %s",
            name,
            value,
            known,
            result.design().map(Design::seconds).orElse(Double.NaN),
            result.message());
        counts[0]++;
        counts[1] += Double.isFinite(value) ? 1 : 0;
        counts[2] += Double.isNaN(known) ? 0 : 1;
        counts[3] += value <= 1.02 * known + 1e-3 ? 1 : 0;
      }
    }
    Data.print(
        "%d of %d plants have a verified design. %d of %d are within 2 %% of the best low order.",
        counts[1], counts[0], counts[3], counts[2]);
  }
}
