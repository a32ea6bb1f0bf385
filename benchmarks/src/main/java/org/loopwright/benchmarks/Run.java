package org.loopwright.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/**
 * A design with the heap that it took.
 *
 * @param mebibytes the sum of the peaks of the heap's pools, garbage included
 */
record Run(Design design, double mebibytes) {
  static Run of(DesignService service, Request request) {
    List<MemoryPoolMXBean> pools =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    System.gc();
    pools.forEach(MemoryPoolMXBean::resetPeakUsage);
    Outcome.Result result = service.run(request).results().get(0);
    return new Run(
        result.design().orElseThrow(() -> new IllegalStateException(result.message())),
        pools.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum() / 1048576.0);
  }
}
