package org.loopwright.benchmarks;

import java.util.List;
import java.util.stream.Collectors;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** Every method that optimizes, on the same few problems, each on one thread. */
final class MethodSuite {
  private static final List<String> METHODS =
      List.of(
          "riccati",
          "lmi",
          "nonsmooth",
          "clip",
          "augmented-lagrangian",
          "convex-concave",
          "cone-complementarity",
          "vk-iteration");

  private record Case(String plant, int order) {}

  private static final List<Case> CASES =
      List.of(
          new Case("fourth-order", 0),
          new Case("HE1", 0),
          new Case("REA1", 0),
          new Case("AC8", 0),
          new Case("two-mass", 4),
          new Case("four-disk", 2));

  private MethodSuite() {}

  static void run(DesignService service) {
    Data.print(
        "| Method | %s |%n| --- |%s",
        CASES.stream()
            .map(one -> one.plant + ", order " + one.order)
            .collect(Collectors.joining(" | ")),
        " --: |".repeat(CASES.size()));
    for (String method : METHODS) {
      cell(service, method, CASES.get(2));
      Data.print(
          "| `%s` | %s |",
          method,
          CASES.stream().map(one -> cell(service, method, one)).collect(Collectors.joining(" | ")));
    }
  }

  private static String cell(DesignService service, String method, Case one) {
    Problem problem = Data.problem(one.plant);
    Request request =
        Methods.named(method).isFullOrder()
            ? Request.fullOrder(problem)
            : Request.fixedOrder(problem, one.order);
    return service.run(request.withMethod(method).withThreads(1)).designs().stream()
        .findFirst()
        .filter(Design::succeeded)
        .map(
            design ->
                Numbers.format(design.value(), 5)
                    + ", "
                    + Numbers.format(design.seconds(), 2)
                    + " s")
        .orElse("none");
  }
}
