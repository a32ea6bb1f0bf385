package example;

import java.util.List;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** Designs a fourth-order controller for a motor with a flexible load. */
public final class Servo {
  private Servo() {}

  public static void main(String[] arguments) {
    Model plant = ExpressionParser.parse("400/(s (s + 1) (s^2 + 0.8 s + 400))", 0);
    WeightRecipe recipe =
        new WeightRecipe(Scheme.FOUR_BLOCK, List.of(WeightRecipe.Channel.around(2)));
    Problem problem = new WeightedProblem(plant, recipe.weightsFor(plant));

    try (DesignService service = new DesignService()) {
      Design design = service.run(Request.fixedOrder(problem, 4)).designs().get(0);
      if (!design.succeeded()) {
        throw new IllegalStateException(design.message());
      }
      FeedbackLoop loop = FeedbackLoop.of(plant, design.controller());
      System.out.println("gamma " + design.value() + ", crossover " + loop.crossover() + " rad/s");
      System.out.println(ModelText.zerosAndPoles(design.controller(), 4));
    }
  }
}
