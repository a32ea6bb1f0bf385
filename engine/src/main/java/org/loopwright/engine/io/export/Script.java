package org.loopwright.engine.io.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.synthesis.Verifier;

/**
 * A script that defines plant, weights and controller, and measures γ again from their frequency
 * responses, with any delay exact. That needs no toolbox, and copes with an integrator in W1.
 */
enum Script {
  MATLAB("controller.m.txt", "% "),
  PYTHON("controller.py.txt", "# ");

  private final String template;
  private final String comment;

  Script(String template, String comment) {
    this.template = template;
    this.comment = comment;
  }

  String of(Deliverable deliverable) {
    Problem problem = deliverable.project().problem();
    List<String> about = new ArrayList<>(Template.about(deliverable));
    StateSpace controller = deliverable.design().controller();
    about.add(
        "Loopwright measures gamma = "
            + Template.number(
                Verifier.measure(problem.restingOnData(false), controller, Objective.HINF).value())
            + (problem.restsOnData()
                ? " on the fitted model, which this script holds in place of the data."
                : "."));
    Map<String, String> parts = new HashMap<>();
    parts.put("about", Template.comments(about, comment));
    parts.put("controller", system(controller, 0));
    parts.put(
        "digital",
        system(
            deliverable.implementation().sampled(controller),
            deliverable.implementation().delay()));
    List<String> plants = new ArrayList<>();
    for (Problem member : problem.members()) {
      plants.add(
          member instanceof GeneralizedProblem given
              ? system(given.plant().system(), 0)
              : system(member.loopPlant().rational().toStateSpace(), member.loopPlant().delay()));
    }
    String pattern = this == MATLAB ? "plants{end + 1} = %s;" : "plants.append(%s)";
    parts.put("plants", plants.stream().map(pattern::formatted).collect(Collectors.joining("\n")));
    List<String> weights = new ArrayList<>();
    if (problem instanceof WeightedProblem weighted) {
      for (String name : weighted.weights().scheme().weights()) {
        weighted
            .weight(name)
            .ifPresent(
                weight ->
                    weights.add(name + " = " + system(weight, 0) + (this == MATLAB ? ";" : "")));
      }
    }
    parts.put("weights", String.join("\n", weights));
    parts.put("map", map(problem));
    parts.put("pace", Template.number(Implementation.pace(problem, controller)));
    return Template.fill(template, parts);
  }

  /** The weighted closed loop in terms of the responses G and K, and S and the weights at w. */
  private String map(Problem problem) {
    String matlab;
    if (problem instanceof WeightedProblem weighted) {
      List<String> rows = new ArrayList<>();
      boolean shaping = weighted.isLoopShaping();
      rows.add(shaping ? "at(W2, w) * S(G, K)" : "at(W1, w) * S(G, K)");
      if (shaping || weighted.weight("W2").isPresent()) {
        rows.add((shaping ? "inv(at(W1, w))" : "at(W2, w)") + " * K * S(G, K)");
      }
      weighted.weights().get("W3").ifPresent(unused -> rows.add("at(W3, w) * G * K * S(G, K)"));
      List<String> columns =
          shaping
              ? List.of("inv(at(W2, w))", "G * at(W1, w)")
              : List.of("at(V1, w)", "G * at(V2, w)");
      matlab =
          joined(this == MATLAB ? "vertcat(" : "np.vstack([", rows)
              + (weighted.weights().scheme() == Scheme.MIXED_SENSITIVITY
                  ? ""
                  : " * " + joined(this == MATLAB ? "horzcat(" : "np.hstack([", columns));
    } else {
      matlab = "lower_lft(G, K)";
    }
    return this == MATLAB ? matlab : matlab.replace(" * ", " @ ");
  }

  private String joined(String open, List<String> parts) {
    return open + String.join(", ", parts) + (this == MATLAB ? ")" : "])");
  }

  private String system(StateSpace given, double delay) {
    StateSpace system = given.balanced();
    String between = this == MATLAB ? ", ...\n  " : ",\n    ";
    return Stream.of(system.a(), system.b(), system.c(), system.d())
            .map(this::matrix)
            .collect(Collectors.joining(between, "model(" + between.substring(1), between))
        + Template.number(system.sampleTime())
        + ", "
        + Template.number(delay)
        + ")";
  }

  private String matrix(Matrix matrix) {
    if (matrix.isEmpty()) {
      String size = "(" + matrix.rows() + ", " + matrix.columns() + ")";
      return this == MATLAB ? "zeros" + size : "np.zeros(" + size + ")";
    }
    return this == MATLAB
        ? "[" + Template.rows(matrix, "", "", ";\n   ") + "]"
        : "[" + Template.rows(matrix, "[", "]", ",\n     ") + "]";
  }
}
