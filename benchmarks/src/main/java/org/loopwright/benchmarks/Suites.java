package org.loopwright.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.loopwright.engine.service.DesignService;
import org.openjdk.jmh.Main;

/** Runs the suite that the first argument names. */
public final class Suites {
  private Suites() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    String option = arguments.length > 1 ? arguments[1] : "";
    try (DesignService service = new DesignService()) {
      switch (arguments.length == 0 ? "" : arguments[0]) {
        case "reference" ->
            new ReferenceSuite(service).run(option.isEmpty() ? 0 : Long.parseLong(option));
        case "cases" -> new CaseSuite(service).run();
        case "full-order" -> FullOrderSuite.run(service);
        case "octave" -> OctaveSuite.run(service);
        case "drag" -> DragSuite.run(service);
        case "import" -> ImportSuite.run(service);
        case "soak" -> SoakSuite.run(service);
        case "sdp" -> SdpSuite.run();
        case "methods" -> MethodSuite.run(service);
        case "convex-concave" -> ConvexConcaveSuite.run(service);
        case "startup" -> StartupSuite.run(option.isEmpty() ? "./loopwright" : option);
        case "screenshots" -> Screenshots.run(service, Path.of(option.isEmpty() ? "docs" : option));
        case "certify" -> CertifySuite.run(service);
        case "stop" -> StopSuite.run(service);
        case "kernels" -> Main.main(Arrays.copyOfRange(arguments, 1, arguments.length));
        default ->
            System.err.println(
                "Name a suite: reference [SEED], cases, full-order, octave, sdp, methods,"
                    + " convex-concave, screenshots, certify, stop, startup [LAUNCHER], drag, soak,"
                    + " import or kernels.");
      }
    }
  }
}
