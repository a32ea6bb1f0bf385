package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.problem.Shape;

/** Reads a hand-tuned controller as a gain, a PI or a PID with filters in series. */
final class SeriesValues {
  private SeriesValues() {}

  /**
   * The parameters of the blocks, loop by loop; nothing unless the factors make just those blocks.
   */
  static Optional<double[]> of(Shape shape, List<Block> blocks) {
    if (blocks.isEmpty() || shape.base().isPresent()) {
      return Optional.empty();
    }
    List<Double> values = new ArrayList<>();
    for (List<Factor> loop : shape.loops()) {
      List<Factor> rest = new ArrayList<>(loop);
      List<Double> filters = new ArrayList<>();
      for (Block block : blocks.subList(1, blocks.size())) {
        Optional<Factor> match =
            rest.stream().filter(factor -> !filter(block, factor).isEmpty()).findFirst();
        if (match.isEmpty()) {
          return Optional.empty();
        }
        rest.remove(match.get());
        filters.addAll(filter(block, match.get()));
      }
      List<Double> gains = gains(blocks.get(0), Factor.product(rest));
      if (gains.isEmpty()) {
        return Optional.empty();
      }
      values.addAll(gains);
      values.addAll(filters);
    }
    return Optional.of(values.stream().mapToDouble(value -> value).toArray());
  }

  /** A filter's parameters; none if the factor is of another kind. */
  private static List<Double> filter(Block block, Factor factor) {
    return switch (factor.kind()) {
      case NOTCH ->
          block == Block.NOTCH
              ? List.of(factor.frequency(), factor.get(Quantity.DEPTH), factor.get(Quantity.WIDTH))
              : List.of();
      case POLE_PAIR ->
          block == Block.LOW_PASS
              ? List.of(factor.frequency(), factor.get(Quantity.DAMPING))
              : List.of();
      case LEAD ->
          block == (factor.get(Quantity.RATIO) > 1 ? Block.LEAD : Block.LAG)
              ? List.of(-factor.poles().get(0).re(), factor.get(Quantity.RATIO))
              : List.of();
      default -> List.of();
    };
  }

  /**
   * The parameters of the first block; none if the poles are not its own. A PID with the filter f
   * has D = Kp + Kd f, CB = Ki − Kd f² and CAB = Kd f³.
   */
  private static List<Double> gains(Block block, ZeroPoleGain system) {
    List<Complex> poles = system.poles();
    int integrators = block.integrates() ? 1 : 0;
    if (poles.size() != integrators + block.states()
        || poles.stream().filter(pole -> pole.abs() == 0).count() != integrators
        || poles.stream().anyMatch(pole -> pole.re() > 0)
        || system.zeros().size() > poles.size()) {
      return List.of();
    }
    StateSpace k = system.toStateSpace();
    double d = k.d().get(0, 0);
    if (block == Block.GAIN) {
      return List.of(d);
    }
    double cb = k.c().times(k.b()).get(0, 0);
    if (block == Block.PI) {
      return List.of(d, cb);
    }
    double f = -poles.get(0).re() - poles.get(1).re();
    double kd = k.c().times(k.a()).times(k.b()).get(0, 0) / (f * f * f);
    return List.of(d - kd * f, cb + kd * f * f, kd, f);
  }
}
