package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.ResponseMatch;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

/** The JSON form of a model: a number; num and den; A, B, C and D; or an expression. */
final class ModelJson {
  /** A coefficient that differs by less than this share has not been edited. */
  private static final double ROUNDING = 1e-10;

  private ModelJson() {}

  static Model read(JsonInput in) {
    Model stated = withoutData(in);
    Model model =
        in.find("uncertainty").map(given -> UncertaintyJson.read(given, stated)).orElse(stated);
    LinearSystem system = model.rational();
    return model
        .withMeasured(
            in.find("measured")
                .map(
                    data ->
                        MeasuredJson.read(
                            data, system.outputs(), system.inputs(), system.sampleTime())))
        .restingOnData(in.flag("restsOnData", false));
  }

  private static Model withoutData(JsonInput in) {
    if (!in.node().isObject()) {
      if (!in.node().isNumber()) {
        throw in.fault("a model is expected: a number, {num, den} or {A, B, C, D}");
      }
      return Model.gain(in.number());
    }
    double sampleTime = in.number("Ts", 0);
    double delay = in.number("delay", 0);
    String expression = in.text("expression", "");
    if (!expression.isEmpty() && !in.has("num") && !in.has("den") && !in.has("A") && !in.has("D")) {
      Model typed =
          in.get("expression").placing(() -> ExpressionParser.parse(expression, sampleTime));
      if (delay != 0 && typed.uncertainty().isPresent()) {
        throw in.get("delay").fault("with ranges, write the delay in the expression");
      }
      return delay == 0
          ? typed
          : in.placing(() -> new Model(typed.rational(), typed.delay() + delay, ""));
    }
    LinearSystem system = in.has("num") || in.has("den") ? ratio(in, sampleTime) : stateSpace(in);
    Model stated = in.placing(() -> new Model(system, delay, ""));
    return typedForm(in, stated).orElse(stated);
  }

  /**
   * The expression or the roots that were typed, unless the coefficients have been edited since.
   */
  private static Optional<Model> typedForm(JsonInput in, Model stated) {
    double sampleTime = stated.rational().sampleTime();
    try {
      Optional<Model> typed =
          in.find("expression")
              .map(text -> ExpressionParser.parse(text.text(), sampleTime))
              .or(
                  () ->
                      in.find("gain")
                          .map(
                              gain ->
                                  new Model(
                                      new ZeroPoleGain(
                                          roots(in, "zeros"),
                                          roots(in, "poles"),
                                          gain.number(),
                                          sampleTime),
                                      stated.delay(),
                                      "")));
      return typed.filter(model -> areAlike(model, stated));
    } catch (InputException | NumericalException unreadable) {
      return Optional.empty();
    }
  }

  /** Another processor rounds differently, and may realize a matrix in other coordinates. */
  private static boolean areAlike(Model typed, Model stated) {
    if (numbers(typed).equals(numbers(stated))) {
      return true;
    }
    if (typed.delay() != stated.delay()) {
      return false;
    }
    if (typed.rational() instanceof ZeroPoleGain factored) {
      return stated.rational() instanceof TransferFunction ratio
          && isProduct(ratio.numerator(), factored.gain(), factored.zeros())
          && isProduct(ratio.denominator(), 1, factored.poles());
    }
    return stated.rational() instanceof StateSpace given
        && ResponseMatch.areAlike(typed.rational().toStateSpace(), given);
  }

  /** Each coefficient is judged beside what it would be if none of its terms cancelled. */
  private static boolean isProduct(Polynomial given, double gain, List<Complex> roots) {
    Polynomial product = Polynomial.withRoots(roots).times(gain);
    Polynomial bound =
        Polynomial.withRoots(roots.stream().map(root -> Complex.real(-root.abs())).toList())
            .times(ROUNDING * Math.abs(gain));
    return IntStream.rangeClosed(0, Math.max(given.degree(), product.degree()))
        .allMatch(
            power ->
                Math.abs(given.coefficient(power) - product.coefficient(power))
                    <= bound.coefficient(power));
  }

