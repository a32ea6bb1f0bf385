package org.loopwright.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** The static H∞ designs of Tran Dinh et al. (2011), Table III, by their own method. */
final class ConvexConcaveSuite {
  private static final double TOLERANCE = 1.05;

  private ConvexConcaveSuite() {}

  static void run(DesignService service) throws IOException {
    List<String> lines = Files.readAllLines(Data.path("compleib/published.csv"));
    int matched = 0;
    double seconds = 0;
    Data.print(
        "%-6s %10s %10s %10s %7s %8s  %s",
        "plant", "HIFOO", "published", "reached", "ratio", "seconds", "it");
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      Design design =
          Run.of(
                  service,
                  Request.fixedOrder(Data.problem(cells[0]), 0).withMethod("convex-concave"))
              .design();
      double ratio = design.value() / Double.parseDouble(cells[2]);
      matched += ratio <= TOLERANCE ? 1 : 0;
      seconds += design.seconds();
      Data.print(
          "%-6s %10s %10s %10.4f %7.3f %8.2f  %s",
          cells[0],
          cells[1],
          cells[2],
          design.value(),
          ratio,
          design.seconds(),
          design.stopReason().description());
    }
    int plants = lines.size() - 1;
    Data.print(
        "Within 5 %% of the published value, or below it: %d of %d (%.0f %%), in %.0f s",
        matched, plants, 100.0 * matched / plants, seconds);
  }
}