  private static List<Complex> roots(JsonInput in, String key) {
    return in.items(key).stream()
        .map(root -> Arrays.copyOf(root.vector(), 2))
        .map(parts -> new Complex(parts[0], parts[1]))
        .toList();
  }

  private static TransferFunction ratio(JsonInput in, double sampleTime) {
    if (Math.max(in.get("num").node().size(), in.get("den").node().size()) > Limits.STATES + 1) {
      throw in.fault("a model may have at most " + Limits.STATES + " states");
    }
    Polynomial numerator = Polynomial.of(in.get("num").vector());
    Polynomial denominator = Polynomial.of(in.get("den").vector());
    return in.placing(() -> new TransferFunction(numerator, denominator, sampleTime));
  }

  static StateSpace stateSpace(JsonInput in) {
    double sampleTime = in.number("Ts", 0);
    Matrix a = in.find("A").map(value -> value.matrix(0)).orElse(Matrix.zeros(0, 0));
    if (a.isEmpty()) {
      Matrix d =
          in.find("D")
              .orElseThrow(() -> in.fault("a model needs num and den, or A, B, C and D"))
              .matrix(1);
      if (d.isEmpty()) {
        throw in.get("D").fault("it is empty");
      }
      return in.placing(() -> StateSpace.gain(d).withSampleTime(sampleTime));
    }
    Matrix b = in.get("B").matrix(a.rows());
    Matrix c = outputMatrix(in.get("C"), a.rows());
    if (b.isEmpty() || c.isEmpty()) {
      throw in.get(b.isEmpty() ? "B" : "C").fault("it is empty");
    }
    Matrix d =
        in.find("D")
            .map(value -> value.matrix(c.rows()))
            .filter(value -> !value.isEmpty() && !value.equals(Matrix.row(0)))
            .orElse(Matrix.zeros(c.rows(), b.columns()));
    return in.placing(() -> new StateSpace(a, b, c, d, sampleTime));
  }

  /** A flat list is a row, unless there is just one state. */
  static Matrix outputMatrix(JsonInput in, int states) {
    return in.matrix(states == 1 ? in.node().size() : 1);
  }

  static ObjectNode write(Model model) {
    ObjectNode out = numbers(model);
    if (!model.expression().isEmpty()) {
      out.put("expression", model.expression());
    } else if (model.rational() instanceof ZeroPoleGain factored) {
      out.set("zeros", JsonOutput.roots(factored.zeros()));
      out.set("poles", JsonOutput.roots(factored.poles()));
      out.put("gain", factored.gain());
    }
    Optional.of(UncertaintyJson.write(model))
        .filter(node -> !node.isEmpty())
        .ifPresent(node -> out.set("uncertainty", node));
    model
        .measured()
        .ifPresent(
            data ->
                out.put("restsOnData", model.restsOnData())
                    .set("measured", MeasuredJson.write(data)));
    return out;
  }

  private static ObjectNode numbers(Model model) {
    LinearSystem system =
        model.rational() instanceof ZeroPoleGain factored
            ? factored.toTransferFunction()
            : model.rational();
    ObjectNode out = JsonOutput.object();
    if (system instanceof TransferFunction ratio) {
      out.set("num", JsonOutput.vector(ratio.numerator().toArray()));
      out.set("den", JsonOutput.vector(ratio.denominator().toArray()));
    } else {
      StateSpace realization = system.toStateSpace();
      out.set("A", JsonOutput.matrix(realization.a()));
      out.set("B", JsonOutput.matrix(realization.b()));
      out.set("C", JsonOutput.matrix(realization.c()));
      out.set("D", JsonOutput.matrix(realization.d()));
    }
    if (system.isSampled()) {
      out.put("Ts", system.sampleTime());
    }
    return model.delay() > 0 ? out.put("delay", model.delay()) : out;
  }
}
